#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "emu/core/time.hpp"
#include "support/bytes.hpp"

namespace tone65 {

class Archive;
class Processor;

// A number that a part adds to the result of a run.
struct Count {
  std::string key;  // in --json
  std::int64_t value = 0;
  std::string failure;  // if not empty, the run has failed, and this says why
};

// Anything that a machine owns. Parts refer to each other, so they never move.
class Part {
 public:
  Part() = default;
  Part(const Part&) = delete;
  Part& operator=(const Part&) = delete;
  virtual ~Part() = default;

  // Saves or loads all that can change. Alarms and interrupt lines are saved by the bus.
  virtual void serialize(Archive& archive) = 0;

  // The reset line is pulled. It is pulled once at power-on, too.
  virtual void reset(Cycles /*now*/) {}

  // A slice of the run has ended: write any sound that is owed up to `now`. What the machine does
  // must not depend on how often this is called.
  virtual void catchUp(Cycles /*now*/) {}

  // The run is over: write files back.
  virtual void finish(Cycles /*now*/) {}

  virtual std::vector<Count> counts() const { return {}; }

  // The processor on this part, if it has one.
  virtual Processor* processor() { return nullptr; }
};

// Registers on the bus. `address` is the whole address; a device decodes the lines it is wired to.
class Device {
 public:
  virtual ~Device() = default;

  // What a read would return, with no effect on anything.
  virtual Byte peek(Word address, Cycles now) const = 0;
  virtual Byte read(Word address, Cycles now) { return peek(address, now); }
  virtual void write(Word address, Byte value, Cycles now) = 0;
};

}  // namespace tone65
