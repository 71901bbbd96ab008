#include "debug/debugger.hpp"

#include "tests/debug/counting_machine.hpp"

namespace tone65::test {
namespace {

using debug::Motion;
using Cause = debug::Pause::Cause;

class Stepping : public CountingMachine {
 protected:
  debug::Pause move(Motion motion) {
    debugger.begin(motion);
    return debugger.advance(10'000).value_or(debug::Pause{.cause = Cause::machine});
  }

  int breakAt(const std::string& label) {
    return debugger.breakpoints().add({label, {{at(label)}}});
  }

  Cycles advanced = 0;
  debug::Debugger debugger{runner,
                           [this](Cycles until) {
                             const Cycles began = machine->now();
                             const std::optional<Stop> stop = runner.advance(until);
                             advanced += machine->now() - began;
                             return stop;
                           },
                           processor, debug::SourceMap(program)};
};

TEST_P(Stepping, GoesIntoOverAndOutOfACall) {
  EXPECT_TRUE(contains(errorOf([&] { move(Motion::out); }), "no call is open"));
  move(Motion::instruction);
  for (const auto& [motion, label] : {std::pair{Motion::into, "loop"},
                                      {Motion::over, "back"},
                                      {Motion::over, "loop"},
                                      {Motion::into, "count"},
                                      {Motion::instruction, "store"},
                                      {Motion::out, "back"}}) {
    EXPECT_EQ(move(motion).cause, Cause::step);
    EXPECT_EQ(processor.pc(), at(label)) << label;
  }
  EXPECT_EQ(processor.read(0, 0x10), 2);
}

TEST_P(Stepping, MovesTheMachineOnlyThroughTheCallersLoop) {
  move(Motion::over);
  EXPECT_EQ(debugger.idle(), std::nullopt);
  move(Motion::run);
  EXPECT_GE(advanced, 10'000);
  EXPECT_EQ(advanced, machine->now());
}

TEST_P(Stepping, CountsOnlyTheHitsThatMeetTheCondition) {
  const int id = debugger.breakpoints().add(
      {.sites = {{at("leave")}}, .condition = debugger.compile("[$10] % 2 == 0"), .fromHit = 3});
  const debug::Pause pause = move(Motion::run);
  EXPECT_EQ(pause.cause, Cause::breakpoint);
  EXPECT_EQ(pause.breakpoints, std::vector{id});
  EXPECT_EQ(processor.read(0, 0x10), 6);
  move(Motion::run);
  EXPECT_EQ(processor.read(0, 0x10), 8);
  EXPECT_EQ(debugger.breakpoints().all().at(id).hits, 4);

  EXPECT_TRUE(debugger.breakpoints().remove(id));
  EXPECT_EQ(move(Motion::run).cause, Cause::machine);
}

TEST_P(Stepping, ALogPointDoesNotStop) {
  std::vector<Word> logged;
  debugger.breakpoints().add(
      {.sites = {{at("leave")}}, .log = [&] { logged.push_back(processor.read(0, 0x10)); }});
  debugger.breakpoints().add({.sites = {{at("back")}}, .fromHit = 3});
  move(Motion::run);
  EXPECT_EQ(logged, (std::vector<Word>{1, 2, 3}));
}

TEST_P(Stepping, AWatchpointStopsAfterTheWrite) {
  debugger.breakpoints().add({.watch = debug::Breakpoint::Watch{0x10, 0x10}});
  const debug::Pause pause = move(Motion::run);
  EXPECT_EQ(pause.cause, Cause::watchpoint);
  EXPECT_TRUE(contains(pause.detail, "wrote $01 to $0010"));
  EXPECT_EQ(processor.pc(), at("leave"));
}

TEST_P(Stepping, ABreakpointDoesNotHideTheRunsGoalAtItsAddress) {
  runner.atAddress(at("store"), [&] { runner.stop(Stop::until); });
  breakAt("store");
  debug::Pause pause = move(Motion::run);
  if (pause.cause == Cause::breakpoint) pause = move(Motion::run);
  EXPECT_EQ(pause.stop, Stop::until);
  EXPECT_EQ(debugger.history().routines().at(at("count")).calls, 1);
}

TEST_P(Stepping, KnowsTheOpenCallsAndTheirCost) {
  debugger.breakpoints().add({.sites = {{at("count")}}, .fromHit = 5});
  move(Motion::run);
  const std::vector<debug::StackEntry> calls = debugger.backtrace();
  ASSERT_EQ(calls.size(), 2U);
  EXPECT_EQ(calls[0].name, "count");
  EXPECT_EQ(calls[0].line, (SourceLine{0, 5}));
  EXPECT_EQ(calls[1].name, "start");
  EXPECT_EQ(calls[1].pc, at("loop"));

  const debug::History::Cost cost = debugger.history().routines().at(at("count"));
  EXPECT_EQ(cost.calls, 5);
  EXPECT_EQ(cost.own, 4 * GetParam().cyclesOfCount);
  EXPECT_TRUE(contains(debugger.decodeAt(at("loop")).text, " count"));
}

TEST_P(Stepping, SetsARegisterToASignedValueThatFits) {
  const Processor::Register& a = *processor.findRegister("a");
  debugger.setRegister(a, -2);
  EXPECT_EQ(debugger.compile("A + 1")(), a.mask());
  EXPECT_TRUE(contains(errorOf([&] { debugger.setRegister(a, a.mask() + 1); }), "does not fit"));
}

TEST_P(Stepping, AWordIsTwoCellsWithTheLowOneFirst) {
  processor.write(0, 0x10, 3);
  processor.write(0, 0x11, 1);
  const int cellBits = 8 * processor.dataSpace().cellBytes;
  EXPECT_EQ(debugger.compile("word(8 * 2)")(), (1 << cellBits) + 3);
  EXPECT_TRUE(contains(errorOf([&] { debugger.compile("cont"); }), "did you mean 'count'"));
}

TONE65_ON_BOTH_PROCESSORS(Stepping);

}  // namespace
}  // namespace tone65::test
