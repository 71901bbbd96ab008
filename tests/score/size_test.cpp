#include "score/formats/midi.hpp"
#include "score/musicxml/musicxml.hpp"
#include "support/files.hpp"
#include "tests/harness/expect.hpp"

namespace tone65::test {
namespace {

// Whole notes, each with a syllable of that length.
notation::Sheet sungSheet(std::size_t measures, std::size_t syllable) {
  const notation::Chord chord{
      .length = notation::kWhole, .value = {0}, .heads = {{}}, .lyric = std::string(syllable, 'a')};
  notation::Sheet sheet{.staves = {{}}};
  sheet.measures.assign(measures, {.length = notation::kWhole, .lines = {{.chords = {chord}}}});
  return sheet;
}

TEST(WrittenSize, MusicXmlGivesUpItsIndentationToStayReadable) {
  Diagnostics messages;
  const std::string text =
      notation::writeMusicXml(sungSheet(1024, (kLargestInput >> 10) - 300), "a.xml", messages);
  EXPECT_LE(text.size(), kLargestInput);
  EXPECT_EQ(notation::readMusicXml({"a.xml", text}).measures.size(), 1024U);
}

TEST(WrittenSize, MusicXmlThatCouldNotBeReadIsRefused) {
  notation::Sheet sheet = sungSheet(1, 0);
  sheet.measures[0].lines[0].chords[0].heads.resize(600'000);
  Diagnostics messages;
  EXPECT_TRUE(contains(errorOf([&] { notation::writeMusicXml(sheet, "a.xml", messages); }),
                       "a.xml: error: as MusicXML, the score is over the limit"));
}

TEST(WrittenSize, MidiThatCouldNotBeReadIsRefused) {
  Score score;
  score.title.assign(kLargestInput, 'a');
  EXPECT_TRUE(contains(errorOf([&] { writeMidi(score); }), "over the limit"));
}

TEST(WrittenSize, ALongTrackNameIsCutBetweenCharacters) {
  const std::string start(kLongestPartName - 1, 'a');
  Score written;
  written.parts = {{start + "é"}};
  written.notes = {{.length = 1}};
  const Score score = readMidi(writeMidi(written), "");
  EXPECT_EQ(score.parts.at(0).name, start);
  EXPECT_TRUE(contains(describe(score.warnings), "track names cut"));
}

}  // namespace
}  // namespace tone65::test
