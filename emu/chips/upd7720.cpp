// The pins, and what a debugger sees.
#include "emu/chips/upd7720.hpp"

#include <algorithm>

#include "emu/chips/upd7720/actions.hpp"
#include "emu/core/archive.hpp"

namespace tone65 {
namespace {

// The flags come last, in the order of upd7720::Test.
constexpr std::array<Upd7720::Register, 29> kDspRegisters = {{
    {"pc", 9},   {"a", 16},  {"b", 16},   {"tr", 16},  {"dp", 7},   {"rp", 9},
    {"k", 16},   {"l", 16},  {"m", 16},   {"n", 16},   {"dr", 16},  {"sr", 16},
    {"si", 16},  {"so", 16}, {"siak", 1}, {"soak", 1}, {"drq", 1},  {"ca", 1},
    {"cb", 1},   {"za", 1},  {"zb", 1},   {"ova0", 1}, {"ovb0", 1}, {"ova1", 1},
    {"ovb1", 1}, {"sa0", 1}, {"sb0", 1},  {"sa1", 1},  {"sb1", 1},
}};

std::optional<int> dspFlagNamed(std::string_view name) {
  constexpr int kFlags = 12;
  for (int flag = 0; flag < kFlags; ++flag) {
    if (std::span(kDspRegisters).last(kFlags)[flag].name == name) return flag;
  }
  return std::nullopt;
}

// Calls `visit` with the register's place. False if it has none.
bool visitRegister(auto& state, std::string_view name, auto visit) {
  const auto among = [&](std::string_view known, auto& place) {
    return name == known && (visit(place), true);
  };
  auto& cells = state.cells;
  return among("pc", state.pc) || among("dp", state.dp) || among("rp", state.rp) ||
         among("a", cells[Upd7720::kA]) || among("b", cells[Upd7720::kB]) ||
         among("k", cells[Upd7720::kK]) || among("l", cells[Upd7720::kL]) ||
         among("tr", cells[Upd7720::kTr]) || among("dr", cells[Upd7720::kDr]) ||
         among("sr", cells[Upd7720::kSr]) || among("si", state.si) || among("so", state.so) ||
         among("siak", state.siAck) || among("soak", state.soAck) || among("drq", state.drq);
}

}  // namespace

template <class Cereal>
void serialize(Cereal& archive, Upd7720::State& s, std::uint32_t /*version*/) {
  archive(s.cells, s.flags[0].bits, s.flags[1].bits, s.pc, s.dp, s.rp, s.stack, s.depth,
          s.entering);
  archive(s.si, s.so, s.soLowFirst, s.siAck, s.soAck, s.drq);
  archive(s.in.bits, s.in.count, s.out.bits, s.out.count, s.now, s.waited, s.dmaAt);
  for (Upd7720::Fault* fault : {&s.lostReturns, &s.unknownBranches}) {
    archive(fault->count, fault->address);
  }
}

void Upd7720::Flags::set(int name, bool value) {
  std::array<bool, 6> all{};
  for (int each = c; each <= s1; ++each) all[each] = each == name ? value : (*this)[each];
  bits = (all[z] ? 0 : 1) | all[c] * kCarry | all[ov0] * kOv0 | all[ov1] * kOv1 |
         all[s0] * kS0Flipped | all[s1] * kS1Flipped;
}

Upd7720::Upd7720() { decodeAll(); }

void Upd7720::setRom(const upd7720::Image& rom) {
  rom_ = rom;
  decodeAll();
}

std::span<const Upd7720::Register> Upd7720::registers() { return kDspRegisters; }

std::optional<Word> Upd7720::get(std::string_view name) const {
  const std::uint32_t product = upd7720::productOf(state_.cells[kK], state_.cells[kL]);
  if (name == "m" || name == "n") return static_cast<Word>(name == "m" ? product >> 16 : product);
  if (const auto flag = dspFlagNamed(name)) return state_.flags[*flag % 2][*flag / 2];
  std::optional<Word> value;
  visitRegister(state_, name, [&](Word held) { value = held; });
  return value;
}

bool Upd7720::set(std::string_view name, Word value) {
  for (const Register& known : kDspRegisters) {
    if (known.name == name) value &= (1 << known.bits) - 1;
  }
  if (const auto flag = dspFlagNamed(name)) {
    state_.flags[*flag % 2].set(*flag / 2, value);
    return true;
  }
  if (name == "pc") {
    breakpointAt_ = -1;
    state_.entering = 0;
  }
  return visitRegister(state_, name, [&](auto& place) { place = value; });
}

void Upd7720::rest(Cycles until) {
  const Cycles length = std::max<Cycles>(until - state_.now, 0);
  state_.now += length;
  state_.waited += length;
}

void Upd7720::addBreakpoint(Word address) {
  if (address >= upd7720::kProgramWords) return;
  ++breakpoints_[address];
  code_[address].action = upd7720::kBreakpoint;
}

void Upd7720::removeBreakpoint(Word address) {
  if (address >= upd7720::kProgramWords || breakpoints_[address] == 0) return;
  if (--breakpoints_[address] == 0) code_[address].action = actions_[address];
}

void Upd7720::reset() {
  State& s = state_;
  s.pc = s.cells[kSr] = s.depth = s.entering = 0;
  s.flags = {};
  s.dmaAt = kNever;
  s.siAck = s.soAck = s.drq = false;
  s.in = s.out = {};
  breakpointAt_ = -1;
}

bool Upd7720::interrupt() {
  if (!(status() & kEi)) return false;
  state_.cells[kSr] &= ~kEi;
  state_.entering = kInterruptCycles;
  return true;
}

Byte Upd7720::peekData() const {
  return (status() & (kDrs | kDrc)) == kDrs ? highByte(state_.cells[kDr])
                                            : lowByte(state_.cells[kDr]);
}

Byte Upd7720::readData() {
  const Byte value = peekData();
  endHostByte();
  return value;
}

void Upd7720::writeData(Byte value) {
  Word& dr = state_.cells[kDr];
  dr = (status() & (kDrs | kDrc)) == kDrs ? makeWord(lowByte(dr), value)
                                          : makeWord(value, highByte(dr));
  endHostByte();
}

void Upd7720::endHostByte() {
  Word& sr = state_.cells[kSr];
  if (sr & (kDrs | kDrc)) {
    sr &= ~(kDrs | kRqm);
    state_.drq = false;
  } else {
    sr |= kDrs;
  }
}

void Upd7720::shiftIn(Word bits, int count) {
  Shifter& in = state_.in;
  while (count > 0) {
    const int taken = std::clamp(inputBits() - in.count, 1, count);
    count -= taken;
    in.bits = in.bits << taken | (bits >> count & ((1 << taken) - 1));
    in.count += taken;
    if (in.count < inputBits()) break;
    state_.si = in.bits & ((1 << inputBits()) - 1);
    state_.siAck = true;
    in = {};
  }
}

Word Upd7720::shiftOut(int count) {
  Shifter& out = state_.out;
  unsigned sent = 0;
  while (count > 0 && sorq()) {
    if (out.count == 0) {
      out.count = outputBits();
      out.bits = state_.soLowFirst ? upd7720::reversed(state_.so, out.count) : state_.so;
      state_.soAck = false;
    }
    const int taken = std::min<int>(count, out.count);
    count -= taken;
    out.count -= taken;
    sent = sent << taken | (out.bits >> out.count & ((1 << taken) - 1));
  }
  return sent << count;
}

void Upd7720::serialize(Archive& archive) {
  archive(state_, rom_.program, rom_.data);
  if (!archive.isLoading()) return;
  const State& s = state_;
  const Word highest = std::max({s.pc, s.rp, *std::max_element(s.stack.begin(), s.stack.end())});
  archive.require(highest < upd7720::kProgramWords && s.dp < upd7720::kRamWords);
  archive.require(s.in.count <= 16 && s.out.count <= 16 && s.depth <= upd7720::kStackLevels);
  archive.requireWithin(s.now, 0, Archive::kLatest);
  archive.requireWithin(s.waited, 0, s.now);
  for (std::uint32_t word : rom_.program) archive.require(word <= upd7720::kWordMask);
  decodeAll();
}

}  // namespace tone65
