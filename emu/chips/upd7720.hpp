#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "emu/core/time.hpp"
#include "support/upd7720.hpp"

// The NEC uPD7720 signal processor. Its time is counted in its own instruction cycles of 250 ns.
//
//   SR  15 RQM  14 USF1  13 USF0  12 DRS  11 DMA  10 DRC  9 SOC  8 SIC  7 EI  1 P1  0 P0
//
// docs/machines/upd7720.md lists what was chosen where the sources disagree. Not emulated: the two
// clocks within an instruction cycle, and the least widths of the host's strobes.
namespace tone65 {

class Archive;

class Upd7720 {
 public:
  static constexpr Clock kClock{4'000'000};
  static constexpr Byte kInterruptCycles = 2;

  enum Status : Word {
    kP0 = 0x0001,
    kP1 = 0x0002,
    kEi = 0x0080,
    kSic = 0x0100,
    kSoc = 0x0200,
    kDrc = 0x0400,
    kDma = 0x0800,
    kDrs = 0x1000,
    kUsf = 0x6000,
    kRqm = 0x8000,
  };

  // The RAM, then the registers that a move reads or writes with no side effect.
  enum Cell : Byte { kA = upd7720::kRamWords, kB, kTr, kK, kL, kDr, kSr, kZero, kNowhere, kCells };

  // One accumulator's flags, kept so that an operation with no overflow need only store its result.
  struct Flags {
    enum Name { c, z, ov0, ov1, s0, s1 };  // in the order of upd7720::Test
    enum Bit : std::uint32_t {
      kResult = 0xFFFF,
      kSign = 1 << 15,
      kCarry = 1 << 16,
      kOv0 = 1 << 17,
      kOv1 = 1 << 18,
      kS0Flipped = 1 << 19,  // from the result's sign
      kS1Flipped = 1 << 20,
    };

    std::uint32_t bits = 1;

    bool operator[](int name) const {
      if (name == z) return (bits & kResult) == 0;
      if (name < s0) return bits & (name == c ? kCarry : name == ov0 ? kOv0 : kOv1);
      return bool(bits & kSign) != bool(bits & (name == s0 ? kS0Flipped : kS1Flipped));
    }
    void set(int name, bool value);
    bool operator==(const Flags&) const = default;
  };

  enum class Halt {
    timeUp,
    breakpoint,
    request,  // DRQ rose, as long ago as setDmaDelay() says
    output,   // the last instruction wrote SO
  };

  // Something that no working program does: how often, and where first.
  struct Fault {
    std::int64_t count = 0;
    Word address = 0;
  };

  struct Shifter {
    Word bits = 0;
    Byte count = 0;  // taken in so far, or still to go out
  };

  struct State {
    std::array<Word, kCells> cells{};
    std::array<Flags, 2> flags;  // A's, then B's
    Word pc = 0;
    Word dp = 0;
    Word rp = 0;
    std::array<Word, upd7720::kStackLevels> stack{};  // the newest first
    Byte depth = 0;
    Byte entering = 0;  // cycles left of an interrupt's call
    Word si = 0;
    Word so = 0;
    bool soLowFirst = false;
    bool siAck = false;
    bool soAck = false;
    bool drq = false;
    Shifter in;
    Shifter out;
    Cycles now = 0;     // the next cycle to run
    Cycles waited = 0;  // of those that have run, in loops that only wait
    Cycles dmaAt = kNever;
    Fault lostReturns;
    Fault unknownBranches;
  };

  // For debuggers and scripts.
  struct Register {
    std::string_view name;  // in lower case
    int bits;
  };

  Upd7720();

  const State& state() const { return state_; }
  Cycles now() const { return state_.now; }
  Word pc() const { return state_.pc; }
  Word status() const { return state_.cells[kSr]; }
  std::span<Word> ram() { return std::span(state_.cells).first(upd7720::kRamWords); }
  const upd7720::Image& rom() const { return rom_; }
  void setRom(const upd7720::Image& rom);

  // pc a b tr dp rp k l m n dr sr si so, then the flags by the names that the jumps use.
  static std::span<const Register> registers();
  std::optional<Word> get(std::string_view name) const;
  bool set(std::string_view name, Word value);  // false for M, N and unknown names

  // Runs until the time is `until`, or halts sooner.
  Halt run(Cycles until);
  void setDmaDelay(Cycles delay) { dmaDelay_ = delay; }
  // As a CALL would, in no time. The routine returns to the present PC.
  void call(Word routine);
  // Lets time pass with the reset pin held.
  void rest(Cycles until);

  // A run halts before the instruction at a breakpoint; the next run goes on from it. An address
  // that is added twice must be removed twice.
  void addBreakpoint(Word address);
  void removeBreakpoint(Word address);
  void ignoreBreakpointHere() { breakpointAt_ = state_.now; }
  // The next run will halt before it has run a cycle.
  bool haltsAtOnce() const {
    return state_.now >= state_.dmaAt ||
           (breakpoints_[state_.pc] && !state_.entering && breakpointAt_ != state_.now);
  }

  // --- The pins. They act before the instruction of cycle now().

  void reset();
  // A rising edge on INT. False if it is lost, because EI is clear.
  bool interrupt();

  // The host port. DACK reaches the data register just as CS does.
  Byte readStatus() const { return highByte(status()); }
  Byte peekData() const;
  Byte readData();
  void writeData(Byte value);

  // `count` (1 to 16) pulses of SCK while SIEN or SOEN is low. The first bit is the highest of the
  // low `count`. With nothing to send, SO gives zeros.
  void shiftIn(Word bits, int count);
  Word shiftOut(int count);
  int inputBits() const { return status() & kSic ? 8 : 16; }
  int outputBits() const { return status() & kSoc ? 8 : 16; }
  bool sorq() const { return state_.soAck || state_.out.count > 0; }

  void serialize(Archive& archive);

 private:
  // A word taken apart once, so that running it needs few decisions.
  struct Decoded {
    const Byte* nextDp = nullptr;  // by the present DP
    Word value = 0;                // the immediate, or where a jump goes
    Byte rpStep = 0;
    Byte source = kZero;  // a cell, or kCells for `specialSource`
    Byte target = kNowhere;
    upd7720::From specialSource{};  // `non` is the immediate
    upd7720::To specialTarget{};
    Byte action = 0;
    upd7720::Alu alu{};
    upd7720::Operand operand{};
    Byte accumulator = 0;
    Byte flag = 0;
    bool sense = false;
    Byte productShift = 0;
    bool stepsPointers = false;
    bool onlyComputes = false;  // it has no other field than the ALU's, and is not unusual
    bool isUnusual = false;     // it returns, waits, or is the last word
    bool returns = false;
    bool isQuiet = false;         // it changes at most A, B, TR, the flags and PC
    std::array<bool, 2> waits{};  // when it goes on, and when it jumps
    bool closesWait = false;
  };

  class Engine;

  static Decoded decode(upd7720::Instruction word);
  void decodeAll();
  void findWaitLoops();

  // It may stop sooner with Halt::timeUp, to let run() look up.
  Halt execute(Cycles until);
  Halt stepOverBreakpoint();
  void skipWaiting(Cycles until);
  void enterInterrupt();
  void endHostByte();

  State state_;
  upd7720::Image rom_;
  std::array<Decoded, upd7720::kProgramWords> code_;
  std::array<Byte, upd7720::kProgramWords> breakpoints_{};
  std::array<Byte, upd7720::kProgramWords> actions_{};  // what the breakpoints cover in code_
  Cycles breakpointAt_ = -1;
  Cycles dmaDelay_ = 0;
  bool mayBeWaiting_ = false;
};

}  // namespace tone65
