#include "studio/analysis/tuning.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "emu/audio/analysis.hpp"
#include "roms/roms.hpp"
#include "support/symbols.hpp"

namespace tone65::analyze {
namespace {

constexpr double kAdcSteps = 128;
constexpr double kLongestSearch = 60;  // seconds of the recording

// The instrument player sounds little above half of this.
constexpr double kLowestUsefulRate = 7000;

double rateOfIndex(int index) {
  const Layout& its = layout();
  return 1e6 / (index == 0 ? its.fastestPeriod : its.firstPeriod + its.periodStep * (index - 1));
}

int indexNearest(double rate) {
  int best = 0;
  for (int index = 1; index <= kSlowestRateIndex; ++index) {
    if (std::abs(rateOfIndex(index) - rate) < std::abs(rateOfIndex(best) - rate)) best = index;
  }
  return best;
}

std::vector<float> readPart(SoundReader& reader, double fromSeconds, double seconds) {
  const std::int64_t first = std::llround(fromSeconds * reader.rate());
  reader.seek(first);
  std::vector<float> samples(
      std::clamp<std::int64_t>(reader.frames() - first, 0, std::llround(seconds * reader.rate())));
  samples.resize(reader.read(samples));
  return samples;
}

double gainFor(double peak) {
  constexpr double kUsualPeak = 0.9;
  constexpr double kMostGain = 10;  // or a quiet room would pass for a sound
  return kUsualPeak / std::max(peak, kUsualPeak / kMostGain);
}

// By de Cheveigné and Kawahara's YIN: the first lag at which the sound nearly repeats. Unlike the
// peaks of a spectrum, that survives a glide and a missing fundamental.
std::optional<double> repetitionRate(Samples stretch, int rate) {
  constexpr double kNearly = 0.15;
  const std::size_t width = stretch.size() / 2;
  std::vector<double> differences{0};
  double total = 0;
  for (std::size_t lag = 1; lag < width; ++lag) {
    double after = 0;
    for (const float *at = stretch.data(), *end = at + width; at < end; ++at) {
      after += (at[0] - at[lag]) * (at[0] - at[lag]);
    }
    const double dip = differences.back();
    const auto period = static_cast<double>(lag - 1);
    if (lag > 2 && dip < after && dip < kNearly * total / period) {
      const double before = differences[lag - 2];
      return rate / (period + (before - after) / (2 * (before + after - 2 * dip)));
    }
    differences.push_back(after);
    total += after;
  }
  return std::nullopt;
}

// Hiss, or a whistle above any note, would otherwise be taken for the pitch.
std::vector<float> dulled(std::vector<float> samples, int rate) {
  constexpr double kCornerHertz = 1500;
  const auto share = static_cast<float>(1 - std::exp(-2 * std::numbers::pi * kCornerHertz / rate));
  float first = 0, second = 0;
  for (float& sample : samples) {
    first += share * (sample - first);
    sample = second += share * (first - second);
  }
  return samples;
}

// The median of short stretches, since a voice or a vibrato has no one steady pitch.
std::optional<double> typicalPitch(Samples note, int rate) {
  constexpr std::size_t kStretches = 15;
  constexpr double kStretchSeconds = 0.08;  // two periods of A0
  constexpr double kAgreeingCents = 20;
  const std::size_t length =
      std::min(note.size(), static_cast<std::size_t>(kStretchSeconds * rate));
  std::vector<double> pitches;
  for (std::size_t index = 0; index < kStretches; ++index) {
    const Samples stretch = note.subspan((note.size() - length) * index / kStretches, length);
    const std::optional<double> rough = repetitionRate(stretch, rate);
    if (!rough) continue;
    const double partial = pitchOf(stretch, rate).value_or(*rough);
    const double exact = partial / std::max(1.0, std::round(partial / *rough));
    pitches.push_back(std::abs(centsBetween(exact, *rough)) < kAgreeingCents ? exact : *rough);
  }
  if (pitches.size() < kStretches / 5) return std::nullopt;
  std::ranges::sort(pitches);
  return pitches[pitches.size() / 2];
}

// Enough for the buffer to hold the note, if the high harmonics can be kept. The Hamming window
// spreads a harmonic over three, which must be its own.
int periodsFor(double pitch, double seconds, bool hamming) {
  const int wanted = static_cast<int>(std::ceil(seconds * pitch / layout().slices));
  const int most = static_cast<int>(layout().sliceSamples() * pitch / kLowestUsefulRate);
  const int periods = std::min({std::max(wanted, hamming ? 3 : 1), most, kMostPeriods});
  return std::max(periods, hamming ? 2 : 1);
}

int semitonesOf(double ratio) {
  return std::clamp(static_cast<int>(std::lround(12 * std::log2(ratio))), -48, 48);
}

void chooseRate(Tuning& tuning, const TuningRequest& request, double seconds, bool hamming) {
  constexpr double kMiddleC = 261.63;
  constexpr double kInTune = 0.02;
  if (tuning.pitch && !request.rateIndex) {
    tuning.periods = request.periods.value_or(periodsFor(*tuning.pitch, seconds, hamming));
    const double rate = layout().sliceSamples() * *tuning.pitch / tuning.periods;
    tuning.rateIndex = indexNearest(rate);
    tuning.sourceRate = static_cast<int>(std::lround(rate));
    return;
  }
  tuning.rateIndex = request.rateIndex.value_or(
      indexNearest(std::max(layout().samples / seconds, kLowestUsefulRate)));
  tuning.sourceRate = static_cast<int>(std::lround(tuning.sampleRate()));
  const double periods = tuning.pitch.value_or(kMiddleC) * tuning.sliceSeconds();
  const double whole = std::max(1.0, std::round(periods));
  if (request.periods) {
    tuning.periods = *request.periods;
  } else if (tuning.pitch && whole <= kMostPeriods && std::abs(periods / whole - 1) < kInTune) {
    tuning.periods = static_cast<int>(whole);
  } else {
    tuning.transpose = -semitonesOf(tuning.pitch ? whole : periods);
  }
}

}  // namespace

const Layout& layout() {
  static const Layout kLayout = [] {
    const auto valueOf = [&symbols = roms::program("analyzer").symbols](const char* name) {
      return resolveAddress(name, symbols);
    };
    return Layout{valueOf("SLICES"),   valueOf("HARMONICS"),   valueOf("SAMPLES"),
                  valueOf("QUICKEST"), valueOf("FIRST_PACED"), valueOf("PACE_STEP")};
  }();
  return kLayout;
}

double Tuning::sampleRate() const { return rateOfIndex(rateIndex); }

Error tooQuiet(const Tuning& tuning, const Host& host) {
  return {
      {tuning.name},
      fmt::format("the sound never passes the threshold of {} in 128; if it is not silence, "
                  "raise {} or lower {}",
                  tuning.threshold, host.nameOfSetting("gain"), host.nameOfSetting("threshold"))};
}

Tuning tune(const Recording& recording, const TuningRequest& request, bool hamming,
            const Host& host) {
  constexpr double kFaded = 0.02;  // of the peak
  constexpr double kPitchSeconds = 2;
  constexpr int kPitchRate = 44'100;
  constexpr double kLeadSeconds = 0.01;

  SoundReader reader = recording(0);
  if (request.fromSeconds > 0 && request.fromSeconds >= reader.seconds()) {
    throw Error({request.name}, fmt::format("it ends at {:.3f} s, before {}", reader.seconds(),
                                            host.nameOfSetting("from")));
  }
  std::vector<float> sound = readPart(reader, request.fromSeconds, kLongestSearch);
  const auto offset = static_cast<float>(request.rateIndex ? 0 : levelOf(sound).mean);
  for (float& sample : sound) sample -= offset;
  const double peak = levelOf(sound).peak;

  Tuning tuning{.name = request.name,
                .threshold = request.threshold,
                .isRateGiven = request.rateIndex.has_value()};
  if (request.gainDecibels) {
    tuning.gain = std::pow(10, *request.gainDecibels / 20);
  } else if (!request.rateIndex) {
    tuning.gain = gainFor(peak);
  }
  auto above = [](double level) { return [level](float x) { return std::abs(x) >= level; }; };
  const double opening = (request.threshold + 0.5) / kAdcSteps / tuning.gain;
  const auto begin = std::find_if(sound.begin(), sound.end(), above(opening));
  if (begin == sound.end()) throw tooQuiet(tuning, host);
  const auto end =
      std::find_if(sound.rbegin(), sound.rend(), above(std::min(opening, peak * kFaded))).base();

  const double rate = reader.rate();
  const double onset = static_cast<double>(begin - sound.begin()) / rate;
  const double seconds = static_cast<double>(end - begin) / rate;
  tuning.pitch = request.pitch;
  if (!tuning.pitch) {
    SoundReader ear = recording(kPitchRate);
    tuning.pitch = typicalPitch(
        dulled(readPart(ear, request.fromSeconds + onset, std::min(seconds, kPitchSeconds)),
               kPitchRate),
        kPitchRate);
  }
  chooseRate(tuning, request, seconds, hamming);

  SoundReader source = recording(tuning.sourceRate);
  tuning.tape = readPart(source, request.fromSeconds + std::max(0.0, onset - kLeadSeconds),
                         2 * layout().slices * tuning.sliceSeconds() + kLeadSeconds);
  for (float& sample : tuning.tape) sample = static_cast<float>((sample - offset) * tuning.gain);
  return tuning;
}

}  // namespace tone65::analyze
