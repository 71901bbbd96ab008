#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "app/run/session.hpp"
#include "debug/debugger.hpp"

namespace tone65::monitor {

struct LaunchOptions {
  std::vector<std::string> programs;
  RunOptions run;
  std::optional<std::string> cpu;  // which processor to debug, where the machine has two
};

// Sets the machine up, hands it to `use` stopped before its first instruction, and then writes the
// run's outputs. Returns the exit status.
int launch(LaunchOptions options, const std::function<void(Session&, debug::Debugger&)>& use);

// Lets the window, if there is one, draw and answer while the machine stands still. False once it
// has been closed.
bool idle(Session& session, debug::Debugger& debugger);

}  // namespace tone65::monitor
