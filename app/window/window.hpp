#pragma once

#include <functional>

#include "app/window/operator.hpp"

namespace tone65::window {

// Throws Error, naming the windowless options, if there is no display.
void requireDesktop();

// Shows the machine until `drive` returns. That runs the machine, on another thread.
Stop runInWindow(Operator& machineOperator, const std::function<Stop()>& drive);

}  // namespace tone65::window
