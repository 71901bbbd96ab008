#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "score/players/orchestra.hpp"
#include "score/players/song_parts.hpp"
#include "score/reduction.hpp"
#include "score/shortfall.hpp"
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

// A page that holds one of a song's waves at some size.
struct WavePage {
  int number = 0;        // by which the song names it
  std::size_t wave = 0;  // index into SongTable::waves
  int peak = 0;          // above its floor; a page with 0 is silent
  int floor = 0;         // modulo 256: a loud wave borrows from the others' part of the sum
};

struct SongTable {
  int tempo = 0;  // samples in one unit of duration
  std::vector<SongPart> parts;
  std::vector<WaveSpectrum> waves;  // at most 16
  std::int64_t samples = 0;
  int events = 0;
  int refrains = 0;
  std::vector<WavePage> pages;       // in order of wave, and then the silent ones
  std::array<Byte, 4> firstPages{};  // of the voices, to be set before the song starts
  bool dulled = false;               // there were too many waves, and some are only sines
  Shortfall shortfall;
};

// What the player can do beyond the format of 1977.
struct ScanAbilities {
  bool retunes = false;     // it has the command for that
  bool sizesWaves = false;  // waves can be built at any size, for dynamics
  // If not 0, the wave number of the memory's first page. Waves after the 16th may then go there,
  // and the song follows them.
  int sparePage = 0;
};

// `reduction` is of `score`, within kTableScanLimits.
SongTable compileSongTable(const Score& score, const Reduction& reduction, const SongMemory& memory,
                           const ScanAbilities& abilities = {}, const Orchestra& orchestra = {});

}  // namespace tone65
