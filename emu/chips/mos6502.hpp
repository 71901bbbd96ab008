#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "emu/core/bus.hpp"
#include "emu/core/processor.hpp"

// The NMOS 6502: all 256 opcodes, decimal mode, every bus cycle, IRQ, NMI, reset and RDY.
//
// Not emulated: the SO pin; an NMI pulse that is lost because it ends inside an interrupt sequence;
// the ways in which real chips differ in ANE, LXA, SHA, SHX, SHY and TAS. The last four store at
// the plain indexed address, even across a page.
namespace tone65 {

struct Registers {
  enum Flag : Byte {
    kCarry = 0x01,
    kZero = 0x02,
    kInterruptMask = 0x04,
    kDecimal = 0x08,
    kBreak = 0x10,   // exists only on the stack
    kUnused = 0x20,  // always reads 1
    kOverflow = 0x40,
    kNegative = 0x80,
  };

  Word pc = 0;
  Byte a = 0;
  Byte x = 0;
  Byte y = 0;
  Byte s = 0;
  Byte p = kUnused | kInterruptMask;

  bool operator==(const Registers&) const = default;
};

// Sees everything the CPU does. The CPU leaves its fast path while it has an observer.
class CpuObserver {
 public:
  using Entry = Processor::Entry;

  virtual ~CpuObserver() = default;

  // Before the opcode is fetched, in cycle `now`.
  virtual void onInstruction(const Registers& /*registers*/, Cycles /*now*/) {}
  // Before an interrupt or reset sequence, which takes an instruction's place.
  virtual void onEntry(Entry /*entry*/, const Registers& /*registers*/, Cycles /*now*/) {}
  // Every cycle, dummy reads included.
  virtual void onAccess(Word /*address*/, Byte /*value*/, bool /*isWrite*/, Cycles /*now*/) {}
};

class Mos6502 {
 public:
  using Halt = Processor::Halt;

  struct State {
    Registers registers;
    Cycles now = 0;  // the next cycle to run
    bool resetPending = false;
    bool jammed = false;
    // The CPU looks for an interrupt two cycles before an instruction ends, but for these cases.
    // Each is the time at which such an instruction last ended.
    Cycles earlyPollAt = -1;  // a taken branch within its page: a cycle sooner
    Cycles oldMaskAt = -1;    // CLI, SEI or PLP changed I: the old value counts
    Cycles noPollAt = -1;     // an interrupt sequence or BRK: not at all
    Cycles breakpointAt = -1;

    template <class Archive>
    void serialize(Archive& archive, std::uint32_t /*version*/) {
      Registers& r = registers;
      archive(r.pc, r.a, r.x, r.y, r.s, r.p, now, resetPending, jammed);
      archive(earlyPollAt, oldMaskAt, noPollAt);
    }
  };

  explicit Mos6502(Bus& bus) : bus_(bus) {}

  // Runs whole instructions until the time is `until` or later. A device that is being accessed
  // must use the time it is given: now() and registers() are up to date only between runs.
  Halt run(Cycles until);

  // One instruction or interrupt sequence, even at a breakpoint.
  Halt step();

  // Ends the run after the current instruction.
  void requestHalt();

  // The reset sequence runs next.
  void reset();
  // The instruction at `address` runs next, with no reset and out of any JAM.
  void jump(Word address);

  Cycles now() const { return state_.now; }
  Registers& registers() { return state_.registers; }
  const Registers& registers() const { return state_.registers; }

  // A run halts before the instruction at a breakpoint; the next run goes on from it. An address
  // that is added twice must be removed twice.
  void addBreakpoint(Word address);
  void removeBreakpoint(Word address);

  // Not from inside one of an observer's own calls.
  void addObserver(CpuObserver& observer);
  void removeObserver(CpuObserver& observer);

  // Saves the bus's lines and alarms as well.
  void serialize(Archive& archive);

 private:
  bool mayTakeInterrupt() const;
  bool interruptIsDue() const;
  void stepCarefully();

  Bus& bus_;
  State state_;
  bool haltRequested_ = false;
  std::vector<CpuObserver*> observers_;
  int breakpointCount_ = 0;
  std::array<Byte, 0x10000> breakpoints_{};
};

}  // namespace tone65
