#include <fmt/core.h>

#include <array>

#include "app/load_program.hpp"
#include "app/lua/mos6502/rig.hpp"
#include "roms/roms.hpp"

// Programs, memory, registers, running and interrupts.
namespace tone65::script {
namespace {

using Entry = CpuObserver::Entry;

// Calls return here. It is half of a vector, so no code can be there.
constexpr Word kReturnAddress = 0xFFFF;
constexpr Word kStackPage = 0x100;
constexpr Cycles kPollCycles = 1000;

constexpr std::array<std::pair<std::string_view, Byte Registers::*>, 5> kRegisters = {
    {{"a", &Registers::a},
     {"x", &Registers::x},
     {"y", &Registers::y},
     {"s", &Registers::s},
     {"p", &Registers::p}}};
constexpr std::array<std::pair<std::string_view, Byte>, 6> kFlags = {
    {{"n", Registers::kNegative},
     {"v", Registers::kOverflow},
     {"d", Registers::kDecimal},
     {"i", Registers::kInterruptMask},
     {"z", Registers::kZero},
     {"c", Registers::kCarry}}};

Byte byteOf(const Value& value, std::string_view what) { return value.integer(what, -128, 255); }

Value itself(Rig& rig) { return rig.shared_from_this(); }

Value resultSince(Rig& rig, Cycles start) {
  const Registers& registers = rig.machine.cpu().registers();
  Value::Table result;
  result.fields.reserve(kRegisters.size() + kFlags.size() + 2);
  for (auto [name, at] : kRegisters) result.fields.push_back({std::string(name), registers.*at});
  for (auto [name, bit] : kFlags) {
    result.fields.push_back({std::string(name), (registers.p & bit) != 0});
  }
  result.fields.push_back({"pc", registers.pc});
  result.fields.push_back({"cycles", rig.machine.now() - start});
  return result;
}

// `p` goes before the single flags, whatever the table's order.
void setRegisters(Rig& rig, const Value& options) {
  options.options({"a", "x", "y", "s", "p", "n", "v", "d", "i", "z", "c", "limit"});
  rig.refuseWhileRunning();
  rig.makeReady();
  if (options.isNil()) return;
  if (const Value& p = options["p"]; !p.isNil()) rig.setField("p", p);
  for (const Value::Field& field : options.as<Value::Table>()->fields) {
    if (field.key != "p" && field.key != "limit") rig.setField(field.key, field.value);
  }
}

std::string nameOfPlace(Rig& rig, const Value& place) {
  return place.as<std::string>() ? *place.as<std::string>()
                                 : fmt::format("${:04X}", rig.loaded.address(place));
}

// Runs to kReturnAddress with S as given, and then puts the program counter back to `former`'s.
template <class Name>
Value finishRoutine(Rig& rig, const Registers& former, Cycles limit, Name name) {
  Mos6502& cpu = rig.machine.cpu();
  Cycles start = cpu.now();
  struct Restore {
    Mos6502& cpu;
    Registers former;
    ~Restore() {
      cpu.jump(former.pc);
      cpu.registers().s = former.s;
    }
  } restore{cpu, former};
  if (!rig.advanceTo(kReturnAddress, start + limit) || cpu.now() - start > limit) {
    rig.failAtLimit(name() + " did not return", limit);
  }
  if (cpu.registers().s != former.s) {
    throw Error(fmt::format("{} came back with S at ${:02X}, not ${:02X}", name(),
                            cpu.registers().s, former.s));
  }
  cpu.jump(former.pc);
  return resultSince(rig, start);
}

Value call(Rig& rig, const Arguments& arguments) {
  Word routine = rig.loaded.address(arguments[0]);
  setRegisters(rig, arguments[1]);
  Cycles limit = rig.limitOf(arguments[1]);
  Mos6502& cpu = rig.machine.cpu();
  Registers former = cpu.registers();
  rig.write(kStackPage + cpu.registers().s--, highByte(kReturnAddress - 1));
  rig.write(kStackPage + cpu.registers().s--, lowByte(kReturnAddress - 1));
  cpu.jump(routine);
  return finishRoutine(rig, former, limit, [&] { return nameOfPlace(rig, arguments[0]); });
}

Value interrupt(Rig& rig, const Arguments& arguments) {
  constexpr Cycles kSeenAfter = 3;  // the CPU acts on a line's level of some cycles before
  const std::string& line = arguments[0].text("the line");
  if (line != "irq" && line != "nmi") arguments[0].refuse("the line", R"("irq" or "nmi")");
  setRegisters(rig, arguments[1]);
  Cycles limit = rig.limitOf(arguments[1]);
  Mos6502& cpu = rig.machine.cpu();
  if (line == "irq") cpu.registers().p &= ~Registers::kInterruptMask;
  Registers former = cpu.registers();
  rig.interrupter.raise(line == "irq" ? Entry::irq : Entry::nmi, cpu.now() - kSeenAfter);
  cpu.jump(kReturnAddress);
  Cycles start = cpu.now();
  Value result = finishRoutine(rig, former, limit, [&] { return "the " + line + " handler"; });
  if (cpu.now() == start) {
    throw Error("the CPU takes no interrupt just after another, or after it has changed I");
  }
  return result;
}

template <Entry kLine>
Value raiseLine(Rig& rig, const Arguments& arguments) {
  const Value& after = arguments[0].options({"after"})["after"];
  Cycles delay = after.isNil() ? 0 : after.integer("after", 0, kMostCycles);
  rig.interrupter.raise(kLine, rig.machine.now() + delay);
  return {};
}

Value holdIrq(Rig& rig, const Arguments& arguments) {
  rig.interrupter.holdIrq(arguments[0].flag("the argument"));
  return {};
}

Value runFor(Rig& rig, const Arguments& arguments) {
  Cycles start = rig.machine.now();
  rig.advance(start + rig.durationOf(arguments[0].options({"seconds", "cycles"})));
  return resultSince(rig, start);
}

Value runUntil(Rig& rig, const Arguments& arguments) {
  Cycles start = rig.machine.now(), limit = rig.limitOf(arguments[1].options({"limit"}));
  if (const auto* condition = arguments[0].as<Function>()) {
    auto holds = [](const Value& is) { return is.as<bool>() ? *is.as<bool>() : !is.isNil(); };
    while (!holds((*condition)({}))) {
      if (rig.machine.now() >= start + limit) rig.failAtLimit("the condition was not met", limit);
      rig.advance(std::min(rig.machine.now() + kPollCycles, start + limit));
    }
  } else if (!rig.advanceTo(rig.loaded.address(arguments[0]), start + limit)) {
    rig.failAtLimit(nameOfPlace(rig, arguments[0]) + " was not reached", limit);
  }
  return resultSince(rig, start);
}

Value stepOn(Rig& rig, const Arguments& arguments) {
  Cycles start = rig.machine.now();
  std::int64_t count = arguments[0].isNil() ? 1 : arguments[0].integer("the count", 0, kMostCycles);
  for (; count > 0; --count) rig.advance(rig.machine.now() + 1);
  return resultSince(rig, start);
}

Value onReaching(Rig& rig, const Arguments& arguments) {
  Function action = arguments[1].function("the action");
  Runner::Id id = rig.runner.atAddress(rig.loaded.address(arguments[0]), [action] { action({}); });
  return Function([held = rig.shared_from_this(), id](const Values&) {
    static_cast<Rig&>(*held).runner.remove(id);
    return Value();
  });
}

Value startAt(Rig& rig, const Arguments& arguments) {
  rig.start(rig.loaded.address(arguments[0]));
  return {};
}

Value resetMachine(Rig& rig, const Arguments& /*none*/) {
  rig.reset();
  return {};
}

Value traceOn(Rig& rig, const Arguments& arguments) {
  rig.setTracing(arguments[0].flag("the argument"));
  return itself(rig);
}

Value loadFiles(Rig& rig, const Arguments& arguments) {
  rig.load(programFromFiles(rig.script, arguments, "6502"));
  return itself(rig);
}

Value loadText(Rig& rig, const Arguments& arguments) {
  rig.load(programFromText(rig.script, arguments, "6502"));
  return itself(rig);
}

Value loadNames(Rig& rig, const Arguments& arguments) {
  const std::string& name = arguments[0].text("the file's name");
  Program names = roms::hasProgram(name)
                      ? roms::program(name)
                      : Program{.symbols = loadLabels(rig.script.input(arguments[0]))};
  names.blocks.clear();
  names.entry.reset();
  rig.load(names);
  return itself(rig);
}

Value symbolValue(Rig& rig, const Arguments& arguments) {
  return rig.loaded.symbol(arguments[0].text("the symbol"));
}

Bytes bytesAt(Rig& rig, const Value& place, const Value& count) {
  Word first = rig.loaded.address(place);
  Bytes bytes(count.integer("the count", 0, 0x10000 - first));
  for (Byte& byte : bytes) byte = rig.machine.peek(first++);
  return bytes;
}

Value readBytes(Rig& rig, const Arguments& arguments) {
  if (arguments[1].isNil()) return rig.machine.peek(rig.loaded.address(arguments[0]));
  Bytes bytes = bytesAt(rig, arguments[0], arguments[1]);
  return Value::Table{.items = {bytes.begin(), bytes.end()}};
}

Value readWord(Rig& rig, const Arguments& arguments) {
  Word first = rig.loaded.address(arguments[0]);
  return rig.machine.peek(first) | rig.machine.peek(first + 1) << 8;
}

Value readString(Rig& rig, const Arguments& arguments) {
  Bytes bytes = bytesAt(rig, arguments[0], arguments[1]);
  return std::string(bytes.begin(), bytes.end());
}

Value store(Rig& rig, const Value& place, const Bytes& bytes) {
  Word address = rig.loaded.address(place);
  if (address + bytes.size() > 0x10000) throw Error("the bytes run past $FFFF");
  for (Byte byte : bytes) rig.write(address++, byte);
  return {};
}

Value writeBytes(Rig& rig, const Arguments& arguments) {
  Bytes bytes;
  if (const auto* text = arguments[1].as<std::string>()) {
    bytes.assign(text->begin(), text->end());
  } else if (const auto* list = arguments[1].as<Value::Table>(); list && list->fields.empty()) {
    for (const Value& item : list->items) bytes.push_back(byteOf(item, "each byte"));
  } else {
    bytes = {byteOf(arguments[1], "the byte")};
  }
  if (arguments.values.size() > 2) throw Error("give several bytes as a list: {1, 2, 3}");
  return store(rig, arguments[0], bytes);
}

Value writeWord(Rig& rig, const Arguments& arguments) {
  Word word = arguments[1].as<std::string>() ? rig.loaded.address(arguments[1])
                                             : arguments[1].integer("the word", -0x8000, 0xFFFF);
  return store(rig, arguments[0], {lowByte(word), highByte(word)});
}

Value fillBytes(Rig& rig, const Arguments& arguments) {
  return store(
      rig, arguments[0],
      Bytes(arguments[1].integer("the count", 0, 0x10000), byteOf(arguments[2], "the byte")));
}

}  // namespace

std::optional<Value> Rig::field(std::string_view name) {
  const Registers& registers = machine.cpu().registers();
  for (auto [known, at] : kRegisters) {
    if (name == known) return registers.*at;
  }
  for (auto [known, bit] : kFlags) {
    if (name == known) return (registers.p & bit) != 0;
  }
  if (name == "pc") return registers.pc;
  if (name == "cycles") return machine.now();
  if (name == "seconds") return machine.clock().toSeconds(machine.now());
  if (name == "clock") return machine.clock().hertz();
  if (name == "name") return machine.setup().machine;
  return std::nullopt;
}

bool Rig::setField(std::string_view name, const Value& value) {
  makeReady();
  Registers& registers = machine.cpu().registers();
  for (auto [known, at] : kRegisters) {
    if (name != known) continue;
    registers.*at = byteOf(value, name);
    registers.p = (registers.p | Registers::kUnused) & ~Registers::kBreak;
    return true;
  }
  for (auto [known, bit] : kFlags) {
    if (name != known) continue;
    registers.p = value.flag(name) ? registers.p | bit : registers.p & ~bit;
    return true;
  }
  if (name != "pc") return false;
  machine.cpu().jump(loaded.address(value));
  return true;
}

void addProcessorMethods(Object::Class& type) {
  type.add("load", loadFiles);
  type.add("assemble", loadText);
  type.add("labels", loadNames);
  type.add("symbol", symbolValue);
  type.add("read", readBytes);
  type.add("read_word", readWord);
  type.add("read_string", readString);
  type.add("write", writeBytes);
  type.add("write_word", writeWord);
  type.add("fill", fillBytes);
  type.add("call", call);
  type.add("start", startAt);
  type.add("reset", resetMachine);
  type.add("run", runFor);
  type.add("run_until", runUntil);
  type.add("step", stepOn);
  type.add("on", onReaching);
  type.add("trace", traceOn);
  type.add("interrupt", interrupt);
  type.add<Rig>("irq", raiseLine<Entry::irq>);
  type.add<Rig>("nmi", raiseLine<Entry::nmi>);
  type.add("hold_irq", holdIrq);
}

}  // namespace tone65::script
