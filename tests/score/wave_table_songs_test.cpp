#include <rapidcheck.h>

#include <algorithm>
#include <array>

#include "roms/roms.hpp"
#include "score/formats/formats.hpp"
#include "score/players/dsp_song.hpp"
#include "score/players/song_table.hpp"
#include "support/random.hpp"
#include "tests/harness/expect.hpp"
#include "tests/score/scores.hpp"

// The songs of the dsp and table-scan players, read as their documentation describes them.
namespace tone65::test {
namespace {

constexpr int kSwellingParts = 3;
constexpr ScanAbilities kAllScanAbilities{.retunes = true, .sizesWaves = true, .sparePage = 0x24};

// Its last part is drums.
Score swellingScore(std::uint64_t seed) {
  Random random{seed};
  const auto below = [&](int limit) { return static_cast<int>(random.below(limit)); };
  std::vector<Note> notes{{.length = 50, .part = kSwellingParts - 1}, {.length = 50}};
  for (ScoreTick start = 0; notes.size() < 30; start += below(150)) {
    notes.push_back(
        {start, 10 + below(400), 36 + below(49), below(kSwellingParts), 1 + below(127)});
  }
  Score score = scoreOf(notes);
  score.parts.back().drums = true;
  score.parts[0].controls = 0;
  Controls& controls = score.controls.emplace_back();
  for (ScoreTick tick = 0; tick < score.length; tick += 1 + below(200)) {
    controls.expression.set(tick, below(128));
    controls.bend.set(tick, random.fraction());
  }
  return score;
}

Score stemOf(Score score, int part) {
  for (int other = 0; other < kSwellingParts; ++other) score.parts[other].silenced = other != part;
  return score;
}

SongTable sizedTableOf(const Score& score, const ScanAbilities& abilities = kAllScanAbilities) {
  return compileSongTable(score, reduce(score, kTableScanLimits),
                          {.address = 0x2700, .size = 0x9000}, abilities);
}

// Calls `changed` with the voices' peaks after each change of wave, and returns the song without
// the numbers of its waves.
Bytes followWaveChanges(const SongTable& table, const auto& changed) {
  const auto peakOf = [&](int number) {
    return std::ranges::find(table.pages, number, &WavePage::number)->peak;
  };
  std::array<int, 4> peaks{};
  std::ranges::transform(table.firstPages, peaks.begin(), peakOf);
  changed(peaks);
  const SongPart& song = table.parts.at(0);
  Bytes blanked = song.bytes;
  for (int at = 0, back = 0; song.bytes.at(at) != 0;) {
    const Byte first = song.bytes[at++];
    if (first == 1) at += 4;
    if (first == 2)
      back = std::exchange(at, makeWord(song.bytes[at], song.bytes[at + 1]) - song.address) + 2;
    if (first == 3) at = back;
    for (int voice = 0; first > 3 && voice < 4; ++voice, ++at) {
      if (song.bytes[at] < 0x80) continue;
      peaks.at(voice) = peakOf(song.bytes[at] - 0x80);
      blanked[at++] = 0x80;
      changed(peaks);
    }
  }
  return blanked;
}

TEST(SizedSongTable, FourEqualVoicesGetTheTableOf1977) {
  for (const char* name : {"songs/bach-chorale.not", "songs/minuet-in-g.not"}) {
    const Score score = readScore(asBytes(roms::file(name)), "a.not");
    const SongTable sized = sizedTableOf(score);
    EXPECT_EQ(sized.parts.at(0).bytes, sizedTableOf(score, {}).parts.at(0).bytes);
    EXPECT_EQ(sized.pages.at(0).peak, 63);
  }
}

TEST(SizedSongTable, ATunedNoteIsRetunedOnce) {
  const Note sharpA{.length = 500, .pitch = 69, .detune = 0.0785};  // 442 Hz
  Note again = sharpA;
  again.start = 600;
  const Bytes bytes = sizedTableOf(scoreOf({sharpA, again})).parts.at(0).bytes;
  EXPECT_EQ(bytes.at(0), 0x01);
  EXPECT_EQ(bytes.at(2), 0xFF);
  EXPECT_NEAR(makeWord(bytes.at(4), bytes.at(3)), 442 * 114e-6 * 65536, 1);
  EXPECT_EQ(std::ranges::count(bytes, 0x01), 1);
}

TEST(SizedSongTable, NeverOverflowsAndItsStemsDifferOnlyInSilentWaves) {
  EXPECT_TRUE(rc::check([](std::uint64_t seed) {
    const Score score = swellingScore(seed);
    std::vector<int> left;
    const Bytes mix = followWaveChanges(sizedTableOf(score), [&](const auto& peaks) {
      RC_ASSERT(peaks[0] + peaks[1] + peaks[2] + peaks[3] <= 252);
      left.insert(left.end(), peaks.begin(), peaks.end());
    });
    for (int part = 0; part < kSwellingParts; ++part) {
      std::size_t at = 0;
      RC_ASSERT(mix == followWaveChanges(sizedTableOf(stemOf(score, part)), [&](const auto& peaks) {
                  for (const int peak : peaks) left.at(at++) -= peak;
                }));
    }
    RC_ASSERT(std::ranges::count(left, 0) == std::ssize(left));
  }));
}

// Returns the targets of the song's ramps, and blanks them.
std::vector<int> takeDspTargets(Bytes& song) {
  std::size_t at = 0;
  while (song.at(at) != 0) at += 1 + song[at];
  std::vector<int> targets;
  for (++at; song.at(at) != 0; ++at) {
    constexpr std::array kOperandSizes{0, 1, 4, 1, 0, 3, 4, 4, 1, 2};
    const int command = song[at] >> 4;
    at += kOperandSizes.at(command);
    if (command != 7) continue;
    targets.push_back(makeWord(song[at - 1], song[at]));
    song[at - 1] = song[at] = 0;
  }
  return targets;
}

TEST(DspStems, DifferOnlyInLevelsThatAddUpToTheMix) {
  EXPECT_TRUE(rc::check([](std::uint64_t seed) {
    const auto songOf = [](const Score& score) {
      const VoiceLimits limits = dspLimitsFor(score, reduce(score, kDspLimits));
      return compileDspSong(score, reduce(score, limits), 1 << 20).parts.at(0);
    };
    const Score score = swellingScore(seed);
    Bytes mix = songOf(score);
    std::vector<int> left = takeDspTargets(mix);
    RC_ASSERT(std::ranges::max(left) > 1000);
    for (int part = 0; part < kSwellingParts; ++part) {
      Bytes stem = songOf(stemOf(score, part));
      const std::vector<int> targets = takeDspTargets(stem);
      RC_ASSERT(stem == mix);
      RC_ASSERT(targets != left || part > 0);
      std::ranges::transform(left, targets, left.begin(), std::minus());
    }
    RC_ASSERT(std::ranges::count(left, 0) == std::ssize(left));
  }));
}

}  // namespace
}  // namespace tone65::test
