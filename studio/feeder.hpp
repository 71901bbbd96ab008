#pragma once

#include <cstdint>
#include <deque>
#include <variant>
#include <vector>

#include "machines/runner.hpp"

namespace tone65 {

struct AtTime {
  Cycles time = 0;
};
struct AtAddress {
  Word address = 0;
};
// Once the page that the byte at `pointerHigh` names lies in the `size` bytes from `first`.
struct AtPointer {
  Word pointerHigh = 0;
  Word first = 0;
  Word size = 0;
};

struct LaterPart {
  Block block;
  std::variant<AtTime, AtAddress, AtPointer> when;
};

// Loads the later parts of a song that is too long for the memory, one after another, each when the
// player is ready for it. It holds addresses and not symbols, so a saved one fits the saved
// program.
class Feeder {
 public:
  Feeder(Runner& runner, std::deque<LaterPart> parts);
  Feeder(Runner& runner, Archive& saved);
  Feeder(const Feeder&) = delete;
  Feeder& operator=(const Feeder&) = delete;

  void serialize(Archive& archive);

 private:
  void awaitNext();
  void await(AtTime when);
  void await(AtAddress when);
  void await(AtPointer when);
  void loadNext();

  Runner& runner_;
  std::deque<LaterPart> parts_;
  Runner::Id watch_ = 0;
  Cycles loadedAt_ = -1;
};

}  // namespace tone65
