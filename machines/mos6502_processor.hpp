#pragma once

#include "emu/chips/mos6502.hpp"
#include "emu/core/processor.hpp"

namespace tone65 {

// A 6502 and its bus as a Processor. Only its machine knows its banks, and so how to load it.
class Mos6502Processor final : public Processor, private CpuObserver {
 public:
  using Entry = Processor::Entry;
  using Loader = std::function<void(const Block&)>;

  Mos6502Processor(Mos6502& cpu, Bus& bus, Loader loader);

  std::string_view name() const override { return "6502"; }

  Cycles now() const override { return cpu_.now(); }
  Word pc() const override { return cpu_.registers().pc; }
  Halt run(Cycles until) override;
  void requestHalt() override { cpu_.requestHalt(); }
  void addBreakpoint(Word address) override { cpu_.addBreakpoint(address); }
  void removeBreakpoint(Word address) override { cpu_.removeBreakpoint(address); }

  std::span<const Register> registers() const override;
  Snapshot snapshot() const override;
  void set(const Register& which, Word value) override;

  std::span<const Space> spaces() const override;
  Word read(int space, Word address) const override;
  bool write(int space, Word address, Word value) override;
  int codeSize() const override { return dataSpace().size; }
  std::uint32_t codeAt(Word address) const override;
  void load(const Block& block) override { loader_(block); }

 private:
  void onObserversChanged() override;
  void onTrapChanged(Word address, bool isAdded) override;

  void onInstruction(const Registers& registers, Cycles now) override;
  void onEntry(Entry entry, const Registers& registers, Cycles now) override;
  void onAccess(Word address, Byte value, bool isWrite, Cycles now) override;

  Mos6502& cpu_;
  Bus& bus_;
  Loader loader_;
};

}  // namespace tone65
