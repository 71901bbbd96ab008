#include "tests/app/files/folder.hpp"

namespace tone65::test {
namespace {

// The formatter takes 26 seconds over a disk.
class EightInchWrites : public Folder {
 protected:
  void SetUp() override {
    must(
        "tone65 disk new blank.imd --format unformatted; cp blank.imd b.imd; cp blank.imd "
        "whole.imd;"
        "tone65 run sound-formatter --disk whole.imd; ! cmp -s blank.imd whole.imd");
  }

  static constexpr const char* kFormat = "tone65 run sound-formatter --disk b.imd ";
};

TEST_F(EightInchWrites, OutlastAFailedRun) {
  box_.write("fail.lua", "m:run_until('finished', {limit = 1e8}) error('oops')\n");
  for (const std::string& failure :
       {kFormat + std::string("--script fail.lua --until 0"),
        std::string(
            "printf 'until finished\\nslip\\n' | tone65 debug sound-formatter --disk b.imd")}) {
    EXPECT_EQ(box_.run("cp blank.imd b.imd; " + failure).status, 1) << failure;
    EXPECT_EQ(box_.bytes("b.imd"), box_.bytes("whole.imd")) << failure;
  }
  const Outcome full = box_.run(std::string("cp blank.imd b.imd; trap '' XFSZ; ulimit -f 1800;") +
                                kFormat + "--wav o.wav");
  EXPECT_TRUE(contains(full.err, "o.wav: error"));
  EXPECT_GT(box_.bytes("b.imd").size(), box_.bytes("whole.imd").size() / 2);
  EXPECT_FALSE(box_.has("o.wav"));
}

TEST_F(EightInchWrites, OutlastAKillASecondLaterOrWhileTheMachineStands) {
  const std::string kill = "os.execute('kill -9 $PPID')";
  for (const std::string& script :
       {"m:run_until('finished', {limit = 1e8}) " + kill,
        "local done; m:on('finished', function() done = done or m.seconds end)\n"
        "m:run_until(function() if done and m.seconds > done + 1 then " +
            kill + " end end, {limit = 1e8})"}) {
    box_.write("kill.lua", script);
    const Outcome outcome =
        box_.run(std::string("cp blank.imd b.imd;") + kFormat + "--script kill.lua --until 0");
    EXPECT_EQ(outcome.status, 137) << outcome.err;
    EXPECT_EQ(box_.bytes("b.imd"), box_.bytes("whole.imd")) << script;
  }
}

TEST_F(EightInchWrites, GoOnAfterAState) {
  must(kFormat + std::string("--seconds 9 --save-state s.st || true; ! cmp -s b.imd whole.imd"));
  EXPECT_FALSE(contains(must("tone65 run --load-state s.st --seconds 20").err, "warning"));
  EXPECT_EQ(box_.bytes("b.imd"), box_.bytes("whole.imd"));
}

TEST_F(EightInchWrites, AreRescuedIfTheImageIsChangedMeanwhile) {
  box_.write("meddle.lua",
             "m:run{seconds = 3} os.execute('cp other.imd b.imd') m:run{seconds = 30}");
  const Outcome outcome =
      box_.run(std::string("tone65 disk new other.imd;") + kFormat + "--script meddle.lua");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(contains(outcome.err, "b.imd: error: another program has changed or removed"));
  EXPECT_TRUE(contains(outcome.err, "b-rescued.imd"));
  must("cmp b.imd other.imd; cmp b-rescued.imd whole.imd");
}

TEST_F(EightInchWrites, AreRescuedIfARawImageCannotHoldThem) {
  const Outcome outcome = box_.run(
      "tone65 disk new c.img; cp c.img old.img; tone65 run sound-formatter --disk c.img --seconds "
      "9");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(contains(outcome.err, "a raw image cannot hold this disk"));
  EXPECT_TRUE(contains(must("cmp c.img old.img; tone65 disk info c-rescued.imd").out, "1024"));
}

// NCC has composed a canon, and S saves it.
class ResumedNcc : public Folder {
 protected:
  void SetUp() override {
    must(
        "tone65 disk new n.dsk; cp n.dsk empty.dsk;"
        R"(tone65 run ncc --disk n.dsk --type '\r' --seconds 15 --save-state n.st)");
  }

  Outcome saveAs(const std::string& name, const std::string& options = "--load-state n.st") const {
    return must("tone65 run " + options + " --type 'S" + name + "\\r' --seconds 15");
  }

  std::string filesOn(const std::string& image) const {
    return must("tone65 disk ls " + image).out;
  }
};

TEST_F(ResumedNcc, SavesToItsImage) {
  EXPECT_FALSE(contains(saveAs("MINE").err, "warning"));
  EXPECT_TRUE(contains(filesOn("n.dsk"), "MINE"));
}

TEST_F(ResumedNcc, SavesToItsOwnDiskInTheDataFolder) {
  must(R"(tone65 run ncc --type '\r' --seconds 15 --save-state own.st)");
  saveAs("MINE", "--load-state own.st");
  EXPECT_TRUE(contains(filesOn("../tone65/ncc.dsk"), "MINE"));
}

TEST_F(ResumedNcc, FindsAnImageThatMovedWithItOrStayedBehind) {
  must("mkdir copy states; cp n.st n.dsk copy; cp n.st states");
  saveAs("COPIED", "--load-state copy/n.st");
  EXPECT_TRUE(contains(filesOn("copy/n.dsk"), "COPIED"));
  EXPECT_EQ(box_.bytes("n.dsk"), box_.bytes("empty.dsk"));
  saveAs("BEHIND", "--load-state states/n.st");
  EXPECT_TRUE(contains(filesOn("n.dsk"), "BEHIND"));
}

TEST_F(ResumedNcc, SaysFirstThatItsImageHasChangedAndKeepsBoth) {
  saveAs("FIRST");
  const Bytes first = box_.bytes("n.dsk");
  const std::string said = saveAs("SECOND", "--load-state n.st --save-state later.st").err;
  EXPECT_TRUE(contains(said.substr(0, said.find('\n')), "has changed since the state was saved"));
  EXPECT_TRUE(contains(said.substr(0, said.find('\n')), "n-rescued.dsk"));
  saveAs("THIRD");
  EXPECT_FALSE(contains(saveAs("LATER", "--load-state later.st").err, "warning"));
  EXPECT_EQ(box_.bytes("n.dsk"), first);
  EXPECT_TRUE(contains(filesOn("n-rescued.dsk"), "SECOND"));
  EXPECT_TRUE(contains(filesOn("n-rescued.dsk"), "LATER"));
  EXPECT_TRUE(contains(filesOn("n-rescued2.dsk"), "THIRD"));
}

TEST_F(ResumedNcc, SaysThatItsImageHasGoneAndWritesOnlyIfThereAreChanges) {
  EXPECT_TRUE(contains(must("mv n.dsk moved.dsk; tone65 run --load-state n.st --seconds 1").err,
                       "has gone since the state was saved"));
  EXPECT_FALSE(box_.has("n-rescued.dsk"));
  saveAs("MINE");
  EXPECT_TRUE(contains(filesOn("n-rescued.dsk"), "MINE"));
  EXPECT_FALSE(contains(saveAs("NAMED", "--load-state n.st --disk moved.dsk").err, "warning"));
  EXPECT_TRUE(contains(filesOn("moved.dsk"), "NAMED"));
}

TEST_F(ResumedNcc, SavesFromAScript) {
  box_.write("t.lua", R"(test('t', function()
    local m = machine{state = 'n.st'}; m:type('SMINE\r'); m:run{seconds = 15} end))");
  must("tone65 test t.lua");
  EXPECT_TRUE(contains(filesOn("n.dsk"), "MINE"));
}

// A sector takes 11 ms to write, so some of these stops fall inside one.
TEST_F(ResumedNcc, MayBeStoppedAtAnyMomentOfItsSaving) {
  must(
      R"(cp n.dsk ../n.dsk; cp n.st ../n.st; tone65 run --load-state ../n.st --type 'SMINE\r' --seconds 9
          tone65 run --load-state n.st --type 'SMINE\r' --seconds .1 --save-state n.st
          for i in $(seq 80); do tone65 run --load-state n.st --seconds .037 --save-state n.st; done 2>log
          tone65 run --load-state n.st --seconds 6; cmp n.dsk ../n.dsk; ! grep warning log)");
}

class Resuming : public Folder {
 protected:
  // The DAC's writes are those of one unbroken run.
  void expectExact(const std::string& start, int first, int second,
                   const std::string& again = "") const {
    must(
        fmt::format("tone65 {0} --seconds {3} --dac-log whole.csv;"
                    "tone65 {0} --seconds {1} --dac-log a.csv --save-state s.st;"
                    "tone65 run --load-state s.st --seconds {2} --dac-log b.csv {4};"
                    "tail -n +2 b.csv >>a.csv; test $(wc -l <b.csv) -gt 999;"
                    "cmp <(head -n -2 whole.csv) <(head -n $(($(wc -l <whole.csv) - 2)) a.csv)",
                    start, first, second, first + second, again));
  }
};

TEST_F(Resuming, AnInputGoesOnWhereItWas) {
  writeTones("steps.wav", {220, 440, 880});
  for (const std::string again : {"--input steps.wav", "", "--input <(cat steps.wav)"}) {
    expectExact("run thru.s --board adc8 --input steps.wav", 2, 1, again);
  }
  box_.write("late.s",
             "start: dex\n bne start\n dey\n bne start\n" + box_.text("thru.s").substr(6));
  expectExact("run late.s --board adc8,cue --input steps.wav", 2, 1);
  expectExact("run dsp-fir --input steps.wav", 1, 1);
}

TEST_F(Resuming, AnInputThatIsNotTheSameIsPointedOut) {
  writeTones("in.wav", {220, 440});
  must("tone65 run thru.s --board adc8 --input in.wav --seconds 1 --save-state s.st");
  writeTones("in.wav", {220, 880});
  const std::string resume = "tone65 run --load-state s.st --cycles 9";
  EXPECT_TRUE(contains(must(resume).err, "the ADC's input has changed"));
  EXPECT_TRUE(contains(must(resume + " --input in.wav").err, "this is not the sound"));
  EXPECT_TRUE(contains(must("rm in.wav;" + resume).err, "the ADC's input has gone"));
}

TEST_F(Resuming, ASongInPartsGoesOnInAScriptToo) {
  const std::string start = "play bach-chorale --board ram,fitted=no";
  expectExact(start, 2, 28);
  box_.write("t.lua", R"(test('t', function()
    local m = machine{state = 's.st'}; m:run{seconds = 28}; m:save_state('by-script.st') end))");
  must(
      "tone65 test t.lua; tone65 run --load-state s.st --seconds 28 --save-state by-run.st;"
      "cmp by-script.st by-run.st");
}

TEST_F(Resuming, ATakeChangesDisks) {
  writeTones("45s.wav", {220}, 45);
  must("tone65 disk sound 45s.wav -o take.imd");
  expectExact("play take.imd", 5, 38);
}

// 41 two-sided volumes are more than a state holds. Silence makes their files small.
TEST_F(Resuming, ATakeTooLongForAStateIsLinkedToItsVolumes) {
  writeTones("long.wav", {0}, 1580);
  must(
      "tone65 disk sound long.wav --sides 2 -o take.imd; test -e take-41.imd;"
      "tone65 play take.imd --seconds 1 -o /dev/null --save-state s.st");
  const std::string resume = "tone65 run --load-state s.st --seconds 85";
  EXPECT_FALSE(contains(must(resume).err, "warning"));
  const Outcome changed = box_.run("cp take-4.imd take-3.imd;" + resume);
  EXPECT_EQ(changed.status, 1);
  EXPECT_TRUE(contains(changed.err, "take-3.imd: warning: this volume of the sound has changed"));
}

TEST_F(Resuming, ACassetteKeepsWhatWasRecordedBefore) {
  must(
      "tape='--board cassette,out=t.wav'; tone65 run --poke 200=C0FFEE65 --poke 17F5=0002040201 "
      "--start 1800 --seconds 3 $tape --save-state s.st; tone65 run --load-state s.st --seconds 6 "
      "$tape;"
      "tone65 run --poke 17F9=01 --start 1873 --until 1C4F --seconds 9 --board cassette,in=t.wav "
      "--dump 200-203=o.bin; test $(stat -c %s t.wav) -gt $((6 * 88200))");
  EXPECT_EQ(box_.bytes("o.bin"), (Bytes{0xC0, 0xFF, 0xEE, 0x65}));

  const std::string tapes =
      must(
          "tone65 run --cycles 9 --board cassette,in=t.wav --save-state in.st;"
          "tone65 run --load-state s.st --seconds 1 --board cassette,out=t.wav;"
          "tone65 run --load-state in.st --cycles 9")
          .err;
  EXPECT_TRUE(contains(tapes, "so it will hold only what is recorded from now on"));
  EXPECT_TRUE(contains(tapes, "this is not the tape that was playing"));
}

}  // namespace
}  // namespace tone65::test
