#pragma once

#include <string>
#include <vector>

#include "app/run/options.hpp"
#include "studio/programs/launch.hpp"

namespace tone65 {

// Adds the machine, boards and disks that the user has left unsaid, and gives what to load.
Program launch(const Launcher& launcher, RunOptions& options);

// The PROGRAM arguments of a command that runs a machine.
std::vector<Program> loadPrograms(const std::vector<std::string>& names, RunOptions& options);

}  // namespace tone65
