#include "score/formats/formats.hpp"

#include <rapidcheck.h>

#include <algorithm>
#include <array>

#include "roms/roms.hpp"
#include "tests/harness/expect.hpp"
#include "tests/score/scores.hpp"

namespace tone65::test {
namespace {

using Played = std::vector<std::array<ScoreTick, 3>>;  // start, length, pitch

Played heard(const Score& score) {
  Played notes;
  for (const Note& note : score.notes) notes.push_back({note.start, note.length, note.pitch});
  return notes;
}

Score midi(const Bytes& file) { return readScore(file, "a.mid"); }

Score notran(const std::string& text, double loopSeconds = 0) {
  return readScore(asBytes(text), "a.not", {loopSeconds});
}

const Bytes kEnd{0xFF, 0x2F, 0};
const MidiTrack kTwoNotes{
    {0, {0x90, 60, 100}}, {480, {60, 0}}, {0, {62, 90}}, {240, {0x80, 62, 0}}, {240, kEnd}};
const Played kTwoNotesHeard{{0, 480, 60}, {480, 240, 62}};

TEST(Midi, RunningStatusAndVelocityZero) {
  const Score score = midi(midiFile({kTwoNotes}, 480, 0));
  EXPECT_EQ(heard(score), kTwoNotesHeard);
  EXPECT_EQ(score.notes[1].velocity, 90);
  EXPECT_DOUBLE_EQ(score.seconds(), 1);
}

TEST(Midi, TempoChangesInOneTrackGovernAll) {
  const Score score = midi(midiFile({{{480, {0xFF, 0x51, 3, 0x0F, 0x42, 0x40}}}, kTwoNotes}));
  EXPECT_DOUBLE_EQ(score.tempo.seconds(720), 1);
  EXPECT_DOUBLE_EQ(score.seconds(), 1.5);
}

TEST(Midi, KeepsPartsProgramsAndSignatures) {
  const Score score =
      midi(midiFile({{{0, {0xFF, 3, 3, 'A', 'i', 'r'}},
                      {0, {0xFF, 0x58, 4, 6, 3, 24, 8}},
                      {0, {0xFF, 0x59, 2, 0xFE, 1}},
                      {0, {0xC2, 40}},
                      {0, {0xB2, 7, 64}}},
                     {{0, {0x92, 70, 1}}, {0, {0x99, 36, 1}}, {9, {0x82, 70, 0}}}}));
  EXPECT_EQ(score.title, "Air");
  EXPECT_EQ(score.meters.at(0).beatValue, 8);
  EXPECT_EQ(score.keys.at(0).sharps, -2);
  EXPECT_EQ(score.notes.at(0).program, 40);
  EXPECT_EQ(score.notes.at(0).volume, 64);
  EXPECT_EQ(score.parts.at(0).channel, 2);
  EXPECT_TRUE(score.parts.at(score.notes.at(1).part).drums);
  EXPECT_TRUE(score.warnings.empty());  // A drum needs no release.
}

TEST(Midi, SmpteTimeIgnoresTempo) {
  MidiTrack track = kTwoNotes;
  track.insert(track.begin(), {0, {0xFF, 0x51, 3, 1, 0, 0}});
  EXPECT_DOUBLE_EQ(midi(midiFile({track}, 0xE728)).seconds(), 960.0 / (25 * 40));
  EXPECT_NEAR(midi(midiFile({track}, 0xE350)).seconds(), 960 / (29.97 * 80), 1e-6);
}

TEST(Midi, WrappersStrayChunksAndPaddingChangeNothing) {
  Bytes file = midiFile({kTwoNotes});
  const Bytes stray = midiChunk("XFIH", {1, 2, 3});
  file.insert(file.begin() + 14, stray.begin(), stray.end());
  file.insert(file.end(), 40, 0x1A);
  for (std::string wrapper :
       {std::string(), std::string("RIFF....RMIDdata...."), std::string(128, '\0')}) {
    wrapper += asText(file);
    EXPECT_EQ(heard(readScore(asBytes(wrapper), "a.rmi")), kTwoNotesHeard);
  }
}

TEST(Midi, TypeTwoTracksFollowOneAnother) {
  EXPECT_EQ(midi(midiFile({kTwoNotes, kTwoNotes}, 480, 2)).notes.at(2).start, 960);
}

TEST(Midi, StuckNoteEndsWithItsTrackWhichNeedsNoEndMark) {
  const Score score = midi(midiFile({{{0, {0x90, 60, 1}}, {5, {0xF0, 1, 0xF7}}, {5, {0xD0, 1}}}}));
  EXPECT_EQ(heard(score), (Played{{0, 10, 60}}));
  EXPECT_TRUE(contains(describe(score.warnings), "never released"));
}

TEST(Midi, OverlappingStrokesOfOneKeyBothSound) {
  EXPECT_EQ(
      heard(midi(midiFile({{{0, {0x90, 60, 1}}, {10, {60, 1}}, {2, {60, 0}}, {8, {60, 0}}}}))),
      (Played{{0, 10, 60}, {10, 10, 60}}));
}

TEST(Midi, PedalHoldsUntilLiftedOrRestruck) {
  const Score score = midi(midiFile({{{0, {0xB0, 64, 127}},
                                      {0, {0x90, 60, 1}},
                                      {10, {60, 0}},
                                      {20, {60, 1}},
                                      {10, {0xB0, 123, 0}},
                                      {60, {64, 0}},
                                      {50, kEnd}}}));
  EXPECT_EQ(heard(score), (Played{{0, 10, 60}, {30, 10, 60}}));
  EXPECT_EQ(score.notes[0].pedal, 20);
  EXPECT_EQ(score.notes[1].pedal, 60);
}

// A file that ends between its tracks is just like one with a wrong count.
TEST(Midi, EveryTruncationOfTheMusicIsRefusedAndAnyOtherIsWarnedOf) {
  constexpr std::ptrdiff_t kEndBytes = 4;
  const Bytes file = midiFile({kTwoNotes, kTwoNotes});
  for (std::ptrdiff_t size = 1; size < std::ssize(file); ++size) {
    const Bytes cut(file.begin(), file.begin() + size);
    if (size >= std::ssize(file) - kEndBytes) {
      EXPECT_EQ(midi(cut).notes.size(), 4);
      EXPECT_TRUE(contains(describe(midi(cut).warnings), "not the 21 that it states"));
    } else if (size == std::ssize(midiFile({kTwoNotes}))) {
      EXPECT_TRUE(contains(describe(midi(cut).warnings), "counts 2 tracks, and the file holds 1"));
    } else {
      EXPECT_TRUE(contains(errorOf([&] { midi(cut); }), "truncated")) << size;
    }
  }
}

TEST(Midi, DamageIsNamed) {
  const auto error = [](const Bytes& file) { return errorOf([&] { midi(file); }); };
  EXPECT_TRUE(contains(error(midiFile({{{0, {60, 1}}}})), "track 1 is damaged: an event has no"));
  EXPECT_TRUE(contains(error(midiFile({{{0, {0x90, 60}}}})), "track 1 is cut short"));
  EXPECT_TRUE(contains(error(midiFile({kTwoNotes}, 0)), "division of zero"));
  EXPECT_TRUE(contains(error(midiFile({kTwoNotes}, 480, 7)), "type 7"));
  EXPECT_TRUE(contains(error(midiFile({{{0xFFFFFFF, kEnd}}})), "hours; the limit is 10"));
}

TEST(Formats, DamagedFilesGiveASoundScoreOrAnError) {
  const std::string text = " ACT 1,2;SUB\n1 C4Q;E4H;D#Q\n RTS;ESB\n2 JSR 1;DCT 2;GE3;JMP 2\n END";
  const Bytes notranFile(text.begin(), text.end());
  EXPECT_TRUE(rc::check([&](bool useMidi, const std::vector<std::pair<Byte, Byte>>& changes) {
    Bytes file = useMidi ? midiFile({kTwoNotes, kTwoNotes}) : notranFile;
    for (std::size_t at = 0; at < std::min<std::size_t>(changes.size(), 2); ++at) {
      file[changes[at].first % file.size()] = changes[at].second;
    }
    try {
      const Score score = readScore(file, "a");
      RC_ASSERT(std::ranges::is_sorted(score.notes, {}, &Note::start));
      for (const Note& note : score.notes)
        RC_ASSERT(note.length >= 0 && note.end() <= score.length);
    } catch (const Error& error) {
      RC_ASSERT(!error.cause().empty());
    }
  }));
}

TEST(Formats, ForeignFilesAreNamed) {
  const auto error = [](std::string_view file) {
    return errorOf([&] { readScore(asBytes(file), "a.mid"); });
  };
  EXPECT_TRUE(contains(error(""), "a.mid: error: the file is empty"));
  EXPECT_TRUE(contains(error("RIFF....WAVEfmt "), "this is a WAV recording"));
  EXPECT_TRUE(contains(error("\1\2\3\4\5\6\7\xFE"), "not a MIDI, MusicXML, MANUSCRIPT or NOTRAN"));
  EXPECT_TRUE(contains(error("In fact 2 apples\n"), "some other text"));
}

TEST(Notran, NotesGoToWhicheverVoiceIsFree) {
  const Score score =
      notran("* Duet\n ACT 1,3; TPO 120; WAV 5,3\n 1C2Q; 3A4E\n B@E; RE3; C#5E3\n END");
  EXPECT_EQ(score.title, "Duet");
  EXPECT_EQ(heard(score), (Played{{0, 48, 36}, {0, 24, 69}, {24, 24, 70}, {48, 16, 73}}));
  EXPECT_EQ(score.notes[3].part, 2);
  EXPECT_EQ(score.notes[3].wave, 5);
  EXPECT_DOUBLE_EQ(score.tempo.seconds(48), 120 * 5.472e-3);
}

TEST(Notran, HasFifteenLengths) {
  const Score score = notran(" ACT 1;C4W;CH.;CH;CQ.;CH3;CQ;CE.;CQ3;CE;CS.;CE3;CS;CT.;CS3;CT;END");
  std::vector<ScoreTick> lengths;
  lengths.reserve(score.notes.size());
  for (const Note& note : score.notes) lengths.push_back(note.length);
  EXPECT_EQ(lengths,
            (std::vector<ScoreTick>{192, 144, 96, 72, 64, 48, 36, 32, 24, 18, 16, 12, 9, 8, 6}));
}

TEST(Notran, AccidentalsStayInTheWrittenOctave) {
  EXPECT_EQ(heard(notran(" ACT 1; C@4Q; B#4Q; END")), (Played{{0, 48, 71}, {48, 48, 60}}));
}

TEST(Notran, UnmixedAndDeactivatedVoicesFallSilent) {
  EXPECT_EQ(heard(notran(" NVC 2; ACT 1,2,3; C4Q; E4W; G4W; DCT 2; DQ; END")),
            (Played{{0, 48, 60}, {0, 48, 64}, {48, 48, 62}}));
}

TEST(Notran, SubroutinesAreSkippedUntilCalled) {
  const Score score = notran(" ACT 1; SUB\n7 ABS; C4Q; RTS\n ESB; JSR 7; C5Q; JSR 7; END");
  EXPECT_EQ(heard(score), (Played{{0, 48, 60}, {48, 48, 72}, {96, 48, 60}}));
  EXPECT_FALSE(score.endless);
}

TEST(Notran, WarnsWhenARelativeNoteSoundsOtherThanWritten) {
  const Score score = notran(" ACT 1; C4Q; SUB\n7 DQ; RTS\n ESB; JSR 7; JSR 7; END");
  EXPECT_EQ(score.notes.at(2).pitch, 64);
  EXPECT_TRUE(contains(describe(score.warnings), "a.not:2:3: warning: this D4 sounds as E4"));
}

TEST(Notran, EndlessLoopPlaysOnceOrFillsTheTimeAndMayClimb) {
  const std::string text = " ACT 1; TPO 100; C4Q\n1 C#Q; JMP 1\n END";
  EXPECT_EQ(notran(text).notes.size(), 2);
  EXPECT_TRUE(notran(text).endless);
  EXPECT_EQ(heard(notran(text, 2)),
            (Played{{0, 48, 60}, {48, 48, 61}, {96, 48, 62}, {144, 48, 63}}));
  EXPECT_LE(notran(text, 600).notes.back().pitch, 127);
  EXPECT_EQ(notran(" ACT 1; C4Q\n1 JMP 1\n END", 1e9).length, 48);
}

TEST(Notran, FaultsHaveTheirPlace) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {" ACT 1\n C4Q; H4Q\n END", "2:7: error: expected a note"},
      {" ACT 1; C4X; END", "1:11: error: expected a length"},
      {" ACT 1; C4W.; END", "1:11: error: the lengths W."},
      {" ACT 1; C7Q; END", "1:10: error: the octave must be a number from 1 to 6"},
      {" ACT 1; D6Q; END", "1:9: error: D6 is above C6"},
      {" ACT 1; CQ; END", "1:9: error: a voice's first note needs an octave"},
      {" ACT 1; C4Q D4Q; END", "1:13: error: expected ';'"},
      {" C4Q; END", "1:2: error: no voice is active"},
      {" ACT 1,2; 2C4Q; END", "1:11: error: this is marked for voice 2, but voice 1 is due"},
      {" ACT 1,2; C4Q; TPO 9; END", "1:16: error: TPO stands in the middle of a chord"},
      {" TPO 99999999999; END", "1:6: error: the tempo must be"},
      {" JMP 5\n5 END", "1:2: error: no earlier line has the label 5"},
      {"5 ABS\n5 END", "2:1: error: label 5 is already in use"},
      {" SUB; SUB; ESB; END", "1:7: error: SUB inside SUB"},
      {" SUB; END", "1:2: error: SUB without ESB"},
      {" ESB; END", "1:2: error: ESB without SUB"},
      {" RTS; END", "1:2: error: RTS without JSR"},
      {"1 JSR 1; END", "1:3: error: subroutines nest more than 64 deep"},
      {" ACT 1; C4Q\n", "1:12: error: the score stops without END"},
      {" ACT 9\n WAV 1\n END", "2:7: error: expected a comma"},
  };
  for (const auto& fault : cases) {
    EXPECT_TRUE(contains(errorOf([&] { notran(fault.first); }), "a.not:" + fault.second));
  }
}

TEST(Notran, TextAsPeopleSaveIt) {
  EXPECT_EQ(heard(notran("\uFEFFact\u00A01 ;\r\n\r\n\tc4q; * tonic\r\nend\r\n\x1A")),
            (Played{{0, 48, 60}}));
}

TEST(Songs, AreWholeAndEndOnTheirTonicChord) {
  struct Case {
    std::string name;
    int quarters;  // with repeats and pauses
    int tonic;
  };
  for (const Case& piece :
       {Case{"star-spangled-banner", 1 + 32 * 3 + 2, 10},
        Case{"bach-chorale", (7 + 7 + 14) * 3 + 1, 7}, Case{"minuet-in-g", 64 * 3, 7}}) {
    const Score score = notran(std::string(roms::file("songs/" + piece.name + ".not")));
    EXPECT_EQ(describe(score.warnings), "");
    EXPECT_EQ(score.length, piece.quarters * 48) << piece.name;
    for (const Note& note : score.notes) {
      const int degree = (note.pitch - piece.tonic) % 12;
      EXPECT_TRUE(note.end() < score.length || degree == 0 || degree == 4 || degree == 7);
    }
  }
}

}  // namespace
}  // namespace tone65::test
