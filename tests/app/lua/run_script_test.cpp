#include <nlohmann/json.hpp>

#include "tests/harness/expect.hpp"
#include "tests/harness/sandbox.hpp"

namespace tone65::test {
namespace {

class RunScript : public testing::Test {
 protected:
  Outcome run(const std::string& lua, const std::string& options = "") {
    box.write("ramp.s", "start: lda #$FF\nsta $1701\nloop: stx $1700\ninx\njmp loop\n");
    box.write("s.lua", lua);
    return box.run("tone65 run ramp.s --script s.lua " + options);
  }

  Sandbox box;
};

TEST_F(RunScript, EndsWithTheScriptAndRecordsAsAPlainRunDoes) {
  Outcome outcome = run("m:run_until('loop') print('hello') m:run{cycles = 100000 - m.cycles}",
                        "--wav a.wav --json");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(nlohmann::json::parse(outcome.out)["stop"], "finished");
  EXPECT_EQ(outcome.err, "hello\n");
  box.run("tone65 run ramp.s --cycles 100000 --wav b.wav");
  EXPECT_TRUE(box.bytes("a.wav") == box.bytes("b.wav"));
}

TEST_F(RunScript, SharesTheRunWithALimit) {
  auto stopOf = [](const Outcome& outcome) { return nlohmann::json::parse(outcome.out)["stop"]; };
  EXPECT_EQ(stopOf(run("m:step()", "--cycles 1000 --json")), "cycles");
  EXPECT_EQ(stopOf(run("stop() fail()", "--cycles 1000 --json")), "finished");
  EXPECT_EQ(stopOf(run("m:on('loop', stop)", "--cycles 1000 --json")), "finished");
  Outcome cut = run("\nrepeat pcall(m.step, m) until false", "--cycles 1000 --json");
  EXPECT_EQ(stopOf(cut), "cycles");
  EXPECT_TRUE(contains(cut.err, "s.lua:2:1: warning: --cycles ended the run"));
}

TEST_F(RunScript, LeavesNoOutputAfterAnError) {
  Outcome outcome = run("m:step()\nexpect_eq(m.a, 0)", "--wav a.wav");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(contains(outcome.err, "s.lua:2:1: error: expected 0, got 255 ($FF)"));
  EXPECT_FALSE(box.has("a.wav"));
  EXPECT_EQ(run("m:save_state('ramp.s')").status, 1);
  EXPECT_TRUE(contains(box.text("ramp.s"), "start:"));
}

TEST_F(RunScript, LendsThe7720MachineWithItsOwnRegistersAndWords) {
  box.write("store.s", ".setcpu \"7720\"\n ldi @dp,3\n ldi @mem,$1234\nrest: jmp rest\n");
  box.write("s.lua",
            "expect_eq(m:run_until('rest').dp, 3) expect_eq(m:read(3), 0x1234)\n"
            "m:run_until(3, {limit = 10})");
  Outcome outcome = box.run("tone65 run store.s --script s.lua");
  EXPECT_TRUE(contains(outcome.err, "s.lua:2:1: error: $0003 was not reached"));
  EXPECT_TRUE(contains(outcome.err, "the CPU is at $0002 (store.s:4)"));
}

TEST_F(RunScript, BootsADiskThatItInserts) {
  box.write("boot.s", ".org $700\nstart: lda #42\ndone: jmp done\n");
  box.write("s.lua",
            "m:insert(0, scratch('copy.imd', 'a.imd'))\n"
            "expect_eq(m:run_until(0x702).a, 42) m:eject(0)");
  Outcome outcome =
      box.run("tone65 disk new a.imd --boot boot.s && tone65 run -m mtu130 --script s.lua");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
}

}  // namespace
}  // namespace tone65::test
