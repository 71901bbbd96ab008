#include "tests/harness/expect.hpp"
#include "tests/harness/sandbox.hpp"

namespace tone65::test {
namespace {

constexpr const char* kTune = " ACT 1; TPO 100\n 1C4Q\n END\n";

TEST(TextSafety, MusicXmlHoldsOnlyWhatXmlAllows) {
  Sandbox box;
  box.write("a.not", kTune);
  const Outcome outcome =
      box.run(R"(tone65 convert a.not a.xml --title $'é\xE9|\xEF\xBF\xBF|\xC2\x9B|\e<')");
  EXPECT_TRUE(contains(outcome.err, "not UTF-8 replaced (4)"));
  EXPECT_TRUE(contains(box.text("a.xml"), "<work-title>é\uFFFD|\uFFFD|\uFFFD| &lt;</work-title>"));
}

TEST(TextSafety, ASpreadsheetsErrorIsNoComment) {
  Sandbox box;
  for (const std::string cell : {"#REF!", "#N/A", "#DIV/0!", "####"}) {
    box.write("a.csv", "cycle,channel,value\n" + cell + ",0,1\n10,0,255\n20,0,0\n");
    EXPECT_TRUE(contains(box.run("tone65 inspect a.csv").err, "a.csv:2:1: error: the cycle"));
  }
  box.write("a.csv", "#A,B\ncycle,channel,value\n# a, b, c\n#5,0,1\n#####\n10,0,255\n20,0,0\n");
  EXPECT_TRUE(contains(box.run("tone65 inspect a.csv").out, "2 to channel 0"));
}

TEST(TextSafety, DotsCountOnlyInKeys) {
  Sandbox box;
  std::string dots, key;
  for (int dot = 0; dot < 100; ++dot) dots += ". ";
  for (int dot = 0; dot < 100; ++dot) key += "'#,'.";
  box.write("a.not", kTune);
  const std::string instrument =
      "version\u00A0= 1 # it's " + dots + "\nname = \"\"\"\\\"" + dots +
      "\"\"\"\"\nwaves = 1\nattack = {from = 0, to = 0, seconds = 0.1}\n[[harmonic]]\nnumber = 1\n"
      "points = [[0, 200]]\n";
  const std::string play = "tone65 play a.not --instrument a.toml -o a.wav";
  box.write("a.toml", instrument);
  const Outcome outcome = box.run(play);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  box.write("a.toml", instrument + key + "a = 1\n");
  EXPECT_TRUE(contains(box.run(play).err, "64 parts"));
}

TEST(TextSafety, ANoBreakSpaceIsASpace) {
  Sandbox box;
  box.write("a.syn",
            "RATE\u00A010000\nINSTRUMENT 1\n\u00A0G1(G2(0.1,\u00A0hz(440), F1))\nEND\u00A0\n"
            "SCORE\u00A0\nGEN\u00A0harmonics 1 1\nBPM 600\n1\u00A01\nTER\n");
  box.write("a.s", "nop\n");
  box.write("a.cfg", "MEMORY\u00A0{m:\u00A0start=0\u00A0size=9;} SEGMENTS {CODE: load=m;}\n");
  box.write("a.lbl", "al\u00A00200\u00A0.entry\n");
  const Outcome outcome = box.run(
      "tone65 synth a.syn -o a.wav && tone65 asm a.s -C a.cfg -o a.bin && "
      "tone65 disasm a.bin@200 --labels a.lbl");
  EXPECT_TRUE(contains(outcome.out, "entry:")) << outcome.err;
}

}  // namespace
}  // namespace tone65::test
