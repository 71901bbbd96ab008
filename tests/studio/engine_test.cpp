#include "studio/engine.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "score/formats/midi.hpp"
#include "studio/players/player.hpp"
#include "studio/program_files.hpp"
#include "tests/harness/expect.hpp"
#include "tests/harness/places.hpp"
#include "tests/studio/test_host.hpp"

namespace tone65::test {
namespace {

// Chords by chance, ten in a second, so that nothing repeats and the tables grow long.
std::string restlessMidi(int seconds, int voices) {
  Score score;
  score.parts = {{"all"}};
  Random random{7};
  constexpr ScoreTick kTenth = 96;
  for (; score.length < kTenth * 10 * seconds; score.length += kTenth) {
    for (int voice = 0; voice < voices; ++voice) {
      const int pitch = 40 + 5 * voice + static_cast<int>(random.below(5));
      score.notes.push_back({score.length, kTenth / 2, pitch});
    }
  }
  return std::string(asText(writeMidi(score)));
}

struct Played {
  Played(const std::string& player, const std::string& score, std::optional<double> seconds = {},
         const MachineSetup& chosen = kOpenSetup) {
    host.files["song"] = score;
    const PlayRequest request{.input = "song", .player = player, .seconds = seconds};
    performance = choosePlayer(request, false, host).perform(request, host);
    engine = std::make_unique<Engine>(chosen, *performance, host);
  }

  TestHost host;
  std::unique_ptr<Performance> performance;
  std::unique_ptr<Engine> engine;
};

// In blocks of up to `largest` frames, chosen by chance.
std::vector<float> renderFrames(Engine& engine, std::size_t frames, std::size_t largest) {
  Random random{largest};
  std::vector<float> sound(2 * frames);
  std::size_t done = 0;
  while (done < frames) {
    const std::size_t wanted = std::min<std::size_t>(1 + random.below(largest), frames - done);
    const std::size_t given = engine.render(std::span(sound).subspan(2 * done, 2 * wanted));
    done += given;
    if (given < wanted) break;
  }
  sound.resize(2 * done);
  return sound;
}

Engine engineFor(TestHost& host, const std::string& source, const char* machine = "kim1") {
  host.files["test.s"] = source;
  return {{.machine = machine}, Needs{.program = loadProgram(host, "test.s")}, host};
}

constexpr const char* kSawtooth = R"(
        .org $200
start:  lda #$FF
        sta $1701
loop:   stx $1700
        inx
        jmp loop
)";

class EveryPlayer : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Players, EveryPlayer, testing::ValuesIn(playerNames()));

TEST_P(EveryPlayer, GivesTheSameSoundAndMachineInBlocksOfAnySize) {
  const std::string score = restlessMidi(1, 3);
  Played whole(GetParam(), score), crumbs(GetParam(), score);
  constexpr std::size_t kFirstPart = 20'011;
  EXPECT_TRUE(renderFrames(*whole.engine, kFirstPart, 1 << 30) ==
              renderFrames(*crumbs.engine, kFirstPart, 40));
  EXPECT_TRUE(whole.engine->save() == crumbs.engine->save());

  const std::vector<float> rest = renderFrames(*whole.engine, 480'000, 1 << 30);
  EXPECT_TRUE(rest == renderFrames(*crumbs.engine, 480'000, 3000));
  EXPECT_GT(std::ranges::max(rest), 0.02);
  EXPECT_EQ(whole.engine->stop(), Stop::finished);
  const std::size_t frames = kFirstPart + rest.size() / 2;
  EXPECT_NEAR(static_cast<double>(frames), whole.engine->elapsed().seconds * 48'000, 1);
  EXPECT_TRUE(renderFrames(*whole.engine, 10, 10).empty());
}

struct LongSong {
  std::string player;
  int seconds = 0;
  int voices = 0;
  int fewestParts = 0;  // with which one is left to load after the cue
};

class SongInParts : public testing::TestWithParam<LongSong> {};
INSTANTIATE_TEST_SUITE_P(Feeders, SongInParts,
                         testing::Values(LongSong{"instrument", 150, 4, 3},
                                         LongSong{"alf", 120, 9, 3}, LongSong{"dsp", 100, 5, 2}));

TEST_P(SongInParts, GoesOnAlikeFromASavedState) {
  const LongSong& song = GetParam();
  Played played(song.player, restlessMidi(song.seconds, song.voices));
  Engine& engine = *played.engine;
  ASSERT_GE(*Json(engine.report().figures)["table_parts"].as<std::int64_t>(), song.fewestParts);
  const Cycles began = engine.machine().now();
  const auto timeOf = [&](double seconds) {
    return began + engine.machine().clock().fromSeconds(seconds);
  };
  ASSERT_EQ(engine.advance(timeOf(1.2345)), std::nullopt);

  const std::unique_ptr<Engine> twin = resumed(engine.save(), played.host);
  ASSERT_EQ(engine.advance(timeOf(song.seconds + 10)), Stop::finished);
  ASSERT_EQ(twin->advance(timeOf(song.seconds + 10)), Stop::finished);
  EXPECT_NEAR(engine.elapsed().seconds, song.seconds, 2);
  EXPECT_TRUE(twin->save() == engine.save());
}

TEST(Engine, StopsAtTheLimitButResumesToTheSongsEnd) {
  Played played("table-scan", restlessMidi(3, 2), 0.5);
  const std::size_t before = renderFrames(*played.engine, 480'000, 100).size() / 2;
  EXPECT_EQ(played.engine->stop(), Stop::seconds);
  EXPECT_NEAR(static_cast<double>(before), 24'000, 1);
  const std::unique_ptr<Engine> twin = resumed(played.engine->save(), played.host);
  const std::size_t after = renderFrames(*twin, 480'000, 100).size() / 2;
  EXPECT_EQ(twin->stop(), Stop::finished);
  EXPECT_NEAR(static_cast<double>(before + after) / 48'000, 3, 0.1);
}

TEST(Engine, ResumesTheSoundAtTheNextFrame) {
  TestHost host;
  Engine engine = engineFor(host, kSawtooth);
  renderFrames(engine, 40'001, 500);
  const std::unique_ptr<Engine> twin = resumed(engine.save(), host);
  const std::vector<float> unbroken = renderFrames(engine, 2000, 500);
  const std::vector<float> taken = renderFrames(*twin, 2000, 500);
  ASSERT_EQ(taken.size(), unbroken.size());
  // The filters are charged afresh from the last half second.
  for (std::size_t i = 0; i < taken.size(); ++i) ASSERT_NEAR(taken[i], unbroken[i], 1e-4) << i;
}

TEST(Engine, WritesVersion1WhenTheHostHasNothingToAdd) {
  TestHost host;
  Engine engine = engineFor(host, kSawtooth);
  engine.advance(1000);
  EXPECT_TRUE(engine.save() == encodeState(engine.machine()));
  engine.post(2000, ResetPress());
  EXPECT_EQ(decodeState(engine.save(), "state")->now(), engine.machine().now());
  EXPECT_FALSE(engine.save() == encodeState(engine.machine()));
}

TEST(Engine, TakesInputsAtTheirTimesAlsoAfterResuming) {
  TestHost host;
  Engine engine = engineFor(host, R"(
        .org $300
start:  lda $C000
        bpl start
        sta $C010
store:  sta $1000
        inc store+1
        jmp start
)",
                            "apple2");
  engine.post(900'000, Typing{"C"});
  engine.post(500'000, Typing{"A"});
  engine.post(500'000, Typing{"B"});
  engine.advance(499'000);
  EXPECT_EQ(engine.guest().get("store+1"), 0);
  engine.advance(800'000);
  EXPECT_EQ(engine.guest().get("store+1"), 2);

  const std::unique_ptr<Engine> twin = resumed(engine.save(), host);
  twin->advance(1'200'000);
  EXPECT_EQ(twin->guest().read(0x1000, 3), (Bytes{0xC1, 0xC2, 0xC3}));
}

TEST(Engine, RefusesAnInputNowAndWarnsOfOneLater) {
  TestHost host;
  Engine engine = engineFor(host, kSawtooth);
  EXPECT_TRUE(contains(errorOf([&] { engine.post(0, KeyPress{"NONE"}); }), "has no key 'NONE'"));
  engine.post(100, PointerMove());
  EXPECT_EQ(engine.advance(1000), std::nullopt);
  EXPECT_TRUE(contains(host.messages, "warning: an input was left out: this kim1 has no light"));
}

TEST(Engine, RefusesOrSurvivesADamagedHostPart) {
  Played played("table-scan", restlessMidi(5, 4), {}, {.machine = "", .boards = {"ram,fitted=no"}});
  played.engine->post(kNever / 1024, Typing{"text"});
  renderFrames(*played.engine, 100, 100);
  const Bytes state = played.engine->save();
  Random random{3};
  int refusals = 0;
  for (int trial = 0; trial < 300; ++trial) {
    SavedState saved = decodeWholeState(state, "state");
    Bytes& part = saved.hostPart;
    part[random.below(std::min<std::size_t>(part.size(), 120))] = lowByte(random.next());
    if (trial % 10 == 0) part.resize(1 + random.below(part.size() - 1));
    Engine engine(std::move(saved.machine), Program(), played.host);
    const std::string error = errorOf([&] {
      engine.resume(part, "state");
      renderFrames(engine, 100, 100);
    });
    refusals += error.find("is damaged") != std::string::npos;
  }
  EXPECT_GE(refusals, 30);
}

TEST(Guest, ReadsWritesAndRunsBySymbol) {
  TestHost host;
  Engine engine = engineFor(host, R"(
        .org $200
start:  inc count
        bne seen
        inc count+1
seen:   jmp start
never:  brk
count:  .word 0
)");
  Guest& guest = engine.guest();
  guest.set("count", 0x12FE, 2);
  int calls = 0;
  const Guest::Subscription counting = guest.on("seen", [&] { ++calls; });
  for (int turn = 0; turn < 3; ++turn) ASSERT_TRUE(guest.runTo("seen", 1));
  EXPECT_EQ(guest.get("count", 2), 0x1301);

  guest.cancel(counting);
  const Cycles before = engine.machine().now();
  EXPECT_FALSE(guest.runTo("never", 0.01));
  EXPECT_NEAR(static_cast<double>(engine.machine().now() - before), 10'000, 7);
  EXPECT_EQ(calls, 3);
  EXPECT_TRUE(contains(errorOf([&] { guest.get("cuont"); }), "did you mean 'count'?"));
}

TEST(Needs, FillInOnlyWhatTheUserLeftUnsaid) {
  const Needs needs{
      "apple2", {{"video", {{"screen", "mono"}, {"count", 3}}}, {"card", {{"on", true}}, 0xA00}}};
  MachineSetup open = kOpenSetup;
  equip(open, needs);
  EXPECT_EQ(open.machine, "apple2");
  EXPECT_EQ(open.boards,
            (std::vector<std::string>{"video,screen=mono,count=3", "card@A00,on=yes"}));

  MachineSetup own{.machine = "kim1", .boards = {"Card@1", "video,screen=colour"}};
  equip(own, needs);
  EXPECT_EQ(own.machine, "kim1");
  EXPECT_EQ(own.boards, (std::vector<std::string>{"Card@1,on=yes", "video,screen=colour,count=3"}));
}

TEST(Host, WithoutFilesLetsSourceIncludeOnlyWhatIsBundled) {
  TestHost host;
  host.files["good.s"] = ".include \"k1002.inc\"\n.org $200\nnop\n";
  EXPECT_EQ(loadProgram(host, "good.s").blocks.at(0).bytes, Bytes{0xEA});
  host.files["bad.s"] = ".org $200\n.incbin \"" + sourcePath("LICENSE") + "\"\n";
  ASSERT_FALSE(assembleText(host.files["bad.s"]).blocks.empty());
  EXPECT_TRUE(contains(errorOf([&] { loadProgram(host, "bad.s"); }), "bad.s:2"));
}

}  // namespace
}  // namespace tone65::test
