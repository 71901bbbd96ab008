#include <array>

#include "support/files.hpp"
#include "support/random.hpp"
#include "tests/app/synth_rig.hpp"
#include "tests/harness/places.hpp"

namespace tone65::test {
namespace {

class SynthCommand : public SynthRig {
 protected:
  const std::string versionOne_ = sourcePath("tests/app/data/piece-version-1.syn");

  std::string refusal(const std::string& piece) {
    sandbox_.write("a.syn", piece);
    const Outcome outcome = sandbox_.run("tone65 synth a.syn -o refused.wav");
    EXPECT_EQ(outcome.status, 1) << piece;
    EXPECT_FALSE(sandbox_.has("refused.wav"));
    return outcome.err;
  }
};

TEST_F(SynthCommand, ReadsVersionOneOfTheLanguage) {
  const Levels expected{10, 10, 23, 20, 0, 0, 30, 30, 30, 120, 124, 128, 5, 12, 19, 12};
  const Levels levels = synthesize(versionOne_);
  ASSERT_EQ(levels.size(), expected.size());
  EXPECT_LT(worstError(levels, [&](int n) { return expected[n]; }), 0.1);
}

TEST_F(SynthCommand, PlaysThePapersTableTwo) {
  const Levels levels = synthesize("mathews-1961");
  ASSERT_EQ(levels.size(), 8750U);
  EXPECT_EQ(result("sound_seconds"), 0.875);
  EXPECT_EQ(result("clipped_samples"), 0);
  EXPECT_NEAR(levelOf(part(levels, 0, 1000)).peak, std::pow(10, 50 / 20.0), 1);
  EXPECT_NEAR(levelOf(part(levels, 3000, 2000)).peak, std::pow(10, 55 / 20.0), 1);
  struct Heard {
    int from, count, key;
  };
  for (auto [from, count, key] : {Heard{0, 1000, 69},
                                  {1000, 2000, 60},
                                  {3000, 2000, 64},
                                  {5000, 750, 64},
                                  {6500, 2250, 62},
                                  {6500, 2250, 67}}) {
    const auto found = partialNear(part(levels, from, count), kRate, hertzOfNote(key), 30);
    EXPECT_NEAR(centsBetween(found.value_or(Partial{1}).hertz, hertzOfNote(key)), 0, 1) << key;
  }

  const Sound played = record("mathews-1961");
  EXPECT_EQ(result("underruns"), 0);
  EXPECT_NEAR(result("seconds"), 0.875, 0.04);
  EXPECT_NEAR(centsOff(played, 0.01, 0.1, 69), 0, 1);
}

TEST_F(SynthCommand, TellsStepTenFromStepOne) {
  const auto out = notes({"G1(G2(900, hz(pitch(3.1)), sine))", "G1(G2(900, hz(pitch(3.10)), sine))",
                          "G1(G2(900, hz(pitch(3.4, 8)), sine))"},
                         1000);
  EXPECT_NEAR(pitchOf(out[0], kRate).value_or(0), 277.18, 0.02);
  EXPECT_NEAR(pitchOf(out[1], kRate).value_or(0), 466.16, 0.02);
  EXPECT_NEAR(pitchOf(out[2], kRate).value_or(0), 369.99, 0.02);
}

// Enough notes for several decks, each with a delay line that another has used before it.
TEST_F(SynthCommand, StartsAndEndsRandomNotesOnTheirSamples) {
  Random random{3};
  std::string piece = "RATE 10000\n", score = "SCORE\nTME 1\n";
  std::vector<double> expected;
  for (int instrument = 1; instrument <= 6; ++instrument) {
    const std::string number = std::to_string(instrument);
    piece += "INSTRUMENT " + number + "\nG1(DELAY(P3, 3))\nEND\n";
    for (std::size_t time = 0; time < 10000;) {
      const std::size_t rest = random.below(40), length = 1 + random.below(360);
      const int level = static_cast<int>(random.below(201)) - 100;
      score += "RST " + number + " " + std::to_string(rest) + "\n- " + std::to_string(length) +
               " " + std::to_string(level) + "\n";
      expected.resize(std::max(expected.size(), time + rest + length));
      for (std::size_t at = 3; at < length; ++at) expected[time + rest + at] += level;
      time += rest + length;
    }
  }
  const Levels levels = synthesizeText(piece + score);
  ASSERT_EQ(levels.size(), expected.size());
  EXPECT_LT(worstError(levels, [&](int n) { return expected[n]; }), 0.3);
}

TEST_F(SynthCommand, ClipsOnlyTheFinalSumAndSaysSo) {
  const std::string piece =
      "RATE 1000\nINSTRUMENT 1\nG1(P3)\nEND\nINSTRUMENT 2\nG1(COPY(1500) + 1500)\nEND\nSCORE\nTME "
      "1\n"
      "1 3 -1500\nCHD 1 1 2000\nCHD 1 2 2000\nCHD 1 3 -1500\nCHD 1 3 -1000\nMES\n2 1\n"
      "RST 1 1\n1 1 2000\nCHD 1 1 2000\n";
  const Levels expected{0, -2000, -2048, 2047, 2047};
  EXPECT_LT(worstError(synthesizeText(piece), [&](int n) { return expected.at(n); }), 0.6);
  EXPECT_EQ(result("clipped_samples"), 2);
  EXPECT_EQ(result("overloads"), 1);
  EXPECT_TRUE(contains(outcome_.err, "clipped"));
  synthesizeText(piece, "--gain -6");
  EXPECT_EQ(result("clipped_samples") + result("overloads"), 0);
}

TEST_F(SynthCommand, GoesOnToASecondVolume) {
  const Levels levels = synthesizeText("INSTRUMENT 1\nG1(P3)\nEND\nSCORE\nRST 1 16.7\n1 0.2 100\n");
  ASSERT_EQ(levels.size(), 422500U);
  EXPECT_TRUE(sandbox_.has("out-2.imd"));
  EXPECT_LT(worstError(levels, [](int n) { return n < 417500 ? 0 : 100; }), 0.1);
}

TEST_F(SynthCommand, EmitsSourceThatAssembles) {
  const Outcome outcome =
      sandbox_.run("tone65 synth fm-demo --emit-asm o.s && tone65 asm o.s -o o.hex");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_TRUE(contains(sandbox_.text("o.s"), "        PM 2, u"));
}

TEST_F(SynthCommand, ListsAndRunsEveryBundledPiece) {
  const std::string listed = sandbox_.run("tone65 list pieces").out;
  for (const std::string name : {"mathews-1961", "fm-demo", "pierce-scale", "plucked-room"}) {
    EXPECT_TRUE(contains(listed, name));
    EXPECT_GT(levelOf(synthesize(name + " --seconds 0.1")).peak, 200) << name;
  }
  const Levels pierce = synthesize("pierce-scale --seconds 0.3");
  auto partial = [&](int quarters) {
    return amplitudeAt(part(pierce, 500, 4000), 15000, 184.997 * std::exp2(quarters / 4.0));
  };
  for (int quarters = 1; quarters < 16; ++quarters) {
    EXPECT_NEAR(decibels(partial(quarters) / partial(0)), -9.0 * quarters / 4, 0.5) << quarters;
  }
}

TEST_F(SynthCommand, PlaysAMidiChordOfTenVoices) {
  const std::vector<int> keys{48, 53, 58, 63, 68, 73, 78, 83, 88, 93};
  std::vector<MidiTrack> tracks;
  for (int key : keys) {
    tracks.push_back(melody({key}, 500));
    tracks.back().insert(tracks.back().begin(), {0, {0xC0, 73}});
  }
  writeMidi(tracks);
  const Sound sound = record("a.mid --player delayed --sample-rate 6000 --seconds 0.5");
  EXPECT_EQ(result("most_voices"), 10);
  EXPECT_EQ(result("clipped_samples"), 0);
  for (int key : keys) EXPECT_NEAR(centsOff(sound, 0.05, 0.5, key), 0, 8) << key;
}

TEST_F(SynthCommand, TheOrchestraTakesEveryProgramAndDrumAtAnyPitch) {
  MidiTrack track;
  for (int program = 0; program < 128; ++program) {
    track.push_back({100, {0xC0, lowByte(program)}});
    for (int key : {0, 21, 60, 108, 127}) {
      track.push_back({0, {0x90, lowByte(key), 100}});
      track.push_back({key == 60 ? 3000U : 1U, {0x90, lowByte(key), 0}});
    }
    if (program < 27 || program > 87) continue;
    track.push_back({0, {0x99, lowByte(program), 100}});
    track.push_back({1, {0x99, lowByte(program), 0}});
  }
  writeMidi({track});
  outcome_ = sandbox_.run("tone65 synth a.mid --stereo --emit-asm o.s --json");
  EXPECT_EQ(outcome_.err, "a.mid: note: 256 notes moved by octaves into C0-D#8\n");
  EXPECT_EQ(result("notes"), 128 * 5 + 61);
}

TEST_F(SynthCommand, TheOrchestrasHarmonicInstrumentsSoundTheirPitch) {
  std::string piece = "RATE 10000\nINCLUDE orchestra\nEFFECT room\nG1(0)\nEND\nSCORE\n";
  const std::vector<std::string> pitched{"brass",    "string", "slide", "guitar", "pizzicato",
                                         "clarinet", "piano",  "organ", "flute",  "wood"};
  for (const std::string& name : pitched) piece += name + " 0.3 54 0 3.9 3.9\nRST - 0.1\nMES\n";
  const Levels levels = synthesizeText(piece);
  for (std::size_t index = 0; index < pitched.size(); ++index) {
    const Samples note = pitched[index] == "wood" ? part(levels, 4000 * index, 260)
                                                  : part(levels, 4000 * index + 1200, 1800);
    const Partial found = partialNear(note, kRate, 440).value_or(Partial{1});
    EXPECT_NEAR(centsBetween(found.hertz, 440), 0, 10) << pitched[index];
    EXPECT_NEAR(decibels(levelOf(part(levels, 4000 * index, 3000)).peak), 54, 5) << pitched[index];
  }
}

TEST_F(SynthCommand, NamesTheLineOfEachFault) {
  const std::string plain = "INSTRUMENT 1\nG1(G2(P3, hz(pitch(P4)), F1))\nEND\nSCORE\nGEN 2 1 1\n";
  const std::string cards = "MAC G2, 1U1, F1, (1U2,O), X, 3\nMAC G1, 1U2\n";
  const std::vector<std::array<std::string, 3>> faults{
      {"VERSION 2\n", "1:1", "version 2"},
      {"RATE = 8000\n", "1:1", "take no '='"},
      {cards, "1:5", "input M of G2 is not connected, constant or set by the score"},
      {cards + "MAC S1, I1, ((1U1,M,P3)(1U1,I,P4))\n", "3:31", "input I of G2 is given twice"},
      {cards + "MAC S1, I1, ((1U3,M,P3))\n", "3:15", "no unit 1U3"},
      {"MAC G3, 1U1, (1U1,A1), X, 3\n", "1:15", "must come after"},
      {"MAC RAND, 1U1, 5, 5, 1U2, O\n", "1:5", "does not end with a G1"},
      {"INSTRUMENT 1\nG1(G2(1, 1, sime))\nEND\n", "2:13", "did you mean 'sine'"},
      {"INSTRUMENT 1\nG2(1, 1, sine)\nEND\n", "2:1", "goes nowhere"},
      {"INSTRUMENT 1\ne = LINES(1)\nG1(G2(e, e, sine))\nEND\n", "2:5", "two kinds"},
      {"INSTRUMENT 1\nG1(COMB(1, 0.5, NOISE(1)))\nEND\n", "2:17", "cannot be a signal"},
      {"a = a + 1\nINSTRUMENT 1\nG1(a)\nEND\n", "1:", "use itself"},
      {"INSTRUMENT 1\nG1(1)\nASM\n  lda nowhere\nEND\nEND\nSCORE\n1 1\n", "4:7", "nowhere"},
      {"INSTRUMENT 1\nG1(DELAY(1, 20000) + DELAY(1, 20000))\nEND\nSCORE\n1 1\n", "5:", "57K"},
      {"INCLUDE \"a.syn\"\n", "1:9", "16 deep"},
      {plain + "1 1 100\n", "6:", "P4 is needed"},
      {plain + "1 1 100 3.12\n", "6:", "step 12"},
      {plain + "1 1 3000 3.0\n", "6:", "input M of G2 comes to 3000"},
      {plain + "2 1\n", "6:", "no instrument 2"},
      {plain + "1 1x\n", "6:3", "not a number"},
      {plain + "SLR 1 1\n", "6:", "SLR continues a note"},
      {plain + "GEN 3 2 1 0 0 511\n", "6:", "cannot reach"},
      {plain + "TER\n1 1\n", "7:", "after TER"}};
  for (const auto& [piece, place, cause] : faults) {
    const std::string message = refusal(piece);
    EXPECT_TRUE(message.starts_with("a.syn:" + place)) << message;
    EXPECT_TRUE(contains(message, cause));
  }
}

TEST_F(SynthCommand, SurvivesRandomDamageToAPiece) {
  const Bytes whole = readFile(versionOne_);
  Random random{7};
  for (int trial = 0; trial < 25; ++trial) {
    Bytes damaged = whole;
    for (int hit = 0; hit < 3; ++hit) {
      damaged[random.below(whole.size())] = "(),=-9\n \"$X*"[random.below(12)];
    }
    sandbox_.write("a.syn", damaged);
    const Outcome outcome = sandbox_.run("tone65 synth a.syn --emit-asm o.s");
    EXPECT_TRUE(outcome.status == 0 || (outcome.status == 1 && contains(outcome.err, "a.syn:")))
        << outcome.err;
  }
}

TEST_F(SynthCommand, KeepsItsInputs) {
  sandbox_.write("a.syn", "INCLUDE \"b.syn\"\nSCORE\n1 0.01\n");
  sandbox_.write("b.syn", "INSTRUMENT 1\nG1(1)\nEND\n");
  EXPECT_NE(sandbox_.run("tone65 synth a.syn --emit-asm b.syn").status, 0);
  EXPECT_EQ(sandbox_.run("tone65 synth a.syn -o a.mp3").status, 2);
  EXPECT_EQ(synthesize("a.syn").size(), 250U);
}

}  // namespace
}  // namespace tone65::test
