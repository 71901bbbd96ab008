#include <fmt/core.h>
#include <gtest/gtest.h>

#include <set>

#include "score/formats/formats.hpp"
#include "score/formats/manuscript.hpp"
#include "score/musicxml/musicxml.hpp"
#include "support/files.hpp"
#include "tests/harness/expect.hpp"
#include "tests/harness/places.hpp"
#include "tests/score/sheets.hpp"

// How MusicXML sounds: files as notation programs write them, and what gives a part its sound.
namespace tone65::test {
namespace {

using namespace notation;

Sheet keptSheet(const std::string& name) {
  const std::string file = name.find('.') == name.npos ? name + ".musicxml" : name;
  return std::get<Sheet>(
      readMusic(readFile(sourcePath("tests/score/data/musicxml/" + file)), file));
}

Sheet throughManuscript(const Sheet& sheet, Diagnostics& messages) {
  return readManuscript(writeManuscript(sheet, "a", messages), "a");
}

// Also checks that nothing which is heard is lost on the way through our own MusicXML.
Score soundOfSheet(const Sheet& sheet) {
  Diagnostics messages;
  Score score = perform(sheet, "a");
  const Score again = perform(readMusicXml({"b", writeMusicXml(sheet, "b", messages)}), "b");
  EXPECT_EQ(again.notes, score.notes);
  EXPECT_EQ(again.controls, score.controls);
  EXPECT_EQ(describe(messages), "");
  return score;
}

template <class Field>
auto eachNote(const Score& score, Field Note::*field) {
  std::vector<Field> values;
  values.reserve(score.notes.size());
  for (const Note& note : score.notes) values.push_back(note.*field);
  return values;
}

// Each part is its <score-part>'s content and its one measure's. A quarter note has two divisions.
Sheet ensembleOf(const std::vector<std::pair<std::string, std::string>>& parts) {
  std::string list;
  std::string music;
  for (std::size_t id = 0; id < parts.size(); ++id) {
    list += fmt::format("<score-part id='P{}'>{}</score-part>", id, parts[id].first);
    music += fmt::format(
        "<part "
        "id='P{}'><measure><attributes><divisions>2</divisions></attributes>{}</measure></part>",
        id, parts[id].second);
  }
  return readMusicXml(
      {"a", "<score-partwise><part-list>" + list + "</part-list>" + music + "</score-partwise>"});
}

std::string toneOf(char step, int duration, std::string_view more = "") {
  return fmt::format(
      "<note><pitch><step>{}</step><octave>4</octave></pitch><duration>{}</duration>{}</note>",
      step, duration, more);
}

std::string directed(const std::string& sign) {
  return "<direction><direction-type>" + sign + "</direction-type></direction>";
}

using Numbers = std::vector<int>;

TEST(MusicXmlFiles, GiveTheirKeysInOrderInEveryFormat) {
  const std::vector<std::pair<std::string, Numbers>> files{
      {"ending1-shorter-than-repeat", {60, 62, 63, 60, 64, 65}},
      {"ending1-stop-only", {60, 62, 60, 64, 65}},
      {"ending2-only", {60, 62, 60, 64, 65}},
      {"ending2-opens-repeat", {60, 62, 60, 64, 65, 64, 65, 67}},
      {"ending-text", {60, 62, 60, 64, 65}},
      {"two-movements", {60, 62, 60, 64, 65}},
      {"dc-inside-then-repeat", {60, 62, 64, 60, 62, 65, 67, 65, 69}},
      {"repeat-after-ds-section", {60, 62, 64, 62, 64, 65, 65}},
      {"after-jump", {60, 60, 62, 64, 60, 60, 62}},
      {"coda-words", {60, 62, 64, 60, 62, 65}},
      {"coda-on-barline-left", {60, 62, 64, 67, 60, 62, 65}},
      {"two-segnos", {60, 62, 64, 65, 64, 65, 67, 60, 62}},
      {"words-menuetto-dc", {60, 62, 60}},
      {"words-dc-nodots", {60, 62, 60}},
      {"fine-mid-measure", {60, 62, 64, 60}},
      {"repeat-middle", {60, 60, 62, 64}},
      {"time-only", {60, 72}},
      {"guitar-pro-tab", {48}},
      {"staff-and-tab", {55}},
      {"transpose-one-staff", {52, 52}},
      {"double", {48, 36}},
      {"silent-note", {62}},
      {"high-notes", {84, 88, 91, 96}},
      {"mxl-bad-decl.mxl", {60, 62}}};
  for (const auto& [name, keys] : files) {
    SCOPED_TRACE(name);
    const Score score = soundOfSheet(keptSheet(name));
    EXPECT_EQ(eachNote(score, &Note::pitch), keys);
    EXPECT_EQ(describe(score.warnings), "");
    Diagnostics messages;
    EXPECT_EQ(eachNote(perform(throughManuscript(keptSheet(name), messages), "a"), &Note::pitch),
              keys);
  }
}

TEST(MusicXmlFiles, TablatureBesideNotesIsKeptAndPlaysWhenAlone) {
  Sheet sheet = keptSheet("guitar-pro-tab");
  EXPECT_EQ(sheet.staves.at(1).strings, (Numbers{64, 59, 55, 50, 45, 40}));
  Diagnostics messages;
  EXPECT_EQ(throughManuscript(sheet, messages).staves.back().strings, sheet.staves[1].strings);
  keepStaves(sheet, {1});
  EXPECT_EQ(eachNote(perform(sheet, "a"), &Note::pitch), Numbers{48});
}

TEST(MusicXmlFiles, SoundsAreObeyed) {
  EXPECT_EQ(eachNote(soundOfSheet(keptSheet("sound-dynamics")), &Note::velocity),
            (Numbers{27, 117}));
  EXPECT_EQ(eachNote(soundOfSheet(keptSheet("instrument-sound")), &Note::program), Numbers{73});
  EXPECT_EQ(eachNote(soundOfSheet(keptSheet("swing")), &Note::start),
            (std::vector<ScoreTick>{0, 640, 960, 1600, 1920, 2560, 2880, 3520}));
  Diagnostics messages;
  throughManuscript(keptSheet("swing"), messages);
  EXPECT_TRUE(contains(describe(messages), "swing left out (1)"));
}

TEST(MusicXmlFiles, AMinorKeyStaysMinor) {
  Diagnostics messages;
  EXPECT_TRUE(perform(keptSheet("minor-key"), "a").keys.at(0).minor);
  EXPECT_TRUE(contains(writeMusicXml(keptSheet("minor-key"), "a", messages), "<mode>minor</mode>"));
}

TEST(MusicXmlFiles, StavesNeedNoCountAndHighNotesGetAnOctaveLine) {
  EXPECT_EQ(keptSheet("no-staves-element").staves.size(), 2U);
  Diagnostics messages;
  const Sheet page = throughManuscript(keptSheet("high-notes"), messages);
  Numbers positions;
  for (const Chord& chord : page.measures[0].lines[0].chords)
    positions.push_back(chord.heads[0].position);
  EXPECT_EQ(positions, (Numbers{40, 42, 37, 40}));
}

TEST(MusicXmlSound, SixteenInstrumentsTakeASecondPort) {
  std::set<std::pair<int, int>> channels;
  for (const ScorePart& part : soundOfSheet(keptSheet("sixteen-parts")).parts) {
    EXPECT_NE(part.channel, 9);
    channels.emplace(part.port, part.channel);
  }
  EXPECT_EQ(channels.size(), 16U);
  EXPECT_EQ(*channels.rbegin(), std::pair(1, 0));
}

TEST(MusicXmlSound, AnInstrumentsStavesShareAChannelBeforeAPortIsAdded) {
  const std::string hands = toneOf('C', 2) + "<backup><duration>2</duration></backup>" +
                            toneOf('E', 2, "<staff>2</staff>");
  const Score score = soundOfSheet(ensembleOf({9, {"<part-name>Harp</part-name>", hands}}));
  ASSERT_EQ(score.parts.size(), 18U);
  EXPECT_EQ(score.parts[16].name, "Harp");
  EXPECT_EQ(score.parts[16].number, 9);
  EXPECT_EQ(score.parts[17].number, 9);
  EXPECT_EQ(score.parts[17].channel, 8);
  EXPECT_EQ(score.parts[17].port, 0);
}

TEST(MusicXmlSound, DrumsArePlayedOnChannelTen) {
  const auto stroke = [](const char* step, const char* more) {
    return fmt::format(
        "<note><unpitched><display-step>{}</display-step><display-octave>4</display-octave>"
        "</unpitched><duration>2</duration>{}</note>",
        step, more);
  };
  const Sheet kit =
      ensembleOf({{"<midi-instrument id='a'><midi-unpitched>39</midi-unpitched></midi-instrument>"
                   "<midi-instrument id='b'><midi-unpitched>43</midi-unpitched></midi-instrument>",
                   stroke("C", "<instrument id='b'/>") + stroke("C", "<instrument id='a'/>") +
                       stroke("F", "")},
                  {"<part-name>Triangle</part-name>", stroke("E", "")}});
  for (const auto& [sheet, keys] : {std::pair(kit, Numbers{42, 81, 38, 36}),
                                    std::pair(keptSheet("pitched-drums"), Numbers{36, 42})}) {
    const Score score = soundOfSheet(sheet);
    EXPECT_EQ(eachNote(score, &Note::pitch), keys);
    for (const ScorePart& part : score.parts) EXPECT_TRUE(part.drums && part.channel == 9);
    Diagnostics messages;
    throughManuscript(sheet, messages);
    EXPECT_TRUE(contains(describe(messages), fmt::format("drum notes left out ({})", keys.size())));
  }
}

TEST(MusicXmlSound, APartWithoutAProgramSoundsAsItIsNamed) {
  std::vector<std::pair<std::string, std::string>> parts;
  for (const char* name :
       {"Violino II.", "Viola", "Violoncello", "Bass Clarinet in B", "Corno inglese", "Tenor"})
    parts.emplace_back(fmt::format("<part-name>{}</part-name>", name), toneOf('C', 2));
  parts.emplace_back(
      "<part-name>Viola</part-name><midi-instrument id='a'><midi-channel>10</midi-channel>"
      "<midi-program>49</midi-program><volume>50</volume><pan>-90</pan></midi-instrument>",
      toneOf('C', 2));
  const Score score = soundOfSheet(ensembleOf(parts));
  EXPECT_EQ(eachNote(score, &Note::program), (Numbers{40, 41, 42, 71, 69, 0, 48}));
  EXPECT_EQ(score.notes.back().volume, 64);
  EXPECT_EQ(score.notes.back().pan, 0);
}

TEST(MusicXmlSound, AHairpinSwellsAHeldNoteOfAViolinButNotOfAPiano) {
  const std::string music = directed("<dynamics><p/></dynamics>") +
                            directed("<wedge type='crescendo'/>") + toneOf('C', 8) +
                            directed("<dynamics><mf/></dynamics>") + toneOf('D', 2);
  const Score score =
      soundOfSheet(ensembleOf({{"<part-name>Violin</part-name>", music}, {"", music}}));
  const Note& held = score.notes[0];
  ASSERT_NE(score.controlsOf(held), nullptr);
  const auto level = [&](ScoreTick tick) {
    return held.velocity * score.controlsOf(held)->expression.at(tick) / 127;
  };
  EXPECT_NEAR(level(0), velocityOf(kP), 1);
  EXPECT_NEAR(level(1920), velocityOf(kMp), 1);
  EXPECT_NEAR(level(3839), velocityOf(kMf), 3);
  EXPECT_EQ(score.controlsOf(held)->expression.at(3840), 127);
  EXPECT_EQ(score.controlsOf(score.notes[1]), nullptr);
}

TEST(MusicXmlSound, ThePedalHoldsNotesUntilItIsChangedOrTheyAreStruckAgain) {
  const auto pedal = [](const char* type) {
    return directed(fmt::format("<pedal type='{}'/>", type));
  };
  const Score score = soundOfSheet(
      ensembleOf({{"", pedal("start") + toneOf('C', 2) + toneOf('E', 2) + toneOf('C', 2) +
                           toneOf('G', 2) + pedal("change") + toneOf('D', 2) + toneOf('F', 2) +
                           pedal("stop") + toneOf('A', 2)}}));
  EXPECT_EQ(eachNote(score, &Note::pedal), (std::vector<ScoreTick>{960, 1920, 960, 0, 960, 0, 0}));
}

TEST(MusicXmlSound, TremolosMicrotonesAndChangesOfInstrumentAreHeard) {
  const Score score = soundOfSheet(ensembleOf(
      {{"",
        toneOf('C', 2, "<notations><ornaments><tremolo>2</tremolo></ornaments></notations>") +
            "<sound><midi-instrument "
            "id='a'><midi-program>46</midi-program></midi-instrument></sound>"
            "<note dynamics='50'><pitch><step>E</step><alter>-0.5</alter><octave>4</octave></pitch>"
            "<duration>2</duration></note>"}}));
  EXPECT_EQ(eachNote(score, &Note::start), (std::vector<ScoreTick>{0, 240, 480, 720, 960}));
  const Note& last = score.notes.back();
  EXPECT_EQ(last.pitch + last.detune, 63.5);
  EXPECT_EQ(last.program, 45);
  EXPECT_EQ(last.velocity, 45);
}

}  // namespace
}  // namespace tone65::test
