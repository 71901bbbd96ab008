#pragma once

#include <set>
#include <vector>

#include "score/notation/sheet.hpp"

namespace tone65::notation {

constexpr int kDynamicStep = velocityOf(kF) - velocityOf(kMf);
constexpr int kAccentStep = 4 * kDynamicStep / 3;

// One staff's velocity at each moment of written time. Marks must come in order of time.
class Loudness {
 public:
  void addDynamic(Tick at, int dynamic);
  void addVelocity(Tick at, int velocity) { addPoint(at, velocity, 0); }

  int at(Tick time) const;
  int stressAt(Tick time) const { return forced_.contains(time) ? 2 * kAccentStep : 0; }

  // Whether a hairpin is under way at some time from `start` up to `end`.
  bool swells(Tick start, Tick end) const;

 private:
  struct Point {
    Tick start = 0;
    int from = velocityOf(kMf);
    int to = velocityOf(kMf);
    int slope = 0;

    int at(Tick time) const;
  };

  // Without a level, it goes on from where the last has got to.
  void addPoint(Tick at, std::optional<int> level, int slope);
  std::vector<Point>::const_iterator pointAt(Tick time) const;

  std::vector<Point> points_{Point{}};
  std::set<Tick> forced_;
};

}  // namespace tone65::notation
