#pragma once

#include <functional>

#include "app/monitor/monitor.hpp"

namespace tone65::monitor {

// Takes commands from standard input until it ends or one quits: on a terminal with line editing,
// otherwise as a script, whose first bad command is thrown as an Error with its line. `idle` is
// called while the user thinks, and gives false to leave.
void takeCommands(Monitor& monitor, const std::function<bool()>& idle);

}  // namespace tone65::monitor
