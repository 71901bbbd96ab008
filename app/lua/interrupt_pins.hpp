#pragma once

#include <utility>

#include "machines/runner.hpp"

namespace tone65::lua {

// A script's own pins on the IRQ and NMI lines.
class InterruptPins : private CpuObserver {
 public:
  explicit InterruptPins(Runner& runner)
      : runner_(runner),
        irq_(runner.machine().bus().irq.addPin()),
        heldIrq_(runner.machine().bus().irq.addPin()),
        nmi_(runner.machine().bus().nmi.addPin()) {}
  InterruptPins(const InterruptPins&) = delete;
  InterruptPins& operator=(const InterruptPins&) = delete;
  ~InterruptPins() override { stopWatching(); }

  // The line falls in cycle `when`, which may be just past. IRQ stays low until the CPU answers.
  void raise(Entry line, Cycles when) {
    if (when > runner_.machine().now()) {
      runner_.atTime(when, [this, line, when] { raise(line, when); });
    } else if (line == Entry::nmi) {
      nmi_.set(true, when);
      nmi_.set(false, when + 1);
    } else {
      irq_.set(true, when);
      isWaiting_ = true;
      startWatching();
    }
  }

  void holdIrq(bool low) { heldIrq_.set(low, runner_.machine().now()); }

 private:
  void onEntry(Entry entry, const Registers& /*registers*/, Cycles now) override {
    if (entry != Entry::irq) return;
    irq_.set(false, now);
    isWaiting_ = false;
  }

  // An observer keeps the CPU off its fast path, so it stays no longer than it must.
  void startWatching() {
    if (listener_) return;
    runner_.machine().cpu().addObserver(*this);
    listener_ = runner_.afterSlice([this] {
      if (!isWaiting_) stopWatching();
    });
  }

  void stopWatching() {
    runner_.machine().cpu().removeObserver(*this);
    runner_.remove(std::exchange(listener_, 0));
  }

  Runner& runner_;
  InterruptLine::Pin irq_, heldIrq_, nmi_;
  Runner::Id listener_ = 0;
  bool isWaiting_ = false;
};

}  // namespace tone65::lua
