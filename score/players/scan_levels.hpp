#pragma once

#include "score/players/scan_chords.hpp"

// The table-scan player cannot multiply, so each loudness of a wave takes a page of its own.
// Both of these give each voice of the chords its peak and page, and return the pages.
namespace tone65 {

constexpr int kScanQuarterPeak = 63;  // four waves of this size fill the DAC

std::vector<WavePage> useFullScanWaves(std::vector<ScanChord>& chords, std::size_t waves);

// The loudest chord fills the DAC. The sizes are 1 dB apart, or more if there would be too many.
// The last page is silent. It may add chords, of `shortestChord` samples.
std::vector<WavePage> sizeScanWaves(std::vector<ScanChord>& chords, int mostPages,
                                    double shortestChord);

}  // namespace tone65
