#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/text.hpp"

// An instrument: a set of waveforms given by line-segment envelopes, and a note's way through that
// set. docs/formats/instruments.md describes the file.
namespace tone65 {

struct Instrument {
  static constexpr int kMostWaves = 128;
  static constexpr int kHighestHarmonic = 127;

  struct Point {
    int wave = 0;
    double amplitude = 0;  // 0 to 255; only the proportions within an instrument matter

    bool operator==(const Point&) const = default;
  };

  // Corners in rising order of wave. Before the first and after the last, the amplitude is 0.
  using Envelope = std::vector<Point>;

  struct Harmonic {
    int number = 1;
    Envelope points;
    std::optional<double> ratio;  // its true multiple of the fundamental, where that can be played

    bool operator==(const Harmonic&) const = default;
  };

  // A band of harmonics, each with this envelope and a new random phase in every wave.
  struct Noise {
    int lowest = 1;
    int highest = 1;
    Envelope points;

    bool operator==(const Noise&) const = default;
  };

  // A run through the waves at an even pace, up or down, with both ends included.
  struct Sweep {
    int from = 0;
    int to = 0;
    double seconds = 0;

    bool operator==(const Sweep&) const = default;
  };

  std::string name;
  int waves = 1;      // numbered from 0
  int transpose = 0;  // semitones from the written pitch to harmonic 1
  double level = 1;   // the peak of the loudest wave, as a part of a voice's full range
  std::vector<Harmonic> harmonics;
  std::vector<Noise> noises;
  std::vector<Sweep> attack;   // played once; never empty
  std::vector<Sweep> sustain;  // repeated while the note is held; without any, the wave stays
  std::vector<Sweep> release;  // joined at the wave nearest to the current one; then silence

  bool operator==(const Instrument&) const = default;
};

double amplitudeAt(const Instrument::Envelope& envelope, double wave);
double secondsOf(const std::vector<Instrument::Sweep>& sweeps);

// Sets the sweeps of an analysed sound: all its waves in `seconds`, and a quick release that runs
// from the loudest to the last.
void playThrough(Instrument& instrument, double seconds);

// Throws Error with the place of the fault.
Instrument readInstrument(const Text& text);
std::string writeInstrument(const Instrument& instrument);

}  // namespace tone65
