#include "emu/core/processor.hpp"

#include "asm/assembler.hpp"
#include "emu/boards/dsp_codec.hpp"
#include "machines/catalog.hpp"
#include "machines/runner.hpp"
#include "machines/save_state.hpp"
#include "roms/roms.hpp"
#include "tests/harness/expect.hpp"

namespace tone65::test {
namespace {

// Each program counts for ever in cell $10.
struct Counter {
  const char* machine;
  const char* cpu;
  const char* source;
  Word loop;
  Word store;
  Word afterStore;
};

const Counter k6502Counter = {
    "bare", "6502", ".org $200\n ldx #0\nloop: inx\n stx $10\n jmp loop\n", 0x202, 0x203, 0x205};
const Counter k7720Counter = {
    "7720", "7720", " ldi @dp,$10\n ldi @a,0\nloop: op inc acca\n op mov @mem,a\n jmp loop\n",
    2,      3,      4};

std::unique_ptr<Machine> countingMachine(const Counter& counter) {
  std::unique_ptr<Machine> machine = buildMachine({counter.machine});
  const Program program =
      assemble({.sources = {{"c.s", counter.source}}, .cpu = counter.cpu}).program;
  for (const Block& block : program.blocks) machine->loadBlock(block);
  machine->start(program.blocks.front().address);
  return machine;
}

class EachProcessor : public testing::TestWithParam<Counter>, protected Processor::Observer {
 protected:
  void onInstruction(const Processor::Snapshot& before) override { seen.push_back(before.pc()); }
  void onAccess(Word address, Word value, bool isWrite) override {
    if (!isWrite) return;
    EXPECT_EQ(address, 0x10);
    if (value == 3) runner.stop(Stop::finished);
  }

  std::unique_ptr<Machine> machine = countingMachine(GetParam());
  Processor& processor = machine->processor();
  Runner runner{*machine};
  std::vector<Word> seen;
};

TEST_P(EachProcessor, KeepsItsMachinesTimeAndHaltsAtABreakpoint) {
  EXPECT_EQ(machine->processors(), std::vector{&processor});
  EXPECT_EQ(processor.name(), GetParam().cpu);
  processor.addBreakpoint(GetParam().afterStore);
  for (const int count : {1, 2}) {
    EXPECT_EQ(processor.run(1000), Processor::Halt::breakpoint);
    EXPECT_EQ(machine->pc(), GetParam().afterStore);
    EXPECT_EQ(processor.read(0, 0x10), count);
  }
  processor.removeBreakpoint(GetParam().afterStore);
  EXPECT_EQ(processor.run(1000), Processor::Halt::timeUp);
  EXPECT_NEAR(machine->now(), 1001, 1);
}

TEST_P(EachProcessor, AnObserverSeesEachInstructionAndCanStopTheRun) {
  processor.addObserver(*this);
  EXPECT_EQ(runner.advance(1000), Stop::finished);
  EXPECT_EQ(processor.pc(), GetParam().afterStore);
  EXPECT_EQ(processor.read(0, 0x10), 3);
  const Counter& at = GetParam();
  EXPECT_EQ(std::vector(seen.end() - 5, seen.end()),
            (std::vector{at.loop, at.store, at.afterStore, at.loop, at.store}));

  processor.removeObserver(*this);
  seen.clear();
  EXPECT_EQ(runner.advance(1000), std::nullopt);
  EXPECT_TRUE(seen.empty());
}

TEST_P(EachProcessor, ATrapStopsTheRunBeforeItsInstructionOnceForEachVisit) {
  int visits = 0;
  const int trap = processor.addTrap(GetParam().store, [&] {
    if (++visits % 3 != 0) return;
    runner.stop(Stop::breakpoint);
    if (visits == 6) processor.removeTrap(trap);
  });
  for (const int stored : {2, 5}) {
    EXPECT_EQ(runner.advance(1000), Stop::breakpoint);
    EXPECT_EQ(processor.pc(), GetParam().store);
    EXPECT_EQ(processor.read(0, 0x10), stored);
  }
  EXPECT_EQ(runner.advance(1000), std::nullopt);
  EXPECT_EQ(visits, 6);
}

TEST_P(EachProcessor, WatchingChangesNothing) {
  const std::unique_ptr<Machine> unwatched = countingMachine(GetParam());
  Processor::Observer idle;
  processor.addObserver(idle);
  processor.addTrap(GetParam().loop, [] {});
  runner.advance(5000);
  Runner(*unwatched).advance(5000);
  EXPECT_TRUE(encodeState(*machine) == encodeState(*unwatched));
}

INSTANTIATE_TEST_SUITE_P(Both, EachProcessor, testing::Values(k6502Counter, k7720Counter),
                         [](const auto& each) { return each.param.cpu; });

void setRegister(Processor& processor, std::string_view name, Word value) {
  processor.set(*processor.findRegister(name), value);
}

TEST(Processors, The6502sRegistersAndMemoryAreTheCpusAndTheBuss) {
  const std::unique_ptr<Machine> machine = buildMachine({"kim1"});
  Processor& cpu = machine->processor();
  setRegister(cpu, "pc", 0x1234);
  setRegister(cpu, "x", 0x1AB);
  setRegister(cpu, "p", 0x10);
  setRegister(cpu, "c", 1);
  EXPECT_EQ(machine->cpu().registers(), (Registers{.pc = 0x1234, .x = 0xAB, .p = 0x21}));
  EXPECT_EQ(cpu.describeRegisters(), "PC=1234 A=00 X=AB Y=00 S=00 P=21");
  EXPECT_EQ(cpu.findRegister("tr"), nullptr);

  cpu.load({0x2FF, {1, 2, 3}});
  EXPECT_EQ(cpu.codeAt(0x2FF), 0x030201U);
  EXPECT_TRUE(cpu.write(0, 0x300, 9));
  EXPECT_FALSE(cpu.write(0, 0x1C00, 9));
  EXPECT_EQ(cpu.dump(0x2FF, 0x301), (Bytes{1, 9, 3}));
}

TEST(Processors, The7720sRegistersAndMemoryAreTheChips) {
  const std::unique_ptr<Machine> machine = buildMachine({"7720"});
  Processor& dsp = machine->processor();
  const Upd7720& chip = machine->find<DspCodec>()->chip();
  EXPECT_FALSE(machine->has6502());
  Random random{1};
  for (int round = 0; round < 20; ++round) {
    for (const Processor::Register& each : dsp.registers()) {
      if (each.isWritable) dsp.set(each, static_cast<Word>(random.next()));
    }
    for (const auto& [name, bits] : Upd7720::registers()) {
      EXPECT_EQ(dsp.get(*dsp.findRegister(name)), chip.get(name)) << name;
    }
  }
  EXPECT_TRUE(contains(errorOf([&] { setRegister(dsp, "m", 0); }), "the multiplier's output"));
  for (const char* name : {"pc", "a", "b", "tr", "dp", "rp", "sr"}) setRegister(dsp, name, 0x81);
  EXPECT_EQ(dsp.describeRegisters(), "PC=081 A=0081 B=0081 TR=0081 DP=01 RP=081 SR=0081");

  machine->loadBlock({0x7E, {0x12, 0x34, 0x56, 0x78}});
  EXPECT_EQ(dsp.dump(0x7E, 0x7F), (Bytes{0x34, 0x12, 0x78, 0x56}));
  EXPECT_TRUE(contains(errorOf([&] { dsp.dump(0, 0x80); }), "the 7720's RAM ends at 7F"));
  EXPECT_FALSE(dsp.write(1, 0, 8));
}

TEST(Processors, StopHaltsThe7720OnItsFastPath) {
  const std::unique_ptr<Machine> machine = buildMachine({"7720"});
  machine->loadBlock(roms::program("dsp-fm").blocks.at(0));
  Runner runner(*machine);
  Cycles stoppedAt = -1;
  machine->find<DspCodec>()->connect([&](double /*seconds*/) {
    runner.stop(Stop::finished);
    stoppedAt = machine->now();
    return 0;
  });
  EXPECT_EQ(runner.advance(1'000'000), Stop::finished);
  EXPECT_NEAR(machine->now(), stoppedAt + 1, 1);  // an interrupt's two cycles may follow
}

TEST(Processors, ABoardBringsASecondWhichTakesItsImageAndStopsTheMachine) {
  const Block image =
      assemble({.sources = {{"c.s", k7720Counter.source}}, .cpu = "7720"}).program.blocks.at(0);
  EXPECT_TRUE(contains(errorOf([&] { buildMachine({"kim1"})->loadBlock(image); }),
                       "this kim1 has no 7720 for that program"));

  const std::unique_ptr<Machine> machine = buildMachine({"kim1", {"dsp"}});
  ASSERT_EQ(machine->processors().size(), 2U);
  Processor& dsp = *machine->processors().back();
  EXPECT_EQ(machine->processor().name(), "6502");
  EXPECT_EQ(machine->findProcessor("7720"), &dsp);
  machine->loadBlock(image);
  machine->poke(0xBE84, 0x80);  // lets the 7720 out of reset

  Runner runner(*machine);
  dsp.addTrap(k7720Counter.afterStore, [&] {
    if (dsp.read(0, 0x10) == 1000) runner.stop(Stop::breakpoint);
  });
  EXPECT_EQ(runner.advance(100'000), Stop::breakpoint);
  EXPECT_EQ(dsp.now(), 2 + 3 * 1000 - 1);
  EXPECT_NEAR(machine->now(), 750, 8);
}

TEST(Processors, StoppingThe6502LeavesThe7720CaughtUp) {
  const std::unique_ptr<Machine> machine = buildMachine({"kim1", {"dsp"}});
  machine->poke(0xBE84, 0x80);
  Runner runner(*machine);
  machine->load({0x200, {0xCA, 0xD0, 0xFD, 0xEA}});  // DEX, BNE back, NOP
  machine->start(0x200);
  machine->processor().addTrap(0x203, [&] { runner.stop(Stop::breakpoint); });
  EXPECT_EQ(runner.advance(100'000), Stop::breakpoint);
  EXPECT_EQ(machine->processors().back()->now(), 4 * machine->now());
}

// As a user of the installed headers may have written one, with no Processor of its own.
class OwnMachine : public Machine {
 public:
  OwnMachine() : Machine({"own"}, {}) {}

  bool has6502() const override { return false; }
  Cycles now() const override { return time_; }
  Word pc() const override { return static_cast<Word>(time_); }
  void addBreakpoint(Word address) override { breakpoint_ = address; }
  void removeBreakpoint(Word /*address*/) override { breakpoint_ = kNever; }
  Mos6502::Halt run(Cycles until) override {
    time_ = time_ < breakpoint_ ? std::min(until, breakpoint_) : until;
    return time_ == breakpoint_ ? Mos6502::Halt::breakpoint : Mos6502::Halt::timeUp;
  }

 private:
  Cycles time_ = 0;
  Cycles breakpoint_ = kNever;
};

TEST(Processors, AMachineMayOverrideItsTimeAndItsRun) {
  OwnMachine machine;
  Runner runner(machine);
  runner.atAddress(77, [&] { runner.stop(Stop::until); });
  EXPECT_EQ(runner.advance(1000), Stop::until);
  EXPECT_EQ(machine.now(), 77);
}

}  // namespace
}  // namespace tone65::test
