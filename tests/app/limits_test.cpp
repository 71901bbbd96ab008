#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "tests/harness/expect.hpp"
#include "tests/harness/sandbox.hpp"

namespace tone65::test {
namespace {

std::string copiesOf(std::string_view text, int count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

class Limits : public testing::Test {
 protected:
  void expectRefusal(const std::string& command, std::string_view cause, long megabytes = 1024) {
    const Outcome outcome = box_.run("tone65 " + command);
    EXPECT_EQ(outcome.status, 1) << command;
    EXPECT_TRUE(contains(outcome.err, cause));
    EXPECT_LT(outcome.peakKilobytes, megabytes * 1024) << command;
  }

  Sandbox box_;
};

TEST_F(Limits, ARunawayRepeatIsStoppedEarly) {
  box_.write("a.s", ".repeat 1000000\n.repeat 1000000\n.word later\n.endrep\n.endrep\nlater:\n");
  expectRefusal("asm a.s -l a.lst", "larger than 1 MB", 300);
}

TEST_F(Limits, AnAssemblyHasSoMuchMemoryWhateverUsesIt) {
  const std::string name(50'000, 'n');
  for (const std::string& source :
       {std::string(".repeat 1000000\n.org 0\nnop\n.org 1\nnop\n.endrep\n"),
        fmt::format(
            ".scope {}\n.repeat 99999, i\n.ident(.sprintf(\"s%d\", i)) = 1\n.endrep\n.endscope\n",
            name)}) {
    box_.write("a.s", source);
    expectRefusal("asm a.s", "more than 800 MB");
  }
}

TEST_F(Limits, ErrorsDoNotEachKeepAVastLine) {
  std::string line = ".byte 0";
  for (int name = 0; name < 400; ++name) line += fmt::format(",u{}", name);
  box_.write("a.s", line + ";" + std::string(1 << 20, 'x'));
  expectRefusal("asm a.s", "a.s:1:9: error: 'u0' is not defined", 100);
}

TEST_F(Limits, OnlyTheFirstErrorsOfALargeProgramGetHints) {
  std::string source;
  for (int name = 0; name < 5000; ++name) source += fmt::format("variable_{} = 1\n", name);
  for (int name = 0; name < 400; ++name) source += fmt::format("lda varaible_{}\n", name);
  box_.write("a.s", source);
  const std::string errors = box_.run("tone65 asm a.s").err;
  EXPECT_TRUE(contains(errors, "'varaible_0' is not defined; did you mean 'variable_0'?"));
  EXPECT_TRUE(contains(errors, "'varaible_399' is not defined\n"));
}

TEST_F(Limits, AnOrchestraHasASize) {
  box_.write("a.syn", copiesOf("; " + std::string(1000, '-') + "\n", 3000));
  expectRefusal("synth a.syn -o a.wav", "at most 2 MB");
}

TEST_F(Limits, LuaCountsWhatItsValuesHoldAndWhatIsCopiedFromThem) {
  for (const std::string code :
       {"local s, t = ('x'):rep(1e7), {} for i = 1, 1000 do t[i] = s end hertz(t)",
        "local t = {} for i = 1, 1e5 do t[i] = machine('bare') end"}) {
    box_.write("a.lua", code);
    expectRefusal("test a.lua", "900 MB");
  }
}

TEST_F(Limits, ALongGapInALogIsMeasuredLikeAShortOne) {
  // A square wave of one period, whose level is known exactly.
  box_.write("a.csv", "cycle,channel,value\n0,0,64\n40000000000,0,192\n80000000000,0,192\n");
  const nlohmann::json found =
      nlohmann::json::parse(box_.run("tone65 inspect a.csv --json -o a.png").out);
  EXPECT_EQ(found["seconds"], 80'000);
  EXPECT_NEAR(found["level"]["rms_db"].get<double>(), -6.021, 0.001);
  EXPECT_NEAR(found["level"]["dc"].get<double>(), 0, 1e-6);
}

TEST_F(Limits, AToneAfterALongGapKeepsItsTime) {
  std::string log = "cycle,channel,value\n0,0,0\n";
  for (std::int64_t edge = 0; edge < 2000; ++edge)
    log += fmt::format("{},0,{}\n", 70'000'000'000 + 1000 * edge, edge % 2 * 200);
  box_.write("a.csv", log);
  const nlohmann::json pitch =
      nlohmann::json::parse(box_.run("tone65 inspect a.csv --json").out)["pitch"];
  EXPECT_NEAR(pitch["hertz"].get<double>(), 500, 0.01);
  EXPECT_NEAR(pitch["from"].get<double>(), 70'000.1, 0.2);
}

}  // namespace
}  // namespace tone65::test
