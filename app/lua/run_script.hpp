#pragma once

#include <string>
#include <vector>

#include "app/run/options.hpp"
#include "support/program.hpp"

namespace tone65::lua {

// `run --script`: the Lua file drives the machine as `m`. With a limit, --window or --tty the run
// goes on after it. Returns the exit status.
int runScript(const std::string& path, RunOptions options, const std::vector<Program>& programs);

}  // namespace tone65::lua
