#include <nlohmann/json.hpp>

#include <cmath>

#include "emu/audio/analysis.hpp"
#include "emu/audio/sound_file.hpp"
#include "tests/harness/expect.hpp"
#include "tests/harness/sandbox.hpp"
#include "tests/score/scores.hpp"

namespace tone65::test {
namespace {

constexpr double kAppleHertz = 1'020'484.45;
constexpr Byte kMidiOrgan = 19;

class ApplePlay : public testing::Test {
 protected:
  // Times are in milliseconds.
  static MidiTrack line(const std::vector<int>& pitches, std::uint32_t length,
                        std::uint32_t rest = 0, Byte velocity = 100, Byte program = kMidiOrgan) {
    MidiTrack track{{0, {0xC0, program}}};
    for (int pitch : pitches) {
      track.push_back({track.size() == 1 ? 0 : rest, {0x90, lowByte(pitch), velocity}});
      track.push_back({length, {lowByte(pitch), 0}});
    }
    return track;
  }

  Sound play(const std::string& player, const std::vector<MidiTrack>& tracks) {
    sandbox_.write("a.mid", midiFile(tracks, 500));
    const Outcome outcome =
        sandbox_.run("tone65 play a.mid -o a.wav --json --rate 16000 --player " + player);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    result_ = nlohmann::json::parse(outcome.out);
    EXPECT_EQ(result_["stop"], "finished");
    Sound sound = readSound(sandbox_.path("a.wav"));
    EXPECT_LT(levelOf(sound.samples).peak, 0.99);
    return readSound(sandbox_.path("a.wav"), {.channels = 1});
  }

  static Partial heard(const Sound& sound, double from, double to, int pitch) {
    return partialNear(sound.between(from, to), sound.rate, hertzOfNote(pitch)).value_or(Partial{});
  }

  static double rms(const Sound& sound, double from, double to) {
    return levelOf(sound.between(from, to)).rms;
  }

  // `hertzOff` gives the error that the device's resolution allows at a frequency.
  void expectInTune(const std::string& player, int lowest, int highest,
                    double (*hertzOff)(double)) {
    std::vector<int> scale;
    for (int pitch = lowest; pitch <= highest; ++pitch) scale.push_back(pitch);
    const Sound sound = play(player, {line(scale, 300)});
    for (int pitch : scale) {
      const double start = 0.3 * (pitch - lowest);
      const double hertz = hertzOfNote(pitch);
      const Partial partial = heard(sound, start + 0.05, start + 0.29, pitch);
      EXPECT_GT(partial.amplitude, 0.01) << pitch;
      EXPECT_NEAR(partial.hertz, hertz, hertzOff(hertz) + hertz * 0.0003) << pitch;
      if (pitch == 69) {
        EXPECT_NEAR(centsBetween(partial.hertz, 440), 0, 5);
      }
    }
  }

  Sandbox sandbox_;
  nlohmann::json result_;
};

TEST_F(ApplePlay, TheSpeakerIsInTuneToHalfACycleOfEachHalfWave) {
  expectInTune("speaker", 36, 96, [](double hertz) { return hertz * hertz / kAppleHertz; });
}

TEST_F(ApplePlay, TheDacIsInTuneToHalfAStep) {
  expectInTune("apple-dac", 36, 84, [](double) { return kAppleHertz / 114 / 65536 / 2; });
}

TEST_F(ApplePlay, TheAlfIsInTuneToHalfACountOfItsDivider) {
  expectInTune("alf", 36, 96, [](double hertz) { return hertz * hertz / (kAppleHertz / 16) / 2; });
}

TEST_F(ApplePlay, TheMountainIsInTuneToHalfAStep) {
  expectInTune("mountain", 30, 108, [](double) { return kAppleHertz / 32 / 65536 / 2; });
}

TEST_F(ApplePlay, EveryVoiceOfTheCardsSoundsAtOnce) {
  for (const auto& [player, voices] : {std::pair{"alf", 9}, std::pair{"mountain", 16}}) {
    std::vector<MidiTrack> chord;
    chord.reserve(voices);
    for (int voice = 0; voice < voices; ++voice)
      chord.push_back(line({60 + voice}, 1000, 0, 99, 73));
    const Sound sound = play(player, chord);
    EXPECT_EQ(result_["dropped"], 0);
    for (int voice = 0; voice < voices; ++voice) {
      EXPECT_GT(heard(sound, 0.3, 1, 60 + voice).amplitude, 0.018) << player << voice;
    }
  }
}

TEST_F(ApplePlay, AMountainPianoDiesAwayWhileStringsSwellAndHold) {
  const Sound piano = play("mountain", {line({69}, 1500, 0, 100, 0)});
  EXPECT_GT(rms(piano, 0.02, 0.04), 4 * rms(piano, 1.3, 1.4));
  const Sound strings = play("mountain", {line({69}, 1500, 0, 100, 48)});
  EXPECT_LT(rms(strings, 0.01, 0.02), rms(strings, 0.1, 0.2) / 4);
  EXPECT_GT(rms(strings, 1.3, 1.4), rms(strings, 0.1, 0.2) * 0.8);
  EXPECT_LT(rms(strings, strings.seconds() - 0.005, strings.seconds()), 0.002);
}

// By General MIDI's law, half the velocity is a quarter of the amplitude.
TEST_F(ApplePlay, TheCardsHonourVelocity) {
  for (const char* player : {"alf", "mountain"}) {
    MidiTrack track = line({69}, 500, 0, 120);
    track.insert(track.end(), {{500, {0x90, 69, 60}}, {500, {69, 0}}});
    const Sound sound = play(player, {track});
    EXPECT_NEAR(decibels(rms(sound, 1.3, 1.45) / rms(sound, 0.3, 0.45)), -12, 0.5) << player;
  }
}

TEST_F(ApplePlay, AListLargerThanMemoryIsPlayedWholeAndInTime) {
  std::vector<int> trill(6000);
  for (int count = 0; count < 6000; ++count) trill[count] = 72 + count % 2;
  MidiTrack track = line(trill, 20);
  track.insert(track.end(), {{300, {0x90, 69, 100}}, {300, {69, 0}}});
  for (const char* player : {"speaker", "alf"}) {
    const Sound sound = play(player, {track});
    EXPECT_GT(result_["table_parts"], 2);
    EXPECT_LT(rms(sound, 120.2, 120.25), 0.001) << player;
    EXPECT_GT(heard(sound, 120.35, 120.55, 69).amplitude, 0.02) << player;
  }
}

TEST_F(ApplePlay, EachPlayerRunsByNameAndWantsItsUsualSlot) {
  for (std::string player : {"speaker", "apple-dac", "alf", "mountain"}) {
    const Outcome outcome =
        sandbox_.run("tone65 run " + player + "-player --until finished --seconds 20 --wav a.wav");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    const Sound sound = readSound(sandbox_.path("a.wav"), {.channels = 1});
    EXPECT_GT(heard(sound, sound.seconds() - 0.5, sound.seconds() - 0.2, 72).amplitude, 0.01);
  }
  const Outcome moved = sandbox_.run("tone65 play minuet-in-g --player alf --board alf@1 -o b.wav");
  EXPECT_EQ(moved.status, 2);
  EXPECT_TRUE(contains(moved.err, "slot 3"));
}

}  // namespace
}  // namespace tone65::test
