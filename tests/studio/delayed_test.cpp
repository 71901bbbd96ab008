// The sound-disk programs, measured at the DAC and on the disks.

#include <gtest/gtest.h>

#include <cmath>

#include "emu/boards/k1013.hpp"
#include "machines/save_state.hpp"
#include "roms/roms.hpp"
#include "studio/delayed/playback.hpp"
#include "studio/engine.hpp"
#include "studio/program_files.hpp"
#include "tests/harness/expect.hpp"
#include "tests/studio/test_host.hpp"

namespace tone65::test {
namespace {

constexpr int kSideBlocks = 77 * 8 * 4;
constexpr int kSectorSamples = 4 * 170;

struct TestSound {
  SoundDiskSettings format;
  std::vector<Disk> volumes;
  std::vector<std::int16_t> samples;

  // Noise, in which no misplaced sample can hide.
  TestSound(const SoundDiskSettings& settings, int blocks) : format(settings) {
    Random random{42};
    samples.resize(std::size_t{170} * blocks);
    std::int16_t* next = samples.data();
    for (int index = 0; index <= blocks; ++index) {
      int onDisk = index % (kSideBlocks * format.sides);
      if (onDisk == 0) volumes.push_back(formatDisk(soundGeometry(format.sides, format.skew)));
      if (index == blocks) break;
      SoundBlock block{(static_cast<int>(volumes.size()) - 1) % 15 + 1, index % 8};
      for (std::int16_t& sample : block.samples) {
        *next++ = sample = static_cast<std::int16_t>(random.next()) >> 4;
      }
      std::span<Byte> data = sector(static_cast<int>(volumes.size()), onDisk / 4).data;
      block.pack(data.subspan(onDisk % 4 * 256).first<256>());
    }
  }

  DiskChanger::Supply supply() const {
    return [this](int volume) {
      return volume <= std::ssize(volumes) ? std::optional(volumes[volume - 1]) : std::nullopt;
    };
  }

  Sector& sector(int volume, int index) {
    SectorPlace place = soundSectorPlace(index, format.sides);
    return *volumes.at(volume - 1).editTrack(place.cylinder, place.head).find(place.number);
  }
};

// The player on its machine, with the operator, and a watch on the DAC.
struct WatchedPlayer {
  const TestSound& sound;
  TestHost host;
  Engine engine;
  Machine* machine = &engine.machine();
  Runner* runner = &engine.runner();
  DiskChanger* changer = &engine.guest().changeDisks(sound.supply());

  std::int64_t played = 0, firstTick = 0, lastTick = 0;
  std::int64_t offTick = 0;  // samples that did not come one period after the one before
  std::vector<std::int16_t> heard;

  explicit WatchedPlayer(const TestSound& what, const MachineSetup& chosen = kOpenSetup,
                         int slots = 15)
      : sound(what), engine(chosen, playbackNeeds(sound.format, slots, chosen), host) {
    // Without a breakpoint, the CPU runs faster.
    runner->afterSlice([this, end = engine.guest().valueOf("finished")] {
      if (machine->cpu().registers().pc == end) runner->stop(Stop::finished);
    });
    heard.resize(sound.samples.size() + 200);
    runner->afterSlice([this, line = machine->sounds().back()] { listen(line->steps()); });
  }

  void listen(std::span<const SoundLine::Step> steps) {
    std::int64_t period = std::lround(12e6 / sound.format.sampleRate);
    ASSERT_LE(played + steps.size(), heard.size());
    std::int16_t* out = heard.data();
    for (const SoundLine::Step *step = steps.data(), *end = step + steps.size(); step < end;
         ++step) {
      if (played == 0) firstTick = step->tick;
      offTick += played > 0 && step->tick != lastTick + period;
      lastTick = step->tick;
      out[played++] = static_cast<std::int16_t>(step->value);
    }
  }

  WatchedPlayer& run() {
    EXPECT_EQ(runner->advance(400'000'000), Stop::finished);
    return *this;
  }

  std::int64_t underruns() const { return machine->counts().at(0).value; }
  std::int64_t variable(const char* name) const { return engine.guest().get(name, 2); }

  bool heardExactly(const std::vector<std::int16_t>& samples) const {
    return std::equal(samples.begin(), samples.end(), heard.begin());
  }

  void expectFlawless() const {
    EXPECT_EQ(underruns(), 0);
    EXPECT_EQ(offTick, 0);
    EXPECT_TRUE(heardExactly(sound.samples));
  }
};

// With a sample clock that no disk can keep up with, the DAC gets just what the disk sustains.
TEST(DelayedPlayback, SustainsThePapersRates) {
  struct Case {
    int sides, skew;
    double bytesPerSecond;
  };
  for (Case each :
       {Case{1, 0, 24'576}, {1, 2, 39'322}, {1, 1, 43'691}, {2, 2, 43'691}, {2, 1, 46'261}}) {
    TestSound sound({40'000, 1, each.sides, each.skew}, kSideBlocks - 1);
    WatchedPlayer playing(sound);
    playing.runner->advance(3'000'000);  // the buffer's head start is used up
    std::int64_t samples = playing.played;
    std::int64_t tick = playing.lastTick;
    playing.run();
    double rate = static_cast<double>(playing.played - samples) * 256 / 170 * 12e6 /
                  static_cast<double>(playing.lastTick - tick);
    EXPECT_NEAR(rate, each.bytesPerSecond, 0.005 * each.bytesPerSecond);
    EXPECT_TRUE(playing.heardExactly(sound.samples));
    RecordProperty("sides" + std::to_string(each.sides) + "skew" + std::to_string(each.skew),
                   static_cast<int>(rate));
  }
}

class ThreeMinutes : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(FiveSeedsEach, ThreeMinutes, testing::Values(0, 5, 10, 15));

TEST_P(ThreeMinutes, ComeOutOnEveryTickWhateverTheDrivesPhases) {
  TestSound sound({}, 180 * 25'000 / 170 + 1);
  ASSERT_EQ(sound.volumes.size(), 11U);
  const std::uint64_t first = GetParam();
  for (std::uint64_t seed = first; seed < first + 5; ++seed) {
    SCOPED_TRACE(seed);
    WatchedPlayer(sound, {.machine = seed % 4 != 0 ? "kim1" : "mtu130", .seed = seed})
        .run()
        .expectFlawless();
  }
}

TEST(DelayedPlayback, Plays30KilohertzFromTwoSidesOnAFastDriveOnly) {
  TestSound sound({30'000, 1, 2, 1}, 5 * kSideBlocks);
  for (std::uint64_t seed : {1, 2})
    WatchedPlayer(sound, {.machine = "", .seed = seed}).run().expectFlawless();
  WatchedPlayer slow(sound, {.machine = "", .boards = {"k1013,drive=standard"}});
  slow.runner->advance(4'000'000);
  EXPECT_GT(slow.underruns(), 0);
}

TEST(DelayedPlayback, PlaysStereo) {
  TestSound sound({12'500, 2}, kSideBlocks + 100);
  WatchedPlayer playing(sound);
  std::vector<std::int16_t> left, right, heardLeft;
  playing.runner->afterSlice([&, line = playing.machine->sounds().rbegin()[1]] {
    for (const SoundLine::Step& step : line->steps()) heardLeft.push_back(step.value);
  });
  playing.run();
  for (std::size_t i = 0; i < sound.samples.size(); ++i) {
    (i % 2 == 0 ? left : right).push_back(sound.samples[i]);
  }
  heardLeft.resize(left.size());
  EXPECT_EQ(heardLeft, left);
  EXPECT_TRUE(playing.heardExactly(right));
  EXPECT_EQ(playing.underruns() + playing.offTick, 0);
}

TEST(DelayedPlayback, PlaysOnTheFirstGenerationBoard) {
  TestSound sound({}, kSideBlocks + 100);
  WatchedPlayer(sound, {.machine = "", .boards = {"audio12,generation=1"}}).run().expectFlawless();
}

TEST(DelayedPlayback, GoesBeyondVolume15AndEndsOnAnEmptyVolume) {
  TestSound sound({27'778, 1, 1, 1}, 16 * kSideBlocks);
  WatchedPlayer playing(sound, {.machine = "kim1"});
  playing.run().expectFlawless();
  EXPECT_EQ(playing.changer->volume(), 17);
}

TEST(DelayedPlayback, UnderrunsWithNoSkewOrTooSmallABuffer) {
  EXPECT_GT(WatchedPlayer(TestSound({.skew = 0}, 600)).run().underruns(), 0);
  TestSound sound({}, 600);
  WatchedPlayer(sound, kOpenSetup, 8).run().expectFlawless();
  WatchedPlayer cramped(sound, kOpenSetup, 7);
  EXPECT_GT(cramped.run().underruns(), 0);
  EXPECT_TRUE(cramped.heardExactly(sound.samples));

  // With this seed, the sixth change of drives comes just after a lost turn.
  TestSound longer({}, 6 * kSideBlocks + 100);
  WatchedPlayer unlucky(longer, {.machine = "", .seed = 1}, 10);
  unlucky.runner->advance(100'000'000);
  EXPECT_EQ(unlucky.underruns(), 0);
  EXPECT_GT(unlucky.run().underruns(), 0);
}

TEST(DelayedPlayback, StepsTheIdleDriveBackWhileTheOtherPlays) {
  TestSound sound({}, 2 * kSideBlocks + 1);
  WatchedPlayer playing(sound);
  const K1013& drives = *playing.machine->find<K1013>();
  playing.runner->advance(19'000'000);
  EXPECT_GT(drives.drive(0).cylinder(), 60);
  playing.runner->advance(31'000'000);
  EXPECT_EQ(playing.changer->volume(), 2);
  EXPECT_EQ(drives.drive(0).cylinder(), 0);
}

TEST(DelayedPlayback, ThePlayerItselfChecksTheOrderOfVolumes) {
  TestSound sound({}, 2 * kSideBlocks + 1);
  std::swap(sound.volumes[1], sound.volumes[2]);
  EXPECT_TRUE(contains(errorOf([&] { WatchedPlayer(sound).run(); }), "volume 2 is needed"));
  sound.volumes.resize(1);
  EXPECT_TRUE(contains(errorOf([&] { WatchedPlayer(sound).run(); }), "volume 2 is missing"));
}

TEST(DelayedPlayback, RetriesSoftErrorsWhenTheBufferAllows) {
  TestSound sound({15'000}, kSideBlocks / 2);
  WatchedPlayer playing(sound, {.machine = "", .boards = {"k1013,errors=0.02"}});
  playing.run().expectFlawless();
  EXPECT_GT(playing.variable("retries"), 0);
}

TEST(DelayedPlayback, RepeatsASectorRatherThanFallBehind) {
  TestSound sound({}, 3 * kSideBlocks);
  WatchedPlayer noisy(sound, {.machine = "", .boards = {"k1013,errors=0.05"}});
  EXPECT_EQ(noisy.run().underruns(), 0);
  EXPECT_GT(noisy.variable("retries"), 0);
  EXPECT_GT(noisy.variable("lostSectors"), 0);

  TestSound damaged({}, 400);
  for (int index : {40, 41, 70}) damaged.sector(1, index).crcError = true;
  std::vector<std::int16_t> expected = damaged.samples;
  auto sector = [&](int index) { return expected.begin() + index * kSectorSamples; };
  for (int index : {40, 70}) std::copy(sector(index - 1), sector(index), sector(index));
  std::fill(sector(41), sector(42), 0);
  WatchedPlayer playing(damaged);
  EXPECT_EQ(playing.run().underruns(), 0);
  EXPECT_TRUE(playing.heardExactly(expected));
}

TEST(DelayedPlayback, ASavedStateGoesOnAlike) {
  TestSound sound({}, 400);
  WatchedPlayer playing(sound, {.machine = "", .boards = {"k1013,errors=0.05"}});
  playing.runner->advance(1'234'567);
  std::unique_ptr<Machine> twin = decodeState(encodeState(*playing.machine), "state");
  playing.runner->advance(2'000'000);
  Runner(*twin).advance(2'000'000);
  EXPECT_EQ(encodeState(*twin), encodeState(*playing.machine));
}

TEST(DelayedPlayback, AResumedEngineChangesTheDisksThatWereStillToCome) {
  const TestSound sound({}, 3 * kSideBlocks + 100);
  TestHost host;
  Playback playback({"noise", sound.format, 0, sound.supply()}, kMostRingSectors, host);
  Engine engine({.machine = "kim1"}, playback, host);
  engine.advance(5'000'000);
  const std::unique_ptr<Engine> twin = resumed(engine.save(), host);
  ASSERT_EQ(engine.advance(100'000'000), Stop::finished);
  ASSERT_EQ(twin->advance(100'000'000), Stop::finished);
  EXPECT_EQ(engine.guest().get("volumeNumber", 2), 4);
  EXPECT_TRUE(twin->save() == engine.save());
}

// Blocks of every loudness, packed and written by the 6502's library.
TEST(SoundWriter, PacksBlocksAtTheirBestGain) {
  TestHost host;
  host.files["writer.s"] = R"(
BLOCK_POINTER = 0
WRITER_POINTER = 2
PACK_ZP = 4
SAMPLES_LOW = $3000
SAMPLES_HIGH = $3100
SCALE_TABLES = $3200
        .org $2000
start:  jsr writerOpen
next:   jsr writerClaim
fill:   jsr packBlock
        jsr writerCommit
        dec count
        bne next
        lda #7
        jsr writerClose
finished: jmp finished
count:  .byte 120
        .include "sound_block.inc"
        .include "sound_writer.inc"
)";
  Engine engine({.machine = "mtu130"}, Needs{.program = loadProgram(host, "writer.s")}, host);
  Machine* machine = &engine.machine();
  Guest& writer = engine.guest();
  Disk disk;
  DiskChanger& blanks =
      writer.changeDisks(blankVolumes({}), [&](Disk written) { disk = std::move(written); });
  Random random{5};
  std::vector<double> given, peaks;
  writer.on("fill", [&] {
    double peak = peaks.emplace_back(std::pow(10, -0.0125 * static_cast<double>(peaks.size())));
    for (int i = 0; i < 170; ++i) {
      double level = peak * (i < 2 ? 2 * i - 1 : 2 * random.fraction() - 1);
      int sample = std::min(static_cast<int>(level * 32768), 32767);
      given.push_back(sample / 32768.0);
      machine->poke(0x3000 + i, lowByte(sample));
      machine->poke(0x3100 + i, highByte(sample));
    }
  });
  ASSERT_TRUE(writer.runTo("finished", 60));
  blanks.unload();

  SoundContent content = SoundContent::of(disk);
  ASSERT_EQ(content.blocks.size(), 120U);
  EXPECT_EQ(content.padding, 7);
  for (int index = 0; index < 120; ++index) {
    const SoundBlock& block = content.blocks[index];
    EXPECT_EQ(block.gain, std::clamp((index - 1) / 12, 0, 9)) << index;  // 0.25 dB a block
    double step = std::pow(10, -0.15 * block.gain) / 2048;
    for (int i = 0; i < 170; ++i) {
      ASSERT_NEAR(block.samples[i] * step, given[170 * index + i], (index == 0 ? 1 : 0.6) * step);
    }
  }
}

TEST(SoundFormatter, MakesTheSkewedDiskThroughTheController) {
  for (auto [sides, skew] : {std::pair{1, 2}, {2, 1}, {1, 7}}) {
    TestHost host;
    Engine engine({.machine = "mtu130"}, Needs{.program = roms::program("sound-formatter")}, host);
    Machine* machine = &engine.machine();
    engine.guest().set("skew", skew);
    machine->find<K1013>()->insertDisk(0, Disk(77, sides), false, 0);
    ASSERT_TRUE(engine.guest().runTo("finished", 60));
    EXPECT_EQ(machine->cpu().registers().a, 0);
    EXPECT_TRUE(*machine->find<K1013>()->drive(0).disk() == formatDisk(soundGeometry(sides, skew)));
  }
}

}  // namespace
}  // namespace tone65::test
