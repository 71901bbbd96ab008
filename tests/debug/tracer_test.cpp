#include "debug/tracer.hpp"

#include "debug/coverage.hpp"
#include "tests/debug/counting_machine.hpp"

namespace tone65::test {
namespace {

class Tracing : public CountingMachine {
 protected:
  void runTo(const std::string& label) {
    const Runner::Id goal = runner.atAddress(at(label), [this] { runner.stop(Stop::until); });
    EXPECT_EQ(runner.advance(machine->now() + 1000), Stop::until);
    runner.remove(goal);
  }

  static std::vector<Word> addressesOf(const std::vector<debug::Tracer::Step>& steps) {
    std::vector<Word> addresses;
    addresses.reserve(steps.size());
    for (const debug::Tracer::Step& step : steps) addresses.push_back(step.before.pc());
    return addresses;
  }
};

TEST_P(Tracing, KeepsTheLastInstructionsOnlyWhileItIsOn) {
  debug::Tracer tracer(processor, {.length = 3});
  runTo("loop");
  EXPECT_TRUE(tracer.last().empty());
  tracer.setOn(true);
  runTo("count");
  EXPECT_EQ(addressesOf(tracer.last()), std::vector{at("loop")});
  runTo("back");
  EXPECT_EQ(addressesOf(tracer.last()), (std::vector{at("count"), at("store"), at("leave")}));
  EXPECT_EQ(addressesOf(tracer.last(1)), std::vector{at("leave")});
  tracer.setOn(false);
  runTo("count");
  EXPECT_TRUE(tracer.last().empty());
}

TEST_P(Tracing, FoldsAWaitButCountsEachOfItsRuns) {
  debug::Tracer tracer(processor, {.length = 2, .foldsRepeats = true});
  tracer.countRuns();
  tracer.setOn(true);
  runTo("back");
  machine->start(at("rest"));
  for (int pass = 0; pass < 5; ++pass) runner.advance(machine->now() + 1);
  EXPECT_EQ(addressesOf(tracer.last()), (std::vector{at("leave"), at("rest")}));
  EXPECT_EQ(tracer.runs()[at("rest")], 5);
}

TEST_P(Tracing, CoverageAddsUpTheRunsOfEachLine) {
  debug::Tracer tracer(processor, {});
  debug::Coverage coverage([](const std::string& name) { return "src/" + name; });
  tracer.setOn(true);
  for (const char* goal : {"back", "store"}) {
    tracer.countRuns();
    runTo(goal);
    coverage.add(program, tracer.runs());
  }
  const debug::Coverage::Lines lines = {{1, 1}, {2, 1}, {3, 2}, {4, 1},
                                        {5, 2}, {6, 1}, {7, 1}, {8, 0}};
  EXPECT_EQ(coverage.files().at("src/count.s"), lines);
  EXPECT_EQ(coverage.summary(), "  87% src/count.s (7 of 8 lines); not run: 8\n");
}

TONE65_ON_BOTH_PROCESSORS(Tracing);

TEST(Tracer, NoticesCodeThatWasNeitherLoadedNorStored) {
  const std::unique_ptr<Machine> machine = buildMachine({"bare"});
  // LDA #NOP, STA $0205, and three NOPs of which the tracer is not told.
  machine->load({0x200, {0xA9, 0xEA, 0x8D, 0x05, 0x02, 0xEA, 0xEA, 0xEA}});
  machine->start(0x200);
  debug::Tracer tracer(machine->processor(), {});
  std::vector<Word> strays;
  tracer.watchForStrays([&](Word pc) { strays.push_back(pc); });
  for (Word address = 0x200; address < 0x205; ++address) tracer.noteWritten(address);
  tracer.setOn(true);
  Runner(*machine).advance(2 + 4 + 3 * 2);
  EXPECT_EQ(strays, (std::vector<Word>{0x206, 0x207}));
}

TEST(Tracer, GivesThe7720sInterruptAStepAtItsFirstCycle) {
  const std::unique_ptr<Machine> machine = buildMachine({"7720"});
  const char* source = " ldi @sr,$80\nidle: jmp idle\n .org $100\nserve: jmp serve\n";
  machine->loadBlock(assemble({.sources = {{"i.s", source}}, .cpu = "7720"}).program.blocks.at(0));
  debug::Tracer tracer(machine->processor(),
                       {.length = 2, .keepsEntries = true, .foldsRepeats = true});
  tracer.setOn(true);
  Runner(*machine).advance(1000);
  const std::vector<debug::Tracer::Step> steps = tracer.last();
  ASSERT_EQ(steps.size(), 2U);
  EXPECT_EQ(steps[0].entry, Processor::Entry::irq);
  EXPECT_EQ(steps[0].before.pc(), 1);
  EXPECT_EQ(steps[1].before.pc(), 0x100);
  EXPECT_EQ(steps[1].before.time - steps[0].before.time, 2);
}

}  // namespace
}  // namespace tone65::test
