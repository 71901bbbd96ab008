#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "emu/core/processor.hpp"

namespace tone65::debug {

// Watches a processor: its last instructions, how often each has run, and whether it strays into
// memory that holds no program. It costs nothing while it is off.
class Tracer : private Processor::Observer {
 public:
  struct Settings {
    std::size_t length = 16;
    bool keepsEntries = false;  // interrupts and resets get a step too
    bool foldsRepeats = false;  // an instruction that jumps to itself gets only one
  };

  struct Step {
    Processor::Snapshot before;
    std::optional<Processor::Entry> entry;
  };

  Tracer(Processor& processor, Settings settings);
  Tracer(const Tracer&) = delete;
  Tracer& operator=(const Tracer&) = delete;
  ~Tracer() override;

  // Not while the processor is running. Turning it off drops the steps and the watch for strays.
  void setOn(bool on);

  // Oldest first.
  std::vector<Step> last(std::size_t count = SIZE_MAX) const;

  // Indexed by address; empty until countRuns(), which also starts again from zero.
  std::span<const std::int64_t> runs() const { return runs_; }
  void countRuns();

  // Calls `onStray` before an instruction at an address that was neither stored to nor noted. It
  // suits a processor whose code is in its data space.
  void watchForStrays(std::function<void(Word)> onStray);
  void noteWritten(Word address);

  // If set, it is called before each instruction.
  std::function<void(const Processor::Snapshot&)> onStep;

 private:
  void onInstruction(const Processor::Snapshot& before) override;
  void onEntry(Processor::Entry entry, const Processor::Snapshot& before) override;
  void onAccess(Word address, Word value, bool isWrite) override;
  void keep(const Processor::Snapshot& before, std::optional<Processor::Entry> entry);

  Processor& processor_;
  Settings settings_;
  bool isOn_ = false;
  std::vector<Step> ring_;
  std::size_t newest_ = 0;
  std::size_t kept_ = 0;
  std::vector<std::int64_t> runs_;
  std::vector<Byte> written_;
  std::function<void(Word)> onStray_;
};

}  // namespace tone65::debug
