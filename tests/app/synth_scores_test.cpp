#include <fmt/core.h>

#include <numeric>

#include "roms/roms.hpp"
#include "studio/engine.hpp"
#include "studio/synthesis/synthesis.hpp"
#include "tests/app/moving_notes_rig.hpp"
#include "tests/studio/test_host.hpp"

// The delayed player on MIDI files: bends, swells, drums, level and chosen instruments.
namespace tone65::test::moving {
namespace {

const std::string kNoRoom = "EFFECT room\nG1(0)\nEND\n";

class SynthScores : public PlayRig {
 protected:
  SynthScores() {
    sandbox_.write("dry.syn", "INCLUDE orchestra\n" + kNoRoom);
    sandbox_.write("sine.syn", "INSTRUMENT 1\nG1(G2I(db(P3), hz(pitch(P5)), sine))\nEND\n");
  }

  Sound synthesized(const Timeline& line, const std::string& options, int rate = 8000) {
    writeMidi({line.track()});
    return record(fmt::format("a.mid --player delayed --sample-rate {} {}", rate, options));
  }
};

TEST_F(SynthScores, EveryKindOfInstrumentLandsOnItsBends) {
  for (int program : {0, 8, 16, 24, 40, 56, 71, 73}) {
    Timeline line;
    line.program(program).bendRange(12).bend(0, -0.5).note(0, 800, 57).bend(400, 0.25);
    const Sound sound = synthesized(line, "--orchestra dry.syn --seconds 0.8");
    EXPECT_NEAR(centsFrom(sound, 0.02, 0.38, 51), 0, 5) << program;
    EXPECT_NEAR(centsFrom(sound, 0.43, 0.79, 60), 0, 5) << program;
    EXPECT_EQ(outcome_.err, "") << program;
  }
}

TEST_F(SynthScores, TheWholeOrchestraHasRoomToFollowInStereo) {
  Timeline line;
  for (int program = 0; program < 119; ++program) {
    const int at = 100 * program;
    line.program(program, at).bend(at, 0).control(at, kVolume, 100).note(at, at + 90, 60);
    line.bend(at + 40, 1).control(at + 40, kVolume, 50);
  }
  writeMidi({line.track()});
  outcome_ = sandbox_.run("tone65 synth a.mid --stereo --emit-asm o.s");
  EXPECT_EQ(outcome_.status, 0);
  EXPECT_EQ(outcome_.err, "");
}

TEST_F(SynthScores, TheLevelStaysWithinWhatAnInstrumentMakesOfIt) {
  sandbox_.write("factor.syn",
                 "INSTRUMENT 1\nG1(MULTIPLY(G2(500, hz(440), sine), db(P3) / 1000))\nEND\n");
  EXPECT_NEAR(peakDecibels(synthesized(Timeline().note(0, 100, 69), "--orchestra factor.syn")),
              -12.4, 1);
}

TEST_F(SynthScores, ASteadyBendCostsNothingAndASteadyNoteLittle) {
  const auto cyclesFor = [&](const Timeline& line) {
    synthesized(line, "--orchestra dry.syn --seconds 0.5");
    return result("synthesis_cycles");
  };
  const double plain = cyclesFor(Timeline().program(56).note(0, 500, 69));
  EXPECT_NEAR(cyclesFor(Timeline().program(56).bend(0, 1).note(0, 500, 67)) / plain, 1, 0.005);
  EXPECT_NEAR(centsFrom(readSound(sandbox_.path("out.wav")), 0.1, 0.5, 69), 0, 1);
  Timeline laterMoving;
  laterMoving.program(56).note(0, 500, 69).note(600, 900, 69).bend(700, 1).control(700, kVolume, 9);
  EXPECT_LT(cyclesFor(laterMoving) / plain, 1.06);
}

TEST_F(SynthScores, AUsersOrchestraFollowsVibratoAndGlides) {
  Timeline line;
  line.control(0, kModulation, 127).note(0, 2000, 81).control(1000, kModulation, 0);
  for (int step = 0; step <= 50; ++step) line.bend(1000 + 20 * step, step / 50.0);
  const Sound sound = synthesized(line, "--orchestra sine.syn");
  const Wobble wobble = wobbleOf(sound, 0, 0.9, 81);
  EXPECT_NEAR(wobble.lowest, -50, 5);
  EXPECT_NEAR(wobble.highest, 50, 5);
  EXPECT_EQ(wobble.turns, 5);
  for (double time : {1.25, 1.5, 1.75}) {
    EXPECT_NEAR(centsFrom(sound, time - 0.02, time + 0.02, 81 + 2 * (time - 1)), 0, 5) << time;
  }
}

TEST_F(SynthScores, ASwellFollowsTheSquareLawWithoutZipperNoise) {
  const double steady =
      decibelsAt(synthesized(Timeline().note(0, 500, 81), "--orchestra sine.syn"), 0.3);
  const Sound sound = synthesized(slowSwell(0, 81), "--orchestra sine.syn");
  EXPECT_NEAR(decibelsAt(sound, 1.8), steady, 0.1);
  EXPECT_NEAR(decibelsAt(sound, 0.8), steady - 11.9, 0.3);
  EXPECT_NEAR(decibelsAt(sound, 0.4), steady - 23.9, 0.5);
  // Steps of 8%, 20 times a second, would put a sideband here at -38 dB.
  const Samples rise = sound.between(0.9, 1.5);
  EXPECT_LT(decibels(amplitudeAt(rise, sound.rate, 900) / amplitudeAt(rise, sound.rate, 880)), -55);
}

TEST_F(SynthScores, EveryDrumSoundsInItsOwnRegister) {
  Timeline line(9);
  for (int key = 27; key <= 87; ++key) line.note(200 * (key - 26), 200 * (key - 26) + 10, key);
  line.note(0, 10, 100);
  const Sound sound = synthesized(line, "--orchestra dry.syn");
  EXPECT_EQ(result("drums"), 62);
  EXPECT_EQ(result("drums_dropped"), 1);
  EXPECT_TRUE(contains(outcome_.err, "1 drum note left out"));
  // A high drum may be masked by the ring of a low one, but not in the differences of its samples.
  const auto rmsFrom = [&](double start, bool ofDifferences) {
    const Samples samples = sound.between(start, start + 0.02);
    std::vector<float> differences(samples.size());
    std::adjacent_difference(samples.begin(), samples.end(), differences.begin());
    return levelOf(ofDifferences ? Samples(differences).subspan(1) : samples).rms;
  };
  for (int key = 27; key <= 87; ++key) {
    const double start = 0.2 * (key - 26);
    EXPECT_GT(decibels(rmsFrom(start, false)), -36) << key;
    EXPECT_TRUE(rmsFrom(start, false) > 1.2 * rmsFrom(start - 0.02, false) ||
                rmsFrom(start, true) > 1.2 * rmsFrom(start - 0.02, true))
        << key;
  }
  const auto strongest = [&](int key) {
    const double start = 0.2 * (key - 26);
    return spectrumOf(sound.between(start + 0.03, start + 0.19), sound.rate, Taper::narrow)
        .strongest(20, 4000)
        .hertz;
  };
  EXPECT_LT(strongest(36), 100);
  EXPECT_GT(strongest(81), 2000);
}

TEST_F(SynthScores, ASoftSoloUsesTheRange) {
  for (int program : {0, 24, 71, 73}) {
    const Sound solo =
        synthesized(Timeline().program(program).note(0, 300, 60, 20), "--seconds .4");
    EXPECT_GT(peakDecibels(solo), -9) << program;
    EXPECT_LT(peakDecibels(solo), -0.5) << program;
  }
}

TEST_F(SynthScores, AChosenInstrumentChangesItsSpectrumAndBends) {
  std::string points;
  for (int wave = 0; wave <= 20; ++wave) points += fmt::format("[{}, {}],", wave, 200 - 10 * wave);
  sandbox_.write("cross.toml", fmt::format(R"(version = 1
      waves = 21
      attack = {{from = 0, to = 20, seconds = 1}}
      harmonic = [{{number = 1, points = [{}]}}, {{number = 3, points = [[0, 0], [20, 200]]}}])",
                                           points));
  const Sound sound = synthesized(Timeline().note(0, 1500, 57).bend(1100, 1),
                                  "--orchestra dry.syn --instrument cross.toml");
  for (double time : {0.1, 0.3, 0.5, 0.7, 0.9}) {
    const Samples samples = sound.between(time - 0.03, time + 0.03);
    const double third = amplitudeAt(samples, sound.rate, 660);
    EXPECT_NEAR(third / (third + amplitudeAt(samples, sound.rate, 220)), time, 0.02);
  }
  EXPECT_NEAR(
      centsBetween(pitchOf(sound.between(1.15, 1.45), sound.rate).value_or(1), 3 * hertzOfNote(59)),
      0, 1);

  outcome_ = sandbox_.run("tone65 play fm-demo --player delayed --instrument flute -o out.wav");
  EXPECT_EQ(outcome_.status, 2);
  EXPECT_TRUE(contains(outcome_.err, "--instrument is for scores"));
}

TEST_F(SynthScores, WhatCannotBeFollowedIsCounted) {
  sandbox_.write("fixed.syn", "INSTRUMENT 1\nG1(G2(db(P3), hz(440), sine))\nEND\n");
  Timeline line;
  line.control(0, kPan, 0).note(0, 100, 120).bend(50, 1).control(50, kModulation, 127);
  line.control(200, kVolume, 0).note(200, 250, 60);
  synthesized(line, "--orchestra fixed.syn");
  for (const char* key :
       {"notes", "moved", "silent", "bends_dropped", "vibratos_dropped", "pans_dropped"}) {
    EXPECT_EQ(result(key), 1) << key;
  }
  EXPECT_EQ(result("swells_dropped"), 0);
  EXPECT_TRUE(contains(outcome_.err, "1 note moved by octaves into C0-G7; 1 note at volume 0"));
  EXPECT_TRUE(contains(outcome_.err, "the pan of 1 note"));
}

TEST_F(SynthScores, TooMuchGainIsHeldAndNotRefused) {
  synthesized(Timeline().program(24).note(0, 100, 60), "--gain 20 --seconds 0.1");
  EXPECT_TRUE(contains(outcome_.err, "the gain is held to"));
}

// The first volume ends at 16.755 s, and the third needs its drive again.
TEST_F(SynthScores, ADenseMomentDoesNotHideTheChangeOfDisks) {
  sandbox_.write("a.syn", R"(RATE 25000
INSTRUMENT 1
  ASM
        ldy #30
:       dex
        bne :-
        dey
        bne :-
  END
END
SCORE
RST 1 16.74
1 0.1
RST 1 17.2
)");
  outcome_ = sandbox_.run("tone65 synth a.syn -o out.imd");
  EXPECT_EQ(outcome_.status, 0) << outcome_.err;
  EXPECT_TRUE(sandbox_.has("out-3.imd"));
}

struct Computed {
  std::vector<double> levels;
  Cycles cycles = 0;
};

Computed computed(const Score& score) {
  const auto bundled = [](const std::string& path) {
    return decodeText(asBytes(roms::file("synth/" + path + ".syn")), path);
  };
  synth::Piece piece = synth::readPiece(
      bundled("generators"), decodeText(asBytes("INCLUDE orchestra\n" + kNoRoom), ""),
      [&](const std::string& name, const std::string&) { return bundled(name); });
  synth::arrange(score, piece, 8000);
  const auto assembled = [](const synth::OrchestraSource& source) {
    return assemble({.sources = {{"roms/o.s", source.text, true}}, .bundled = roms::find}).program;
  };
  const LoadedPiece loaded{
      .format = {8000, 1},
      .compiled = synth::compilePiece(piece, {.rate = 8000, .assemble = assembled})};
  TestHost host;
  Computed result;
  Synthesis synthesis(loaded, host, [&](const Disk& disk) {
    for (const SoundBlock& block : SoundContent::of(disk).blocks) {
      for (int sample : block.samples)
        result.levels.push_back(sample * soundGainFactor(block.gain));
    }
  });
  Engine engine({.machine = ""}, synthesis, host);
  EXPECT_EQ(engine.advance(kNever), Stop::finished);
  result.cycles = engine.machine().now();
  return result;
}

TEST(SynthStems, AddUpToTheMixAndCostOnlyTheirOwnNotes) {
  Score score = scoreOf({{.start = 0, .length = 900, .pitch = 60, .part = 0, .program = 40},
                         {.start = 50, .length = 200, .pitch = 67, .part = 1, .program = 24}});
  const Computed mix = computed(score);
  score.parts[1].silenced = true;
  const Computed first = computed(score);
  std::swap(score.parts[0].silenced, score.parts[1].silenced);
  const Computed second = computed(score);
  ASSERT_EQ(first.levels.size(), mix.levels.size());
  ASSERT_EQ(second.levels.size(), mix.levels.size());
  double worst = 0;
  for (std::size_t at = 0; at < mix.levels.size(); ++at) {
    worst = std::max(worst, std::abs(mix.levels[at] - first.levels[at] - second.levels[at]));
  }
  EXPECT_LT(worst, 2);
  EXPECT_GT(std::ranges::max(second.levels), 200);
  EXPECT_LT(second.cycles, mix.cycles / 3);
}

TEST(SynthTuning, ADetunedNoteSoundsItsPitch) {
  const Computed sound =
      computed(scoreOf({{.length = 400, .pitch = 69, .program = 16, .detune = -1.37}}));
  const std::vector<float> samples(sound.levels.begin(), sound.levels.begin() + 3000);
  EXPECT_NEAR(centsBetween(pitchOf(samples, 8000).value_or(1), 440), -137, 0.5);
}

}  // namespace
}  // namespace tone65::test::moving
