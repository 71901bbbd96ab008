#include "emu/boards/dsp_processor.hpp"

#include <fmt/core.h>

#include <utility>

#include "emu/boards/dsp_circuit.hpp"
#include "emu/chips/upd7720/actions.hpp"
#include "support/error.hpp"

namespace tone65 {
namespace {

enum DspSpace { kDspRam, kDspDataRom };

constexpr std::array<Processor::Space, 2> kDspSpaces = {
    {{"ram", upd7720::kRamWords, 2}, {"rom", upd7720::kDataWords, 2}}};

// Each register has a slot, in the order of Upd7720::registers(). The flags share the next.
std::vector<Processor::Register> slottedDspRegisters() {
  std::vector<Processor::Register> all;
  int slot = 0;
  int shift = 0;
  for (const auto& [name, bits] : Upd7720::registers()) {
    const bool isMain = name == "pc" || name == "a" || name == "b" || name == "tr" ||
                        name == "dp" || name == "rp" || name == "sr";
    all.push_back({name, bits, slot, shift, isMain, name != "m" && name != "n"});
    ++(bits > 1 ? slot : shift);
  }
  return all;
}

// In every second bit, since A's and B's alternate.
Word spreadDspFlags(Upd7720::Flags flags) {
  using Flags = Upd7720::Flags;
  return flags[Flags::c] | flags[Flags::z] << 2 | flags[Flags::ov0] << 4 | flags[Flags::ov1] << 6 |
         flags[Flags::s0] << 8 | flags[Flags::s1] << 10;
}

Word packedDspFlags(const Upd7720::State& s) {
  return s.siAck | s.soAck << 1 | s.drq << 2 | spreadDspFlags(s.flags[0]) << 3 |
         spreadDspFlags(s.flags[1]) << 4;
}

}  // namespace

std::string DspProcessor::summary() const { return circuit_.summary(); }

Processor::Halt DspProcessor::run(Cycles until) { return circuit_.run(until); }

std::span<const Processor::Register> DspProcessor::registers() const {
  static const std::vector<Register> kRegisters = slottedDspRegisters();
  return kRegisters;
}

Processor::Snapshot DspProcessor::snapshot() const {
  const Upd7720::State& s = chip_.state();
  const auto& cells = s.cells;
  const std::uint32_t product = upd7720::productOf(cells[Upd7720::kK], cells[Upd7720::kL]);
  return {s.now,
          codeAt(s.pc),
          {s.pc, cells[Upd7720::kA], cells[Upd7720::kB], cells[Upd7720::kTr], s.dp, s.rp,
           cells[Upd7720::kK], cells[Upd7720::kL], static_cast<Word>(product >> 16),
           static_cast<Word>(product), cells[Upd7720::kDr], cells[Upd7720::kSr], s.si, s.so,
           packedDspFlags(s)}};
}

void DspProcessor::set(const Register& which, Word value) {
  if (chip_.set(which.name, value)) return;
  throw Error(fmt::format("{} is the multiplier's output; set k and l", which.name));
}

std::span<const Processor::Space> DspProcessor::spaces() const { return kDspSpaces; }

Word DspProcessor::read(int space, Word address) const {
  return space == kDspRam ? chip_.ram()[address] : chip_.rom().data[address];
}

bool DspProcessor::write(int space, Word address, Word value) {
  if (space == kDspRam) chip_.ram()[address] = value;
  return space == kDspRam;
}

void DspProcessor::load(const Block& block) {
  if (block.bank == upd7720::Image::kBank) return circuit_.load(block);
  const std::size_t words = block.bytes.size() / 2;
  if (block.bytes.size() % 2 != 0 || block.address + words > upd7720::kRamWords) {
    throw Error("the 7720 machine takes a 7720 program, and whole words for its RAM at 0 to 7F");
  }
  for (std::size_t at = 0; at < words; ++at) {
    chip_.ram()[block.address + at] = makeWord(block.bytes[2 * at + 1], block.bytes[2 * at]);
  }
}

// A run that halted here must not spring the same traps again.
void DspProcessor::arrive() {
  if (std::exchange(arrivedAt_, now()) != now() && hasTraps()) springTraps();
}

Upd7720::Halt DspProcessor::step() {
  if (observers().empty() || chip_.haltsAtOnce()) return chip_.run(now() + 1);
  if (chip_.state().entering > 0) {
    if (chip_.state().entering == 1) tellEntry();
    return chip_.run(now() + 1);
  }
  const Snapshot before = snapshot();
  const upd7720::Instruction word{before.code};
  const bool moves = word.type() != upd7720::Type::jp;
  const Word dp = chip_.state().dp;
  for (Observer* observer : observers()) observer->onInstruction(before);
  if (moves) tellReads(word);
  const Upd7720::Halt halt = chip_.run(now() + 1);
  if (moves && word.to() == upd7720::To::mem) tellAccess(dp, true);
  return halt;
}

// It is told in its last cycle, which makes the call, so that no run ends between the two.
void DspProcessor::tellEntry() const {
  Snapshot before = snapshot();
  before.time -= Upd7720::kInterruptCycles - 1;
  for (Observer* observer : observers()) observer->onEntry(Entry::irq, before);
}

void DspProcessor::tellReads(upd7720::Instruction word) const {
  constexpr Word kMultiplierRow = 0x40;
  const Word dp = chip_.state().dp;
  const bool isOperand = word.hasOperand() && word.operand() == upd7720::Operand::ram;
  if (word.isOperation() && (word.from() == upd7720::From::mem || isOperand)) tellAccess(dp, false);
  if (word.to() == upd7720::To::klm) tellAccess(dp | kMultiplierRow, false);
}

void DspProcessor::tellAccess(Word address, bool isWrite) const {
  for (Observer* observer : observers()) observer->onAccess(address, chip_.ram()[address], isWrite);
}

void DspProcessor::onObserversChanged() { circuit_.onWatchChanged(); }

void DspProcessor::onTrapChanged(Word /*address*/, bool /*isAdded*/) { circuit_.onWatchChanged(); }

}  // namespace tone65
