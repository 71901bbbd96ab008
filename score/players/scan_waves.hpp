#pragma once

#include "score/players/scan_chords.hpp"

namespace tone65 {

// Gives each voice of the chords one of the table's waves, which it adds. There are 14 at most, of
// up to 12 harmonics.
void chooseScanWaves(const Score& score, const Orchestra& orchestra, double sampleRate,
                     std::vector<ScanChord>& chords, SongTable& table);

}  // namespace tone65
