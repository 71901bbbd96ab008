#include "debug/breakpoints.hpp"

#include <utility>

namespace tone65::debug {

Breakpoints::Breakpoints(Processor& processor, std::function<void(int)> onReached)
    : processor_(processor), onReached_(std::move(onReached)) {}

Breakpoints::~Breakpoints() { clear(); }

int Breakpoints::add(Breakpoint breakpoint) {
  const int id = ++lastId_;
  for (const SourceMap::Site& site : breakpoint.sites) {
    traps_.emplace(id, processor_.addTrap(site.address, [this, id] { onReached_(id); }));
  }
  all_[id] = std::move(breakpoint);
  return id;
}

bool Breakpoints::remove(int id) {
  const auto [first, end] = traps_.equal_range(id);
  for (auto trap = first; trap != end; ++trap) processor_.removeTrap(trap->second);
  traps_.erase(id);
  return all_.erase(id) > 0;
}

void Breakpoints::clear() {
  while (!all_.empty()) remove(all_.begin()->first);
}

bool Breakpoints::hit(int id) {
  Breakpoint& breakpoint = all_.at(id);
  if (breakpoint.condition && !breakpoint.condition()) return false;
  if (++breakpoint.hits < breakpoint.fromHit) return false;
  if (breakpoint.log) breakpoint.log();
  return !breakpoint.log;
}

}  // namespace tone65::debug
