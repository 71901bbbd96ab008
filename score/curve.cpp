#include "score/curve.hpp"

#include <algorithm>

namespace tone65 {

void Curve::set(ScoreTick tick, double value) {
  if (steps_.back().tick == tick) steps_.pop_back();
  if (steps_.empty() || steps_.back().value != value) steps_.push_back({tick, value});
}

double Curve::at(ScoreTick tick) const {
  return steps_[steps_.size() - stepsAfter(tick).size() - 1].value;
}

std::span<const Curve::Step> Curve::stepsAfter(ScoreTick tick) const {
  return {std::partition_point(steps_.begin() + 1, steps_.end(),
                               [&](const Step& step) { return step.tick <= tick; }),
          steps_.end()};
}

}  // namespace tone65
