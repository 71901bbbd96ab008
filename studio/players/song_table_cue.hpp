#pragma once

#include "score/players/song_table.hpp"
#include "studio/guest.hpp"
#include "support/json.hpp"

// For the programs that scan a song table at a fixed rate: table-scan, apple-dac-player and
// instrument-player. Each has the symbols song, tempo, play, finished and PERIOD.
namespace tone65 {

double scanRate(const Guest& player);

// Runs the machine up to the first sample and loads the table. Its later parts are fed in time, and
// the run is stopped at the end.
void cueSongTable(Guest& player, const SongTable& table);

Json::Object songTableFigures(const SongTable& table);

// How many bytes of RAM lie from `first` to `limit`, in whole pages. It writes to find out, so
// there must be no device between. From C000 on, a K-1008, a K-1013 or the Apple II's I/O may lie.
int ramFrom(Machine& machine, Word first, int limit = 0xC000);

}  // namespace tone65
