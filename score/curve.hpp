#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace tone65 {

// Written time, exact: a count of the score's own fractions of a quarter note.
using ScoreTick = std::int64_t;

// A value that moves in steps, as MIDI's controllers do.
class Curve {
 public:
  struct Step {
    ScoreTick tick = 0;
    double value = 0;

    bool operator==(const Step&) const = default;
  };

  explicit Curve(double opening = 0) : steps_{{0, opening}} {}

  // Steps must come in order of time. The last at any one tick stands.
  void set(ScoreTick tick, double value);

  double at(ScoreTick tick) const;

  // The first is at tick 0, and each differs from the one before.
  const std::vector<Step>& steps() const { return steps_; }
  std::span<const Step> stepsAfter(ScoreTick tick) const;

  bool operator==(const Curve&) const = default;

 private:
  std::vector<Step> steps_;
};

}  // namespace tone65
