#include "emu/core/processor.hpp"

#include <fmt/core.h>

#include <utility>

#include "support/error.hpp"
#include "support/strings.hpp"

namespace tone65 {

int Processor::addTrap(Word address, std::function<void()> action) {
  traps_[++lastTrap_] = {address, std::move(action)};
  onTrapChanged(address, true);
  return lastTrap_;
}

void Processor::removeTrap(int id) {
  if (const auto trap = traps_.extract(id)) onTrapChanged(trap.mapped().address, false);
}

// An action may add or remove traps, its own among them.
void Processor::springTraps() {
  const Word here = pc();
  const int newest = lastTrap_;
  for (auto next = traps_.begin(); next != traps_.end() && next->first <= newest;) {
    if (next->second.address != here) {
      ++next;
      continue;
    }
    const auto [id, trap] = *next;
    trap.action();
    next = traps_.upper_bound(id);
  }
}

void Processor::addObserver(Observer& observer) {
  observers_.push_back(&observer);
  onObserversChanged();
}

void Processor::removeObserver(Observer& observer) {
  std::erase(observers_, &observer);
  onObserversChanged();
}

const Processor::Register* Processor::findRegister(std::string_view wanted) const {
  for (const Register& each : registers()) {
    if (each.name == wanted) return &each;
  }
  return nullptr;
}

std::string Processor::describeRegisters() const {
  std::vector<std::string> parts;
  for (const Register& each : registers()) {
    if (!each.isMain) continue;
    parts.push_back(fmt::format("{}={:0{}X}", upperCase(each.name), get(each), each.digits()));
  }
  return join(parts, " ");
}

Bytes Processor::dump(Word first, Word last) const {
  const Space& space = dataSpace();
  if (last >= space.size) {
    throw Error(
        fmt::format("the {}'s {} ends at {:X}", name(), upperCase(space.name), space.size - 1));
  }
  Bytes bytes;
  for (int address = first; address <= last; ++address) {
    const Word cell = read(0, address);
    for (int at = 0; at < space.cellBytes; ++at) bytes.push_back(lowByte(cell >> 8 * at));
  }
  return bytes;
}

}  // namespace tone65
