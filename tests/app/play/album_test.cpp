#include "tests/app/play/duet.hpp"

namespace tone65::test {
namespace {

class Album : public Duet {
 protected:
  std::string listing(const std::string& folder) const {
    return sandbox_.run("find " + folder + " -type f | LC_ALL=C sort | xargs").out;
  }
};

TEST_F(Album, OneBadFileDoesNotStopTheRest) {
  for (const char* name : {"in/a.mid", "in/A.KAR", "in/more/c.mid", "in/.hidden/d.mid"})
    sandbox_.write(name, sandbox_.bytes("duet.mid"));
  sandbox_.write("in/bad.mid", "MThd");
  sandbox_.write("in/notes.txt", "a list");
  outcome_ = sandbox_.run(
      "tone65 play in bach-chorale duet.mid duet.mid -o out/ --seconds 0.5 --format flac --json");
  EXPECT_EQ(outcome_.status, 1);
  EXPECT_EQ(listing("out"),
            "out/A-kar.flac out/a-mid.flac out/bach-chorale.flac out/duet-2.flac out/duet.flac "
            "out/more/c.flac\n");
  EXPECT_TRUE(contains(outcome_.err, "in/bad.mid: error: the MIDI file is truncated"));
  EXPECT_TRUE(contains(outcome_.err, "not named as scores: 1"));
  EXPECT_EQ(figures()["recorded"], 6);
  EXPECT_EQ(figures()["failed"], 1);
  EXPECT_EQ(figures()["scores"][1]["result"]["notes"], 5);
  EXPECT_EQ(figures()["scores"][2]["status"], 1);
}

TEST_F(Album, EachFileIsWhatItsOwnCommandGives) {
  const std::string options = " --seconds 1 --transpose 2 --normalize --fade 0.5";
  record("duet.mid" + options);
  outcome_ = sandbox_.run("tone65 play duet.mid minuet-in-g -o all --jobs 2" + options);
  EXPECT_EQ(outcome_.status, 0);
  EXPECT_TRUE(contains(outcome_.err, "Recorded 2 of 2 scores in all"));
  EXPECT_TRUE(sandbox_.bytes("all/duet.wav") == sandbox_.bytes("out.wav"));
}

TEST_F(Album, StemsGetAFolderForEachScore) {
  EXPECT_EQ(sandbox_.run("tone65 play duet.mid -o out/ --seconds 0.2 --stems").status, 0);
  EXPECT_EQ(listing("out"),
            "out/duet/duet-1-Flute.wav out/duet/duet-2-Cello-low.wav out/duet/duet.wav\n");
}

TEST_F(Album, ASignalLeavesNoHalfMadeFile) {
  sandbox_.write("loop.not", "1 ACT 1; C4W; JMP 1\n END");
  outcome_ = sandbox_.run(
      "tone65 play duet.mid loop.not -o out/ --seconds 30000 --rate 8000 --jobs 1 & "
      "for i in $(seq 3000); do [ -e out/duet.wav ] && [ $(ls -A out | wc -l) = 2 ] && break; "
      "sleep 0.01; done; "
      "kill $!; wait $!");
  EXPECT_EQ(outcome_.status, 130);
  EXPECT_EQ(listing("out"), "out/duet.wav\n");
}

}  // namespace
}  // namespace tone65::test
