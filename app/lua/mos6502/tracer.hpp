#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "app/lua/programs.hpp"
#include "machines/machine.hpp"

namespace tone65::script {

// Watches the 6502 for a test: its last instructions, how often each ran, and whether it strays.
class Tracer : public CpuObserver {
 public:
  explicit Tracer(Machine& machine) : machine_(machine) {}

  // Calls `onStray` when the CPU fetches an opcode that was neither loaded nor stored.
  void watchForStrays(std::function<void(Word)> onStray);
  void stopWatchingForStrays() { written_.clear(); }
  void noteWritten(Word address) {
    if (!written_.empty()) written_[address] = true;
  }

  // Indexed by address; empty until countRuns(), which also starts again from zero.
  const std::vector<std::int64_t>& runs() const { return runs_; }
  void countRuns() { runs_.assign(0x10000, 0); }

  void forget() { count_ = 0; }
  std::string lastInstructions(const Loaded& loaded) const;

  void onInstruction(const Registers& registers, Cycles now) override;
  void onEntry(Entry entry, const Registers& registers, Cycles now) override;
  void onAccess(Word address, Byte value, bool isWrite, Cycles now) override;

 private:
  struct Step {
    Registers registers;
    Cycles cycle = 0;
    std::optional<Entry> entry;
    std::array<Byte, 3> bytes{};
  };

  Machine& machine_;
  std::array<Step, 16> steps_;
  std::size_t count_ = 0;
  std::vector<std::int64_t> runs_;
  std::vector<Byte> written_;
  std::function<void(Word)> onStray_;
};

}  // namespace tone65::script
