#pragma once

#include <vector>

#include "score/instruments/instrument.hpp"

// An instrument as a player sees it that has only harmonics in sine phase.
namespace tone65 {

// Amplitudes, from harmonic 1 up.
using SineSpectrum = std::vector<double>;

// One for each wave, all equally long. A band of noise becomes harmonics of uneven strength.
std::vector<SineSpectrum> sineSpectraOf(const Instrument& instrument);

// In a table of so many points, which is a power of two up to 1,024.
double sinePeakOf(const SineSpectrum& spectrum, std::size_t points = 1024);

// The amplitude of one sine with the same power.
double sineStrengthOf(const SineSpectrum& spectrum);

// Where a note is among the instrument's waves, and between them, `age` seconds after its start.
double waveWhileHeld(const Instrument& instrument, double age);

// The release of a note that was held for so many seconds.
class WaveRelease {
 public:
  WaveRelease(const Instrument& instrument, double held);

  double seconds() const { return secondsOf(sweeps_) - joinedAt_; }
  double waveAfter(double seconds) const;

 private:
  std::vector<Instrument::Sweep> sweeps_;
  double joinedAt_ = 0;
};

}  // namespace tone65
