// MIDI files as sequencers really write them, and as they come back from the writer.

#include "score/formats/midi.hpp"

#include <rapidcheck.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "score/formats/formats.hpp"
#include "score/inflection.hpp"
#include "score/reduction.hpp"
#include "support/files.hpp"
#include "tests/harness/expect.hpp"
#include "tests/harness/places.hpp"
#include "tests/score/scores.hpp"

namespace tone65::test {
namespace {

Score midiCase(const std::string& name) {
  return readScore(readFile(sourcePath("tests/score/data/midi/" + name + ".mid")), name);
}

Score scoreOfTracks(const std::vector<MidiTrack>& tracks) {
  return readScore(midiFile(tracks), "a.mid");
}

std::vector<int> keysOf(const Score& score, bool drums = false) {
  std::vector<int> keys;
  for (const Note& note : score.notes) {
    if (score.parts[note.part].drums == drums) keys.push_back(note.pitch);
  }
  return keys;
}

Bytes sysex(Bytes body) {
  body.push_back(0xF7);
  body.insert(body.begin(), {0xF0, lowByte(body.size())});
  return body;
}

// The messages, and then the key for a quarter note.
MidiTrack noteAfter(const std::vector<Bytes>& messages, Byte key = 60, Byte channel = 0) {
  MidiTrack track;
  for (const Bytes& message : messages) track.push_back({0, message});
  track.push_back({0, {lowByte(0x90 | channel), key, 100}});
  track.push_back({480, {lowByte(0x80 | channel), key, 0}});
  track.push_back({0, {0xFF, 0x2F, 0}});
  return track;
}

const Bytes kGsReset = sysex({0x41, 0x10, 0x42, 0x12, 0x40, 0, 0x7F, 0, 0x41});
const Bytes kXgOn = sysex({0x43, 0x10, 0x4C, 0, 0, 0x7E, 0});
const std::vector kFourKeys{60, 62, 64, 65};

TEST(MidiDrums, OfGm2GsAndXgAreFoundOnAnyChannel) {
  for (const char* name : {"gm2-drums-ch11", "gs-drums-ch11", "xg-drums-ch9"}) {
    for (const Score& score : {midiCase(name), readMidi(writeMidi(midiCase(name)), name)}) {
      EXPECT_EQ(keysOf(score), kFourKeys) << name;
      EXPECT_EQ(keysOf(score, true), (std::vector{36, 42, 38, 42})) << name;
    }
  }
  EXPECT_EQ(keysOf(midiCase("gs-melody-ch10")), kFourKeys);
  EXPECT_EQ(keysOf(readMidi(writeMidi(midiCase("gs-melody-ch10")), "a")), kFourKeys);
}

TEST(MidiDrums, ABankMeansWhatTheModuleTakesItFor) {
  const auto isDrum = [](const std::vector<Bytes>& messages, Byte channel) {
    return scoreOfTracks({noteAfter(messages, 60, channel)}).parts.at(0).drums;
  };
  EXPECT_FALSE(isDrum({kGsReset, {0xB0, 0, 127}}, 0));  // the MT-32's sounds
  EXPECT_TRUE(isDrum({kGsReset, {0xB9, 0, 0}}, 9));
  EXPECT_FALSE(isDrum({kXgOn, {0xB9, 0, 0}}, 9));
  EXPECT_FALSE(isDrum({{0xB9, 0, 121}}, 9));
  EXPECT_TRUE(isDrum({kXgOn, sysex({0x43, 0x10, 0x4C, 8, 3, 7, 2})}, 3));
  EXPECT_TRUE(isDrum({{0xB3, 0, 127}, kXgOn}, 3));
}

TEST(MidiFaults, GiveEveryNoteAndATrueWarning) {
  const std::vector<std::tuple<const char*, std::size_t, const char*>> cases{
      {"length-plus1", 4, "track 1 has 40 bytes, not the 41"},
      {"length-minus1", 8, "track 1 has 40 bytes, not the 39"},
      {"ntracks-plus1", 4, "counts 2 tracks, and the file holds 1"},
      {"ntracks-minus1", 8, "counts 1 track, and the file holds 2"},
      {"pad-between", 8, "stray bytes before track 2: 1"},
      {"pan-128", 4, "data bytes above 127, taken as 127: 1"},
      {"velocity-128", 5, "data bytes above 127, taken as 127: 1"},
      {"last-byte-missing", 4, "track 1 has 35 bytes, not the 36"},
      {"late-eot", 4, "after the last note; that silence is left out"}};
  for (const auto& [name, notes, warning] : cases) {
    const Score score = midiCase(name);
    EXPECT_EQ(score.notes.size(), notes) << name;
    EXPECT_EQ(score.warnings.size(), 1) << name;
    EXPECT_TRUE(contains(describe(score.warnings), warning));
  }
  EXPECT_DOUBLE_EQ(midiCase("late-eot").seconds(), 2);
}

TEST(MidiFaults, AnyOneWrongLengthOrCountLosesNoNote) {
  const std::vector<MidiTrack> tracks{noteAfter({{0xFF, 3, 2, 'h', 'i'}}, 60),
                                      noteAfter({kGsReset}, 62),
                                      noteAfter({{0xC0, 5}, {0xB0, 7, 90}}, 64)};
  const Bytes whole = midiFile(tracks);
  std::vector<std::size_t> lastBytes{7, 11};  // of the header's length, and of its count
  for (std::size_t at = 0; (at = asText(whole).find("MTrk", at + 1)) != std::string::npos;)
    lastBytes.push_back(at + 7);
  EXPECT_TRUE(rc::check([&] {
    Bytes file = whole;
    const std::size_t at = *rc::gen::elementOf(lastBytes) - (*rc::gen::inRange(0, 8) == 0 ? 1 : 0);
    file[at] = *rc::gen::distinctFrom(file[at]);
    const Score score = readMidi(file, "a");
    RC_ASSERT(keysOf(score) == (std::vector{60, 62, 64}));
    RC_ASSERT(score.length == 480);
    RC_ASSERT(!score.warnings.empty());
  }));
}

TEST(MidiFaults, AnEventsOwnLengthMayBeOneOut) {
  for (const int slip : {-1, 1}) {
    const Bytes name{0xFF, 3, lowByte(4 + slip), 'o', 'b', 'o', 'e'};
    const Bytes tempo{0xFF, 0x51, lowByte(3 + slip), 0x0F, 0x42, 0x40};
    const Bytes reset{0xF0, lowByte(5 + slip), 0x7E, 0x7F, 9, 1, 0xF7};
    const Score score = scoreOfTracks({noteAfter({name, reset, {0xC0, 68}, tempo})});
    EXPECT_EQ(score.title, "oboe");
    EXPECT_DOUBLE_EQ(score.seconds(), 1);
    EXPECT_TRUE(contains(describe(score.warnings), "wrong length was mended: 3"));
  }
}

TEST(MidiFaults, MusicAfterAnEarlyEndMarkIsKept) {
  EXPECT_EQ(keysOf(scoreOfTracks({noteAfter({{0xFF, 0x2F, 0}})})), std::vector{60});
}

TEST(MidiFaults, WhatFollowsTheLastTrackIsCounted) {
  Bytes file = midiFile({noteAfter({})});
  const Bytes second = file;
  file.insert(file.end(), second.begin(), second.end());
  EXPECT_TRUE(contains(describe(readMidi(file, "a").warnings), "a second MIDI file"));
}

TEST(MidiKeys, AReleaseEndsItsNoteWhereverItIsSent) {
  EXPECT_EQ(midiCase("off-in-other-track").notes.at(0).length, 480);
  for (const Note& note : midiCase("unbalanced").notes) EXPECT_LE(note.length, 480);
  EXPECT_EQ(midiCase("unbalanced").notes.at(1).length, 480);
  // The track's own release comes first.
  EXPECT_EQ(scoreOfTracks({noteAfter({}), {{100, {0x80, 60, 0}}}}).notes.at(0).length, 480);
}

TEST(MidiKeys, SostenutoHoldsOnlyWhatWasDown) {
  for (const Note& note : midiCase("sostenuto").notes)
    EXPECT_EQ(note.pedal, note.pitch == 48 ? 1920 : 0);
}

TEST(MidiPorts, EachHasChannelsOfItsOwn) {
  const Score score = readMidi(writeMidi(midiCase("ports")), "a");
  EXPECT_NE(score.parts.at(0).channel, score.parts.at(1).channel);
  EXPECT_EQ(score.notes.at(0).length, 1920);
  EXPECT_EQ(score.notes.at(0).program, 73);
  EXPECT_EQ(score.notes.at(1).program, 48);

  std::vector<MidiTrack> tracks;
  tracks.reserve(20);
  for (Byte port = 0; port < 20; ++port)
    tracks.push_back(noteAfter({{0xC0, port}, {0xFF, 0x21, 1, port}}));
  const Score many = readMidi(writeMidi(scoreOfTracks(tracks)), "a");
  std::set<std::pair<int, int>> channels;
  for (const Note& note : many.notes) {
    EXPECT_EQ(note.program, note.part);
    channels.emplace(many.parts[note.part].port, many.parts[note.part].channel);
  }
  EXPECT_EQ(channels.size(), 20);
  EXPECT_TRUE(keysOf(many, true).empty());
}

TEST(MidiTuning, EveryStandardsWayIsHeard) {
  EXPECT_EQ(keysOf(midiCase("rpn-coarse")), (std::vector{58, 60, 62, 63}));
  const std::vector<std::pair<std::vector<Bytes>, double>> cases{
      {{{0xB0, 101, 0}, {0xB0, 100, 1}, {0xB0, 6, 0x50}}, 60.25},
      {{{0xB0, 101, 0}, {0xB0, 100, 2}, {0xB0, 99, 1}, {0xB0, 98, 8}, {0xB0, 6, 70}}, 60},
      {{sysex({0x7F, 0x7F, 4, 3, 0, 0x20})}, 59.5},
      {{sysex({0x7F, 0x7F, 4, 4, 0, 0x43})}, 63},
      {{sysex({0x7E, 0x7F, 8, 8, 0, 0, 1, 54, 64, 64, 64, 64, 64, 64, 64, 64, 64, 64, 64})}, 59.9},
      {{sysex({0x7F, 0x7F, 8, 2, 0, 1, 60, 62, 0x20, 0})}, 62.25},
      {{sysex({0x41, 0x10, 0x42, 0x12, 0x40, 0, 0, 0, 4, 4, 0xF, 0x29})}, 60.079},  // 442 Hz
      {{sysex({0x41, 0x10, 0x42, 0x12, 0x40, 0x11, 0x16, 0x34, 0x65})}, 48},
      {{sysex({0x43, 0x10, 0x4C, 8, 0, 0x41, 0x72})}, 60.5},
      {{sysex({0x43, 0x10, 0x4C, 0, 0, 6, 0x45})}, 65}};
  for (const auto& [messages, pitch] : cases) {
    const Score score = scoreOfTracks({noteAfter(messages)});
    for (const Note& note : {score.notes.at(0), readMidi(writeMidi(score), "a").notes.at(0)}) {
      EXPECT_NEAR(note.pitch + note.detune, pitch, 1e-3);
    }
  }
}

TEST(MidiCurves, RunThroughANote) {
  const Score bent = midiCase("bend-up-2");
  EXPECT_NEAR(inflectionAt(bent, bent.notes.at(0), 1).bend, 2, 1e-3);

  const Score swell = midiCase("swell");
  EXPECT_EQ(swell.notes.at(0).loudness(), 0);
  EXPECT_DOUBLE_EQ(peakLoudnesses(swell).at(0), 100.0 * 100 * 120 / (127 * 127 * 127));
  EXPECT_EQ(inflectionsOf(swell, swell.notes.at(0), 0, 2, 0.001).size(), 16);
  EXPECT_EQ(inflectionsOf(swell, swell.notes.at(0), 0, 2, 0.5).back().loudness,
            peakLoudnesses(swell).at(0));

  const Score wide = scoreOfTracks({noteAfter({{0xB0, 101, 0},
                                               {0xB0, 100, 0},
                                               {0xB0, 6, 12},
                                               {0xB0, 38, 50},
                                               {0xE0, 0, 0},
                                               {0xB0, 1, 127}})});
  EXPECT_DOUBLE_EQ(inflectionAt(wide, wide.notes.at(0), 0).bend, -12.5);
  EXPECT_DOUBLE_EQ(inflectionAt(wide, wide.notes.at(0), 0).vibrato, 0.5);
}

TEST(MidiCurves, ATrackAtVolumeZeroTakesNoVoice) {
  const Reduction reduction = reduce(midiCase("muted-track"), {.voices = 1});
  std::vector<int> keys;
  for (const Tone& tone : reduction.voices.at(0)) keys.push_back(tone.pitch);
  EXPECT_EQ(keys, kFourKeys);
  EXPECT_EQ(reduction.silent, 4);
}

TEST(MidiCurves, ComeBackFromTheWriterAndHaveTheirPeaks) {
  EXPECT_TRUE(rc::check([] {
    const auto data = rc::gen::resize(100, rc::gen::inRange<Byte>(0, 128));
    MidiTrack track{
        {0, {0xB0, 101, 0}}, {0, {0xB0, 100, 0}}, {0, {0xB0, 6, *rc::gen::inRange<Byte>(1, 25)}}};
    for (Byte key = 40; key < 70; ++key) {
      const std::array<Bytes, 4> changes{
          {{0xE0, *data, *data}, {0xB0, 1, *data}, {0xB0, 7, *data}, {0xB0, 11, *data}}};
      track.push_back({*data / 8U, changes.at(*data % 4)});
      track.push_back({*data / 8U, {0x90, key, 100}});
      track.push_back({1, {0x80, lowByte(key - *data / 32), 0}});
    }
    const Score score = scoreOfTracks({track});
    const Score again = readMidi(writeMidi(score), "a");
    const std::vector<double> peaks = peakLoudnesses(score);
    for (std::size_t index = 0; index < score.notes.size(); ++index) {
      const Note& note = score.notes[index];
      double peak = 0;
      for (ScoreTick tick = note.start; tick < note.end(); ++tick) {
        const Inflection was = inflectionAt(score, note, score.tempo.seconds(tick));
        const Inflection is = inflectionAt(again, again.notes.at(index), score.tempo.seconds(tick));
        RC_ASSERT(std::abs(was.bend - is.bend) < 0.004 && was.vibrato == is.vibrato &&
                  was.loudness == is.loudness);
        peak = std::max(peak, was.loudness);
      }
      RC_ASSERT(peaks[index] == peak);
    }
  }));
}

TEST(MidiCurves, WhatHasNoneIsCounted) {
  const Score score = scoreOfTracks(
      {noteAfter({{0xD0, 9}, {0xB0, 91, 40}, {0xB0, 93, 0}, {0xFF, 5, 2, 'l', 'a'}})});
  EXPECT_TRUE(contains(
      describe(score.warnings),
      "note: not kept: aftertouch events (1), effects and other controllers (1), lyrics (1)"));
}

}  // namespace
}  // namespace tone65::test
