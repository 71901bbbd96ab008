#pragma once

#include <string>
#include <vector>

#include "support/program.hpp"
#include "support/symbols.hpp"

// The one way that commands and scripts take a PROGRAM.
namespace tone65 {

// `argument` is a source file, a tape or hex file, a CODOS loadable file, FILE@ADDR for raw bytes,
// or a bundled program's name. A relative path is taken from `folder`. Warnings are reported. The
// entry is set only if the file names one. Throws Error.
Program loadProgram(const std::string& argument, const std::string& folder = "",
                    const std::string& cpu = "6502");  // or "7720"

// The symbols of a VICE label file.
std::vector<Symbol> loadLabels(const std::string& path);

}  // namespace tone65
