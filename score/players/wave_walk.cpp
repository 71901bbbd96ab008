#include "score/players/wave_walk.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "support/random.hpp"

namespace tone65 {
namespace {

// Each of a sweep's waves has an equal share of its time, and is exact in the middle of that.
double waveAlong(const std::vector<Instrument::Sweep>& sweeps, double seconds) {
  for (const auto& [from, to, length] : sweeps) {
    if (seconds < length) {
      const double span = std::abs(to - from);
      const double gone = std::clamp(seconds / length * (span + 1) - 0.5, 0.0, span);
      return from + (to < from ? -gone : gone);
    }
    seconds -= length;
  }
  return sweeps.back().to;
}

}  // namespace

std::vector<SineSpectrum> sineSpectraOf(const Instrument& instrument) {
  int highest = 1;
  for (const auto& harmonic : instrument.harmonics) highest = std::max(highest, harmonic.number);
  for (const auto& noise : instrument.noises) highest = std::max(highest, noise.highest);
  std::vector<SineSpectrum> spectra(instrument.waves, SineSpectrum(highest));
  Random random;
  for (int wave = 0; wave < instrument.waves; ++wave) {
    SineSpectrum& spectrum = spectra[wave];
    for (const auto& harmonic : instrument.harmonics) {
      spectrum[harmonic.number - 1] += amplitudeAt(harmonic.points, wave);
    }
    for (const auto& noise : instrument.noises) {
      for (int number = noise.lowest; number <= noise.highest; ++number) {
        const double strength = amplitudeAt(noise.points, wave) * std::sqrt(2 * random.fraction());
        spectrum[number - 1] = std::hypot(spectrum[number - 1], strength);
      }
    }
  }
  return spectra;
}

double sinePeakOf(const SineSpectrum& spectrum, std::size_t points) {
  constexpr std::size_t kPoints = 1024;
  static const std::vector<double> kSines = [] {
    std::vector<double> sines(kPoints);
    for (std::size_t at = 0; at < kPoints; ++at) {
      sines[at] = std::sin(2 * std::numbers::pi * static_cast<double>(at) / kPoints);
    }
    return sines;
  }();
  double peak = 0;
  for (std::size_t at = 0; at < kPoints / 2; at += kPoints / points) {
    double sum = 0;
    for (std::size_t number = 1; number <= spectrum.size(); ++number) {
      sum += spectrum[number - 1] * kSines[number * at % kPoints];
    }
    peak = std::max(peak, std::abs(sum));
  }
  return peak;
}

double sineStrengthOf(const SineSpectrum& spectrum) {
  return std::sqrt(std::inner_product(spectrum.begin(), spectrum.end(), spectrum.begin(), 0.0));
}

double waveWhileHeld(const Instrument& instrument, double age) {
  const double sustained = age - secondsOf(instrument.attack);
  if (sustained < 0 || instrument.sustain.empty()) return waveAlong(instrument.attack, age);
  return waveAlong(instrument.sustain, std::fmod(sustained, secondsOf(instrument.sustain)));
}

WaveRelease::WaveRelease(const Instrument& instrument, double held) : sweeps_(instrument.release) {
  const double wave = waveWhileHeld(instrument, held);
  if (sweeps_.empty()) sweeps_ = {{0, static_cast<int>(std::lround(wave)), 0}};
  double nearest = HUGE_VAL;
  double before = 0;
  for (const auto& [from, to, length] : sweeps_) {
    const double joined = std::clamp<double>(wave, std::min(from, to), std::max(from, to));
    if (std::abs(joined - wave) < nearest) {
      nearest = std::abs(joined - wave);
      joinedAt_ = before + length * std::abs(joined - from) / (std::abs(to - from) + 1);
    }
    before += length;
  }
}

double WaveRelease::waveAfter(double seconds) const {
  return waveAlong(sweeps_, joinedAt_ + seconds);
}

}  // namespace tone65
