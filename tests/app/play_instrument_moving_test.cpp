#include "score/players/instrument_song.hpp"
#include "tests/app/moving_notes_rig.hpp"

// The instrument player on notes that bend and swell, and its level.
namespace tone65::test::moving {
namespace {

class InstrumentMoves : public PlayRig {
 protected:
  InstrumentMoves() { sandbox_.write("sine.toml", kSineInstrument); }

  Sound played(const std::vector<Timeline>& lines, const std::string& options = "") {
    std::vector<MidiTrack> tracks;
    tracks.reserve(lines.size());
    for (const Timeline& line : lines) tracks.push_back(line.track());
    writeMidi(tracks);
    return record("a.mid --player instrument --rate 16000 " + options);
  }
};

TEST_F(InstrumentMoves, EachVoiceStartsAtItsBendAndLandsOnTheNext) {
  const std::vector<int> keys{84, 73, 62, 51};
  std::vector<Timeline> lines;
  for (int voice = 0; voice < 4; ++voice) {
    lines.emplace_back(voice).bend(0, -0.25 * voice).note(0, 800, keys[voice]).bend(400, 0.3);
  }
  const Sound sound = played(lines, "--instrument sine.toml");
  for (int voice = 0; voice < 4; ++voice) {
    EXPECT_NEAR(centsFrom(sound, 0.02, 0.38, keys[voice] - 0.5 * voice), 0, 2) << voice;
    EXPECT_NEAR(centsFrom(sound, 0.44, 0.78, keys[voice] + 0.6), 0, 2) << voice;
  }
  EXPECT_EQ(outcome_.err, "");
}

TEST_F(InstrumentMoves, AKeyReturnsToItsPitchAfterABentNote) {
  const Sound sound =
      played({Timeline().bend(0, 1).note(0, 300, 67).bend(350, 0).note(400, 700, 67)});
  EXPECT_NEAR(centsFrom(sound, 0.01, 0.29, 69), 0, 2);
  EXPECT_NEAR(centsFrom(sound, 0.41, 0.69, 67), 0, 2);
}

TEST_F(InstrumentMoves, VibratoHasItsDepthAndPace) {
  const Sound sound =
      played({Timeline().control(0, kModulation, 127).note(0, 1000, 81)}, "--instrument sine.toml");
  const Wobble wobble = wobbleOf(sound, 0.01, 0.9, 81);
  EXPECT_NEAR(wobble.lowest, -50, 5);
  EXPECT_NEAR(wobble.highest, 50, 5);
  EXPECT_EQ(wobble.turns, 5);
}

TEST_F(InstrumentMoves, ASwellFromSilenceReachesItsLevel) {
  const double steady = decibelsAt(played({Timeline().program(71).note(0, 2000, 69)}), 1.8);
  const Sound sound = played({slowSwell(71, 69)});
  EXPECT_NEAR(decibelsAt(sound, 1.8), steady, 1.1);
  EXPECT_NEAR(decibelsAt(sound, 1.175), steady - 5.6, 2);
  EXPECT_NEAR(decibelsAt(sound, 0.825), steady - 11.9, 2);
  EXPECT_LT(decibelsAt(sound, 0.1), steady - 40);
  EXPECT_EQ(result("swells_dropped"), 0);

  played({slowSwell(0, 69)}, "--board ram@2000,size=12");
  EXPECT_EQ(result("swells_dropped"), 1);
  EXPECT_TRUE(contains(outcome_.err, "the swell of 1 note"));
}

TEST_F(InstrumentMoves, FourRestlessVoicesKeepThePeriodAndTheTime) {
  std::vector<Timeline> lines;
  for (int voice = 0; voice < 4; ++voice) {
    Timeline& line = lines.emplace_back(voice).control(0, kModulation, 127);
    for (int at = 0; at < 4000; at += 4) {
      line.bend(at, std::sin(at * 0.003 * (voice + 1))).control(at, kExpression, 127 - at % 60);
    }
    for (int at = 0; at < 4000; at += at < 2000 ? 20 : 500) {
      line.note(at, at + (at < 2000 ? 20 : 500), 48 + 10 * voice + at % 7);
    }
  }
  lines[0].control(4100, kModulation, 0).bend(4100, 0).note(4200, 4500, 69);
  const Sound sound = played(lines, "--instrument sine.toml --dac-log dac.csv");
  EXPECT_GT(result("table_parts"), 4);
  const Gaps gaps = logged("dac.csv").gaps;
  EXPECT_EQ(gaps.shortest, 114 / result("dac_writes"));
  EXPECT_EQ(gaps.longest, gaps.shortest);
  EXPECT_LT(levelOf(sound.between(4.1, 4.19)).peak, 0.005);
  EXPECT_GT(levelOf(sound.between(4.2, 4.21)).peak, 0.02);
  EXPECT_NEAR(centsFrom(sound, 4.21, 4.49, 69), 0, 2);
}

TEST_F(InstrumentMoves, OneToFourVoicesFillTheDacWithoutWrappingRound) {
  std::vector<Timeline> lines;
  for (int voice = 0; voice < 4; ++voice) {
    lines.emplace_back(voice)
        .program(73)
        .note(0, 900, 52 - 5 * voice, 30)
        .note(900, 1800, 53 - 7 * voice, 30);
    const Sound sound = played(lines, "--dac-log dac.csv");
    EXPECT_GT(peakDecibels(sound), -9) << voice;
    const std::vector<int> values = logged("dac.csv").values;
    const auto apart = static_cast<std::size_t>(result("dac_writes"));
    int leap = 0;
    for (std::size_t at = apart; at < values.size(); ++at) {
      leap = std::max(leap, std::abs(values[at] - values[at - apart]));
    }
    EXPECT_LT(leap, 128) << voice;
  }
}

TEST_F(InstrumentMoves, AGameTuneUsesTheRange) {
  EXPECT_GT(peakDecibels(record(kOpenMsx + "keep_on_rolling.mid --player instrument --rate 8000")),
            -9);
  EXPECT_EQ(result("bends_dropped"), 0);
}

InstrumentSong songWithSines(const Score& score) {
  const Orchestra sines{{readInstrument(decodeText(asBytes(kSineInstrument), ""))},
                        std::vector<std::size_t>(score.notes.size())};
  return compileInstrumentSong(score, reduce(score, kInstrumentLimits), sines,
                               {.address = 0x3000, .size = 0x9000});
}

TEST(InstrumentStems, DifferFromTheMixOnlyInRestingForTheOtherParts) {
  Score score = scoreOf({{.start = 0, .length = 500, .pitch = 72, .part = 0, .velocity = 127},
                         {.start = 100, .length = 900, .pitch = 60, .part = 1, .velocity = 50}});
  const InstrumentSong mix = songWithSines(score);
  score.parts[0].silenced = true;
  const InstrumentSong stem = songWithSines(score);
  EXPECT_EQ(stem.commands, mix.commands);
  EXPECT_EQ(stem.notes.samples, mix.notes.samples);
  Bytes expected = mix.notes.parts.at(0).bytes;
  *std::ranges::find(expected, 72) = 0;
  EXPECT_EQ(stem.notes.parts.at(0).bytes, expected);
}

TEST(InstrumentTuning, RetunesEachKeyOnce) {
  const double detune = 12 * std::log2(442 / 440.0);
  const InstrumentSong song =
      songWithSines(scoreOf({{.start = 0, .length = 100, .pitch = 69, .detune = detune},
                             {.start = 200, .length = 100, .pitch = 69, .detune = detune}}));
  constexpr int kStepFor442 = 3302;  // 442 Hz x 114 us x 65536
  const Bytes tune{2, 128 + 69, lowByte(kStepFor442), highByte(kStepFor442)};
  const Bytes& string = song.notes.parts.at(0).bytes;
  EXPECT_NE(std::search(string.begin(), string.end(), tune.begin(), tune.end()), string.end());
  EXPECT_EQ(std::ranges::count(string, 128 + 69), 1);
  EXPECT_EQ(song.shortfall.bends, 0);
}

}  // namespace
}  // namespace tone65::test::moving
