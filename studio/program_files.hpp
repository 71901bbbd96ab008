#pragma once

#include <string>

#include "studio/host.hpp"
#include "support/program.hpp"

namespace tone65 {

// `argument` is a source file, a tape or hex file, a CODOS loadable file, FILE@ADDR for raw bytes,
// or a bundled program's name. A relative name is taken from `folder`. The entry is set only if the
// file names one. Throws Error.
Program loadProgram(Host& host, const std::string& argument, const std::string& folder = "",
                    const std::string& cpu = "6502");  // or "7720"

}  // namespace tone65
