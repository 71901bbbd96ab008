#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "emu/core/time.hpp"
#include "support/program.hpp"

namespace tone65 {

// The 6502 and the 7720 alike, as a run loop, a report or a debugger sees them. A machine lists its
// own. Times are in the processor's own cycles. Looking disturbs nothing.
class Processor {
 public:
  enum class Halt { timeUp, breakpoint, requested, jam };
  // What takes an instruction's place.
  enum class Entry { irq, nmi, reset };

  // The processor as it stands before an instruction.
  struct Snapshot {
    Cycles time = 0;
    std::uint32_t code = 0;        // the instruction, as codeAt() gives it
    std::array<Word, 16> slots{};  // the registers; the first is the program counter

    Word pc() const { return slots[0]; }
  };

  // A register, or with one bit a flag.
  struct Register {
    std::string_view name;  // in lower case
    int bits = 8;
    int slot = 0;
    int shift = 0;
    bool isMain = false;  // it is shown where there is room for only a few
    bool isWritable = true;

    bool isProgramCounter() const { return slot == 0; }
    bool isFlag() const { return bits == 1; }
    int digits() const { return (bits + 3) / 4; }
    Word mask() const { return (1 << bits) - 1; }
    Word in(const Snapshot& snapshot) const { return snapshot.slots[slot] >> shift & mask(); }
  };

  // Memory that holds data, addressed by cell.
  struct Space {
    std::string_view name;  // in lower case
    int size = 0;
    int cellBytes = 1;

    int digits() const { return 2 * cellBytes; }
  };

  // A processor leaves its fast path while it has an observer.
  class Observer {
   public:
    virtual ~Observer() = default;

    virtual void onInstruction(const Snapshot& /*before*/) {}
    virtual void onEntry(Entry /*entry*/, const Snapshot& /*before*/) {}
    // In the data space.
    virtual void onAccess(Word /*address*/, Word /*value*/, bool /*isWrite*/) {}
  };

  Processor() = default;
  Processor(const Processor&) = delete;
  Processor& operator=(const Processor&) = delete;
  virtual ~Processor() = default;

  // As the assembler knows it: "6502" or "7720".
  virtual std::string_view name() const = 0;
  // One sentence on how its program has fared; empty if there is nothing to say.
  virtual std::string summary() const { return ""; }

  // --- Running

  virtual Cycles now() const = 0;
  virtual Word pc() const = 0;

  // Runs whole instructions until the time is `until` or later. The machine runs the processor that
  // keeps its time, and a board runs any other.
  virtual Halt run(Cycles until) = 0;
  // From inside a run: ends it after the current instruction. Runner::stop ends the machine's.
  virtual void requestHalt() = 0;

  // run() halts before the instruction at a breakpoint; the next run goes on from it. An address
  // that is added twice must be removed twice.
  virtual void addBreakpoint(Word address) = 0;
  virtual void removeBreakpoint(Word address) = 0;

  // A trap's action is called before the instruction at `address`, whoever runs the processor. A
  // halt that it requests comes before that instruction.
  int addTrap(Word address, std::function<void()> action);
  void removeTrap(int id);

  // Not from inside one of an observer's own calls.
  void addObserver(Observer& observer);
  void removeObserver(Observer& observer);

  // --- Registers

  // The program counter comes first, and the flags last.
  virtual std::span<const Register> registers() const = 0;
  // Null if there is none of that name.
  const Register* findRegister(std::string_view wanted) const;

  virtual Snapshot snapshot() const = 0;
  Word get(const Register& which) const { return which.in(snapshot()); }
  // Keeps the bits that fit. Throws Error unless the register is writable.
  virtual void set(const Register& which, Word value) = 0;

  // The main ones, as in "PC=0200 A=00 X=FF".
  std::string describeRegisters() const;

  // --- Memory

  // The first is the data space, which programs read and write.
  virtual std::span<const Space> spaces() const = 0;
  const Space& dataSpace() const { return spaces().front(); }

  // `space` is an index into spaces(), and the address must lie inside it. A write is made as the
  // processor would make it; false if it met ROM or nothing at all.
  virtual Word read(int space, Word address) const = 0;
  virtual bool write(int space, Word address, Word value) = 0;

  // Cells of the data space, each with its low byte first. Throws Error beyond its end.
  Bytes dump(Word first, Word last) const;

  // Instructions have the addresses below this.
  virtual int codeSize() const = 0;
  // Enough for the longest instruction, with its first byte lowest.
  virtual std::uint32_t codeAt(Word address) const = 0;

  // Throws Error if the block does not fit this processor's memory.
  virtual void load(const Block& block) = 0;

 protected:
  const std::vector<Observer*>& observers() const { return observers_; }
  bool hasTraps() const { return !traps_.empty(); }
  // Calls the actions of the traps at the program counter.
  void springTraps();

  virtual void onObserversChanged() = 0;
  virtual void onTrapChanged(Word address, bool isAdded) = 0;

 private:
  struct Trap {
    Word address = 0;
    std::function<void()> action;
  };

  std::vector<Observer*> observers_;
  std::map<int, Trap> traps_;
  int lastTrap_ = 0;
};

}  // namespace tone65
