#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "debug/source_map.hpp"
#include "emu/core/processor.hpp"

namespace tone65::debug {

// Gives its value for the machine as it stands. Division by zero gives 0.
using Expression = std::function<std::int64_t()>;

// Numbers as in source (10, $0A, 0x0A, %1010), registers, flags, `cycles`, symbols, [ADDRESS] for
// a cell of memory, word(ADDRESS), and the operators of C. Throws Error.
Expression compileExpression(std::string_view text, const Processor& processor,
                             const SourceMap& sources);

}  // namespace tone65::debug
