#include "score/players/apple/wave_bank.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "score/players/wave_walk.hpp"

namespace tone65::apple {
namespace {

constexpr int kWaveSize = 0x100;
constexpr int kMostHarmonics = (kWaveSize - 1) / 3;
constexpr std::array kHighestHarmonics = {0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 127};
constexpr double kAlike = 0.02;  // about as far apart as the card's own noise

double distanceBetween(const Harmonics& a, const Harmonics& b) {
  const auto common = static_cast<std::ptrdiff_t>(std::min(a.size(), b.size()));
  const double likeness = std::inner_product(a.begin(), a.begin() + common, b.begin(), 0.0);
  return std::sqrt(std::max(2 - 2 * likeness, 0.0));
}

// False if all fit.
bool dropWeakest(Harmonics& harmonics) {
  std::vector<double*> present;
  for (double& amplitude : harmonics) {
    if (amplitude != 0) present.push_back(&amplitude);
  }
  std::ranges::stable_sort(present, {}, [](const double* some) { return -std::abs(*some); });
  for (std::size_t at = kMostHarmonics; at < present.size(); ++at) *present[at] = 0;
  return present.size() > kMostHarmonics;
}

}  // namespace

double WaveBank::peakOf(const Harmonics& harmonics) { return sinePeakOf(harmonics, kWaveSize); }

std::size_t WaveBank::add(const Harmonics& harmonics, int highest) {
  highest = *(std::ranges::upper_bound(kHighestHarmonics, highest) - 1);
  const auto [place, isNew] = known_.try_emplace({&harmonics, highest}, waves_.size());
  if (!isNew) return place->second;

  Harmonics shape = harmonics;
  shape.resize(std::min<std::size_t>(shape.size(), highest));
  hasLostHarmonics_ |= dropWeakest(shape);
  while (!shape.empty() && shape.back() == 0) shape.pop_back();
  const double peak = peakOf(shape);
  const double size = sineStrengthOf(shape);
  for (double& amplitude : shape) amplitude /= size;
  waves_.push_back({std::move(shape), highest, peak});
  return place->second;
}

bool WaveBank::fitWithin(double distance, int mostPages) {
  pages_.clear();
  for (std::size_t index = 0; index < waves_.size(); ++index) {
    Wave& wave = waves_[index];
    if (wave.shape.empty()) continue;
    wave.page = pages();
    double least = distance;
    for (int page = 0; page < pages(); ++page) {
      const Harmonics& held = waves_[pages_[page]].shape;
      if (std::ssize(held) > wave.highest) continue;
      const double apart = distanceBetween(held, wave.shape);
      if (apart < least) wave.page = page;
      least = std::min(least, apart);
    }
    if (wave.page == pages()) pages_.push_back(index);
    if (pages() > mostPages) return false;
  }
  return true;
}

bool WaveBank::fit(int mostPages) {
  double distance = kAlike;
  while (!fitWithin(distance, mostPages)) distance *= 1.2;
  return distance > kAlike;
}

Bytes WaveBank::spectra() const {
  constexpr Byte kHalfTurn = 128;
  Bytes spectra;
  for (const std::size_t index : pages_) {
    const Harmonics& shape = waves_[index].shape;
    const double strongest = std::max(std::ranges::max(shape), -std::ranges::min(shape));
    const std::size_t end = spectra.size() + kWaveSize;
    for (std::size_t at = 0; at < shape.size(); ++at) {
      const Byte amplitude = lowByte(std::lround(0xFF * std::abs(shape[at]) / strongest));
      const Byte phase = shape[at] < 0 ? kHalfTurn : 0;
      if (amplitude > 0) spectra.insert(spectra.end(), {lowByte(at + 1), amplitude, phase});
    }
    spectra.resize(end);
  }
  return spectra;
}

}  // namespace tone65::apple
