#include "debug/call_tracker.hpp"

#include <algorithm>
#include <utility>

namespace tone65::debug {
namespace {

constexpr std::size_t kDeepestCall = 256;

}  // namespace

CallTracker::CallTracker(const Processor& processor, History& history)
    : history_(history),
      stackPointer_(processor.findRegister(instructionSetOf(processor).stackPointer)) {}

Word CallTracker::stackIn(const Processor::Snapshot& snapshot) const {
  return stackPointer_ ? stackPointer_->in(snapshot) : 0;
}

void CallTracker::follow(const Processor::Snapshot& before, Flow flow) {
  settle(before);
  last_ = {before.pc(), stackIn(before)};
  flow_ = flow;
}

void CallTracker::settle(const Processor::Snapshot& now) {
  switch (std::exchange(flow_, Flow::onward)) {
    case Flow::onward: break;
    case Flow::call: open(now, false); break;
    case Flow::interrupt: open(now, true); break;
    case Flow::mayReturn: returnTo(now); break;
    case Flow::reset: unwindTo(0, now.time); break;
  }
}

// Code that comes by again at the same stack level has dropped the earlier call's return address.
void CallTracker::open(const Processor::Snapshot& now, bool isInterrupt) {
  const auto stale = stackPointer_ ? std::find(calls_.begin(), calls_.end(), last_) : calls_.end();
  unwindTo(calls_.size() < kDeepestCall ? stale - calls_.begin() : 0, now.time);
  calls_.push_back(last_);
  history_.call({now.pc(), last_.from, isInterrupt, now.time});
}

// One return ends one call at its own level: a routine that has pulled its return address, to read
// inline arguments, shares that level with those that it calls.
void CallTracker::returnTo(const Processor::Snapshot& now) {
  const Word stack = stackIn(now);
  std::size_t depth = calls_.size();
  while (depth > 0 && calls_[depth - 1].stack < stack) --depth;
  unwindTo(depth > 0 && calls_[depth - 1].stack == stack ? depth - 1 : depth, now.time);
}

void CallTracker::unwindTo(std::size_t depth, Cycles time) {
  for (; calls_.size() > depth; calls_.pop_back()) history_.leave(time);
}

}  // namespace tone65::debug
