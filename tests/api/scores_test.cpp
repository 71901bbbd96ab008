#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <thread>

#include "emu/audio/sound_file.hpp"
#include "support/files.hpp"
#include "tests/api/c_engine.hpp"
#include "tests/harness/expect.hpp"
#include "tests/harness/sandbox.hpp"

namespace tone65::test {
namespace {

using namespace std::string_view_literals;

constexpr const char* kRealMidi = "/usr/share/games/openttd/baseset/openmsx/busy_schedule.mid";

class RealMidi : public testing::TestWithParam<const char*> {};
INSTANTIATE_TEST_SUITE_P(Players, RealMidi,
                         testing::Values("alf", "apple-dac", "delayed", "dsp", "instrument",
                                         "mountain", "speaker", "table-scan"),
                         [](const auto& each) { return std::to_string(each.index); });

TEST_P(RealMidi, SoundsTheSameFromTheCommandAndFromC) {
  TONE65_NEEDS(fileExists(kRealMidi), "openttd-openmsx");
  const std::string player = GetParam();
  Sandbox box;
  const Outcome command = box.run(
      "tone65 play --seconds 1.5 --mute 2 --transpose 3 --tempo 120 --from 1 --tuning 435 "
      "--level -6 -o float.wav --bits float --json --player " +
      player + " " + kRealMidi);

  const CEngine engine = owned(t65_open_score_with(
      nullptr, 0, kRealMidi,
      SettingList{("player=" + player).c_str(), "seconds=1.5", "mute=2", "transpose=3", "tempo=120",
                  "from=1", "tuning=435", "level=-6"},
      48'000));
  EXPECT_TRUE(renderToEnd(engine, 333) ==
              readSound(box.path("float.wav"), {.channels = 2}).samples);
  EXPECT_STREQ(t65_last_error(), "");
  EXPECT_EQ(t65_messages(engine.get()), command.err);
  EXPECT_EQ(nlohmann::json::parse(t65_report(engine.get())), nlohmann::json::parse(command.out));
}

// Four quarter notes at 120 a minute.
constexpr std::string_view kFourNotes =
    "MThd\0\0\0\6\0\0\0\1\0\x60"
    "MTrk\0\0\0\x24"
    "\0\x90\x3C\x60\x60\x80\x3C\0\0\x90\x40\x60\x60\x80\x40\0"
    "\0\x90\x43\x60\x60\x80\x43\0\0\x90\x48\x60\x60\x80\x48\0\0\xFF\x2F\0"sv;

CEngine openFourNotes(const char* player, int rate = 48'000) {
  return owned(t65_open_score(kFourNotes.data(), kFourNotes.size(), player, rate));
}

TEST(CScores, PlayToTheirEndAtTheRateAskedFor) {
  for (const int rate : {8000, 44'100}) {
    const CEngine engine = openFourNotes(nullptr, rate);
    EXPECT_DOUBLE_EQ(t65_length(engine.get()), 2);
    const std::size_t frames = renderToEnd(engine, 1000).size() / 2;
    EXPECT_NEAR(static_cast<double>(frames) / rate, 2, 0.05);
    EXPECT_EQ(t65_render(engine.get(), nullptr, 10), 0U);
    EXPECT_STREQ(t65_last_error(), "");
    EXPECT_TRUE(contains(t65_report(engine.get()), R"("stop":"finished")"));
    EXPECT_TRUE(contains(t65_report(engine.get()), R"("player":"table-scan")"));
  }
}

TEST(CScores, APieceChoosesTheDelayedPlayerInAnyEncoding) {
  const std::string piece = "INCLUDE orchestra\r\nSCORE\r\nguitar 0.1 60 0 3.0\r\n";
  std::string wide = "\xFF\xFE";
  for (const char letter : piece) wide += {letter, '\0'};
  for (const std::string& bytes : {piece, wide}) {
    const CEngine engine = owned(t65_open_score(bytes.data(), bytes.size(), nullptr, 48'000));
    ASSERT_TRUE(engine);
    EXPECT_TRUE(contains(t65_report(engine.get()), R"("player":"delayed")"));
  }
}

TEST(CScores, EnginesOnThreadsDoNotDisturbEachOther) {
  const std::vector<const char*> players{"table-scan", "mountain", "dsp", "delayed", "dsp"};
  std::vector<std::vector<float>> sounds(players.size());
  std::vector<std::string> errors(players.size());
  std::vector<std::thread> threads;
  threads.reserve(players.size());
  for (std::size_t i = 0; i < players.size(); ++i) {
    threads.emplace_back([&, i] {
      sounds[i] = renderToEnd(openFourNotes(players[i]), 64 + i);
      t65_list(std::to_string(i).c_str());
      std::this_thread::yield();
      errors[i] = t65_last_error();
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (std::size_t i = 0; i < players.size(); ++i) {
    EXPECT_TRUE(sounds[i] == renderToEnd(openFourNotes(players[i]), 4096)) << players[i];
    EXPECT_TRUE(contains(errors[i], "no list of '" + std::to_string(i) + "'"));
  }
}

TEST(CScores, RefuseWhatCannotBePlayedAndSayWhy) {
  const auto refusal = [](const t65_engine* engine) {
    return engine ? "(it opened)" : std::string(t65_last_error());
  };
  const auto with = [&](const SettingList& settings) {
    return refusal(t65_open_score_with(nullptr, 0, "bach-chorale", settings, 48'000));
  };
  const void* midi = kFourNotes.data();
  const std::size_t size = kFourNotes.size();
  EXPECT_TRUE(contains(refusal(t65_open_score(nullptr, 5, nullptr, 48'000)), "bytes is NULL"));
  EXPECT_TRUE(contains(refusal(t65_open_score(midi, 0, nullptr, 48'000)), "score"));
  EXPECT_TRUE(contains(refusal(t65_open_score(midi, 10, nullptr, 48'000)), "score"));
  EXPECT_TRUE(contains(refusal(t65_open_score(midi, SIZE_MAX, nullptr, 48'000)), "the limit"));
  EXPECT_TRUE(contains(refusal(t65_open_score(midi, size, "kazoo", 48'000)), "players are alf,"));
  EXPECT_TRUE(contains(refusal(t65_open_score(midi, size, "delayed", 0)), "from 8000 to 192000"));
  EXPECT_TRUE(contains(with({"volume=11"}), "no setting 'volume'"));
  EXPECT_TRUE(contains(with({"seconds=nan"}), "'seconds' is 'nan'"));
  EXPECT_TRUE(contains(with({"player=alf", "buffer=4"}), "for the delayed player, not alf"));
  EXPECT_TRUE(contains(with({"instrument=17=flute"}), "the setting 'instrument' 17=flute"));
  EXPECT_EQ(t65_render(nullptr, nullptr, 1), 0U);
  EXPECT_TRUE(contains(t65_last_error(), "engine is NULL"));
  t65_close(nullptr);
  EXPECT_STREQ(t65_last_error(), "");
  EXPECT_TRUE(contains(t65_list("songs"), "bach-chorale\n"));
}

}  // namespace
}  // namespace tone65::test
