#pragma once

#include <functional>

#include "machines/runner.hpp"

namespace tone65 {

// How often the host glances at a program's variables: about thirty times a second.
constexpr Cycles kPollCycles = 1 << 15;

// Calls `look` at each multiple of `period`, for as long as it returns true. So what the host does
// depends on the machine's time alone, and never on how its caller slices the run.
inline void pollEvery(Runner& runner, Cycles period, std::function<bool()> look) {
  const Cycles next = (runner.machine().now() / period + 1) * period;
  runner.atTime(next, [&runner, period, look = std::move(look)] {
    if (look()) pollEvery(runner, period, look);
  });
}

}  // namespace tone65
