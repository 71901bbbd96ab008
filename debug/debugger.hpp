#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "debug/breakpoints.hpp"
#include "debug/call_tracker.hpp"
#include "debug/expression.hpp"
#include "debug/history.hpp"
#include "debug/instruction_set.hpp"
#include "debug/source_map.hpp"
#include "debug/tracer.hpp"
#include "machines/runner.hpp"

namespace tone65::debug {

enum class Motion { run, instruction, overInstruction, into, over, out };

struct Pause {
  enum class Cause { step, breakpoint, watchpoint, machine };

  Cause cause = Cause::step;
  std::vector<int> breakpoints;
  std::string detail;
  Stop stop = Stop::breakpoint;  // if the cause is the machine
};

// One row of a backtrace: a routine, or a macro inside one.
struct StackEntry {
  std::string name;
  Word pc = 0;
  std::optional<SourceLine> line;
};

// Steps one of a machine's processors, and stops it at breakpoints.
class Debugger : private Processor::Observer {
 public:
  // As Runner::advance, at whatever pace the caller keeps. Nothing else moves the machine.
  using Advance = std::function<std::optional<Stop>(Cycles until)>;

  static constexpr std::size_t kInstructionsKept = 4096;

  Debugger(Runner& runner, Advance advance, Processor& processor, SourceMap sources);
  Debugger(const Debugger&) = delete;
  Debugger& operator=(const Debugger&) = delete;
  ~Debugger() override;

  Machine& machine() { return runner_.machine(); }
  Processor& processor() { return processor_; }
  const SourceMap& sources() const { return sources_; }
  Breakpoints& breakpoints() { return breakpoints_; }
  History& history() { return history_; }
  Tracer& tracer() { return tracer_; }

  Expression compile(std::string_view text) const;
  // Hex, or a symbol with a hex offset, or else an expression. Throws Error from `limit` on.
  Word address(const std::string& text, int limit) const;
  // Throws Error if the value fits neither as signed nor as unsigned.
  void setRegister(const Processor::Register& which, std::int64_t value);

  // With the program's names for addresses.
  Decoded decode(Word address, std::uint32_t code) const;
  Decoded decodeAt(Word address) const { return decode(address, processor_.codeAt(address)); }

  // Sets out; `advance` then runs for at most `cycles`, and gives nothing if there is more to do.
  void begin(Motion motion);
  std::optional<Pause> advance(Cycles cycles);
  // Gives up the motion where the processor stands.
  void abandon();
  // Advances by no time, so that the caller's loop has a turn while the machine stands still.
  std::optional<Stop> idle();

  // Innermost first.
  std::vector<StackEntry> backtrace() const;

 private:
  void onInstruction(const Processor::Snapshot& before) override;
  void onEntry(Processor::Entry entry, const Processor::Snapshot& before) override;
  void onAccess(Word address, Word value, bool isWrite) override;
  void onReached(int id);

  void halt();
  bool hasArrived() const;
  Pause paused(Pause pause);

  Runner& runner_;
  Advance advance_;
  Processor& processor_;
  const InstructionSet& instructions_;
  SourceMap sources_;
  Tracer tracer_;
  History history_;
  CallTracker calls_;
  Breakpoints breakpoints_;

  std::map<int, std::string> touched_;  // watchpoints that the current instruction has met
  std::vector<int> reached_;

  std::size_t depth_ = 0;  // how much of the program counter's LinePath is shown
  std::optional<Cycles> pausedAt_;

  Motion motion_ = Motion::run;
  std::size_t frameLimit_ = 0;  // the motion goes on while more calls than this are open,
  LinePath within_;             // or while the program counter is in this macro call
  bool hasMoved_ = false;
  bool entersMacro_ = false;
};

}  // namespace tone65::debug
