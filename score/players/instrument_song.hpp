#pragma once

#include <cstddef>
#include <vector>

#include "score/instruments/instrument.hpp"
#include "score/players/orchestra.hpp"
#include "score/players/song_table.hpp"
#include "score/shortfall.hpp"

// Compiles to the strings of the instrument player (docs/music/instrument-player.md).
namespace tone65 {

constexpr VoiceLimits kInstrumentLimits{
    .voices = 4, .lowest = 12, .highest = 108, .grain = 0.0155, .restrikeGap = 0};

struct InstrumentSong {
  Bytes commands;   // to be loaded at the memory's first address
  SongTable notes;  // the note string; its tempo is in samples a tick
  int waveSets = 0;
  int pages = 0;         // of waves and instruments
  int bytesNeeded = 0;   // may be more than there are, in which case the player will say so
  bool thinned = false;  // some instruments had to do with fewer waves
  double rangeUsed = 0;  // the part of the DAC's range that its peaks may reach
  Shortfall shortfall;
};

// How the player was assembled: as usual, or with ONE_WRITE defined.
enum class DacWrites { pairs, one };

// `reduction` is of `score`, within kInstrumentLimits. The memory starts on a page.
InstrumentSong compileInstrumentSong(const Score& score, const Reduction& reduction,
                                     const Orchestra& orchestra, const SongMemory& memory,
                                     DacWrites writes = DacWrites::pairs);

// The name of the bundled instrument nearest to the note's NOTRAN wave or General MIDI program.
std::string usualInstrument(const Note& note);

}  // namespace tone65
