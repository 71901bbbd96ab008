#include "score/synth/motion.hpp"

#include <algorithm>
#include <cmath>

namespace tone65::synth {
namespace {

// A small step is one of many in a smooth movement, and a large one is meant as a leap.
struct Smoothing {
  double smallStep = 0;
  double longestGlide = 0;  // seconds
};

constexpr Smoothing kPitchSmoothing{0.4, 0.04};
constexpr Smoothing kLevelSmoothing{0.25, 0.12};
constexpr double kLeapSeconds = 0.01;

// Each step is complete at its own time.
template <class ValueOf>
Contour joined(std::span<const Inflection> course, Smoothing smoothing, ValueOf valueOf) {
  Contour contour{{0, valueOf(course.front())}};
  for (const Inflection& inflection : course) {
    const Corner last = contour.back();
    const Corner next{inflection.seconds - course.front().seconds, valueOf(inflection)};
    if (next.value == last.value) continue;
    const bool isSmall = std::abs(next.value - last.value) < smoothing.smallStep;
    const double leaving = next.seconds - (isSmall ? smoothing.longestGlide : kLeapSeconds);
    if (leaving > last.seconds) contour.push_back({leaving, last.value});
    contour.push_back(next);
  }
  return contour;
}

}  // namespace

bool Motion::movesPitch() const {
  return bend.size() > 1 || vibrato.size() > 1 || vibrato.front().value > 0;
}

double Motion::longestPeriod() const {
  return std::exp2((std::ranges::max(vibrato, {}, &Corner::value).value -
                    std::ranges::min(bend, {}, &Corner::value).value) /
                   12);
}

Motion motionOf(std::span<const Inflection> course, double bend, double loudness) {
  return {joined(course, kPitchSmoothing, [&](const Inflection& at) { return at.bend - bend; }),
          joined(course, kPitchSmoothing, [](const Inflection& at) { return at.vibrato; }),
          joined(course, kLevelSmoothing,
                 [&](const Inflection& at) { return std::pow(at.loudness / loudness, 2); })};
}

}  // namespace tone65::synth
