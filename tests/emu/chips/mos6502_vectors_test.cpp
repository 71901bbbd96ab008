#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <filesystem>
#include <vector>

#include "support/files.hpp"
#include "tests/emu/chips/cpu_rig.hpp"
#include "tests/harness/expect.hpp"
#include "tests/harness/places.hpp"

// Tom Harte's SingleStepTests, and interrupt traces from a simulation of the 6502's transistors.
namespace tone65::test {
namespace {

using nlohmann::json;

std::string vectorPath(const std::string& name) {
  const char* folder = std::getenv("TONE65_VECTORS");
  return (folder ? folder : sourcePath("../shared/vectors/6502")) + "/" + name;
}

Registers registersOf(const json& state) {
  Byte p = (state["p"].get<Byte>() & ~Registers::kBreak) | Registers::kUnused;
  return {state["pc"], state["a"], state["x"], state["y"], state["s"], p};
}

std::vector<BusCycle> cyclesOf(const json& test) {
  std::vector<BusCycle> cycles;
  for (const json& cycle : test["cycles"]) {
    cycles.push_back({cycle[0], cycle[1], cycle[2].get_ref<const std::string&>() == "write"});
  }
  return cycles;
}

void prepare(CpuRig& rig, const json& initial) {
  for (const json& cell : initial["ram"]) rig.ram[cell[0]] = cell[1];
  rig.cpu.registers() = registersOf(initial);
  rig.log.clear();
}

// Each case runs through plain RAM, through a device, and on the path that observers use.
void checkOpcode(const json& tests) {
  CpuRig plain;
  CpuRig logged;
  CpuRig observed;
  CpuObserver observer;
  logged.startLog();
  observed.startLog();
  observed.cpu.addObserver(observer);
  for (const json& test : tests) {
    std::vector<BusCycle> cycles = cyclesOf(test);
    for (CpuRig* rig : {&plain, &logged, &observed}) {
      prepare(*rig, test["initial"]);
      Cycles start = rig->cpu.now();
      rig->cpu.step();
      ASSERT_EQ(rig->cpu.registers(), registersOf(test["final"])) << test["name"];
      ASSERT_EQ(rig->cpu.now() - start, std::ssize(cycles)) << test["name"];
      for (const json& cell : test["final"]["ram"]) {
        ASSERT_EQ(rig->ram[cell[0]], cell[1].get<Byte>()) << test["name"];
      }
    }
    ASSERT_EQ(logged.log, cycles) << test["name"];
    ASSERT_EQ(observed.log, cycles) << test["name"];
  }
}

std::string opcodePath(int opcode) {
  return vectorPath(fmt::format("opcodes/{:02x}.json", opcode));
}

// A folder may leave out all the JAMs, which never end, and all the three-byte NOPs, whose cycles
// one edition of the suite has wrong.
bool mayLackVectors(int opcode) {
  const std::vector<std::vector<int>> groups{
      {0x02, 0x12, 0x22, 0x32, 0x42, 0x52, 0x62, 0x72, 0x92, 0xB2, 0xD2, 0xF2},
      {0x0C, 0x1C, 0x3C, 0x5C, 0x7C, 0xDC, 0xFC}};
  return std::ranges::any_of(groups, [&](const std::vector<int>& group) {
    return std::ranges::count(group, opcode) > 0 &&
           std::ranges::none_of(group, [](int other) { return fileExists(opcodePath(other)); });
  });
}

TEST(cpu_vectors, EveryOpcodeMatchesCycleByCycle) {
  TONE65_NEEDS(std::filesystem::is_directory(vectorPath("opcodes")), "the folder of 6502 vectors");
  int opcodes = 0;
  for (int opcode = 0; opcode < 256; ++opcode) {
    const std::string path = opcodePath(opcode);
    if (!fileExists(path)) {
      EXPECT_TRUE(mayLackVectors(opcode)) << path << " is missing";
      continue;
    }
    const json tests = json::parse(readFile(path));
    EXPECT_FALSE(tests.empty()) << path << " has no cases";
    checkOpcode(tests);
    ++opcodes;
  }
  RecordProperty("opcodes", opcodes);
}

TEST(cpu_vectors, InterruptsMatchTheTransistorSimulation) {
  TONE65_NEEDS(fileExists(vectorPath("interrupts.json")), "the file of interrupt traces");
  json tests = json::parse(readFile(vectorPath("interrupts.json")));
  ASSERT_FALSE(tests.empty());
  for (const json& test : tests) {
    CpuRig rig;
    rig.startLog();
    prepare(rig, test["initial"]);
    InterruptLine::Pin irq = rig.bus.irq.addPin();
    InterruptLine::Pin nmi = rig.bus.nmi.addPin();
    Alarm pullIrq(rig.bus.scheduler, [&](Cycles when) { irq.set(true, when); });
    Alarm pullNmi(rig.bus.scheduler, [&](Cycles when) { nmi.set(true, when); });
    if (!test["irq_from"].is_null()) pullIrq.set(test["irq_from"]);
    if (!test["nmi_from"].is_null()) pullNmi.set(test["nmi_from"]);

    std::vector<BusCycle> cycles = cyclesOf(test);
    rig.cpu.run(std::ssize(cycles));
    rig.log.resize(cycles.size());
    EXPECT_EQ(rig.log, cycles) << test["name"];
  }
}

}  // namespace
}  // namespace tone65::test
