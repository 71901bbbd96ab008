// Bends, swells, drums, levels and instruments on the Apple II's speaker, ALF and Mountain.

#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <utility>

#include "support/files.hpp"
#include "tests/app/play_rig.hpp"

namespace tone65::test {
namespace {

class AppleExpression : public PlayRig {
 protected:
  static constexpr Byte kPiano = 0;
  static constexpr Byte kOrgan = 19;
  static constexpr Byte kFlute = 73;

  // Times are in milliseconds from the start.
  void send(std::uint32_t time, Bytes bytes) { events_.emplace(time, std::move(bytes)); }

  void hold(std::uint32_t time, std::uint32_t length, int key, int velocity = 100,
            int channel = 0) {
    send(time, {lowByte(0x90 + channel), lowByte(key), lowByte(velocity)});
    send(time + length, {lowByte(0x80 + channel), lowByte(key), 0});
  }

  void play(const std::string& player, const std::string& options = "") {
    MidiTrack track;
    std::uint32_t now = 0;
    for (const auto& [time, bytes] : events_)
      track.push_back({time - std::exchange(now, time), bytes});
    writeMidi({track});
    playFile("a.mid --player " + player + " " + options);
  }

  void playFile(const std::string& arguments) {
    record("--bits float " + arguments);
    const Sound both = readSound(sandbox_.path("out.wav"), {.channels = 2});
    peak_ = decibels(levelOf(both.samples).peak);
    mono_ = readSound(sandbox_.path("out.wav"), {.channels = 1});
    left_ = right_ = mono_;
    for (std::size_t frame = 0; frame < mono_.samples.size(); ++frame) {
      left_.samples[frame] = both.samples[2 * frame];
      right_.samples[frame] = both.samples[2 * frame + 1];
    }
  }

  static double level(const Sound& sound, double from, double to) {
    return decibels(levelOf(sound.between(from, to)).rms);
  }

  double cents(double from, double to, double hertz) const {
    const auto partial = partialNear(mono_.between(from, to), mono_.rate, hertz, 150);
    return partial && partial->amplitude > 0.02 ? centsBetween(partial->hertz, hertz) : 1e9;
  }

  double harmonic(double from, double to, double hertz) const {
    return amplitudeAt(mono_.between(from, to), mono_.rate, hertz);
  }

  // The part of the power that lies in a band.
  double share(double from, double to, double lowest, double highest) const {
    const Spectrum spectrum = spectrumOf(mono_.between(from, to), mono_.rate, Taper::narrow);
    double within = 0, all = 0;
    for (std::size_t bin = 0; bin < spectrum.amplitudes.size(); ++bin) {
      const double hertz = static_cast<double>(bin) * spectrum.binHertz;
      const double power = spectrum.amplitudes[bin] * spectrum.amplitudes[bin];
      all += power;
      if (hertz >= lowest && hertz < highest) within += power;
    }
    return within / all;
  }

  void expectFullLevel() const {
    EXPECT_GT(peak_, -9);
    EXPECT_LT(peak_, -0.1);
  }

  std::multimap<std::uint32_t, Bytes> events_;
  Sound mono_, left_, right_;
  double peak_ = 0;
};

// The peak of what a windowed-sinc filter leaves above 6.5 kHz.
double treblePeakOf(const Sound& sound) {
  constexpr int kReach = 48;
  std::vector<double> taps;
  for (int at = -kReach; at <= kReach; ++at) {
    const double angle = std::numbers::pi * at;
    const double cut = 2 * 6500.0 / sound.rate;
    const double window =
        0.42 + 0.5 * std::cos(angle / kReach) + 0.08 * std::cos(2 * angle / kReach);
    taps.push_back(at == 0 ? 1 - cut : -std::sin(angle * cut) / angle * window);
  }
  double peak = 0;
  for (auto at = sound.samples.begin(); sound.samples.end() - at > std::ssize(taps); ++at) {
    peak = std::max(peak, std::abs(std::inner_product(taps.begin(), taps.end(), at, 0.0)));
  }
  return peak;
}

TEST_F(AppleExpression, ABendLandsWithinFiveCents) {
  send(0, {0xC0, kOrgan});
  hold(0, 1500, 67);
  send(500, {0xE0, 0x7F, 0x7F});
  send(1000, {0xE0, 0, 0x30});  // half a semitone down
  for (const char* player : {"speaker", "alf", "mountain"}) {
    SCOPED_TRACE(player);
    play(player);
    EXPECT_NEAR(cents(0.1, 0.48, 392), 0, 5);
    EXPECT_NEAR(cents(0.52, 0.98, 440), 0, 5);
    EXPECT_NEAR(cents(1.02, 1.48, 392), -50, 5);
    EXPECT_EQ(outcome_.err, "");
  }
}

TEST_F(AppleExpression, ABendBelowTheAlfsRangeIsCounted) {
  send(0, {0xE0, 0, 0});
  hold(0, 300, 36);
  play("alf");
  EXPECT_TRUE(contains(outcome_.err, "the bend or tuning of 1 note"));
}

TEST_F(AppleExpression, TheMountainsLowestNotesAreInTuneThoughAStepIs30Cents) {
  send(0, {0xC0, kFlute});
  for (int key = 21; key < 29; ++key) hold((key - 21) * 1000, 950, key);
  play("mountain");
  for (int key = 21; key < 29; ++key) {
    EXPECT_NEAR(cents(key - 20.9, key - 20.1, hertzOfNote(key)), 0, 3) << key;
  }
}

TEST_F(AppleExpression, TheModulationWheelGivesVibrato) {
  send(0, {0xC0, kFlute});
  send(0, {0xB0, 1, 127});
  hold(0, 1500, 69);
  for (const char* player : {"speaker", "alf", "mountain"}) {
    play(player);
    std::vector<float> course;
    for (int at = 20; at < 140; ++at) {
      course.push_back(static_cast<float>(cents(at / 100.0, at / 100.0 + 0.03, 440)));
    }
    EXPECT_NEAR(amplitudeAt(course, 100, 5.5), 50, 6) << player;
  }
}

TEST_F(AppleExpression, ASwellFollowsTheSquareLawToTheLevelOfASteadyNote) {
  for (const char* player : {"alf", "mountain"}) {
    SCOPED_TRACE(player);
    events_.clear();
    send(0, {0xC0, kOrgan});
    hold(0, 2000, 69);
    play(player);
    const double steady = level(mono_, 1.6, 1.9);
    events_.emplace_hint(events_.begin(), 0, Bytes{0xB0, 11, 0});
    for (int step = 1; step <= 127; ++step) send(step * 10, {0xB0, 11, lowByte(step)});
    play(player);
    EXPECT_NEAR(level(mono_, 1.6, 1.9), steady, 1.2);
    EXPECT_NEAR(level(mono_, 0.62, 0.66), steady - 12, 1.5);
    EXPECT_LT(level(mono_, 0, 0.1), steady - 35);
    expectFullLevel();
  }
}

TEST_F(AppleExpression, TheSpeakerPassesOverAMutedTrackAndCountsASwell) {
  send(0, {0xB1, 7, 0});
  const std::array keys = {60, 62, 64, 65};
  for (int at = 0; at < 4; ++at) {
    hold(at * 300, 300, keys.at(at));
    hold(at * 300, 300, 80, 100, 1);
  }
  send(1000, {0xB0, 11, 60});
  play("speaker");
  for (int at = 0; at < 4; ++at) {
    EXPECT_NEAR(cents(0.3 * at + 0.02, 0.3 * at + 0.28, hertzOfNote(keys.at(at))), 0, 5);
  }
  EXPECT_TRUE(contains(outcome_.err, "the swell of 1 note"));
}

TEST_F(AppleExpression, DrumsAlonePlayOnTimeAndEachInItsRegister) {
  hold(100, 50, 36, 100, 9);
  hold(600, 50, 38, 100, 9);
  hold(1100, 50, 42, 100, 9);
  hold(1600, 50, 20, 100, 9);  // no drum has this key
  for (const char* player : {"alf", "mountain"}) {
    SCOPED_TRACE(player);
    play(player);
    for (const double time : {0.1, 0.6, 1.1}) {
      EXPECT_LT(level(mono_, time - 0.05, time - 0.003), -70);
      EXPECT_GT(level(mono_, time, time + 0.015), -30);
    }
    EXPECT_GT(share(0.08, 0.25, 30, 250), 0.7);
    EXPECT_GT(share(0.58, 0.7, 500, 8000), 0.3);
    EXPECT_GT(share(1.07, 1.17, 1000, 20'000), 0.3);
    EXPECT_TRUE(contains(outcome_.err, "1 drum note left out"));
    expectFullLevel();
  }
}

TEST_F(AppleExpression, TheMountainDoublesASoloInPhaseInBothEarsWithNoAmplifier) {
  send(0, {0xC0, kFlute});
  for (int at = 0; at < 24; ++at) hold(at * 200, 200, 60 + at * 7 % 25, 30);
  for (int at = 0; at < 100; ++at) send(at * 47, {0xE0, 0, lowByte(at * 37 % 128)});
  for (const char* board : {"", "--board mountain,rate=31250"}) {
    play("mountain", board);
    EXPECT_EQ(result("gain_db"), 0);
    expectFullLevel();
    // Four oscillators of 1/8, whose wave is nearly a sine, and so 3 to 4 dB below its peak.
    for (int at = 0; at < 24; ++at) {
      for (const Sound* sound : {&left_, &right_, &mono_}) {
        EXPECT_NEAR(level(*sound, 0.2 * at + 0.09, 0.2 * at + 0.15), -9.5, 1) << at << board;
      }
    }
  }
}

TEST_F(AppleExpression, TheCardsFollowPan) {
  for (const int channel : {0, 1}) {
    send(0, {lowByte(0xB0 + channel), 10, lowByte(127 * channel)});
    hold(500 * channel, 300, 69, 100, channel);
  }
  for (const char* player : {"alf", "mountain"}) {
    play(player);
    EXPECT_GT(level(left_, 0, 0.3), level(right_, 0, 0.3) + 40) << player;
    EXPECT_GT(level(right_, 0.5, 0.8), level(left_, 0.5, 0.8) + 40) << player;
    EXPECT_EQ(outcome_.err, "");
  }
}

TEST_F(AppleExpression, APedalledPianoOnTheMountainDoesNotClickAndRingsOn) {
  send(0, {0xC0, kPiano});
  send(0, {0xB0, 64, 127});
  for (int at = 0; at < 20; ++at) hold(at * 100, 90, 40 + at * 7 % 48, 70 + at * 11 % 40);
  send(5000, {0xB0, 64, 0});
  play("mountain");
  expectFullLevel();
  EXPECT_LT(decibels(std::max(treblePeakOf(left_), treblePeakOf(right_))), peak_ - 35);
  const double promptFall = level(mono_, 1.9, 2.2) - level(mono_, 2.9, 3.2);
  const double lateFall = level(mono_, 3.6, 3.9) - level(mono_, 4.6, 4.9);
  EXPECT_GT(lateFall, 1);
  EXPECT_GT(promptFall, lateFall + 2);
}

TEST_F(AppleExpression, TheMountainFollowsAnInstrumentsSpectrumThroughTheNote) {
  sandbox_.write("turn.toml", R"(version = 1
waves = 16
transpose = -12
attack = { from = 0, to = 15, seconds = 0.8 }
[[harmonic]]
number = 1
points = [[0, 200], [15, 0]]
[[harmonic]]
number = 3
points = [[0, 0], [15, 100]]
)");
  hold(0, 1200, 69);
  play("mountain", "--instrument turn.toml");
  const double first = harmonic(0.015, 0.045, 220);
  EXPECT_LT(harmonic(0.015, 0.045, 660), first / 20);
  EXPECT_NEAR(harmonic(0.35, 0.45, 220) / first, 0.5, 0.05);
  EXPECT_NEAR(harmonic(0.35, 0.45, 660) / first, 0.25, 0.03);
  EXPECT_LT(harmonic(0.9, 1.1, 220), first / 50);
  EXPECT_NEAR(harmonic(0.9, 1.1, 660) / first, 0.5, 0.03);
  expectFullLevel();
}

TEST_F(AppleExpression, AFloodOfNotesIsCountedAndDoesNotDelayWhatFollows) {
  for (int at = 0; at < 100 * 16; ++at) hold(at / 16 * 11, 11, 40 + at % 47);
  hold(1500, 300, 69);
  play("mountain");
  EXPECT_GT(result("notes_skipped"), 0);
  EXPECT_TRUE(contains(outcome_.err, "no time to start"));
  EXPECT_LT(level(mono_, 1.4, 1.495), -60);
  EXPECT_GT(level(mono_, 1.51, 1.53), -35);
}

TEST_F(AppleExpression, AGameTuneKeepsTimeAndUsesTheRange) {
  const std::string tune = kOpenMsx + "ultimate_run.mid";
  TONE65_NEEDS(fileExists(tune), "openttd-openmsx");
  for (const char* player : {"alf", "mountain"}) {
    SCOPED_TRACE(player);
    playFile(tune + " --rate 22050 --player " + player);
    expectFullLevel();
    EXPECT_NEAR(result("seconds"), result("score_seconds") + 0.1, 0.1);
    EXPECT_LT(result("latest_onset_seconds"), 0.015);
    EXPECT_EQ(result("notes_skipped") + result("notes_thinned"), 0);
  }
}

TEST_F(AppleExpression, TheUsersOwnGainStands) {
  hold(0, 300, 69);
  play("alf", "--board alf,gain=0");
  const double plain = peak_;
  EXPECT_NEAR(plain, decibels(0.14), 0.5);
  play("alf", "--board alf,gain=6");
  EXPECT_NEAR(peak_, plain + 6, 0.01);
}

TEST_F(AppleExpression, EachSequencerRunsByName) {
  for (const std::string player : {"speaker", "alf", "mountain"}) {
    const Outcome outcome = sandbox_.run("tone65 run " + player +
                                         "-sequencer --until finished --seconds 9 --wav out.wav");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    mono_ = readSound(sandbox_.path("out.wav"), {.channels = 1});
    EXPECT_NEAR(cents(mono_.seconds() - 0.6, mono_.seconds(), hertzOfNote(72)), 0, 5) << player;
  }
}

}  // namespace
}  // namespace tone65::test
