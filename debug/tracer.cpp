#include "debug/tracer.hpp"

#include <algorithm>
#include <utility>

namespace tone65::debug {

Tracer::Tracer(Processor& processor, Settings settings)
    : processor_(processor),
      settings_(settings),
      ring_(std::max<std::size_t>(settings.length, 1)) {}

Tracer::~Tracer() { setOn(false); }

void Tracer::setOn(bool on) {
  if (std::exchange(isOn_, on) == on) return;
  if (on) return processor_.addObserver(*this);
  processor_.removeObserver(*this);
  kept_ = 0;
  written_.clear();
}

std::vector<Tracer::Step> Tracer::last(std::size_t count) const {
  std::vector<Step> steps;
  for (std::size_t age = std::min({count, kept_, ring_.size()}); age-- > 0;) {
    steps.push_back(ring_[(newest_ + ring_.size() - age) % ring_.size()]);
  }
  return steps;
}

void Tracer::countRuns() { runs_.assign(processor_.codeSize(), 0); }

void Tracer::watchForStrays(std::function<void(Word)> onStray) {
  written_.assign(processor_.codeSize(), false);
  onStray_ = std::move(onStray);
}

void Tracer::noteWritten(Word address) {
  if (address < written_.size()) written_[address] = true;
}

void Tracer::keep(const Processor::Snapshot& before, std::optional<Processor::Entry> entry) {
  if (++newest_ == ring_.size()) newest_ = 0;
  ring_[newest_].before = before;
  ring_[newest_].entry = entry;
  ++kept_;
}

void Tracer::onInstruction(const Processor::Snapshot& before) {
  const Word pc = before.pc();
  const bool isFolded = settings_.foldsRepeats && kept_ > 0 && ring_[newest_].before.pc() == pc;
  if (!isFolded) keep(before, std::nullopt);
  if (!runs_.empty()) ++runs_[pc];
  if (!written_.empty() && !written_[pc]) onStray_(pc);
  if (onStep) onStep(before);
}

void Tracer::onEntry(Processor::Entry entry, const Processor::Snapshot& before) {
  if (settings_.keepsEntries) keep(before, entry);
}

void Tracer::onAccess(Word address, Word /*value*/, bool isWrite) {
  if (isWrite) noteWritten(address);
}

}  // namespace tone65::debug
