#pragma once

#include "emu/chips/upd7720.hpp"
#include "emu/core/processor.hpp"

namespace tone65 {

class DspCircuit;

// The 7720 of a DspCircuit as a Processor. While it has an observer or a trap, its board keeps it
// in step with the machine.
class DspProcessor final : public Processor {
 public:
  DspProcessor(DspCircuit& circuit, Upd7720& chip) : circuit_(circuit), chip_(chip) {}

  std::string_view name() const override { return "7720"; }
  std::string summary() const override;

  Cycles now() const override { return chip_.now(); }
  Word pc() const override { return chip_.pc(); }
  Halt run(Cycles until) override;
  void requestHalt() override { isHaltRequested_ = true; }
  void addBreakpoint(Word address) override { chip_.addBreakpoint(address); }
  void removeBreakpoint(Word address) override { chip_.removeBreakpoint(address); }

  std::span<const Register> registers() const override;
  Snapshot snapshot() const override;
  void set(const Register& which, Word value) override;

  std::span<const Space> spaces() const override;
  Word read(int space, Word address) const override;
  bool write(int space, Word address, Word value) override;
  int codeSize() const override { return upd7720::kProgramWords; }
  std::uint32_t codeAt(Word address) const override { return chip_.rom().program.at(address); }
  // Part of an upd7720::Image, or else words for the RAM, high byte first.
  void load(const Block& block) override;

 private:
  friend class DspCircuit;

  bool isWatched() const { return hasTraps() || !observers().empty(); }
  // Between two instructions.
  void arrive();
  // One cycle, told to the observers.
  Upd7720::Halt step();
  void tellEntry() const;
  void tellReads(upd7720::Instruction word) const;
  void tellAccess(Word address, bool isWrite) const;

  void onObserversChanged() override;
  void onTrapChanged(Word address, bool isAdded) override;

  DspCircuit& circuit_;
  Upd7720& chip_;
  Cycles arrivedAt_ = -1;
  bool isHaltRequested_ = false;
};

}  // namespace tone65
