#include "machines/mos6502_processor.hpp"

#include <utility>

namespace tone65 {
namespace {

enum Mos6502Slot { kSlotPc, kSlotA, kSlotX, kSlotY, kSlotS, kSlotP };

constexpr std::array<Processor::Register, 12> kMos6502Registers = {{
    {.name = "pc", .bits = 16, .slot = kSlotPc, .isMain = true},
    {.name = "a", .slot = kSlotA, .isMain = true},
    {.name = "x", .slot = kSlotX, .isMain = true},
    {.name = "y", .slot = kSlotY, .isMain = true},
    {.name = "s", .slot = kSlotS, .isMain = true},
    {.name = "p", .slot = kSlotP, .isMain = true},
    {.name = "n", .bits = 1, .slot = kSlotP, .shift = 7},
    {.name = "v", .bits = 1, .slot = kSlotP, .shift = 6},
    {.name = "d", .bits = 1, .slot = kSlotP, .shift = 3},
    {.name = "i", .bits = 1, .slot = kSlotP, .shift = 2},
    {.name = "z", .bits = 1, .slot = kSlotP, .shift = 1},
    {.name = "c", .bits = 1, .slot = kSlotP, .shift = 0},
}};

constexpr std::array<Processor::Space, 1> kMos6502Spaces = {{{"memory", 0x10000}}};

}  // namespace

Mos6502Processor::Mos6502Processor(Mos6502& cpu, Bus& bus, Loader loader)
    : cpu_(cpu), bus_(bus), loader_(std::move(loader)) {}

Processor::Halt Mos6502Processor::run(Cycles until) {
  const Halt halt = cpu_.run(until);
  if (halt == Halt::breakpoint) springTraps();
  return halt;
}

std::span<const Processor::Register> Mos6502Processor::registers() const {
  return kMos6502Registers;
}

Processor::Snapshot Mos6502Processor::snapshot() const {
  const Registers& r = cpu_.registers();
  return {now(), codeAt(r.pc), {r.pc, r.a, r.x, r.y, r.s, r.p}};
}

void Mos6502Processor::set(const Register& which, Word value) {
  if (which.slot == kSlotPc) return cpu_.jump(value);
  Registers& r = cpu_.registers();
  Byte& held = *std::array{&r.a, &r.x, &r.y, &r.s, &r.p}.at(which.slot - kSlotA);
  held = (held & ~(which.mask() << which.shift)) | (value & which.mask()) << which.shift;
  r.p = (r.p | Registers::kUnused) & ~Registers::kBreak;
}

std::span<const Processor::Space> Mos6502Processor::spaces() const { return kMos6502Spaces; }

Word Mos6502Processor::read(int /*space*/, Word address) const {
  return bus_.direct->peek(address, now());
}

bool Mos6502Processor::write(int /*space*/, Word address, Word value) {
  const MemoryMap& map = *bus_.direct;
  const bool answers = map.deviceAt(address) || map.isRam(address);
  map.write(address, lowByte(value), now());
  return answers;
}

// A traced run asks for every instruction, so plain memory is read directly.
std::uint32_t Mos6502Processor::codeAt(Word address) const {
  const Byte* page = bus_.direct->readablePage(address);
  const int at = lowByte(address);
  if (page && at + 2 < MemoryMap::kPageSize) {
    return page[at] | page[at + 1] << 8 | page[at + 2] << 16;
  }
  return read(0, address) | read(0, address + 1) << 8 | read(0, address + 2) << 16;
}

void Mos6502Processor::onObserversChanged() {
  cpu_.removeObserver(*this);
  if (!observers().empty()) cpu_.addObserver(*this);
}

void Mos6502Processor::onTrapChanged(Word address, bool isAdded) {
  isAdded ? addBreakpoint(address) : removeBreakpoint(address);
}

void Mos6502Processor::onInstruction(const Registers& /*registers*/, Cycles /*now*/) {
  const Snapshot before = snapshot();
  for (Observer* observer : observers()) observer->onInstruction(before);
}

void Mos6502Processor::onEntry(Entry entry, const Registers& /*registers*/, Cycles /*now*/) {
  const Snapshot before = snapshot();
  for (Observer* observer : observers()) observer->onEntry(entry, before);
}

void Mos6502Processor::onAccess(Word address, Byte value, bool isWrite, Cycles /*now*/) {
  for (Observer* observer : observers()) observer->onAccess(address, value, isWrite);
}

}  // namespace tone65
