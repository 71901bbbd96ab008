#pragma once

#include <string>
#include <vector>

#include "support/program.hpp"
#include "support/symbols.hpp"

// The one way that commands and scripts take a PROGRAM.
namespace tone65 {

// As in studio/program_files.hpp, from the host's files. Warnings are reported.
Program loadProgram(const std::string& argument, const std::string& folder = "",
                    const std::string& cpu = "6502");  // or "7720"

// The symbols of a VICE label file.
std::vector<Symbol> loadLabels(const std::string& path);

}  // namespace tone65
