#pragma once

#include <string>
#include <vector>

#include "support/program.hpp"

namespace tone65 {

// Hex (200, $200, 0x200) or a symbol, perhaps with a hex offset (table+1F). A symbol wins over bare
// hex that is spelt the same, and needs its scopes only if it is ambiguous without them. Throws
// UsageError.
Word resolveAddress(const std::string& text, const std::vector<Symbol>& symbols);

}  // namespace tone65
