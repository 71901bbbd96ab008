#pragma once

#include <cstdint>
#include <vector>

#include "score/players/song_parts.hpp"
#include "score/reduction.hpp"
#include "support/bytes.hpp"

// Compiles to the tables of the four-voice table-scan player (docs/music/table-scan-player.md).
namespace tone65 {

constexpr VoiceLimits kTableScanLimits{.voices = 4, .lowest = 36, .highest = 84};

// The machine that the song is for.
struct SongMemory {
  double sampleRate = 1e6 / 114;
  Word address = 0;
  int size = 0;          // at least 64 bytes
  bool oneWave = false;  // there is no room for waves of the song's own
};

struct Harmonic {
  int number = 1;
  int amplitude = 0;  // 0 to 255
  int phase = 0;      // 256ths of a turn

  bool operator==(const Harmonic&) const = default;
};

using WaveSpectrum = std::vector<Harmonic>;

struct SongTable {
  int tempo = 0;  // samples in one unit of duration
  std::vector<SongPart> parts;
  std::vector<WaveSpectrum> waves;  // at most 16
  std::int64_t samples = 0;
  int events = 0;
  int refrains = 0;
};

// `reduction` is of `score`, within kTableScanLimits.
SongTable compileSongTable(const Score& score, const Reduction& reduction,
                           const SongMemory& memory);

}  // namespace tone65
