#include "tests/harness/expect.hpp"
#include "tests/harness/places.hpp"
#include "tests/harness/sandbox.hpp"

// The states in states/ are as a release saved them, and are never made again. In version 1, each
// machine has all its boards and a disk, and was stopped at cycle 9000.
namespace tone65::test {
namespace {

Outcome resumeKept(const Sandbox& box, const std::string& name, const std::string& options) {
  return box.run("gzip -dc '" + sourcePath("tests/app/states/" + name) +
                 ".state.gz' >kept.state && tone65 run --load-state kept.state --json " + options);
}

Outcome compareWithUnbrokenRun(const Sandbox& box, const std::string& image) {
  return box.run(
      "tone65 disk new whole.imd --format unformatted; tone65 run sound-formatter "
      "--disk whole.imd; cmp whole.imd " +
      image);
}

// From X = 0 they run `inx / stx DAC / jmp`, which takes 9 cycles and is followed by a word.
TEST(KeptStates, Version1GoesOnCounting) {
  for (const std::string machine : {"bare", "kim1", "mtu130", "apple2"}) {
    Sandbox box;
    Outcome run = resumeKept(box, "version-1-" + machine, "--cycles 900 --dump 307-30C=word");
    EXPECT_EQ(run.status, 0) << machine << run.err;
    EXPECT_TRUE(contains(run.out, R"("cycles":9900,)"));
    EXPECT_TRUE(contains(run.out, "\"x\":" + std::to_string(9900 / 9 % 256) + ","));
    EXPECT_EQ(box.text("word"), "tone65");
  }
}

// The 7720 is playing dsp-fm at 32 kHz, which is 125 cycles a sample.
TEST(KeptStates, Version1Of7720GoesOnPlaying) {
  Sandbox box;
  Outcome run = resumeKept(box, "version-1-7720", "--cycles 12500 --dac-log log.csv");
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(box.run("tail -n +2 log.csv | cut -d, -f3 | sort -u | wc -l").out, "100\n");
}

// Each was saved after a second: a song in seven parts, with one input of each kind waiting, and a
// sound on four volumes. The sums are those of release 0.1.0's unbroken performances.
TEST(KeptStates, Version2GoesOnSupplyingTheSongOrTheDisks) {
  for (const auto& [name, sum] :
       {std::pair{"song", "309789611 2589878"}, {"disks", "3031801679 8245000"}}) {
    Sandbox box;
    Outcome run =
        resumeKept(box, std::string("version-2-") + name, "--seconds 59 --dac-log log.csv");
    EXPECT_EQ(run.status, 0) << name << run.err;
    EXPECT_TRUE(
        contains(box.run("awk -F, 'NR > 1 && $1 >= 4e7 && $1 < 6e7' log.csv | cksum").out, sum));
  }
}

// The formatter was stopped after three seconds, with a tone at the ADC. The files are long gone.
TEST(KeptStates, Version3NamesItsFilesAndGoesOnWriting) {
  Sandbox box;
  Outcome run = resumeKept(box, "version-3-formatter", "--seconds 30");
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_TRUE(contains(run.err, "/blank.imd: warning: the image of drive 0 has gone"));
  EXPECT_TRUE(contains(run.err, "/tone.wav: warning: the ADC's input has gone"));
  EXPECT_EQ(compareWithUnbrokenRun(box, "blank-rescued.imd").status, 0);
}

// The same run. A version 1 state does not say where its disks came from.
TEST(KeptStates, Version1SaysWhereChangesToItsDiskWillGo) {
  Sandbox box;
  Outcome run = resumeKept(box, "version-1-formatter", "--seconds 30");
  EXPECT_TRUE(contains(run.err, "kept.state: warning: the image of drive 0 is not known"));
  EXPECT_TRUE(contains(run.err, "kept-rescued.imd"));
  EXPECT_EQ(compareWithUnbrokenRun(box, "kept-rescued.imd").status, 0);
}

}  // namespace
}  // namespace tone65::test
