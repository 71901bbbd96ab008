#include "app/lua/mos6502_handle.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "app/load_program.hpp"
#include "app/lua/interrupt_pins.hpp"
#include "app/lua/methods.hpp"
#include "app/lua/programs.hpp"
#include "debug/instruction_set.hpp"
#include "roms/roms.hpp"
#include "support/strings.hpp"

namespace tone65::lua {
namespace {

using Entry = Processor::Entry;

// Calls return here. It is half of a vector, so no code can be there.
constexpr Word kReturnAddress = 0xFFFF;
constexpr Word kStackPage = 0x100;

class Mos6502Handle : public MachineHandle {
 public:
  Mos6502Handle(Script& script, Origin origin, const Program& program)
      : MachineHandle(script, std::move(origin), program, {.length = 16, .keepsEntries = true}),
        pins_(runner()) {}

  const Class& classOf() const override;
  std::string lastInstructions() const override;
  InterruptPins& pins() { return pins_; }

 private:
  std::string registerColumns(const Processor::Snapshot& snapshot) const;
  std::string instructionColumns(const Processor::Snapshot& snapshot) const;

  InterruptPins pins_;
};

std::string Mos6502Handle::registerColumns(const Processor::Snapshot& snapshot) const {
  std::string text;
  for (const char* name : {"a", "x", "y", "s"}) {
    text += fmt::format("{:02X} ", processor().findRegister(name)->in(snapshot));
  }
  for (const Processor::Register& which : processor().registers()) {
    if (which.isFlag()) text += which.in(snapshot) ? upperCase(which.name) : "-";
  }
  return text;
}

std::string Mos6502Handle::instructionColumns(const Processor::Snapshot& snapshot) const {
  const auto labelAt = [this](Word named) { return sources().firstLabel(named); };
  const Word pc = snapshot.pc();
  const std::string label = labelAt(pc), source = fileAndLine(sources().placeAt(pc));
  const std::string code =
      (label.empty() ? "" : label + ": ") +
      debug::instructionSetOf(processor()).decode(pc, snapshot.code, labelAt).text;
  return source.empty() ? code : fmt::format("{:<26}  {}", code, source);
}

std::string Mos6502Handle::lastInstructions() const {
  constexpr std::array kEntries = {"(IRQ)", "(NMI)", "(reset)"};
  std::string rows;
  for (const auto& [before, entry] : tracer().last()) {
    rows += fmt::format(
        "\n{:11}  {}  {:04X}  {}", before.time, registerColumns(before), before.pc(),
        entry ? kEntries.at(static_cast<std::size_t>(*entry)) : instructionColumns(before));
  }
  return rows.empty() ? "" : fmt::format("{:>11}  A  X  Y  S  flags   PC{}", "cycle", rows);
}

Byte byteOf(const Json& value, std::string_view what) { return toInteger(value, what, -128, 255); }

// `p` goes before the single flags, whatever the table's order.
void setRegisters(MachineHandle& handle, const Json& options) {
  checkOptions(options, {"a", "x", "y", "s", "p", "n", "v", "d", "i", "z", "c", "limit"});
  handle.refuseWhileRunning();
  handle.makeReady();
  if (const Json& p = options["p"]; !p.isNull()) handle.setField("p", p);
  for (const Json::Member& field : membersOf(options)) {
    if (field.key != "p" && field.key != "limit") handle.setField(field.key, field.value);
  }
}

// Runs to kReturnAddress with S as given, and then puts the program counter back to `former`'s.
template <class Name>
Json finishRoutine(MachineHandle& handle, const Registers& former, Cycles limit, Name name) {
  Mos6502& cpu = handle.machine().cpu();
  Cycles start = cpu.now();
  struct Restore {
    Mos6502& cpu;
    Registers former;
    ~Restore() {
      cpu.jump(former.pc);
      cpu.registers().s = former.s;
    }
  } restore{cpu, former};
  if (!handle.advanceTo(kReturnAddress, start + limit) || cpu.now() - start > limit) {
    handle.failAtLimit(name() + " did not return", limit);
  }
  if (cpu.registers().s != former.s) {
    throw Error(fmt::format("{} came back with S at ${:02X}, not ${:02X}", name(),
                            cpu.registers().s, former.s));
  }
  cpu.jump(former.pc);
  return handle.resultSince(start);
}

Json callRoutine(MachineHandle& handle, const Arguments& arguments) {
  Word routine = handle.address(arguments[0]);
  setRegisters(handle, arguments[1]);
  Cycles limit = handle.limitOf(arguments[1]);
  Mos6502& cpu = handle.machine().cpu();
  Registers former = cpu.registers();
  handle.write(kStackPage + cpu.registers().s--, highByte(kReturnAddress - 1));
  handle.write(kStackPage + cpu.registers().s--, lowByte(kReturnAddress - 1));
  cpu.jump(routine);
  return finishRoutine(handle, former, limit, [&] { return handle.nameOf(arguments[0]); });
}

Json runHandler(Mos6502Handle& handle, const Arguments& arguments) {
  constexpr Cycles kSeenAfter = 3;  // the CPU acts on a line's level of some cycles before
  const std::string& line = toText(arguments[0], "the line");
  if (line != "irq" && line != "nmi") refuse(arguments[0], "the line", R"("irq" or "nmi")");
  setRegisters(handle, arguments[1]);
  Cycles limit = handle.limitOf(arguments[1]);
  Mos6502& cpu = handle.machine().cpu();
  if (line == "irq") cpu.registers().p &= ~Registers::kInterruptMask;
  Registers former = cpu.registers();
  handle.pins().raise(line == "irq" ? Entry::irq : Entry::nmi, cpu.now() - kSeenAfter);
  cpu.jump(kReturnAddress);
  Cycles start = cpu.now();
  Json result = finishRoutine(handle, former, limit, [&] { return "the " + line + " handler"; });
  if (cpu.now() == start) {
    throw Error("the CPU takes no interrupt just after another, or after it has changed I");
  }
  return result;
}

template <Entry kLine>
Json raiseLine(Mos6502Handle& handle, const Arguments& arguments) {
  const Json& after = arguments.options(0, {"after"})["after"];
  Cycles delay = after.isNull() ? 0 : toInteger(after, "after", 0, kMostCycles);
  handle.pins().raise(kLine, handle.machine().now() + delay);
  return {};
}

Json holdIrq(Mos6502Handle& handle, const Arguments& arguments) {
  handle.pins().holdIrq(toFlag(arguments[0], "the argument"));
  return {};
}

Json loadNames(MachineHandle& handle, const Arguments& arguments) {
  const std::string& name = toText(arguments[0], "the file's name");
  Program names = roms::hasProgram(name)
                      ? roms::program(name)
                      : Program{.symbols = loadLabels(handle.script().input(arguments[0]))};
  names.blocks.clear();
  names.entry.reset();
  handle.add(names);
  return handle.shared();
}

Json readWord(MachineHandle& handle, const Arguments& arguments) {
  Word first = handle.address(arguments[0]);
  return handle.machine().peek(first) | handle.machine().peek(first + 1) << 8;
}

Json readString(MachineHandle& handle, const Arguments& arguments) {
  Word address = handle.address(arguments[0]);
  std::string text(toInteger(arguments[1], "the count", 0, 0x10000 - address), '\0');
  for (char& c : text) c = static_cast<char>(handle.machine().peek(address++));
  return text;
}

Json store(MachineHandle& handle, const Json& place, const Bytes& bytes) {
  Word address = handle.address(place);
  if (address + bytes.size() > 0x10000) throw Error("the bytes run past $FFFF");
  for (Byte byte : bytes) handle.write(address++, byte);
  return {};
}

Json writeBytes(MachineHandle& handle, const Arguments& arguments) {
  Bytes bytes;
  if (const auto* text = arguments[1].as<std::string>()) {
    bytes.assign(text->begin(), text->end());
  } else if (isList(arguments[1])) {
    for (const Json& item : itemsOf(arguments[1])) bytes.push_back(byteOf(item, "each byte"));
  } else {
    bytes = {byteOf(arguments[1], "the byte")};
  }
  if (arguments.values.size() > 2) throw Error("give several bytes as a list: {1, 2, 3}");
  return store(handle, arguments[0], bytes);
}

Json writeWord(MachineHandle& handle, const Arguments& arguments) {
  Word word = arguments[1].as<std::string>() ? handle.address(arguments[1])
                                             : toInteger(arguments[1], "the word", -0x8000, 0xFFFF);
  return store(handle, arguments[0], {lowByte(word), highByte(word)});
}

Json fillBytes(MachineHandle& handle, const Arguments& arguments) {
  return store(
      handle, arguments[0],
      Bytes(toInteger(arguments[1], "the count", 0, 0x10000), byteOf(arguments[2], "the byte")));
}

const Userdata::Class& Mos6502Handle::classOf() const {
  static const Class kClass = [] {
    Class type{"machine"};
    addRunningMethods(type);
    addSoundMethods(type);
    addControlMethods(type);
    type.add("labels", loadNames);
    type.add("read_word", readWord);
    type.add("read_string", readString);
    type.add("write", writeBytes);
    type.add("write_word", writeWord);
    type.add("fill", fillBytes);
    type.add("call", callRoutine);
    type.add("interrupt", runHandler);
    type.add<Mos6502Handle>("irq", raiseLine<Entry::irq>);
    type.add<Mos6502Handle>("nmi", raiseLine<Entry::nmi>);
    type.add("hold_irq", holdIrq);
    saveDisksAfterEach(type);
    return type;
  }();
  return kClass;
}

}  // namespace

std::shared_ptr<MachineHandle> makeMos6502Handle(Script& script, MachineHandle::Origin origin,
                                                 const Program& program) {
  return std::make_shared<Mos6502Handle>(script, std::move(origin), program);
}

}  // namespace tone65::lua
