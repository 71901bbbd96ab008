#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "asm/disasm/instruction_text.hpp"
#include "emu/core/processor.hpp"

namespace tone65::debug {

struct Decoded {
  int size = 1;
  std::string code;  // in hex
  std::string text;
};

// What an instruction, or a sequence in its place, does to the open calls.
enum class Flow { onward, call, interrupt, mayReturn, reset };

// All that debugging must know of one kind of processor. `code` is as Processor::codeAt gives it.
struct InstructionSet {
  Decoded (*decode)(Word address, std::uint32_t code, const NameOfAddress& nameOf);
  Flow (*flowOf)(std::uint32_t code);
  std::string_view stackPointer;  // a register; empty where each return ends exactly one call
};

// Throws Error for a processor that the assembler does not know.
const InstructionSet& instructionSetOf(const Processor& processor);

}  // namespace tone65::debug
