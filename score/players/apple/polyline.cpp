#include "score/players/apple/polyline.hpp"

#include <algorithm>
#include <cmath>

#include "score/interpolation.hpp"

namespace tone65::apple {

double valueAt(const Polyline& line, double seconds) { return interpolate(line, seconds); }

double peakOf(const Polyline& line) { return std::ranges::max(line, {}, &Point::value).value; }

Polyline product(const Polyline& line, const Polyline& factor) {
  Polyline result;
  auto other = std::ranges::upper_bound(factor, line.front().seconds, {}, &Point::seconds);
  for (const Point& point : line) {
    for (; other != factor.end() && other->seconds <= point.seconds; ++other) {
      if (other->seconds == point.seconds) continue;
      result.push_back({other->seconds, other->value * valueAt(line, other->seconds)});
    }
    result.push_back({point.seconds, point.value * valueAt(factor, point.seconds)});
  }
  return result;
}

Polyline fadedIn(const Polyline& line, double start, double seconds) {
  Polyline rest{{start, valueAt(line, start)}};
  rest.insert(rest.end(), std::ranges::upper_bound(line, start, {}, &Point::seconds), line.end());
  return product(rest, {{start, 0}, {start + seconds, 1}});
}

Polyline fadedOut(const Polyline& line, double end, double seconds) {
  Polyline rest(line.begin(), std::ranges::lower_bound(line, end, {}, &Point::seconds));
  rest.push_back({end, valueAt(line, end)});
  return product(rest, {{end - seconds, 1}, {end, 0}});
}

// A line goes on for as long as its slope can pass near enough to every point on the way.
Polyline simplified(const Polyline& line, double absolute, double relative) {
  Polyline kept{line.front()};
  double least = -HUGE_VAL;
  double most = HUGE_VAL;
  for (std::size_t at = 1; at < line.size(); ++at) {
    const auto slopeTo = [&](double value) {
      return (value - kept.back().value) / std::max(line[at].seconds - kept.back().seconds, 1e-9);
    };
    const double value = line[at].value;
    if (slopeTo(value) < least || slopeTo(value) > most) {
      kept.push_back(line[at - 1]);
      least = -HUGE_VAL;
      most = HUGE_VAL;
    }
    const double slack = absolute + relative * value;
    least = std::max(least, slopeTo(value - slack));
    most = std::min(most, slopeTo(value + slack));
  }
  if (line.size() > 1) kept.push_back(line.back());
  return kept;
}

}  // namespace tone65::apple
