#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "tests/app/play_rig.hpp"

namespace tone65::test {
namespace {

const std::string kSmallKim = " --board ram@2000,size=32";
const std::vector<std::string> kBundled{"bell",  "brass", "clarinet", "flute",
                                        "organ", "piano", "plucked",  "strings"};

class PlayInstrument : public PlayRig {
 protected:
  PlayInstrument() {
    writeInstrument("sine.toml", "waves = 1\nattack = {from = 0, to = 0, seconds = 0.1}",
                    {"[[0, 255]]"});
  }

  void writeInstrument(const std::string& name, const std::string& keys,
                       const std::vector<std::string>& envelopes) {
    std::string text = "version = 1\n" + keys + "\n";
    int number = 0;
    for (const std::string& points : envelopes) {
      text += fmt::format("[[harmonic]]\nnumber = {}\npoints = {}\n", ++number, points);
    }
    sandbox_.write(name, text);
  }

  static double amplitudeNear(const Sound& sound, double time, double hertz) {
    return amplitudeAt(sound.between(time - 0.02, time + 0.02), sound.rate, hertz);
  }

  // A voice that plays alone has the DAC's whole swing, which is half of full scale.
  static constexpr double kSolo = 0.485;

  // One note after another, each with the next General MIDI program of the list.
  static MidiTrack changing(const std::vector<int>& programs, int pitch, std::uint32_t length) {
    MidiTrack track;
    for (int program : programs) {
      track.insert(track.end(), {{0, {0xC0, lowByte(program)}},
                                 {0, {0x90, lowByte(pitch), 100}},
                                 {length, {lowByte(pitch), 0}}});
    }
    return track;
  }
};

TEST_F(PlayInstrument, EightOctavesAreInTuneToHalfAPhaseStep) {
  std::vector<int> scale;
  for (int pitch = 12; pitch <= 108; ++pitch) scale.push_back(pitch);
  writeMidi({melody(scale, 700)});
  const Sound sound = record("a.mid --instrument sine.toml --rate 16000 --filter off");
  for (int pitch : scale) {
    const double start = 0.7 * (pitch - 12);
    const double hertz = pitchOf(sound.between(start + 0.02, start + 0.68), sound.rate).value_or(0);
    EXPECT_NEAR(hertz, hertzOfNote(pitch), 0.07 + hertz * 1e-5) << pitch;
  }
}

TEST_F(PlayInstrument, FourVoicesAreEquallyLoudAndOnTime) {
  writeMidi({melody({72, 72}, 500, 250), melody({67}, 500), melody({64}, 500), melody({60}, 500)});
  const Sound sound = record("a.mid --instrument sine.toml --filter off");
  for (int pitch : {72, 67, 64, 60}) {
    EXPECT_NEAR(centsOff(sound, 0.05, 0.45, pitch), 0, 1) << pitch;
    EXPECT_NEAR(amplitudeAt(sound.between(0.05, 0.45), sound.rate, hertzOfNote(pitch)), 0.122,
                0.004);
  }
  const Samples gap = sound.between(0.7, 0.8);
  const auto loud = std::ranges::find_if(gap, [](float value) { return std::abs(value) > 0.02; });
  EXPECT_NEAR(static_cast<double>(loud - gap.begin()) / sound.rate, 0.05, 0.007);
  EXPECT_LT(decibels(levelOf(sound.between(0.65, 0.74)).peak), -70);
}

TEST_F(PlayInstrument, TheTimbreMovesAsTheEnvelopesSay) {
  writeInstrument("cross.toml", "waves = 41\nattack = {from = 0, to = 40, seconds = 2.05}",
                  {"[[0, 200], [40, 0]]", "[]", "[[0, 0], [40, 200]]"});
  writeMidi({melody({57}, 3000)});
  const Sound sound = record("a.mid --instrument cross.toml --filter off");
  for (double time : {0.1, 0.5, 1.0, 1.5, 2.0, 2.8}) {
    const double done = std::min((time - 0.025) / 2, 1.0);
    EXPECT_NEAR(amplitudeNear(sound, time, 220), kSolo * (1 - done), 0.02) << time;
    EXPECT_NEAR(amplitudeNear(sound, time, 660), kSolo * done, 0.02) << time;
  }
}

TEST_F(PlayInstrument, TheSustainRepeatsUntilTheRelease) {
  writeInstrument("a.toml", R"(waves = 4
      attack = {from = 0, to = 0, seconds = 0.2}
      sustain = {from = 1, to = 2, seconds = 0.2}
      release = {from = 3, to = 3, seconds = 0.2})",
                  {"[[0, 9]]", "[[1, 9]]", "[[2, 9]]", "[[3, 9]]"});
  writeMidi({melody({57, 57}, 2000, 500)});
  const Sound sound = record("a.mid --instrument a.toml --filter off");
  for (auto [time, harmonic] :
       {std::pair{0.1, 1}, {0.25, 2}, {0.35, 3}, {1.85, 2}, {1.95, 3}, {2.1, 4}, {2.6, 1}}) {
    EXPECT_GT(amplitudeNear(sound, time, 220 * harmonic), 0.9 * kSolo) << time;
  }
  EXPECT_LT(levelOf(sound.between(2.3, 2.48)).peak, 0.001);
  EXPECT_NEAR(sound.seconds(), 4.73, 0.01);
}

TEST_F(PlayInstrument, ReleasingADecayedNoteDoesNotReviveIt) {
  writeMidi({melody({57}, 1400)});
  const Sound sound = record("a.mid --instrument plucked");
  EXPECT_LT(levelOf(sound.between(1.4, 1.6)).peak, 1.1 * levelOf(sound.between(1.3, 1.4)).peak);
}

TEST_F(PlayInstrument, TheBundledInstrumentsAreClearlyDifferent) {
  writeMidi({melody({57}, 1000)});
  std::vector<std::vector<double>> prints;
  for (const std::string& name : kBundled) {
    const Sound sound = record("a.mid --rate 8000 --filter off --instrument " + name);
    const auto fundamental = partialNear(sound.between(0.1, 0.5), sound.rate, 220);
    EXPECT_NEAR(fundamental.value_or(Partial{}).hertz, 220, 0.5) << name;
    std::vector<double>& print = prints.emplace_back();
    for (double time : {0.025, 0.1, 0.3, 0.9}) {
      for (int number = 1; number <= 8; ++number) {
        print.push_back(amplitudeNear(sound, time, 220 * number));
      }
    }
  }
  for (std::size_t one = 0; one < prints.size(); ++one) {
    for (std::size_t other = 0; other < one; ++other) {
      double apart = 0, both = 0;
      for (std::size_t at = 0; at < prints[one].size(); ++at) {
        apart += std::abs(prints[one][at] - prints[other][at]);
        both += std::max(prints[one][at], prints[other][at]);
      }
      EXPECT_GT(apart / both, 0.25) << kBundled[one] << " and " << kBundled[other];
    }
  }
}

TEST_F(PlayInstrument, ProgramsChooseAndTheOptionOverrides) {
  MidiTrack second = {{0, {0xC1, 73}}, {0, {0x91, 69, 100}}, {500, {69, 0}}};
  writeMidi({changing({71, 56}, 48, 250), second});
  record("a.mid --player instrument");
  EXPECT_TRUE(contains(outcome_.out, R"("instruments":["clarinet","flute","brass"])"));
  record("a.mid --instrument 2=bell");
  EXPECT_TRUE(contains(outcome_.out, R"("instruments":["bell","clarinet","brass"])"));
  record("a.mid --instrument 2=bell --instrument sine.toml --instrument 7=organ");
  EXPECT_TRUE(contains(outcome_.out, R"("instruments":["bell","sine.toml"])"));
  EXPECT_TRUE(contains(outcome_.err, "no pitched notes on that channel"));
}

TEST_F(PlayInstrument, LowNotesKeepTheHarmonicsThatHighOnesWouldAlias) {
  writeMidi({melody({45, 93}, 1000)});
  const Sound sound = record("a.mid --instrument clarinet --filter off");
  EXPECT_GT(amplitudeNear(sound, 0.5, 7 * 110), 0.01);
  EXPECT_LT(amplitudeAt(sound.between(1.2, 1.9), sound.rate, 1e6 / 114 - 3 * 1760), 0.002);
}

TEST_F(PlayInstrument, TheAmplitudeFollowsTheSquareOfTheVelocity) {
  writeMidi({{{0, {0x90, 69, 120}}, {500, {69, 0}}, {0, {69, 85}}, {500, {69, 0}}}});
  const Sound sound = record("a.mid --instrument sine.toml");
  EXPECT_NEAR(amplitudeNear(sound, 0.75, 440) / amplitudeNear(sound, 0.25, 440), 0.5, 0.02);
}

TEST_F(PlayInstrument, ALongBusyPieceIn32KWritesTheDacEvery57Cycles) {
  std::vector<int> programs;
  programs.reserve(400);
  for (int note = 0; note < 400; ++note) {
    programs.push_back(std::vector{0, 8, 16, 24, 40, 56, 71, 73}[note * note / 3 % 8]);
  }
  programs.push_back(71);
  writeMidi({changing(programs, 60, 20), melody({55}, 8020)});
  const Sound sound = record("a.mid --player instrument --dac-log dac.csv" + kSmallKim);
  EXPECT_GT(result("table_parts"), 4);
  EXPECT_TRUE(contains(outcome_.err, "fewer waves"));
  EXPECT_NEAR(sound.seconds(), 8.02 + 0.26 + 0.03, 0.01);
  const Gaps gaps = logged("dac.csv").gaps;
  EXPECT_EQ(gaps.shortest, 57);
  EXPECT_EQ(gaps.longest, 57);
}

TEST_F(PlayInstrument, FaultsAreNamedAndLeaveNoOutput) {
  writeMidi({changing({0, 8, 16, 24}, 60, 100)});
  sandbox_.write("bad.toml", "version = 1\nwaves = 0");
  const std::vector<std::tuple<std::string, int, std::string>> cases{
      {"--player instrument --board ram@2000,size=8", 1, "run out of memory"},
      {"--player instrument --board ram,fitted=no", 1, "has no memory at"},
      {"--instrument bad.toml", 1, "bad.toml:2:9: error: 'waves' must be"},
      {"--instrument kazoo", 1, "the instruments are bell, brass"},
      {"--instrument 17=bell", 2, "from 1 to 16"},
      {"--instrument bell --player alf", 2, "has only square waves"}};
  for (const auto& [options, status, message] : cases) {
    const Outcome outcome = sandbox_.run("tone65 play a.mid -o out.wav " + options);
    EXPECT_EQ(outcome.status, status) << options;
    EXPECT_TRUE(contains(outcome.err, message));
    EXPECT_FALSE(sandbox_.has("out.wav"));
  }
}

}  // namespace
}  // namespace tone65::test
