#include "score/players/dsp_timbres.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace tone65 {
namespace {

constexpr int kDspOwnHarmonics = 16;
constexpr double kDspNoiseHarmonic = 148;  // the middle of the band that the 6502 makes

struct DspOwnRamp {
  double level;  // of the peak
  double seconds;
};

struct DspOwnSound {
  double rolloff;  // harmonic n has 1 / n^rolloff
  double even;     // and this much of that if n is even
  std::vector<DspOwnRamp> ramps;
  double release;  // seconds, from the peak

  double levelAt(double age) const {
    double level = 0;
    for (const DspOwnRamp& ramp : ramps) {
      if (age < ramp.seconds) return std::lerp(level, ramp.level, age / ramp.seconds);
      age -= ramp.seconds;
      level = ramp.level;
    }
    return level;
  }

  DspEnvelope envelopeFor(double held) const {
    const double last = levelAt(held);
    return {[this, held, last](double age) -> DspEnvelope::Point {
              return {age < held ? levelAt(age) : std::max(0.0, last - (age - held) / release)};
            },
            held + last* release};
  }
};

enum DspFamily { kStruck, kPlucked, kOrgan, kBowed, kReed, kFlute };

const std::array<DspOwnSound, 6>& dspOwnSounds() {
  static const std::array<DspOwnSound, 6> kSounds = {{
      {1.6, 0.9, {{1, 0.004}, {0.6, 0.15}, {0.33, 0.45}, {0.14, 1.2}, {0.05, 2.2}, {0, 4}}, 0.09},
      {1.2, 0.7, {{1, 0.003}, {0.45, 0.11}, {0.18, 0.33}, {0.05, 0.9}, {0, 1.8}}, 0.06},
      {1.3, 1.0, {{0.9, 0.01}}, 0.04},
      {1.0, 1.0, {{1, 0.05}, {0.85, 0.25}}, 0.14},
      {1.1, 0.15, {{1, 0.022}, {0.85, 0.12}}, 0.06},
      {2.8, 0.8, {{1, 0.035}, {0.9, 0.15}}, 0.08},
  }};
  return kSounds;
}

std::vector<SineSpectrum> dspScaledToPeak(std::vector<SineSpectrum> spectra, double wanted) {
  double peak = 0;
  for (const SineSpectrum& spectrum : spectra) peak = std::max(peak, sinePeakOf(spectrum));
  for (SineSpectrum& spectrum : spectra) {
    for (double& amplitude : spectrum) amplitude *= peak > 0 ? wanted / peak : 0;
  }
  return spectra;
}

}  // namespace

std::vector<DspTimbre> dspOwnTimbres() {
  std::vector<DspTimbre> timbres;
  for (const DspOwnSound& sound : dspOwnSounds()) {
    SineSpectrum spectrum;
    for (int number = 1; number <= kDspOwnHarmonics; ++number) {
      spectrum.push_back(std::pow(number, -sound.rolloff) * (number % 2 == 0 ? sound.even : 1));
    }
    timbres.push_back({dspScaledToPeak({spectrum}, 1), 0,
                       [&sound](double held) { return sound.envelopeFor(held); }});
  }
  return timbres;
}

// NOTRAN's waveforms take the steady timbres in turn; General MIDI's programs go by their eights.
std::size_t dspOwnTimbreOf(const Note& note) {
  constexpr std::array kByWave = {kOrgan, kBowed, kReed, kFlute};
  constexpr std::array kByProgram = {kStruck, kPlucked, kOrgan,   kPlucked, kPlucked, kBowed,
                                     kBowed,  kBowed,   kReed,    kFlute,   kReed,    kBowed,
                                     kBowed,  kPlucked, kPlucked, kFlute};
  return note.wave > 0 ? kByWave[(note.wave - 1) % kByWave.size()]
                       : kByProgram[note.program / 8 % kByProgram.size()];
}

DspTimbre dspTimbreOf(const Instrument& instrument) {
  const auto envelopeFor = [&instrument](double held) -> DspEnvelope {
    const WaveRelease release(instrument, held);
    return {
        [&instrument, held, release](double age) -> DspEnvelope::Point {
          return {1, age < held ? waveWhileHeld(instrument, age) : release.waveAfter(age - held)};
        },
        held + release.seconds()};
  };
  return {dspScaledToPeak(sineSpectraOf(instrument), instrument.level), instrument.transpose,
          envelopeFor};
}

double DspDrum::hertzAt(double seconds) const {
  constexpr double kFallSeconds = 0.016;
  return hertz * (1 + fall * std::exp(-seconds / kFallSeconds));
}

DspDrum dspDrumOf(const DspStroke& stroke) {
  const double hertz = stroke.drum.hertz;
  switch (stroke.drum.kind) {
    case Drum::Kind::kick:
      return stroke.hisses ? DspDrum{{{0.75}, 0.25}, hertz, 2, 1 / 0.75} : DspDrum{{{1}}, hertz, 2};
    case Drum::Kind::tom: return {{{1}}, hertz, 0.6};
    case Drum::Kind::block: return {{{1}}, hertz};
    // The head's two lowest modes are harmonics 6 and 10, which leaves the noise near 4.5 kHz.
    case Drum::Kind::snare:
      return {{{0, 0, 0, 0, 0, 0.25, 0, 0, 0, 0.1}, 0.65}, hertz / 6, 0.3, 1.5};
    case Drum::Kind::bell: return {{{0, 0.55, 0.3, 0, 0.15}}, hertz / 2};
    default: return {{{0}, 1}, hertz / kDspNoiseHarmonic};
  }
}

}  // namespace tone65
