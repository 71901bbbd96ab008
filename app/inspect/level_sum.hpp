#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "emu/audio/analysis.hpp"

namespace tone65::inspect {

// The level of a sound, from those of its parts.
class LevelSum {
 public:
  void add(const Level& part, std::int64_t samples) {
    if (samples == 0) return;
    count_ += samples;
    const double share = samples / count_, step = part.mean - mean_;
    peak_ = std::max(peak_, part.peak);
    mean_ += share * step;
    variance_ = (1 - share) * (variance_ + share * step * step) + share * part.rms * part.rms;
  }

  Level level() const { return {peak_, mean_, std::sqrt(variance_)}; }

 private:
  double count_ = 0, peak_ = 0, mean_ = 0, variance_ = 0;
};

}  // namespace tone65::inspect
