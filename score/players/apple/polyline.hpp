#pragma once

#include <vector>

// A value that moves through time in straight lines.
namespace tone65::apple {

struct Point {
  double seconds = 0;
  double value = 0;
};

// In order of time, and never empty. Before the first point and after the last, the value stays.
using Polyline = std::vector<Point>;

double valueAt(const Polyline& line, double seconds);
double peakOf(const Polyline& line);

// At the points of both, for as long as `line` lasts.
Polyline product(const Polyline& line, const Polyline& factor);

// Rises from 0 at `start`, or falls to 0 at `end`, in so many seconds. What lies beyond is cut off.
Polyline fadedIn(const Polyline& line, double start, double seconds);
Polyline fadedOut(const Polyline& line, double end, double seconds);

// With fewer points. It misses none by more than `absolute`, plus `relative` times its value.
Polyline simplified(const Polyline& line, double absolute, double relative);

}  // namespace tone65::apple
