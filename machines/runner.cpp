#include "machines/runner.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace tone65 {

std::string_view nameOf(Stop stop) {
  constexpr std::array kNames = {"until",      "cycles", "seconds", "finished",   "jam",
                                 "breakpoint", "idle",   "closed",  "interrupted"};
  return kNames.at(static_cast<std::size_t>(stop));
}

Runner::Id Runner::afterSlice(Action action) { return add({.action = std::move(action)}); }

Runner::Id Runner::atAddress(Word address, Action action) {
  machine_.addBreakpoint(address);
  return add({.address = address, .action = std::move(action)});
}

Runner::Id Runner::atTime(Cycles time, Action action) {
  return add({.time = std::min(time, kNever - 1), .action = std::move(action)});
}

Runner::Id Runner::add(Listener listener) {
  listener.id = ++lastId_;
  listeners_.push_back(std::move(listener));
  return lastId_;
}

void Runner::remove(Id id) {
  for (Listener& listener : listeners_) {
    if (listener.id != id || std::exchange(listener.removed, true)) continue;
    if (listener.address) machine_.removeBreakpoint(*listener.address);
  }
}

void Runner::stop(Stop reason) {
  if (!stop_) stop_ = reason;
  if (!running_) return;
  for (Processor* processor : machine_.processors()) processor->requestHalt();
}

std::optional<Stop> Runner::advance(Cycles until) {
  while (!stop_) {
    running_ = true;
    Processor::Halt halt = machine_.run(endOfSlice(until));
    running_ = false;
    if (halt == Processor::Halt::jam) stop(Stop::jam);
    notify(halt == Processor::Halt::breakpoint);
    machine_.retireSounds();
    if (machine_.now() >= until) break;
  }
  return std::exchange(stop_, std::nullopt);
}

Cycles Runner::endOfSlice(Cycles until) const {
  Cycles end = std::min(until, (machine_.now() / slice_ + 1) * slice_);
  for (const Listener& listener : listeners_) end = std::min(end, listener.time);
  return end;
}

void Runner::notify(bool atBreakpoint) {
  Word pc = machine_.pc();
  Id newest = lastId_;
  // Addresses go first: a run that reaches its goal in its last cycle has reached it.
  for (bool forAddress : {true, false}) {
    for (Listener& listener : listeners_) {
      if (listener.removed || listener.id > newest) continue;
      if (listener.address.has_value() != forAddress) continue;
      if (forAddress && !(atBreakpoint && listener.address == pc)) continue;
      if (listener.time != kNever) {
        if (machine_.now() < listener.time) continue;
        listener.removed = true;
      }
      listener.action();
    }
  }
  listeners_.remove_if([](const Listener& listener) { return listener.removed; });
}

}  // namespace tone65
