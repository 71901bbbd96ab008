#include "score/arranging/editing.hpp"

#include <rapidcheck.h>

#include <cmath>

#include "score/drums.hpp"
#include "score/inflection.hpp"
#include "score/notation/perform.hpp"
#include "score/notation/transcribe.hpp"
#include "score/parts.hpp"
#include "score/shortfall.hpp"
#include "tests/harness/expect.hpp"
#include "tests/score/scores.hpp"

namespace tone65::test {
namespace {

// Cents above C, as the tuning literature tabulates them.
TEST(Temperaments, MatchThePublishedTables) {
  const std::vector<std::pair<const char*, std::array<double, 12>>> tables{
      {"equal", {0, 100, 200, 300, 400, 500, 600, 700, 800, 900, 1000, 1100}},
      {"just", {0, 112, 204, 316, 386, 498, 590, 702, 814, 884, 1018, 1088}},
      {"pythagorean", {0, 114, 204, 294, 408, 498, 612, 702, 816, 906, 996, 1110}},
      {"meantone", {0, 76, 193, 310, 386, 503, 579, 697, 773, 890, 1007, 1083}},
      {"werckmeister", {0, 90, 192, 294, 390, 498, 588, 696, 792, 888, 996, 1092}},
      {"kirnberger", {0, 90, 193, 294, 386, 498, 590, 697, 792, 890, 996, 1088}},
      {"vallotti", {0, 94, 196, 298, 392, 502, 592, 698, 796, 894, 1000, 1090}},
      {"young", {0, 90, 196, 294, 392, 498, 588, 698, 792, 894, 996, 1090}}};
  ASSERT_EQ(tables.size(), temperamentNames().size());
  for (const auto& [name, cents] : tables) {
    for (const int tonic : {0, 2}) {
      const Temperament steps = temperamentNamed(name, tonic).value_or(Temperament{1});
      EXPECT_EQ(steps[9], 0);
      for (int key = 0; key < 12; ++key) {
        EXPECT_NEAR(100 * (key + steps.at((tonic + key) % 12) - steps.at(tonic)), cents.at(key),
                    0.51)
            << name << key;
      }
    }
  }
}

TEST(Editing, ATransposedSheetSoundsSoManySemitonesAwayInAPlainKey) {
  EXPECT_TRUE(rc::check([] {
    std::vector<Note> notes;
    notes.reserve(8);
    for (ScoreTick beat = 0; beat < 8; ++beat)
      notes.push_back({500 * beat, 500, *rc::gen::resize(100, rc::gen::inRange(48, 84))});
    const int semitones = *rc::gen::resize(100, rc::gen::inRange(-24, 25));
    const int sharps = *rc::gen::resize(100, rc::gen::inRange(-6, 7));
    notation::Sheet sheet = notation::transcribe(scoreOf(notes), "a", {.sharps = sharps});
    RC_ASSERT(transpose(sheet, semitones) == 0);
    const Score moved = notation::perform(sheet, "a");
    for (std::size_t at = 0; at < notes.size(); ++at)
      RC_ASSERT(moved.notes.at(at).pitch == notes[at].pitch + semitones);
    RC_ASSERT(std::abs(moved.keys.at(0).sharps) <= 6);
    RC_ASSERT(tonicOf(moved) == (7 * sharps + semitones + 120) % 12);
  }));
}

TEST(Editing, DrumsKeepTheirKeys) {
  Score score = scoreOf({{0, 10, 120}, {0, 10, 36, 1}});
  score.parts[1].drums = true;
  EXPECT_EQ(transpose(score, 10), 1);
  retune(score, 880, {});
  EXPECT_EQ(score.notes[0].pitch, 118);
  EXPECT_DOUBLE_EQ(score.notes[0].detune, 12);
  EXPECT_EQ(score.notes[1], (Note{0, 10, 36, 1}));
}

TEST(Editing, ACutKeepsWhatIsInForce) {
  Score score = scoreOf({{0, 1010, 50},
                         {0, 1500, 60},
                         {.start = 100, .length = 100, .pitch = 62, .pedal = 1000},
                         {1800, 900, 64},
                         {2000, 9, 65}});
  score.tempo.change(500, 1'000'000);
  score.keys = {{0, 1}, {700, 2}, {2500, 3}};
  score.parts[0].controls = 0;
  score.controls.emplace_back().bend.set(800, 1);
  score.controls[0].bend.set(1200, -1);
  cut(score, 1000, 2000);
  EXPECT_EQ(score.notes, (std::vector<Note>{{0, 500, 60}, {800, 200, 64}}));
  EXPECT_DOUBLE_EQ(score.seconds(), 2);
  ASSERT_EQ(score.keys.size(), 1);
  EXPECT_EQ(score.keys[0].sharps, 2);
  EXPECT_EQ(score.controls[0].bend.steps(), (std::vector<Curve::Step>{{0, 1}, {200, -1}}));
}

TEST(Editing, BarLinesFollowTheMetersAndTheLastDrum) {
  Score score = scoreOf({{0, 2500, 60}, {6000, 1, 36, 1}});
  score.parts[1].drums = true;
  score.meters = {{0, 4, 4}, {2000, 3, 4}};
  EXPECT_EQ(barLinesOf(score, "a"), (std::vector<ScoreTick>{0, 2000, 3500, 5000, 6500}));
}

TEST(Parts, AreFoundByNumberNameOrSound) {
  Score score = scoreOf({{0, 1, 60, 0}, {0, 1, 60, 1}, {0, 1, 60, 2}, {.part = 3, .program = 73}});
  score.parts = {
      {"Violin I"}, {"Violin II"}, {.name = "Violin II, voice 2", .number = 2}, {.number = 3}};
  const std::vector<PartSummary> parts = summarizeParts(score);
  EXPECT_EQ(nameParts(parts), "1 Violin I, 2 Violin II, 3 Flute");
  EXPECT_EQ(parts.at(1).notes, 2);
  const std::vector<std::pair<const char*, std::vector<int>>> cases{
      {"2", {2}},           {"2-3", {2, 3}},   {"violin i", {1}}, {"VIOLIN", {1, 2}},
      {"flute, 1", {3, 1}}, {"piano", {1, 2}}, {"4", {}},         {"0", {}},
      {"1,tuba", {}},       {"", {}}};
  for (const auto& [text, numbers] : cases) EXPECT_EQ(findParts(parts, text), numbers) << text;
}

TEST(Drums, TheBeatComesFirstAndEveryLossIsCounted) {
  Score score =
      scoreOf({{0, 1, 42}, {0, 1, 36}, {5, 1, 38}, {100, 1, 46}, {200, 1, 42}, {300, 1, 100}});
  score.parts[0].drums = true;
  const DrumLines lines = fitDrums(score, 2);
  EXPECT_EQ(lines.dropped, 2);
  ASSERT_EQ(lines.voices.at(0).size() + lines.voices.at(1).size(), 4);
  EXPECT_EQ(lines.voices[0].at(0).drum.kind, Drum::Kind::kick);
  EXPECT_EQ(lines.voices[1].at(0).drum.kind, Drum::Kind::snare);
  EXPECT_DOUBLE_EQ(lines.voices[1].at(1).end, 0.2);  // the closed hi-hat stops the open one
}

TEST(Shortfall, CountsEachNoteThatMoves) {
  Score score = scoreOf({{0, 100, 60},
                         {.start = 100, .length = 100, .velocity = 40},
                         {.start = 200, .length = 100, .pan = 0}});
  score.parts[0].controls = 0;
  Controls& controls = score.controls.emplace_back();
  controls.bend.set(150, 1);
  controls.modulation.set(200, 127);
  controls.expression.set(250, 60);
  const Reduction reduction = reduce(score, {});
  EXPECT_EQ(
      describe(reduction, {}, shortfallOfPlainPlaying(score, reduction)),
      "not followed: the bend or tuning of 2 notes, the vibrato of 1 note, the swell of 1 note, "
      "the softness of 1 note, the pan of 1 note");
}

}  // namespace
}  // namespace tone65::test
