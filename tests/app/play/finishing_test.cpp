#include <algorithm>
#include <cmath>

#include "tests/app/play/duet.hpp"

namespace tone65::test {
namespace {

using Finishing = Duet;

double peakDecibels(const Sound& sound) { return decibels(levelOf(sound.samples).peak); }

TEST_F(Finishing, LevelAndGainChangeTheSoundByTheirDecibels) {
  const double plain = peakDecibels(record("duet.mid --seconds 1"));
  EXPECT_NEAR(peakDecibels(record("duet.mid --seconds 1 --level -6")), plain - 6, 0.01);
  EXPECT_EQ(figures()["player"], "table-scan");
  EXPECT_NEAR(peakDecibels(record("duet.mid --seconds 1 --player table-scan --gain -6")), plain - 6,
              0.01);
  record("duet.mid --seconds 1 --level 40");
  EXPECT_TRUE(contains(outcome_.err, "samples were clipped; a lower level avoids that"));
}

TEST_F(Finishing, GainAndStereoAloneChooseTheDelayedPlayer) {
  for (const std::string option : {"--gain -3", "--stereo"}) {
    record("duet.mid --seconds 0.2 " + option);
    EXPECT_EQ(figures()["player"], "delayed");
  }
}

TEST_F(Finishing, ChannelsAreAsAsked) {
  const auto channels = [&](const std::string& options) {
    record("duet.mid --seconds 0.5 " + options);
    return sandbox_.bytes("out.wav").at(22);
  };
  EXPECT_EQ(channels("--player dsp --stereo"), 2);
  EXPECT_EQ(channels("--player alf"), 2);
  const Sound both = inMono("out.wav");
  EXPECT_EQ(channels("--player alf --mono"), 1);
  EXPECT_NEAR(peakDecibels(inMono("out.wav")), peakDecibels(both), 0.01);
}

TEST_F(Finishing, AFadeEndsInSilenceAndThePeakIsThenNormalized) {
  const Sound sound =
      recordInMono("duet.mid --solo cello --seconds 4 --fade 2 --normalize --bits float");
  EXPECT_NEAR(peakDecibels(sound), -1, 0.001);
  const double full = strength(sound, 0.5, 1, 55);
  EXPECT_NEAR(strength(sound, 1.5, 2, 55) / full, 1, 0.01);
  EXPECT_NEAR(strength(sound, 2.9, 3.1, 55) / full, 0.5, 0.01);
  EXPECT_EQ(sound.samples.back(), 0);
  EXPECT_NEAR(peakDecibels(record("duet.mid --seconds 1 --normalize --level -5")), -6, 0.01);
}

// By BS.1770, a sine near 1 kHz in both channels reads as its peak in dBFS.
TEST_F(Finishing, LoudnessIsMatchedUnlessThePeakForbids) {
  sandbox_.write("sine.toml",
                 "version = 1\nwaves = 1\nattack = [{ from = 0, to = 0, seconds = 0.01 "
                 "}]\n[[harmonic]]\nnumber = 1\npoints = [[0, 255]]\n");
  const std::string sine =
      "duet.mid --solo flute --transpose 11 --seconds 1.9 --player dsp --instrument sine.toml";
  EXPECT_NEAR(decibels(strength(record(sine + " --loudness -23"), 0.5, 1.5, 83)), -23, 0.3);
  EXPECT_NEAR(peakDecibels(record(sine + " --loudness 0")), -1, 0.01);
  EXPECT_TRUE(contains(outcome_.err, "--loudness 0: the peak reaches -1 dBFS"));
}

class StemsOf : public Duet, public testing::WithParamInterface<const char*> {};
INSTANTIATE_TEST_SUITE_P(Players, StemsOf,
                         testing::Values("alf", "apple-dac", "delayed", "dsp", "instrument",
                                         "mountain", "table-scan"),
                         [](const auto& each) { return std::to_string(each.index); });

TEST_P(StemsOf, EachPartIsAloneAtItsPlaceAndLevelInTheMix) {
  const Sound mix =
      recordInMono(std::string("duet.mid --tempo 400 --stems --normalize --player ") + GetParam());
  EXPECT_EQ(sandbox_.files(), (std::vector<std::string>{"duet.mid", "out-1-Flute.wav",
                                                        "out-2-Cello-low.wav", "out.wav"}));
  EXPECT_EQ(figures()["stems"][1]["file"], "out-2-Cello-low.wav");
  const Sound flute = inMono("out-1-Flute.wav");
  const Sound cello = inMono("out-2-Cello-low.wav");
  EXPECT_EQ(flute.samples.size(), mix.samples.size());
  EXPECT_EQ(cello.samples.size(), mix.samples.size());
  for (const auto& [own, other, key] : {std::tuple{&flute, &cello, 77}, {&cello, &flute, 55}}) {
    const double inMix = strength(mix, 1.6, 1.9, key);
    EXPECT_NEAR(decibels(strength(*own, 1.6, 1.9, key) / inMix), 0, 0.5) << GetParam() << key;
    EXPECT_LT(decibels(strength(*other, 1.6, 1.9, key) / inMix), -30) << GetParam() << key;
  }
}

TEST_F(Finishing, APartThatGetsNoVoiceIsNamed) {
  record("duet.mid --tempo 800 --stems --player speaker");
  EXPECT_TRUE(contains(outcome_.err, "out-2-Cello-low.wav: warning: this part is not heard"));
}

TEST_F(Finishing, CompressedFilesHoldTheSoundAndTheTitleAndAreRepeatable) {
  const Sound plain = recordInMono("duet.mid --seconds 1");
  for (const auto& [kind, mark] : {std::pair<std::string, std::string>{"ogg", "vorbis"},
                                   {"opus", "OpusHead"},
                                   {"mp3", "TIT2"},
                                   {"flac", "fLaC"}}) {
    ASSERT_EQ(sandbox_.run("tone65 play duet.mid --seconds 1 -o a." + kind).status, 0);
    const std::string file = sandbox_.text("a." + kind);
    EXPECT_NE(file.find(mark), file.npos) << kind;
    EXPECT_NE(file.find("Du\xC3\xA9t"), file.npos) << kind;
    const Sound sound = inMono("a." + kind);
    EXPECT_NEAR(strength(sound, 0.2, 0.8, 72) / strength(plain, 0.2, 0.8, 72), 1, 0.05) << kind;
    EXPECT_NEAR(std::ssize(sound.samples), std::ssize(plain.samples), 1) << kind;
    EXPECT_TRUE(sandbox_.run("tone65 play duet.mid --seconds 1 -o - --format " + kind).out == file)
        << kind;
  }
}

TEST_F(Finishing, WhatCannotBeDoneIsRefusedBeforeTheWork) {
  expectRefusal("play duet.mid --normalize", 2, "--normalize is for a recording, so it needs -o");
  expectRefusal("play duet.mid -o a.wav --mono --stereo", 2, "--mono and --stereo");
  expectRefusal("play duet.mid -o a.opus --rate 44100", 2, "Opus has no rate of 44100 Hz");
  expectRefusal("play duet.mid -o a.mp3 --bits 24", 2, ".mp3 has no choice of bits");
  expectRefusal("play duet.mid -o - --stems", 2, "--stems writes several files");
  expectRefusal("play duet.mid duet.mid -o a.wav", 2, "need -o FOLDER/");
  expectRefusal("play duet.mid -o a/ --dac-log a.csv", 2, "--dac-log is for one score");
}

}  // namespace
}  // namespace tone65::test
