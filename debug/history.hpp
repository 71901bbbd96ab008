#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "emu/core/processor.hpp"

namespace tone65::debug {

// What the processor has done: the calls that are open, and where its time went.
class History {
 public:
  struct Frame {
    Word routine = 0;
    Word caller = 0;
    bool isInterrupt = false;
    Cycles since = 0;
  };

  // A routine's cycles include its return, and not the call.
  struct Cost {
    std::int64_t calls = 0;
    Cycles own = 0;
    Cycles total = 0;  // with what it calls, and interrupts
  };

  // It begins where the processor stands.
  explicit History(const Processor& processor);

  void arriveAt(Word pc, Cycles time);
  void call(const Frame& frame);
  void leave(Cycles time);
  void passTo(Cycles time);

  // Outermost first. The first is the code that nothing called.
  const std::vector<Frame>& frames() const { return frames_; }

  std::map<Word, Cost> routines() const;
  const std::vector<Cycles>& cyclesByAddress() const { return cyclesByAddress_; }
  void clearProfile();

 private:
  bool isRecursion(std::size_t frame) const;

  std::vector<Frame> frames_;
  std::map<Word, Cost> costs_;
  Cost* running_;
  std::vector<Cycles> cyclesByAddress_;
  Word pc_;
  Cycles time_;
};

}  // namespace tone65::debug
