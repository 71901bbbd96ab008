#include "app/lua/mos6502/tracer.hpp"

#include <fmt/core.h>

#include "asm/disasm/instruction_text.hpp"

namespace tone65::script {
namespace {

std::string flagLetters(Byte p) {
  std::string letters = "NV--DIZC";
  for (int bit = 0; bit < 8; ++bit) {
    if (!(p & (0x80 >> bit))) letters[bit] = '-';
  }
  return letters.erase(2, 2);
}

}  // namespace

void Tracer::watchForStrays(std::function<void(Word)> onStray) {
  written_.assign(0x10000, false);
  onStray_ = std::move(onStray);
}

void Tracer::onInstruction(const Registers& registers, Cycles now) {
  Word pc = registers.pc;
  Step& step = steps_[count_++ % steps_.size()] = {registers, now};
  const Byte* page = machine_.bus().direct->readablePage(pc);
  for (std::size_t at = 0; at < step.bytes.size(); ++at) {
    step.bytes[at] = page && lowByte(pc) < 0xFE ? page[lowByte(pc) + at] : machine_.peek(pc + at);
  }
  if (!runs_.empty()) ++runs_[pc];
  if (!written_.empty() && !written_[pc]) onStray_(pc);
}

void Tracer::onEntry(Entry entry, const Registers& registers, Cycles now) {
  steps_[count_++ % steps_.size()] = {registers, now, entry};
}

void Tracer::onAccess(Word address, Byte /*value*/, bool isWrite, Cycles /*now*/) {
  if (isWrite) noteWritten(address);
}

std::string Tracer::lastInstructions(const Loaded& loaded) const {
  constexpr std::array kEntries = {"(IRQ)", "(NMI)", "(reset)"};
  if (count_ == 0) return "";
  auto nameOf = [&](Word address) { return loaded.labelAt(address); };
  std::string text = fmt::format("{:>11}  A  X  Y  S  flags   PC", "cycle");
  for (std::size_t at = count_ - std::min(count_, steps_.size()); at < count_; ++at) {
    const Step& step = steps_[at % steps_.size()];
    const Registers& r = step.registers;
    text += fmt::format("\n{:11}  {:02X} {:02X} {:02X} {:02X} {}  {:04X}  ", step.cycle, r.a, r.x,
                        r.y, r.s, flagLetters(r.p), r.pc);
    if (step.entry) {
      text += kEntries.at(static_cast<std::size_t>(*step.entry));
      continue;
    }
    std::string label = nameOf(r.pc), source = loaded.sourceOf(r.pc);
    std::string code = (label.empty() ? "" : label + ": ") +
                       instructionText(decodeInstruction(r.pc, step.bytes).value(), nameOf);
    text += source.empty() ? code : fmt::format("{:<26}  {}", code, source);
  }
  return text;
}

}  // namespace tone65::script
