#include <nlohmann/json.hpp>

#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "support/files.hpp"
#include "tests/harness/expect.hpp"
#include "tests/harness/sandbox.hpp"

// Other people's programs, which cannot be shipped. docs/developing/testing.md says what each
// variable names.
namespace tone65::test {
namespace {

struct LoggedWrites {
  Bytes values;
  std::int64_t firstCycle = 0;
  std::int64_t lastCycle = 0;
};

LoggedWrites writesSince(std::int64_t start, const std::string& dacLog) {
  std::istringstream rows(dacLog.substr(dacLog.find('\n') + 1));
  LoggedWrites writes;
  std::int64_t cycle = 0;
  int channel = 0, value = 0;
  char comma = 0;
  while (rows >> cycle >> comma >> channel >> comma >> value) {
    if (cycle < start) continue;
    if (writes.values.empty()) writes.firstCycle = cycle;
    writes.lastCycle = cycle;
    writes.values.push_back(lowByte(value));
  }
  return writes;
}

// Throws, and so fails the test, if the command does.
nlohmann::json resultOfPeriodRun(const Sandbox& box, const std::string& command) {
  const Outcome run = box.run(command + " --json");
  if (run.status != 0) throw Error(command + " failed:\n" + run.err);
  return nlohmann::json::parse(run.out);
}

TEST(PeriodSoftware, DormannsFunctionalTestPasses) {
  const char* image = std::getenv("TONE65_DORMANN");
  if (!image) GTEST_SKIP() << "TONE65_DORMANN is not set";
  Sandbox box;
  box.write("test.bin", readFile(image));
  const nlohmann::json result =
      resultOfPeriodRun(box, "tone65 run -m bare test.bin@0 --start 400 --until 3469 --seconds 99");
  EXPECT_EQ(result.at("pc"), 0x3469);
  EXPECT_EQ(result.at("cycles"), 96'241'364);
}

TEST(PeriodSoftware, TheFourVoicePlayerOf1977PlaysItsSong) {
  const char* tape = std::getenv("TONE65_KIM4V");
  if (!tape) GTEST_SKIP() << "TONE65_KIM4V is not set";
  Sandbox box;
  box.write("player.ptp", readFile(tape));
  resultOfPeriodRun(box,
                    "tone65 run player.ptp --start 100 --until 1C22 --seconds 90 --dac-log a.csv");
  const LoggedWrites writes = writesSince(0, box.text("a.csv"));
  EXPECT_EQ(writes.values.size(), 735'280);
  EXPECT_EQ(crc32(writes.values), 0xFF964C8F);
  EXPECT_EQ(writes.lastCycle - writes.firstCycle, 84'600'390);
}

TEST(PeriodSoftware, CodosBootsAndCompilesAndPlaysItsScore) {
  const char* disk = std::getenv("TONE65_CODOS");
  if (!disk) GTEST_SKIP() << "TONE65_CODOS is not set";
  Sandbox box;
  box.write("codos.imd", readFile(disk));
  EXPECT_EQ(resultOfPeriodRun(box, "tone65 disk ls codos.imd").at("files").size(), 74);

  const std::string session =
      "cp codos.imd work.imd && tone65 run -m mtu130 --disk work.imd --seconds 130"
      R"( --type '\rSNOTRAN\rDEMOSCORE.T\rN\rEXO.S\rGET EXO.S\rSPLAY\r')";
  // CODOS beeps through the same DAC, so count from the first entry to SPLAY's sound loop.
  const std::int64_t start = resultOfPeriodRun(box, session + " --until 18").at("cycles");
  resultOfPeriodRun(box, session + " --dac-log a.csv");
  const LoggedWrites writes = writesSince(start, box.text("a.csv"));
  EXPECT_EQ(writes.values.size(), 1'490'013);
  EXPECT_EQ(crc32(writes.values), 0x735B0F96);
  EXPECT_EQ(writes.lastCycle - writes.firstCycle, 76'777'903);
}

}  // namespace
}  // namespace tone65::test
