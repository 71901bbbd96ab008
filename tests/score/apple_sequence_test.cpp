// The compilers of the Apple II's sequences, with the symbols of the real sequencers.

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "roms/roms.hpp"
#include "score/players/apple/alf_song.hpp"
#include "score/players/apple/mountain_song.hpp"
#include "score/players/apple/speaker_song.hpp"
#include "support/symbols.hpp"
#include "tests/score/scores.hpp"

namespace tone65::test {
namespace {

constexpr double kSequencerHertz = 1'020'484.45;

apple::Symbols sequencerSymbols(const std::string& player) {
  return [player](const std::string& name) {
    return resolveAddress(name, roms::program(player + "-sequencer").symbols);
  };
}

Bytes sequenceFor(const std::string& player, const Score& score) {
  const apple::Symbols symbols = sequencerSymbols(player);
  if (player == "speaker") {
    return apple::compileSpeakerSong(score, reduce(score, kSpeakerLimits), symbols, kSequencerHertz)
        .sequence;
  }
  if (player == "alf") {
    return apple::compileAlfSong(score, reduce(score, apple::kAlfVoices), symbols, kSequencerHertz)
        .sequence.bytes;
  }
  const Reduction reduction = reduce(score, apple::mountainLimitsFor(score));
  const Orchestra none;
  return apple::MountainSong(score, reduction, none, symbols, kSequencerHertz).sequence(1).bytes;
}

// Two parts of notes and one of drums, from sparse to far too dense.
Score anyAppleScore() {
  std::vector<Note> notes(*rc::gen::inRange(1, 120));
  const int longestGap = *rc::gen::element(2, 30, 400);
  const auto within = [](int low, int high) {
    return *rc::gen::resize(100, rc::gen::inRange(low, high));
  };
  ScoreTick start = 0;
  for (Note& note : notes) {
    start += within(0, longestGap);
    note = {.start = start,
            .length = within(1, 900),
            .pitch = within(0, 128),
            .part = within(0, 3),
            .velocity = within(1, 128),
            .pan = within(0, 128),
            .program = within(0, 128),
            .detune = within(-300, 300) / 100.0};
  }
  Score score = scoreOf(notes);
  score.parts.resize(3);
  score.parts[2].drums = true;
  return score;
}

RC_GTEST_PROP(AppleSequence, NoLevelWrapsRoundAndEveryChannelEndsSilent, ()) {
  const Score score = anyAppleScore();
  const std::string player = *rc::gen::element<std::string>("alf", "mountain");
  const apple::Symbols symbols = sequencerSymbols(player);
  const int ramp = symbols("SEQUENCE_RAMP"), hush = symbols("SEQUENCE_HUSH");
  const Bytes bytes = sequenceFor(player, score);
  std::array<int, 16> levels{}, slopes{}, passes{};
  for (std::size_t at = 0; at < bytes.size(); at += 4) {
    const int channel = bytes[at] % 16;
    const int kind = bytes[at] - channel;
    if (kind == hush || kind == ramp) {
      // A single pass may go so far that its slope's sign is lost, and has no levels on the way.
      const int level = levels.at(channel) + passes.at(channel) * slopes.at(channel);
      RC_ASSERT((level >= 0 && level <= 0xFFFF) || passes.at(channel) == 1);
      levels.at(channel) = kind == hush ? 0 : level & 0xFFFF;
      slopes.at(channel) = static_cast<std::int16_t>(makeWord(bytes[at + 1], bytes[at + 2]));
      passes.at(channel) = 0;
    }
    for (int& count : passes) count += bytes[at + 3];
  }
  RC_ASSERT(std::ranges::count(slopes, 0) == 16);
  RC_ASSERT(std::ranges::max(levels) == 0);
}

// Stems may differ from the mix only in their slopes, or in whether the speaker is touched.
RC_GTEST_PROP(AppleSequence, StemsAddUpToTheMix, ()) {
  Score score = anyAppleScore();
  const std::string player = *rc::gen::element<std::string>("speaker", "alf", "mountain");
  const int ramp = sequencerSymbols(player)("SEQUENCE_RAMP");
  const Bytes mix = sequenceFor(player, score);
  std::vector<int> sum(mix.size());
  for (std::size_t heard = 0; heard < 3; ++heard) {
    for (std::size_t part = 0; part < 3; ++part) score.parts[part].silenced = part != heard;
    const Bytes stem = sequenceFor(player, score);
    RC_ASSERT(stem.size() == mix.size());
    for (std::size_t at = 0; at < mix.size(); ++at) {
      const int code = mix[at - at % 4];
      const bool isSound = player == "speaker" ? at % 4 == 0 && code < ramp
                                               : code >= ramp && (at % 4 == 1 || at % 4 == 2);
      RC_ASSERT(isSound || stem[at] == mix[at]);
      sum[at] = isSound ? sum[at] + stem[at] : stem[at];
    }
  }
  RC_ASSERT(std::ranges::equal(sum, mix));
}

RC_GTEST_PROP(AppleSequence, ASimplifiedLineStaysNearEveryPoint, ()) {
  apple::Polyline line{{0, 0}};
  for (const int step : *rc::gen::container<std::vector<int>>(rc::gen::inRange(-5, 6))) {
    line.push_back({line.back().seconds + 1, std::abs(line.back().value + step)});
  }
  const apple::Polyline fewer = apple::simplified(line, 2, 0.1);
  for (const auto& [seconds, value] : line) {
    RC_ASSERT(std::abs(apple::valueAt(fewer, seconds) - value) <= 2 + 0.1 * value + 1e-9);
  }
}

TEST(NoteList, HoldsANoteAsItsIncludeDescribes) {
  const Score score = scoreOf({{.start = 100, .length = 3000, .pitch = 69, .program = 73}});
  const Bytes list = compileNoteList(score, reduce(score, kAlfLimits), 100);
  EXPECT_EQ(list, (Bytes{2, 10, 0, 69, 0x10, 255, 2, 44, 1, 3, 0, 0, 2, 8, 0, 0, 0, 0}));
  const std::vector<NoteListPart> parts = layOutNoteList(list, 0x4000, 12);
  ASSERT_EQ(parts.size(), 6U);
  EXPECT_EQ(parts[1].bytes, (Bytes{69, 0x10, 255, 1, 0x00, 0x40}));
}

}  // namespace
}  // namespace tone65::test
