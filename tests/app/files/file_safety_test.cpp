#include <unistd.h>

#include <map>

#include "tests/harness/expect.hpp"
#include "tests/harness/sandbox.hpp"

namespace tone65::test {
namespace {

// A user's folder. No command below may change a byte of it.
class FileSafety : public testing::Test {
 protected:
  void SetUp() override {
    box_.write("main.s",
               ".org $200\nstart: .include \"part.inc\"\njmp start\n.incbin \"table.bin\"\n");
    box_.write("part.inc", "inc $1700\n");
    box_.write("table.bin", "abc");
    box_.write("check.lua", "test('loads', function() machine('bare'):load('main.s') end)\n");
    box_.write("script.lua", "m:run{cycles = 10}\n");
    const Outcome made = box_.run(
        "set -e; tone65 run main.s --seconds 0.05 --wav old.wav --save-state old.state "
        "--dac-log old.csv --screenshot old.png; tone65 asm main.s -o old.hex;"
        "tone65 convert bach-chorale old.mid; cp old.mid old.musicxml; tone65 disk new old.imd;"
        "tone65 disk new old.dsk; tone65 disk put old.imd table.bin --name TABLE.D;"
        "tone65 disk sound old.wav -o take.imd");
    ASSERT_EQ(made.status, 0) << made.err;
    before_ = contents();
  }

  std::map<std::string, Bytes> contents() const {
    std::map<std::string, Bytes> files;
    for (const std::string& name : box_.files()) files[name] = box_.bytes(name);
    return files;
  }

  // Messages go through a pipe, which a limit on files does not reach.
  Outcome tone65After(const std::string& preparation, const std::string& arguments) const {
    return box_.run("set -o pipefail; (" + preparation + " tone65 " + arguments + ") 2>&1 | cat");
  }

  void expectRefusal(const std::string& preparation, const std::string& arguments,
                     const std::string& cause) const {
    const Outcome outcome = tone65After(preparation, arguments);
    EXPECT_EQ(outcome.status, 1) << arguments;
    EXPECT_TRUE(contains(outcome.out, cause)) << arguments;
    EXPECT_TRUE(contents() == before_) << arguments;
  }

  static constexpr const char* kReplacements[] = {
      "asm main.s -o old.hex",
      "disasm old.hex -o part.inc",
      "run main.s --cycles 9000 --wav old.wav",
      "run main.s --cycles 9000 --dac-log old.csv",
      "run main.s --cycles 9000 --save-state old.state",
      "run main.s --cycles 9000 --screenshot old.png",
      "run main.s --cycles 9000 --dump 0-FF=old.hex",
      "play old.mid --seconds 0.01 -o old.wav",
      "convert old.mid old.musicxml",
      "inspect old.wav -o old.png",
      "test check.lua --junit old.csv",
      "disk put old.imd part.inc --name PART.T",
      "disk put old.dsk part.inc --text",
      "disk rm old.imd TABLE.D",
      "disk get old.imd TABLE.D -o part.inc --force",
      "disk sound old.wav -o take.imd",
      "disk convert take.imd old.wav",
  };

  Sandbox box_;
  std::map<std::string, Bytes> before_;
};

TEST_F(FileSafety, AFullDiskIsReportedAndChangesNothing) {
  for (const char* arguments : kReplacements) {
    expectRefusal("trap '' XFSZ; ulimit -f 0;", arguments, "file too large");
  }
  expectRefusal("", "asm main.s -o /dev/full", "no space left");
}

TEST_F(FileSafety, AnUnwritableFolderIsReportedAndChangesNothing) {
  const std::string asAnyUser = ::geteuid() == 0 ? "setpriv --bounding-set=-dac_override" : "";
  box_.run("chmod a-w .");
  for (const char* arguments : kReplacements) {
    expectRefusal(asAnyUser, arguments, "permission denied");
  }
  box_.run("chmod u+w .");
}

// The limit's signal kills a command in its first write. That may leave a hidden file behind.
TEST_F(FileSafety, AKillLeavesTheOldFiles) {
  for (const char* arguments : kReplacements) {
    EXPECT_GT(tone65After("ulimit -c 0 -f 0;", arguments).status, 128) << arguments;
    box_.run("rm -f .tone65-*.part");
    EXPECT_TRUE(contents() == before_) << arguments;
  }
}

TEST_F(FileSafety, NoOutputReplacesAnInput) {
  for (const char* arguments : {
           "asm main.s -o table.bin",
           "asm main.s -o new.bin -l ./part.inc",
           "disasm old.hex -o old.hex",
           "run main.s --cycles 9 --dump 0-1=table.bin",
           "run main.s --cycles 9 --dac-log part.inc",
           "run --cycles 9 --board cassette,in=old.wav --wav old.wav",
           "run --cycles 9 --board audio12 --input old.wav --board cassette,out=old.wav",
           "run --cycles 9 --board k1013 --disk old.imd --save-state old.imd",
           "run --cycles 9 --load-state old.state --dac-log old.state",
           "run --script script.lua --save-state script.lua",
           "play old.mid -o new.wav --dac-log old.mid",
           "play take.imd -o new.wav --save-state take.imd",
           "convert old.mid old.mid",
           "test check.lua --coverage table.bin",
           "disk new table.bin --boot main.s --force",
           "disk get old.imd TABLE.D -o old.imd",
           "disk convert take.imd take.imd",
       }) {
    expectRefusal("", arguments, "would overwrite an input");
  }
}

TEST_F(FileSafety, AStateWritesNoFileThatTheCommandDoesNotName) {
  box_.run("tone65 run --cycles 9 --board cassette,out=old.wav --save-state old.state");
  const Outcome outcome = box_.run("tone65 run --cycles 9 --load-state old.state");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.err, "add --board cassette,out=old.wav"));
}

}  // namespace
}  // namespace tone65::test
