#include "debug/history.hpp"

#include <algorithm>

namespace tone65::debug {

History::History(const Processor& processor)
    : frames_{{.routine = processor.pc(), .since = processor.now()}},
      running_(&costs_[processor.pc()]),
      cyclesByAddress_(processor.codeSize()),
      pc_(processor.pc()),
      time_(processor.now()) {}

void History::passTo(Cycles time) {
  running_->own += time - time_;
  cyclesByAddress_[pc_] += time - time_;
  time_ = time;
}

void History::arriveAt(Word pc, Cycles time) {
  passTo(time);
  pc_ = pc;
}

void History::call(const Frame& frame) {
  passTo(frame.since);
  frames_.push_back(frame);
  running_ = &costs_[frame.routine];
  ++running_->calls;
}

void History::leave(Cycles time) {
  passTo(time);
  if (frames_.size() == 1) return;
  if (!isRecursion(frames_.size() - 1)) running_->total += time - frames_.back().since;
  frames_.pop_back();
  running_ = &costs_[frames_.back().routine];
}

bool History::isRecursion(std::size_t frame) const {
  return std::any_of(frames_.begin(), frames_.begin() + static_cast<std::ptrdiff_t>(frame),
                     [&](const Frame& outer) { return outer.routine == frames_[frame].routine; });
}

std::map<Word, History::Cost> History::routines() const {
  std::map<Word, Cost> costs = costs_;
  for (std::size_t i = 0; i < frames_.size(); ++i) {
    if (!isRecursion(i)) costs[frames_[i].routine].total += time_ - frames_[i].since;
  }
  return costs;
}

void History::clearProfile() {
  costs_.clear();
  running_ = &costs_[frames_.back().routine];
  for (Frame& frame : frames_) frame.since = time_;
  std::fill(cyclesByAddress_.begin(), cyclesByAddress_.end(), 0);
}

}  // namespace tone65::debug
