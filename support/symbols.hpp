#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/program.hpp"

namespace tone65 {

// The value of the symbol with this full name, or else of the only one with this last name. Throws
// UsageError if there are several.
std::optional<std::int32_t> findSymbol(const std::string& name, const std::vector<Symbol>& symbols);

// Hex (200, $200, 0x200) or a symbol, perhaps with a hex offset (table+1F). A symbol wins over bare
// hex that is spelt the same, and needs its scopes only if it is ambiguous without them. Throws
// UsageError.
Word resolveAddress(const std::string& text, const std::vector<Symbol>& symbols);

}  // namespace tone65
