#include "debug/instruction_set.hpp"

#include <fmt/core.h>

#include <map>
#include <optional>

#include "asm/upd7720/dsp_disassembler.hpp"
#include "support/error.hpp"

namespace tone65::debug {
namespace {

Decoded decode6502(Word address, std::uint32_t code, const NameOfAddress& nameOf) {
  const Bytes bytes = {lowByte(code), lowByte(code >> 8), lowByte(code >> 16)};
  Decoded decoded{opcodeOf(bytes[0]).size};
  for (int i = 0; i < decoded.size; ++i) {
    decoded.code += fmt::format("{}{:02X}", i ? " " : "", bytes[i]);
  }
  const std::optional<Instruction> instruction = decodeInstruction(address, bytes);
  decoded.text = instruction ? instructionText(*instruction, nameOf) : "?";
  return decoded;
}

Flow flowOf6502(std::uint32_t code) {
  constexpr Byte kBrk = 0x00, kJsr = 0x20, kRti = 0x40, kRts = 0x60, kJmpIndirect = 0x6C,
                 kTxs = 0x9A;
  switch (lowByte(code)) {
    case kBrk: return Flow::interrupt;
    case kJsr: return Flow::call;
    case kRti:
    case kRts:
    case kJmpIndirect:
    case kTxs: return Flow::mayReturn;
    default: return Flow::onward;
  }
}

Decoded decode7720(Word /*address*/, std::uint32_t code, const NameOfAddress& nameOf) {
  const upd7720::Instruction word{code};
  const std::string target =
      nameOf && word.type() == upd7720::Type::jp ? nameOf(word.target()) : "";
  return {1, fmt::format("{:06X}", code), upd7720::instructionText(word, target)};
}

Flow flowOf7720(std::uint32_t code) {
  const upd7720::Instruction word{code};
  if (word.type() == upd7720::Type::rt) return Flow::mayReturn;
  const bool isCall = word.type() == upd7720::Type::jp && word.branch() == upd7720::kCall;
  return isCall ? Flow::call : Flow::onward;
}

}  // namespace

const InstructionSet& instructionSetOf(const Processor& processor) {
  static const std::map<std::string_view, InstructionSet> kSets = {
      {"6502", {decode6502, flowOf6502, "s"}}, {"7720", {decode7720, flowOf7720, ""}}};
  const auto found = kSets.find(processor.name());
  if (found == kSets.end()) throw Error(fmt::format("a {} cannot be debugged", processor.name()));
  return found->second;
}

}  // namespace tone65::debug
