#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/files.hpp"
#include "tests/app/play_rig.hpp"

namespace tone65::test {
namespace {

const std::string kUnexpanded = " --board ram,fitted=no";

using Play = PlayRig;

TEST_F(Play, EveryNoteFromC2ToC6IsWithinTwoCents) {
  std::vector<int> scale;
  for (int pitch = 36; pitch <= 84; ++pitch) scale.push_back(pitch);
  writeMidi({melody(scale, 400)});
  const Sound sound = record("a.mid --rate 8000");
  for (int step = 0; step < 49; ++step) {
    EXPECT_NEAR(centsOff(sound, 0.4 * step + 0.05, 0.4 * step + 0.38, 36 + step), 0, 2) << step;
  }
}

TEST_F(Play, HeldNotesStayInTuneUnderAStreamOfEvents) {
  std::vector<int> trill(100);
  for (int count = 0; count < 100; ++count) trill[count] = 83 + count % 2;
  writeMidi({melody(trill, 20), melody({66}, 2000), melody({51}, 2000), melody({36}, 2000)});
  const Sound sound = record("a.mid");
  for (int pitch : {66, 51, 36}) EXPECT_NEAR(centsOff(sound, 0.1, 1.9, pitch), 0, 2) << pitch;
}

TEST_F(Play, NotesStartOnTimeAcrossATempoChange) {
  writeMidi({{{2000, {0xFF, 0x51, 3, 0x03, 0xD0, 0x90}}},
             melody({72, 76, 79, 72, 76, 79, 72, 76}, 250, 250)});
  const Sound sound = record("a.mid");
  EXPECT_NEAR(sound.seconds(), 2.875, 0.005 * 2.875);
  for (double start : {0.5, 1.0, 1.5, 2.0, 2.25, 2.5, 2.75}) {
    const Samples near = sound.between(start - 0.05, start + 0.05);
    const auto loud =
        std::ranges::find_if(near, [](float value) { return std::abs(value) > 0.02; });
    EXPECT_NEAR(static_cast<double>(loud - near.begin()) / sound.rate, 0.05, 0.007) << start;
  }
}

TEST_F(Play, RepeatedNoteIsHeardTwice) {
  writeMidi({melody({69, 69}, 500)});
  const Sound sound = record("a.mid");
  const auto loudness = [&](double from) {
    return amplitudeAt(sound.between(from, from + 0.015), sound.rate, 440);
  };
  EXPECT_LT(loudness(0.48), loudness(0.3) / 20);
  EXPECT_GT(loudness(0.51), loudness(0.3) * 0.9);
}

TEST_F(Play, RestsAndTheStartOfTheRecordingAreSilent) {
  sandbox_.write("a.not", " ACT 1; RQ; C4Q; RH; END");
  const Sound sound = record("a.not");
  EXPECT_LT(decibels(levelOf(sound.between(0, 0.5)).peak), -60);
  EXPECT_LT(decibels(levelOf(sound.between(1.3, 2.2)).peak), -60);
}

TEST_F(Play, EveryPathThroughThePlayerTakes114Cycles) {
  std::string score = " ACT 1,2,3,4; TPO 10; SUB\n1 ABS\n";
  for (int wave = 1; wave <= 4; ++wave) {
    score += fmt::format(" WAV {0},1; WAV {0},2; WAV {0},3; WAV {0},4; C6Q; G4Q; E3Q; C2Q\n", wave);
  }
  score += " RTS; ESB\n";
  for (int call = 0; call < 60; ++call) {
    score += fmt::format(" JSR 1; {}{}Q; RQ; RQ; RQ\n", char('A' + call % 7), 2 + call % 4);
  }
  sandbox_.write("a.not", score + " END");
  for (const std::string& memory : {std::string(), kUnexpanded}) {
    record("a.not --dac-log dac.csv" + memory);
    EXPECT_GT(result("refrains"), 0);
    EXPECT_GT(result("table_bytes"), 256);
    const Gaps gaps = logged("dac.csv").gaps;
    EXPECT_EQ(gaps.shortest, 114);
    EXPECT_EQ(gaps.longest, 114);
  }
}

TEST_F(Play, The6502BuildsWavesByAdditiveSynthesis) {
  sandbox_.write("a.not", " ACT 1,2,3,4; WAV 2,1; C4Q; G3Q; E3Q; C3Q; END");
  record("a.not --dump 300-3FF=wave.bin");
  std::vector<double> ideal;
  for (int point = 0; point < 256; ++point) {
    const double angle = 2 * std::numbers::pi * point / 256;
    ideal.push_back(255 * std::sin(angle) + 25 * std::sin(2 * angle) + 60 * std::sin(3 * angle) +
                    20 * std::sin(5 * angle));
  }
  const double peak = std::ranges::max(ideal);
  const Bytes wave = sandbox_.bytes("wave.bin");
  for (int point = 0; point < 256; ++point) {
    EXPECT_NEAR(wave.at(point), 31.5 + 31.5 * ideal[point] / peak, 0.8) << point;
  }
}

TEST_F(Play, ASongLargerThanMemoryPlaysWholeOnAnUnexpandedKim) {
  std::vector<int> tune(200);
  for (int note = 0; note < 200; ++note) tune[note] = 60 + note * note % 23;
  writeMidi({melody(tune, 100)});
  const Sound sound = record("a.mid --rate 8000" + kUnexpanded);
  EXPECT_GT(result("table_parts"), 4);
  EXPECT_NEAR(sound.seconds(), 20, 0.1);
  for (int note = 0; note < 200; ++note) {
    EXPECT_NEAR(centsOff(sound, 0.1 * note + 0.01, 0.1 * note + 0.065, tune[note]), 0, 10) << note;
  }
}

TEST_F(Play, TheBundledProgramPlaysItsOwnSongIn1K) {
  const Outcome outcome =
      sandbox_.run("tone65 run table-scan --until finished --seconds 60 --rate 8000 --wav out.wav" +
                   kUnexpanded);
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const Sound sound = readSound(sandbox_.path("out.wav"));
  EXPECT_NEAR(sound.seconds(), 64 * 48 * 96 * 114e-6, 0.2);
  for (int pitch : {72, 64, 55, 48}) EXPECT_NEAR(centsOff(sound, 0.2, 0.6, pitch), 0, 2) << pitch;
}

TEST_F(Play, TheAnthemOpensWithItsTuneAndClosesInFourParts) {
  const Sound sound = record("star-spangled-banner --rate 8000");
  constexpr double kBeat = 115 * 5.472e-3;
  double start = kBeat;
  for (int pitch : {58, 62, 65, 70}) {
    EXPECT_NEAR(centsOff(sound, start + 0.05, start + 0.55, pitch), 0, 2) << pitch;
    start += kBeat;
  }
  const double end = sound.seconds();
  for (int pitch : {70, 65, 62, 46}) EXPECT_NEAR(centsOff(sound, end - 2, end - 0.2, pitch), 0, 2);
  EXPECT_LT(levelOf(sound.samples).peak, 1);
}

TEST_F(Play, CountsWhatItChanged) {
  std::vector<MidiTrack> tracks;
  for (int pitch : {24, 55, 60, 64, 67, 98}) tracks.push_back(melody({pitch}, 500));
  writeMidi(tracks);
  const Sound sound = record("a.mid");
  EXPECT_TRUE(contains(outcome_.err, "2 dropped and 0 shortened to fit 4 voices; 2 moved"));
  EXPECT_EQ(result("dropped"), 2);
  for (int pitch : {36, 74}) EXPECT_NEAR(centsOff(sound, 0.05, 0.45, pitch), 0, 2) << pitch;
}

TEST_F(Play, AnEndlessScorePlaysOnceUnlessSecondsIsGiven) {
  sandbox_.write("a.not", " ACT 1; TPO 100\n1 ABS; A4Q; E5Q; JMP 1\n END");
  EXPECT_NEAR(record("a.not").seconds(), 1.0944, 0.005);
  EXPECT_TRUE(contains(outcome_.err, "loops for ever"));
  const Sound sound = record("a.not --seconds 5");
  EXPECT_NEAR(sound.seconds(), 5, 0.001);
  EXPECT_NEAR(centsOff(sound, 4.45, 4.85, 69), 0, 2);
}

TEST_F(Play, BadInputIsNamedAndLeavesNoOutput) {
  writeMidi({melody({60, 62}, 500)});
  sandbox_.write("drums.mid", midiFile({{{0, {0x99, 36, 1}}, {9, {36, 0}}}}));
  sandbox_.write("a.not", " ACT 1\n C4Q; D4X\n END");
  sandbox_.run("head -c 30 a.mid > cut.mid; gzip < a.mid > packed.mid");
  const std::vector<std::string> before = sandbox_.files();
  const std::vector<std::pair<std::string, std::string>> cases{
      {"cut.mid", "cut.mid: error: the MIDI file is truncated: track 1 needs"},
      {"packed.mid", "this is a gzip archive"},
      {"drums.mid", "only drums"},
      {"a.not", "a.not:2:9: error: expected a length"},
      {"absent.mid", "absent.mid"},
      {"anthem", "star-spangled-banner"}};
  for (const auto& [input, message] : cases) {
    const Outcome outcome = sandbox_.run("tone65 play -o out.wav " + input);
    EXPECT_EQ(outcome.status, 1);
    EXPECT_TRUE(contains(outcome.err, message));
  }
  EXPECT_EQ(sandbox_.run("tone65 play a.mid -o out.wav --player piano").status, 2);
  EXPECT_EQ(sandbox_.files(), before);
  EXPECT_TRUE(contains(sandbox_.run("cp a.mid b.wav; tone65 play b.wav -o b.wav").err, "input"));
  EXPECT_EQ(sandbox_.bytes("b.wav"), sandbox_.bytes("a.mid"));
}

// Each is compiled whole, but only one is played to its end: all of them last over an hour.
TEST_F(Play, AllOfOpenMsxPlays) {
  TONE65_NEEDS(fileExists(kOpenMsx + "tttheme2.mid"), "openttd-openmsx");
  const std::string list = sandbox_.run("ls " + kOpenMsx + "*.mid").out;
  const std::vector<std::string_view> files = split(trim(list), '\n');
  EXPECT_EQ(files.size(), 31);
  for (std::string_view file : files) {
    const Sound sound = record(fmt::format("{} --rate 8000 --seconds 20", file));
    EXPECT_GT(levelOf(sound.samples).rms, 0.01) << file;
  }
  const Sound whole = record(kOpenMsx + "coconut_run2.mid --rate 8000");
  EXPECT_NEAR(whole.seconds() / result("score_seconds"), 1, 0.005);
  EXPECT_GT(levelOf(whole.between(55, 60)).rms, 0.02);
}

}  // namespace
}  // namespace tone65::test
