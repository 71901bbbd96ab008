#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace tone65 {

// On the straight lines between points that have `seconds` and a `value`, and are in order of time.
// Before the first and after the last, the value stays.
template <class Point>
double interpolate(const std::vector<Point>& points, double seconds) {
  const auto to = std::ranges::upper_bound(points, seconds, {}, &Point::seconds);
  if (to == points.begin()) return to->value;
  const Point& from = *std::prev(to);
  if (to == points.end()) return from.value;
  return std::lerp(from.value, to->value, (seconds - from.seconds) / (to->seconds - from.seconds));
}

}  // namespace tone65
