#include "score/formats/formats.hpp"
#include "studio/orchestra.hpp"
#include "tests/app/play/duet.hpp"
#include "tests/studio/test_host.hpp"

namespace tone65::test {
namespace {

class Arranging : public Duet {
 protected:
  Score converted(const std::string& input, const std::string& output,
                  const std::string& options = "") const {
    const Outcome outcome = sandbox_.run("tone65 convert " + input + " " + output + " " + options);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return readScore(sandbox_.bytes(output), output);
  }
};

TEST_F(Arranging, PartsAreListedForBothCommands) {
  for (const std::string command : {"play", "convert"}) {
    EXPECT_EQ(sandbox_.run("tone65 " + command + " duet.mid --parts").out,
              "Part  Name           Sound  Channel  Notes  Range\n"
              "   1  Flute          Flute        5      4  C5-F5\n"
              "   2  ../Cello: low  Cello        1      1  G3-G3\n");
  }
  outcome_ = sandbox_.run("tone65 play duet.mid --parts --json");
  EXPECT_EQ(figures()["parts"][1]["name"], "../Cello: low");
}

class ArrangingOn : public Duet, public testing::WithParamInterface<const char*> {};
INSTANTIATE_TEST_SUITE_P(Players, ArrangingOn,
                         testing::Values("alf", "apple-dac", "delayed", "dsp", "instrument",
                                         "mountain", "speaker", "table-scan"),
                         [](const auto& each) { return std::to_string(each.index); });

TEST_P(ArrangingOn, EveryPlayerTakesEveryChange) {
  // Measures 2 and 3 last a second each; then D5 and E5, an octave down, with A4 at 432 Hz.
  const Sound sound =
      recordInMono(std::string("duet.mid --mute cello --measures 2-3 --tempo 200 --from "
                               "0.5 --transpose -12 --tuning 432 --player ") +
                   GetParam());
  const double step = GetParam() == std::string("alf") ? 6 : 3;
  for (const auto& [from, key] : {std::pair{0.15, 62}, {0.65, 64}}) {
    EXPECT_NEAR(centsOff(sound, from, from + 0.3, key), 1200 * std::log2(432.0 / 440), step)
        << GetParam();
  }
  EXPECT_LT(strength(sound, 0.1, 1.4, 43 - 0.318), 0.002);
  EXPECT_EQ(result("score_seconds"), 1.5);
}

TEST_F(Arranging, ATemperamentIsHeard) {
  const Sound sound =
      recordInMono("duet.mid --solo 1 --tempo 400 --temperament meantone --player dsp");
  const double third = 400 + centsOff(sound, 1.1, 1.4, 76) - centsOff(sound, 0.1, 0.4, 72);
  EXPECT_NEAR(third, 1200 * std::log2(5.0 / 4), 0.5);
}

TEST_F(Arranging, ConvertChangesMidiAndNotationAlike) {
  converted("duet.mid", "duet.musicxml");
  for (const char* input : {"duet.mid", "duet.musicxml"}) {
    for (const char* output : {"a.mid", "a.musicxml", "a.ms"}) {
      const Score score =
          converted(input, output, "--solo flute --transpose 3 --tempo 50 --measures 3-4");
      ASSERT_EQ(score.notes.size(), 2) << input << output;
      EXPECT_EQ(score.notes[0].pitch, 79);
      EXPECT_EQ(score.notes[1].pitch, 80);
      EXPECT_NEAR(score.seconds(), 8, 1e-3);
    }
  }
  const Note first =
      converted("duet.mid", "a.mid", "--mute 2 --from 5 --tuning 415 --temperament just")
          .notes.at(0);
  EXPECT_NEAR(pitchFrequency(first.pitch + first.detune), 415 * 3.0 / 2, 0.05);
}

TEST_F(Arranging, ConvertKeepsTheCurvesOfAnExcerptOrCountsThem) {
  writeMidi({{{0, {0xFF, 0x58, 4, 4, 2, 24, 8}},
              {0, {0x90, 60, 100}},
              {3000, {0xE0, 0, 0x60}},
              {1000, {0x80, 60, 0}}}});
  const Score score = converted("a.mid", "b.mid", "--measures 2 --title Bent");
  EXPECT_EQ(score.title, "Bent");
  EXPECT_TRUE(
      contains(sandbox_.run("tone65 convert a.mid a.ms").err, "bends and tunings left out (1)"));
  EXPECT_EQ(score.controls.at(0).bend.steps(), (std::vector<Curve::Step>{{0, 0}, {1000, 1}}));
}

TEST_F(Arranging, AnEndlessScoreFillsItsTimeAtAnyTempo) {
  sandbox_.write("loop.not", "1 ACT 1; C4Q; JMP 1\n END");
  record("loop.not --tempo 400 --from 3 --seconds 2");
  EXPECT_NEAR(result("seconds"), 2, 0.01);
}

TEST_F(Arranging, InstrumentsGoByChannelOrByPart) {
  const Score score = readScore(sandbox_.bytes("duet.mid"), "duet.mid");
  const auto names = [&](const std::vector<std::string>& choices) {
    TestHost host;
    const Orchestra orchestra = chooseInstruments(score, choices, host);
    std::string both;
    for (const std::size_t note : {0, 1}) {
      const Instrument* instrument = orchestra.instrumentOf(note);
      both += instrument != nullptr ? lowerCase(instrument->name).front() : '-';
    }
    return both;
  };
  EXPECT_EQ(names({"1=bell"}), "-b");
  EXPECT_EQ(names({"part1=bell"}), "b-");
  EXPECT_EQ(names({"cello=organ", "1=bell", "piano"}), "po");
}

TEST_F(Arranging, MessagesNameTheOptionThatTheyMean) {
  const std::vector<std::tuple<std::string, int, std::string>> cases{
      {"--solo tuba", 2, "--solo tuba: the score has no such part; it has 1 Flute, 2 ../Cello"},
      {"--mute 1,2", 2, "--mute leaves no part"},
      {"--instrument tuba=bell", 2, "--instrument tuba: the score has no such part"},
      {"--from 8", 1, "--from 8: the music lasts only 8.0 seconds"},
      {"--measures 5", 1, "--measures 5: the score's measures end at 4"},
      {"--temperament just:H", 2, "--temperament just:H: the temperaments are equal, just"},
      {"--tempo 0", 2, "--tempo"},
      {"--player dsp --buffer 4", 2, "--buffer is for the delayed player, not dsp"},
      {"--player dsp --sample-rate 20000", 2, "--sample-rate is for the delayed player, not dsp"}};
  for (const auto& [options, status, message] : cases)
    expectRefusal("play duet.mid -o a.wav " + options, status, message);
  expectRefusal("play fm-demo -o a.wav --transpose 1", 2, "--transpose is for scores");
  expectRefusal("convert duet.mid a.ms --tuning 415", 2, "--tuning is for MIDI output");
  expectRefusal("convert duet.mid", 2, "OUT is required");
}

}  // namespace
}  // namespace tone65::test
