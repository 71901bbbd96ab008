#include "score/players/dsp_waves.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace tone65 {
namespace {

constexpr std::size_t kDspMostWaves = 31;
constexpr double kDspHighestHarmonicHertz = 15'000;
constexpr Byte kDspAddNoise = 0x50;
constexpr double kDspFullNoise = 32767 / 8.0;

// Chooses the few of a timbre's spectra that stand for all. Their strength is left to the level.
class DspShapes {
 public:
  DspShapes(std::vector<SineSpectrum> spectra, std::size_t harmonics, std::vector<double> weights)
      : shapes_(std::move(spectra)),
        weights_(std::move(weights)),
        standIns_(shapes_.size()),
        errors_(shapes_.size(), kWorstError),
        peaks_(shapes_.size()) {
    for (SineSpectrum& shape : shapes_) {
      if (harmonics > 0) shape.resize(harmonics);
      const double strength = strengths_.emplace_back(sineStrengthOf(shape));
      for (double& amplitude : shape) amplitude /= strength > 0 ? strength : 1;
      if (harmonics == 0 || strength == 0) shape = {1};
      shape.resize(std::max<std::size_t>(harmonics, 1));
    }
    for (const SineSpectrum& one : shapes_) {
      std::vector<double>& row = distances_.emplace_back();
      for (const SineSpectrum& other : shapes_) {
        row.push_back(1 - std::inner_product(one.begin(), one.end(), other.begin(), 0.0));
      }
    }
    findBest();
    first_ = best_;
    addBest();
  }

  // How much less wrong the sound would be with one more wave.
  double promise() const { return promise_; }

  void addBest() {
    for (std::size_t at = 0; at < shapes_.size(); ++at) {
      if (distances_[best_][at] >= errors_[at]) continue;
      errors_[at] = distances_[best_][at];
      standIns_[at] = best_;
    }
    // A harmonic can be larger than the wave's peak, and its amplitude must fit a byte.
    peaks_[best_] = std::max(sinePeakOf(shapes_[best_]), std::ranges::max(shapes_[best_]));
    findBest();
  }

  // Waves are made equally strong, so that the level need not jump with them. A spiky one is left
  // out of that, or it would weaken them all.
  double scaleOf(std::size_t spectrum) const {
    constexpr double kSpiky = 1.2;
    const double common = std::min(std::ranges::max(peaks_), kSpiky * peaks_[first_]);
    return std::max(peaks_[standIns_[spectrum]], common);
  }

  DspWave waveOf(std::size_t spectrum) const {
    SineSpectrum shape = shapes_[standIns_[spectrum]];
    const double scale = scaleOf(spectrum);
    for (double& amplitude : shape) amplitude /= scale;
    return {shape};
  }

  const std::vector<double>& strengths() const { return strengths_; }

 private:
  static constexpr double kWorstError = 2;
  static constexpr double kUnheardError = 1e-4;

  void findBest() {
    promise_ = 0;
    for (std::size_t choice = 0; choice < shapes_.size(); ++choice) {
      double promise = 0;
      for (std::size_t at = 0; at < shapes_.size(); ++at) {
        const double gain = errors_[at] - distances_[choice][at];
        if (gain > kUnheardError) promise += weights_[at] * strengths_[at] * gain;
      }
      if (promise > promise_) best_ = choice;
      promise_ = std::max(promise_, promise);
    }
  }

  std::vector<SineSpectrum> shapes_;  // of strength 1
  std::vector<double> weights_;
  std::vector<double> strengths_;
  std::vector<std::vector<double>> distances_;
  std::vector<std::size_t> standIns_;
  std::vector<double> errors_;
  std::vector<double> peaks_;  // of those that are chosen
  std::size_t first_ = 0;
  std::size_t best_ = 0;
  double promise_ = 0;
};

// In 256ths. Rounding must not take the wave's peak past a word's range.
Bytes dspAmplitudesOf(const DspWave& wave) {
  SineSpectrum rounded = wave.spectrum;
  for (double scale = 255;; scale -= 0.5) {
    std::ranges::transform(wave.spectrum, rounded.begin(),
                           [&](double amplitude) { return std::round(amplitude * scale); });
    if (sinePeakOf(rounded) <= 255 * (1 - wave.noise)) break;
  }
  while (rounded.size() > 1 && rounded.back() == 0) rounded.pop_back();
  return {rounded.begin(), rounded.end()};
}

}  // namespace

DspWaves::Range DspWaves::rangeFor(std::size_t timbre, double pitch) const {
  const double hertz = pitchFrequency(pitch + timbres_[timbre].transpose);
  const auto fitting = static_cast<std::size_t>(std::min(kDspHighestHarmonicHertz / hertz, 256.0));
  const std::size_t all = timbres_[timbre].spectra.front().size();
  return rangeOf(timbre, fitting >= all ? all : std::bit_floor(fitting));
}

DspWaves::Range DspWaves::rangeOf(std::size_t timbre, std::size_t harmonics) const {
  const auto sounds = [&](const SineSpectrum& spectrum) {
    return std::ranges::any_of(std::span(spectrum).first(harmonics),
                               [](double amplitude) { return amplitude > 0; });
  };
  const bool isSine = harmonics == 1 && timbres_[timbre].transpose == 0;
  return {timbre, !isSine && std::ranges::any_of(timbres_[timbre].spectra, sounds) ? harmonics : 0};
}

void DspWaves::need(Range range, std::size_t spectrum, double weight) {
  std::vector<double>& weights = weights_[range];
  weights.resize(timbres_[range.timbre].spectra.size());
  weights[spectrum] += weight;
}

Byte DspWaves::numberOf(const DspWave& wave) {
  return numbers_.try_emplace(wave, numbers_.size() + 1).first->second;
}

void DspWaves::dullLeastHeard() {
  const auto least = std::ranges::min_element(weights_, {}, [](const auto& entry) {
    const auto& [range, weights] = entry;
    return range.harmonics == 0 ? HUGE_VAL : std::reduce(weights.begin(), weights.end());
  });
  const auto [range, weights] = *least;
  weights_.erase(least);
  const Range duller = rangeOf(range.timbre, std::bit_floor(range.harmonics - 1));
  successors_[range] = duller;
  for (std::size_t at = 0; at < weights.size(); ++at) need(duller, at, weights[at]);
}

void DspWaves::share() {
  // The ranges without harmonics share one sine.
  const auto wavesNeeded = [&] {
    const std::size_t sines =
        std::ranges::count(weights_, 0U, [](const auto& entry) { return entry.first.harmonics; });
    return numbers_.size() + weights_.size() - sines + (sines > 0 && !numbers_.contains({{1}}));
  };
  while (wavesNeeded() > kDspMostWaves) dullLeastHeard();

  std::vector<DspShapes> shapes;
  shapes.reserve(weights_.size());
  for (const auto& [range, weights] : weights_) {
    shapes.emplace_back(timbres_[range.timbre].spectra, range.harmonics, weights);
  }
  for (std::size_t used = wavesNeeded(); used < kDspMostWaves && !shapes.empty(); ++used) {
    DspShapes& neediest = *std::ranges::max_element(shapes, {}, &DspShapes::promise);
    if (neediest.promise() > 0) neediest.addBest();
  }
  auto chosen = shapes.begin();
  for (const auto& [range, weights] : weights_) {
    Set& set = sets_[range];
    set.strengths = chosen->strengths();
    set.transpose = range.harmonics > 0 ? timbres_[range.timbre].transpose : 0;
    for (std::size_t spectrum = 0; spectrum < weights.size(); ++spectrum) {
      set.waves.push_back(numberOf(chosen->waveOf(spectrum)));
      set.scales.push_back(chosen->scaleOf(spectrum));
    }
    ++chosen;
  }
}

const DspWaves::Set& DspWaves::setOf(Range range) const {
  while (!sets_.contains(range)) range = successors_.at(range);
  return sets_.at(range);
}

Bytes DspWaves::recipes() const {
  std::map<Byte, const DspWave*> inOrder;
  for (const auto& [wave, number] : numbers_) inOrder[number] = &wave;
  Bytes recipes;
  for (const auto& [number, wave] : inOrder) {
    const Bytes amplitudes = dspAmplitudesOf(*wave);
    recipes.push_back(lowByte(amplitudes.size()));
    recipes.insert(recipes.end(), amplitudes.begin(), amplitudes.end());
  }
  recipes.push_back(0);
  for (const auto& [number, wave] : inOrder) {
    if (wave->noise == 0) continue;
    recipes.insert(recipes.end(), {kDspAddNoise, number});
    appendBytes(recipes, static_cast<int>(wave->noise * kDspFullNoise), 2);
  }
  return recipes;
}

}  // namespace tone65
