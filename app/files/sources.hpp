#pragma once

#include <string>

#include "support/bytes.hpp"

namespace tone65 {

enum class SourceKind { none, byHand, disassembly, orchestra };

// By its name, or else by its instructions. A disassembly with notes in it is written by hand.
SourceKind sourceKindOf(const std::string& path, ByteView bytes);

}  // namespace tone65
