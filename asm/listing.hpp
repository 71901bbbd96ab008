#pragma once

#include <string>

#include "asm/assembler.hpp"

namespace tone65::assembler {

class InstructionSet;
struct Object;

// Each line with its address, bytes, cycles and their running total; then segments and symbols.
std::string formatListing(Object& object, const InstructionSet& cpu, const Assembly& assembly);

}  // namespace tone65::assembler
