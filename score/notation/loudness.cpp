#include "score/notation/loudness.hpp"

#include <algorithm>
#include <cstdlib>

namespace tone65::notation {

int Loudness::Point::at(Tick time) const {
  const Tick change = (time - start) * kDynamicStep / (2 * kQuarter);
  return from + slope * static_cast<int>(std::min<Tick>(change, std::abs(to - from)));
}

void Loudness::addDynamic(Tick at, int dynamic) {
  if (dynamic == kSfz) forced_.insert(at);
  addPoint(at, dynamic <= kFff ? std::optional(velocityOf(dynamic)) : std::nullopt,
           int{dynamic == kCrescendo} - int{dynamic == kDiminuendo});
}

// A hairpin leads toward the dynamic that ends it, or else two steps at most.
void Loudness::addPoint(Tick at, std::optional<int> level, int slope) {
  Point& last = points_.back();
  const int goal = level.value_or(last.from);
  last.to = (goal - last.from) * last.slope > 0 ? goal : last.from + 2 * last.slope * kDynamicStep;
  last.to = std::clamp(last.to, std::min(last.from, velocityOf(kPpp)), velocityOf(kFff));
  const int from = level.value_or(last.at(at));
  points_.push_back({at, from, from, slope});
}

std::vector<Loudness::Point>::const_iterator Loudness::pointAt(Tick time) const {
  return std::prev(std::partition_point(points_.begin() + 1, points_.end(),
                                        [&](const Point& point) { return point.start <= time; }));
}

int Loudness::at(Tick time) const { return pointAt(time)->at(time); }

bool Loudness::swells(Tick start, Tick end) const {
  const auto first = pointAt(start);
  const auto next = std::next(first);
  return first->slope != 0 || pointAt(end - 1)->slope != 0 ||
         (next != points_.end() && next->start < end && next->slope != 0);
}

}  // namespace tone65::notation
