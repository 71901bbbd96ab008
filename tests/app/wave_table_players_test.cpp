#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/files.hpp"
#include "support/random.hpp"
#include "tests/app/play_rig.hpp"

// The dsp, table-scan and apple-dac players, as they follow a score's curves and drums.
namespace tone65::test {
namespace {

class WaveTableRig : public PlayRig {
 protected:
  static constexpr const char* kOneK = "table-scan --board ram,fitted=no";
  static inline const MidiEvent kOrganProgram{0, {0xC0, 19}};

  // The wheel's range is two semitones.
  static Bytes wheelAt(double semitones) {
    const long value = std::min(8192 + std::lround(semitones * 4096), 16383L);
    return {0xE0, lowByte(value & 0x7F), lowByte(value >> 7)};
  }

  // Chords that start and stop together, on random keys and channels.
  static MidiTrack staccatoChords(int count, int size, int softest) {
    Random random{1};
    MidiTrack track;
    while (count-- > 0) {
      Bytes keys;
      for (int note = 0; note < size; ++note) {
        keys.push_back(lowByte(36 + 12 * note + random.below(49 - 12 * note)));
        track.push_back({note == 0 && count % 2 == 0 ? 60U : 0U,
                         {0x90, keys.back(), lowByte(softest + random.below(128 - softest))}});
      }
      for (std::size_t at = 0; at < keys.size(); ++at) {
        track.push_back({at == 0 ? 70U : 0U, {0x80, keys[at], 0}});
      }
    }
    return track;
  }

  Sound playOn(const std::string& player, const std::vector<MidiTrack>& tracks,
               const std::string& options = "") {
    writeMidi(tracks);
    return record("a.mid --bits float --rate 32000 --player " + player + " " + options);
  }

  static double centsFromA4(const Sound& sound, double from, double to) {
    const auto partial = partialNear(sound.between(from, to), sound.rate, 440, 300);
    return partial ? centsBetween(partial->hertz, 440) : 1e9;
  }

  static double decibelsAt(const Sound& sound, double from, double to, double hertz) {
    return decibels(amplitudeAt(sound.between(from, to), sound.rate, hertz));
  }

  static double peakDecibels(const Sound& sound) { return decibels(levelOf(sound.samples).peak); }
};

class WaveTablePitch : public WaveTableRig, public testing::WithParamInterface<const char*> {};
INSTANTIATE_TEST_SUITE_P(Players, WaveTablePitch,
                         testing::Values("dsp", "table-scan", "apple-dac",
                                         "table-scan --board ram,fitted=no"),
                         [](const auto& each) { return std::to_string(each.index); });

TEST_P(WaveTablePitch, ABendLandsBeforeANoteAndDuringIt) {
  const std::vector<double> bends{2, 0.08, -0.33, 1.5};
  MidiTrack track{kOrganProgram, {0, wheelAt(bends[0])}, {0, {0x90, 67, 100}}};
  for (const double bend : std::span(bends).subspan(1)) track.push_back({400, wheelAt(bend)});
  track.push_back({400, {0x80, 67, 0}});
  const Sound sound = playOn(GetParam(), {track});
  for (int at = 0; at < 4; ++at) {
    EXPECT_NEAR(centsFromA4(sound, 0.4 * at + 0.03, 0.4 * at + 0.38), 100 * bends[at] - 200, 1);
  }
  EXPECT_EQ(result("bends_dropped"), 0);
}

TEST_P(WaveTablePitch, FullModulationIsAVibratoOfHalfASemitone) {
  const Sound sound = playOn(
      GetParam(), {{kOrganProgram, {0, {0xB0, 1, 127}}, {0, {0x90, 69, 100}}, {2000, {69, 0}}}});
  for (int turn = 1; turn < 10; ++turn) {
    for (const auto& [phase, cents] : {std::pair{0.25, 50}, {0.75, -50}}) {
      const double middle = (turn + phase) / 5.5 + 0.005;
      EXPECT_NEAR(centsFromA4(sound, middle - 0.015, middle + 0.015), cents, 6) << turn;
    }
  }
  EXPECT_EQ(result("vibratos_dropped"), 0);
}

TEST_P(WaveTablePitch, ABendBeyondTheRangeIsCounted) {
  const MidiTrack track{{0, {0xB0, 101, 0}}, {0, {100, 0}},        {0, {6, 72}},
                        {0, wheelAt(2)},     {0, {0x90, 80, 100}}, {100, {80, 0}}};
  playOn(GetParam(), {track});
  EXPECT_EQ(result("bends_dropped"), 1);
}

TEST_P(WaveTablePitch, ASoftSoloOrDuetIsLoudAndNeverClips) {
  for (const int size : {1, 2}) {
    std::vector<MidiTrack> tracks;
    for (int line = 0; line < size; ++line) {
      tracks.push_back({{0, {0xC0, 73}}, {0, {0x90, lowByte(72 - 17 * line), 20}}});
      tracks.back().push_back({700, {lowByte(72 - 17 * line), 0}});
    }
    EXPECT_GT(peakDecibels(playOn(GetParam(), tracks)), -9) << size;
    EXPECT_LT(peakDecibels(playOn(GetParam(), {staccatoChords(60, size, 127)})), 0) << size;
  }
}

class WaveTableLevel : public WaveTableRig, public testing::WithParamInterface<const char*> {};
INSTANTIATE_TEST_SUITE_P(Players, WaveTableLevel, testing::Values("dsp", "table-scan", "apple-dac"),
                         [](const auto& each) { return std::to_string(each.index); });

TEST_P(WaveTableLevel, ASwellFromSilenceFollowsTheSquareLawUpToASteadyNote) {
  const Bytes expressions{32, 64, 90, 127};
  MidiTrack track{kOrganProgram, {0, {0xB0, 11, 0}}, {0, {0x90, 69, 100}}};
  for (const Byte expression : expressions) track.push_back({300, {0xB0, 11, expression}});
  track.insert(track.end(), {{300, {0x80, 69, 0}}, {100, {0x90, 69, 100}}, {400, {69, 0}}});
  const Sound sound = playOn(GetParam(), {track});
  const double steady = decibelsAt(sound, 1.7, 1.95, 440);
  EXPECT_LT(decibelsAt(sound, 0.05, 0.28, 440), steady - 60);
  for (int at = 0; at < 4; ++at) {
    EXPECT_NEAR(decibelsAt(sound, 0.3 * at + 0.35, 0.3 * at + 0.58, 440) - steady,
                40 * std::log10(expressions[at] / 127.0), 1);
  }
  EXPECT_EQ(result("swells_dropped") + result("dynamics_dropped"), 0);
}

TEST_P(WaveTableLevel, AnInstrumentBringsItsSpectrumAndTransposition) {
  sandbox_.write("a.toml",
                 "version = 1\nwaves = 1\ntranspose = -12\n"
                 "attack = { from = 0, to = 0, seconds = 1 }\n"
                 "[[harmonic]]\nnumber = 2\npoints = [[0, 200]]\n"
                 "[[harmonic]]\nnumber = 3\npoints = [[0, 50]]\n");
  const Sound sound = playOn(GetParam(), {melody({57}, 600)}, "--instrument a.toml");
  const auto harmonic = [&](int number) { return decibelsAt(sound, 0.1, 0.5, 110.0 * number); };
  EXPECT_NEAR(harmonic(3) - harmonic(2), -12, 0.5);
  for (const int absent : {1, 4, 6}) EXPECT_LT(harmonic(absent), harmonic(2) - 35);
  EXPECT_GT(peakDecibels(sound), -9);
}

TEST_P(WaveTableLevel, MoreInstrumentsThanWavesStillPlayInTune) {
  std::vector<MidiTrack> tracks(1);
  std::string options;
  for (int channel = 0; channel < 16; ++channel) {
    if (channel == 9) continue;
    const std::string name = fmt::format("{}.toml", channel);
    sandbox_.write(name, fmt::format("version = 1\nwaves = 1\n"
                                     "attack = {{ from = 0, to = 0, seconds = 1 }}\n"
                                     "[[harmonic]]\nnumber = 1\npoints = [[0, 200]]\n"
                                     "[[harmonic]]\nnumber = 2\npoints = [[0, {0}]]\n"
                                     "[[harmonic]]\nnumber = 7\npoints = [[0, {0}]]\n"
                                     "[[harmonic]]\nnumber = 12\npoints = [[0, {0}]]\n",
                                     10 + 5 * channel));
    options += fmt::format(" --instrument {}={}", channel + 1, name);
    for (const Byte key : Bytes{69, 93, 100}) {
      tracks[0].push_back({0, {lowByte(0x90 + channel), key, 100}});
      tracks[0].push_back({key == 69 ? 100U : 25U, {key, 0}});
    }
  }
  const Sound sound = playOn(GetParam(), tracks, options);
  EXPECT_TRUE(contains(outcome_.err, " waves"));
  EXPECT_TRUE(outcome_.err.find("lose harmonics") != std::string::npos ||
              outcome_.err.find("played as sines") != std::string::npos);
  for (int at = 0; at < 15; ++at) {
    EXPECT_NEAR(centsFromA4(sound, 0.15 * at + 0.02, 0.15 * at + 0.085), 0, 2) << at;
  }
}

TEST_P(WaveTableLevel, AGameTuneUsesTheRange) {
  TONE65_NEEDS(fileExists(kOpenMsx + "coconut_run2.mid"), "openttd-openmsx");
  const Sound sound =
      record(kOpenMsx + "coconut_run2.mid --bits float --rate 16000 --player " + GetParam());
  EXPECT_GT(peakDecibels(sound), -9);
  EXPECT_LT(peakDecibels(sound), 0);
}

using ScanPlaying = WaveTableRig;

TEST_F(ScanPlaying, FourWaveringVoicesKeepThePeriodAndTheTime) {
  std::vector<MidiTrack> tracks;
  for (int line = 0; line < 4; ++line) {
    const Byte controller = lowByte(0xB0 + line);
    const Byte key = lowByte(45 + 8 * line);
    MidiTrack track{{0, {controller, 1, lowByte(60 + 20 * line)}},
                    {0, {lowByte(0x90 + line), key, 100}}};
    for (int step = 0; step < 300; ++step) {
      track.push_back({10, {controller, 11, lowByte(60 + step * (7 + line) % 67)}});
    }
    track.insert(track.end(), {{0, {controller, 1, 0}}, {400, {lowByte(0x80 + line), key, 0}}});
    tracks.push_back(track);
  }
  for (const char* player : {"table-scan", kOneK}) {
    const Sound sound = playOn(player, tracks, "--dac-log dac.csv");
    const Gaps gaps = logged("dac.csv").gaps;
    EXPECT_EQ(gaps.shortest, 114);
    EXPECT_EQ(gaps.longest, 114);
    EXPECT_NEAR(sound.seconds(), 3.4, 0.015);
    EXPECT_NEAR(centsFromA4(sound, 3.03, 3.38), 0, 1);
  }
  EXPECT_GT(result("table_parts"), 20);
  EXPECT_EQ(result("swells_dropped"), 4);
}

// An overflow would throw the DAC from one end of its range to the other.
TEST_F(ScanPlaying, ALoudNoteMayPassBetweenVoicesWithoutOverflow) {
  for (const int size : {2, 3, 4}) {
    playOn("table-scan", {staccatoChords(150, size, 40)}, "--dac-log dac.csv");
    const std::vector<int> values = logged("dac.csv").values;
    const auto leap = [](int one, int next) { return std::abs(next - one) > 200; };
    EXPECT_TRUE(std::ranges::adjacent_find(values, leap) == values.end()) << size;
  }
}

TEST_F(ScanPlaying, SoftnessIsCountedWhereItCannotBePlayed) {
  MidiTrack track;
  for (const Byte velocity : Bytes{127, 64, 5}) {
    track.insert(track.end(), {{0, {0x90, 69, velocity}}, {300, {69, 0}}});
  }
  const Sound sound = playOn("table-scan", {track});
  EXPECT_NEAR(decibelsAt(sound, 0.35, 0.55, 440) - decibelsAt(sound, 0.05, 0.25, 440), -11.9, 0.6);
  EXPECT_NEAR(centsFromA4(sound, 0.65, 0.85), 0, 1);
  EXPECT_EQ(result("dynamics_dropped"), 1);
  playOn(kOneK, {track}, "--instrument flute");
  EXPECT_EQ(result("dynamics_dropped"), 2);
  EXPECT_TRUE(contains(outcome_.err, "no memory for an instrument"));
}

class DspPlaying : public WaveTableRig {
 protected:
  static MidiTrack strokes(const Bytes& keys, std::uint32_t gap) {
    MidiTrack track;
    for (const Byte key : keys) track.insert(track.end(), {{0, {0x99, key, 100}}, {gap, {key, 0}}});
    return track;
  }

  // Of the power in the 64 ms from a stroke.
  static double shareOfBand(const Sound& sound, double start, double lowest, double highest) {
    const Spectrum spectrum =
        spectrumOf(sound.between(start, start + 0.064), sound.rate, Taper::narrow);
    double inside = 0;
    double all = 0;
    for (std::size_t bin = 0; bin < spectrum.amplitudes.size(); ++bin) {
      const double hertz = static_cast<double>(bin) * spectrum.binHertz;
      all += std::pow(spectrum.amplitudes[bin], 2);
      if (hertz >= lowest && hertz < highest) inside += std::pow(spectrum.amplitudes[bin], 2);
    }
    return inside / all;
  }
};

TEST_F(DspPlaying, EachDrumOfAKitHasItsOwnSound) {
  const Sound sound = playOn("dsp", {strokes({36, 38, 42, 45, 50, 49}, 500)});
  EXPECT_EQ(result("drums_dropped"), 0);
  EXPECT_GT(peakDecibels(sound), -9);
  EXPECT_GT(shareOfBand(sound, 0, 30, 150), 0.9);        // kick
  EXPECT_GT(shareOfBand(sound, 0.5, 130, 400), 0.15);    // snare: its head
  EXPECT_GT(shareOfBand(sound, 0.5, 2000, 9000), 0.3);   // and its wires
  EXPECT_GT(shareOfBand(sound, 1, 4000, 16'000), 0.85);  // closed hi-hat
  EXPECT_LT(decibels(levelOf(sound.between(1.1, 1.49)).peak), -70);
  EXPECT_GT(shareOfBand(sound, 1.5, 80, 160), 0.8);  // toms
  EXPECT_GT(shareOfBand(sound, 2, 160, 260), 0.8);

  // A cymbal rings on, and is no loop: no one frequency stands out of it.
  const Samples cymbal = sound.between(2.6, 3.2);
  const Partial strongest = spectrumOf(cymbal, sound.rate).strongest(0, 16'000);
  EXPECT_GT(decibels(levelOf(cymbal).rms), -35);
  EXPECT_LT(strongest.amplitude, 0.15 * levelOf(cymbal).rms);
}

TEST_F(DspPlaying, DrumsLeaveTheTuneAndBassAlone) {
  std::vector<MidiTrack> tracks(1);
  for (int beat = 0; beat < 8; ++beat) {
    for (const Byte key : Bytes{45, 42, 36}) tracks[0].push_back({0, {0x99, key, 100}});
    for (const Byte key : Bytes{45, 42, 36}) tracks[0].push_back({key == 45 ? 250U : 0U, {key, 0}});
  }
  for (const int key : {45, 57, 61, 64, 66, 81}) {
    tracks.push_back(melody({key}, 2000));
    tracks.back().insert(tracks.back().begin(), kOrganProgram);
  }
  const Sound sound = playOn("dsp", tracks);
  for (const int key : {45, 81}) EXPECT_NEAR(centsOff(sound, 1.1, 1.24, key), 0, 10) << key;
  EXPECT_EQ(result("dropped"), 2);
  EXPECT_EQ(result("drums_dropped"), 8);  // The hi-hat shares the kick's voice.
  const auto hiss = [&](double start) {
    return spectrumOf(sound.between(start, start + 0.03), sound.rate).strongest(14'500, 16'000);
  };
  EXPECT_GT(hiss(1).amplitude, 3 * hiss(1.21).amplitude);
}

TEST_F(DspPlaying, AnInstrumentsSpectrumAndLevelMoveThroughTheNote) {
  sandbox_.write("a.toml",
                 "version = 1\nwaves = 11\nattack = { from = 0, to = 10, seconds = 2.2 }\n"
                 "[[harmonic]]\nnumber = 1\npoints = [[0, 200], [10, 20]]\n"
                 "[[harmonic]]\nnumber = 3\npoints = [[0, 20], [10, 100]]\n");
  const Sound sound = playOn("dsp", {melody({69}, 2300)}, "--instrument a.toml");
  const double full = decibelsAt(sound, 0.05, 0.15, 440) - decibels(200);
  for (const int wave : {2, 5, 9}) {
    const double from = 0.2 * wave + 0.05;
    EXPECT_NEAR(decibelsAt(sound, from, from + 0.1, 440) - full, decibels(200 - 18 * wave), 0.5);
    EXPECT_NEAR(decibelsAt(sound, from, from + 0.1, 1320) - full, decibels(20 + 8 * wave), 0.5);
  }
}

TEST_F(DspPlaying, AQuietSpikyAttackDoesNotWeakenAnInstrument) {
  sandbox_.write("a.toml",
                 "version = 1\nwaves = 2\nattack = { from = 0, to = 1, seconds = 0.1 }\n"
                 "[[harmonic]]\nnumber = 1\npoints = [[0, 0], [1, 255]]\n"
                 "[[noise]]\nlowest = 1\nhighest = 60\npoints = [[0, 2]]\n");
  EXPECT_GT(peakDecibels(playOn("dsp", {melody({45}, 500)}, "--instrument a.toml")), -4);
}

// 500 notes a second, each with vibrato and a changing spectrum.
TEST_F(DspPlaying, TheSequencerKeepsTimeInAFlood) {
  std::vector<MidiTrack> tracks{{{0, {0xB0, 1, 127}}}};
  for (int line = 0; line < 5; ++line) {
    std::vector<int> keys(200);
    for (int at = 0; at < 200; ++at) keys[at] = 40 + 8 * line + at % 7;
    tracks.push_back(melody(keys, 10));
  }
  playOn("dsp", tracks, "--instrument plucked --dump lateness-lateness=late.bin");
  EXPECT_EQ(result("dropped"), 0);
  EXPECT_LE(sandbox_.bytes("late.bin").at(0), 2);
}

}  // namespace
}  // namespace tone65::test
