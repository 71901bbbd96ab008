#include <algorithm>

#include "app/lua/methods.hpp"
#include "app/lua/programs.hpp"
#include "support/files.hpp"

// Loading a program, running it and looking at what it has done.
namespace tone65::lua {
namespace {

constexpr Cycles kPollCycles = 1000;

template <Program (*kRead)(Script&, const Arguments&, const std::string&)>
Json loadWith(MachineHandle& handle, const Arguments& arguments) {
  handle.load(kRead(handle.script(), arguments, std::string(handle.processor().name())));
  return handle.shared();
}

Json symbolValue(MachineHandle& handle, const Arguments& arguments) {
  const std::string& name = toText(arguments[0], "the symbol");
  for (const Symbol& symbol : handle.sources().program().symbols) {
    if (symbol.name == name) return symbol.value;
  }
  return handle.address(name);
}

Json readData(MachineHandle& handle, const Arguments& arguments) {
  return readCells(handle, 0, arguments);
}

Json runFor(MachineHandle& handle, const Arguments& arguments) {
  Cycles start = handle.machine().now();
  handle.advance(start + handle.durationOf(arguments.options(0, {"seconds", "cycles"})));
  return handle.resultSince(start);
}

Json runUntil(MachineHandle& handle, const Arguments& arguments) {
  Cycles start = handle.machine().now();
  Cycles limit = handle.limitOf(arguments.options(1, {"limit"}));
  if (const auto* condition = functionIn(arguments[0])) {
    auto holds = [](const Json& is) { return is.as<bool>() ? *is.as<bool>() : !is.isNull(); };
    while (!holds((*condition)({}))) {
      if (handle.machine().now() >= start + limit)
        handle.failAtLimit("the condition was not met", limit);
      handle.advance(std::min(handle.machine().now() + kPollCycles, start + limit));
    }
  } else if (!handle.advanceTo(handle.address(arguments[0]), start + limit)) {
    handle.failAtLimit(handle.nameOf(arguments[0]) + " was not reached", limit);
  }
  return handle.resultSince(start);
}

Json stepOn(MachineHandle& handle, const Arguments& arguments) {
  Cycles start = handle.machine().now();
  std::int64_t count =
      arguments[0].isNull() ? 1 : toInteger(arguments[0], "the count", 0, kMostCycles);
  for (; count > 0; --count) handle.advance(handle.machine().now() + 1);
  return handle.resultSince(start);
}

Json onReaching(MachineHandle& handle, const Arguments& arguments) {
  Function action = toFunction(arguments[1], "the action");
  Runner::Id id = handle.runner().atAddress(handle.address(arguments[0]), [action] { action({}); });
  return makeFunction([held = handle.shared(), id](const Json::Array&) {
    held->runner().remove(id);
    return Json();
  });
}

Json startAt(MachineHandle& handle, const Arguments& arguments) {
  handle.start(handle.address(arguments[0]));
  return {};
}

Json resetMachine(MachineHandle& handle, const Arguments& /*none*/) {
  handle.reset();
  return {};
}

Json traceOn(MachineHandle& handle, const Arguments& arguments) {
  handle.setTracing(toFlag(arguments[0], "the argument"));
  return handle.shared();
}

Json partCounts(MachineHandle& handle, const Arguments& /*none*/) {
  Json::Object counts;
  for (const Count& count : handle.machine().counts()) counts.push_back({count.key, count.value});
  return counts;
}

Json saveState(MachineHandle& handle, const Arguments& arguments) {
  const std::string path = handle.script().output(arguments[0]);
  writeFile(path, handle.engine().save(path));
  return {};
}

}  // namespace

Json readCells(MachineHandle& handle, int space, const Arguments& arguments) {
  const Processor& processor = handle.processor();
  const int size = processor.spaces()[space].size;
  Word address = handle.address(arguments[0], size);
  if (arguments[1].isNull()) return processor.read(space, address);
  Json::Array cells(toInteger(arguments[1], "the count", 0, size - address));
  for (Json& cell : cells) cell = processor.read(space, address++);
  return cells;
}

void addRunningMethods(Userdata::Class& type) {
  type.add<MachineHandle>("load", loadWith<programFromFiles>);
  type.add<MachineHandle>("assemble", loadWith<programFromText>);
  type.add("symbol", symbolValue);
  type.add("read", readData);
  type.add("start", startAt);
  type.add("reset", resetMachine);
  type.add("run", runFor);
  type.add("run_until", runUntil);
  type.add("step", stepOn);
  type.add("on", onReaching);
  type.add("trace", traceOn);
  type.add("counts", partCounts);
  type.add("save_state", saveState);
}

}  // namespace tone65::lua
