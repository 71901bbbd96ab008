#pragma once

#include <vector>

#include "score/instruments/instrument.hpp"
#include "support/bytes.hpp"

// The instrument player's command string (docs/music/instrument-player.md).
namespace tone65 {

enum class Do : Byte {
  stop,
  voices,
  tempo,
  assign,
  octave,
  key,
  transpose,
  play,
  call,
  scale,
  instrument,
  waves,
  boost,
};

constexpr int kInstrumentPages = 2;

void appendCommand(Bytes& commands, Do command, std::initializer_list<int> operands);

// Has the 6502 build the waves from `firstPage` up, without the harmonics above `highestHarmonic`
// (but the lowest always stays). The loudest wave's peak is `gain` times the instrument's level.
void appendWaves(Bytes& commands, const Instrument& instrument, int firstPage, int highestHarmonic,
                 double gain);

// The peak of each of those waves, as a part of a voice's range.
std::vector<double> peaksOfWaves(const Instrument& instrument, int highestHarmonic, double gain);

// What an instrument's pages hold: the wave of each step.
struct InstrumentSteps {
  int pace = 1;  // ticks in a step
  std::vector<int> attack, sustain, release;
};

InstrumentSteps stepsOfInstrument(const Instrument& instrument, double tickSeconds);

// Has it build the instrument's own pages at `page`, for waves from `firstWave` up.
void appendInstrument(Bytes& commands, const Instrument& instrument, int page, int firstWave,
                      double tickSeconds);

}  // namespace tone65
