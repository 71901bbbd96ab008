#pragma once

#include <vector>

#include "debug/history.hpp"
#include "debug/instruction_set.hpp"

namespace tone65::debug {

// Works out which calls each instruction opens and ends, and tells a History. That can be known
// only once the instruction has run.
class CallTracker {
 public:
  CallTracker(const Processor& processor, History& history);

  // Settles the last instruction, and notes the one that is about to run.
  void follow(const Processor::Snapshot& before, Flow flow);
  // The processor stands between two instructions.
  void settle(const Processor::Snapshot& now);

 private:
  struct Call {
    Word from = 0;
    Word stack = 0;  // the stack pointer before it

    bool operator==(const Call&) const = default;
  };

  Word stackIn(const Processor::Snapshot& snapshot) const;
  void open(const Processor::Snapshot& now, bool isInterrupt);
  void returnTo(const Processor::Snapshot& now);
  void unwindTo(std::size_t depth, Cycles time);

  History& history_;
  const Processor::Register* stackPointer_;
  std::vector<Call> calls_;
  Call last_;
  Flow flow_ = Flow::onward;
};

}  // namespace tone65::debug
