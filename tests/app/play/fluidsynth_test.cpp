// Whole performances on every player, beside FluidSynth's rendering of the same files.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>

#include "support/files.hpp"
#include "tests/app/play_rig.hpp"
#include "tests/harness/places.hpp"

namespace tone65::test {
namespace {

const std::string kSoundFont = "/usr/share/sounds/sf2/TimGM6mb.sf2";
constexpr int kComparedRate = 16'000;
constexpr double kHopSeconds = 0.005;

using Series = std::vector<double>;

double correlation(std::span<const double> a, std::span<const double> b) {
  const std::size_t count = std::min(a.size(), b.size());
  const auto product = [&](std::span<const double> x, std::span<const double> y) {
    const auto sum = [&](std::span<const double> z) {
      return std::accumulate(z.begin(), z.first(count).end(), 0.0);
    };
    return std::inner_product(x.begin(), x.first(count).end(), y.begin(), 0.0) -
           sum(x) * sum(y) / static_cast<double>(count);
  };
  return product(a, b) / std::sqrt(product(a, a) * product(b, b));
}

// The level of every 0.4 s, each tenth of a second, down to 30 dB below the loudest.
Series loudnessContour(const Sound& sound, double seconds) {
  Series levels;
  for (int tenth = 0; tenth + 4 <= 10 * seconds; ++tenth) {
    levels.push_back(decibels(levelOf(sound.between(tenth / 10.0, (tenth + 4) / 10.0)).rms));
  }
  const double floor = std::ranges::max(levels) - 30;
  for (double& level : levels) level = std::max(level, floor);
  return levels;
}

// The spectral flux: how much the spectrum up to 4 kHz has risen in the last 20 ms.
Series onsetStrength(const Sound& sound, double seconds) {
  constexpr std::size_t kLength = 1024;
  constexpr std::size_t kLag = 4;
  const SpectrumAnalyzer analyze(kLength, sound.rate, Taper::narrow);
  const double knee = levelOf(sound.samples).rms / 10;
  std::vector<Series> spectra;
  Series flux;
  for (int hop = 0; hop * kHopSeconds + 0.1 < seconds; ++hop) {
    Series spectrum = analyze(sound.between(hop * kHopSeconds, seconds).first(kLength)).amplitudes;
    spectrum.resize(kLength / 4);
    double rise = 0;
    for (std::size_t bin = 0; bin < spectrum.size(); ++bin) {
      spectrum[bin] = std::log1p(spectrum[bin] / knee);
      if (spectra.size() >= kLag)
        rise += std::max(0.0, spectrum[bin] - spectra[spectra.size() - kLag][bin]);
    }
    spectra.push_back(std::move(spectrum));
    flux.push_back(rise);
  }
  return flux;
}

struct Likeness {
  double onsets = -1;
  double lateSeconds = 0;  // at which the onsets are most alike
  double loudness = 0;
};

Likeness likenessOf(const Sound& ours, const Sound& theirs, double seconds) {
  constexpr int kMostHops = 20;
  const Series a = onsetStrength(ours, seconds);
  const Series b = onsetStrength(theirs, seconds);
  Likeness likeness{
      .loudness = correlation(loudnessContour(ours, seconds), loudnessContour(theirs, seconds))};
  for (int late = -kMostHops; late <= kMostHops; ++late) {
    const double match = correlation(std::span(a).subspan(std::max(late, 0)),
                                     std::span(b).subspan(std::max(-late, 0)));
    if (match > likeness.onsets) likeness = {match, late * kHopSeconds, likeness.loudness};
  }
  return likeness;
}

// Broken chords under the pedal, in free time, that grow from pp to ff and die away.
MidiTrack pedalledPiano() {
  const std::vector<std::vector<Byte>> chords{
      {45, 57, 64, 72}, {41, 57, 65, 69}, {48, 55, 64, 79}, {43, 59, 62, 74}, {45, 52, 60, 69}};
  const std::array<Byte, 5> velocities{35, 65, 115, 75, 40};
  MidiTrack track;
  for (std::size_t bar = 0; bar < chords.size(); ++bar) {
    track.push_back({0, {0xB0, 64, 127}});
    for (const Byte key : chords[bar]) {
      track.push_back({0, {0x90, key, velocities.at(bar)}});
      track.push_back({130, {0x80, key, 0}});
      track.push_back({100U + key * 37 % 150, {0xB0, 64, 127}});
    }
    track.push_back({200, {0xB0, 64, 0}});
  }
  return track;
}

class BesideFluidSynth : public PlayRig, public testing::WithParamInterface<const char*> {
 protected:
  void SetUp() override {
    TONE65_NEEDS(hasTool("fluidsynth") && fileExists(kSoundFont),
                 "fluidsynth with timgm6mb-soundfont");
  }

  // FluidSynth is given a MIDI file as it is, and any other as tone65 converts it.
  Likeness compare(const std::string& score, double seconds) {
    const std::string quoted = "'" + score + "'";
    const bool isMidi = hasExtension(score, {".mid"});
    const Outcome reference = sandbox_.run(
        fmt::format("{} {} theirs.mid && fluidsynth -niq -R0 -C0 -r {} -T raw -O s16 -F - {} "
                    "theirs.mid | head -c {} | "
                    "sox -t raw -r {} -e signed -b 16 -c 2 - theirs.wav",
                    isMidi ? "cp" : "tone65 convert", quoted, kComparedRate, kSoundFont,
                    4 * std::lround(seconds * kComparedRate), kComparedRate));
    EXPECT_EQ(reference.status, 0) << reference.err;
    const Sound ours =
        recordInMono(fmt::format("{} --player {} --seconds {} --rate {} --loudness -23", quoted,
                                 GetParam(), seconds, kComparedRate));
    EXPECT_NEAR(result("loudness_lufs"), -23, 0.01);
    const Sound theirs = inMono("theirs.wav");
    seconds =
        static_cast<double>(std::min(ours.samples.size(), theirs.samples.size())) / kComparedRate;
    const Likeness likeness = likenessOf(ours, theirs, seconds);
    fmt::print("{:10} onsets {:.2f}, {:+3.0f} ms; loudness {:.2f}; peak {:.1f} dBFS: {}\n",
               GetParam(), likeness.onsets, 1000 * likeness.lateSeconds, likeness.loudness,
               result("peak_db") - result("level_db"), score);
    return likeness;
  }

  // The speaker has one voice and one loudness.
  static void expectAlike(const Likeness& likeness, double leastOnsets, double mostSeconds) {
    const bool isSpeaker = GetParam() == std::string("speaker");
    EXPECT_GT(likeness.onsets, leastOnsets - (isSpeaker ? 0.2 : 0));
    EXPECT_NEAR(likeness.lateSeconds, 0, mostSeconds);
    EXPECT_TRUE(isSpeaker || likeness.loudness > 0.85) << likeness.loudness;
  }
};
INSTANTIATE_TEST_SUITE_P(Players, BesideFluidSynth,
                         testing::Values("alf", "apple-dac", "delayed", "dsp", "instrument",
                                         "mountain", "speaker", "table-scan"),
                         [](const auto& each) { return std::to_string(each.index); });

TEST_P(BesideFluidSynth, APedalledPiano) {
  writeMidi({pedalledPiano()});
  expectAlike(compare("a.mid", 7), 0.8, 0.02);
}

TEST_P(BesideFluidSynth, AGameTuneWithDrumsAndBends) {
  TONE65_NEEDS(fileExists(kOpenMsx + "tttheme2.mid"), "openttd-openmsx");
  expectAlike(compare(kOpenMsx + "tttheme2.mid", 7), 0.55, 0.02);
}

TEST_P(BesideFluidSynth, AStringQuartet) {
  // A sampled bow is slow to speak.
  expectAlike(compare(sourcePath("tests/app/data/quartet.musicxml"), 7), 0.5, 0.05);
}

// For the manual, which quotes the figures that it prints.
TEST_P(BesideFluidSynth, TheScoreThatYouName) {
  const char* score = std::getenv("TONE65_COMPARE");
  if (score == nullptr) GTEST_SKIP() << "TONE65_COMPARE names no score";
  compare(score, 60);
}

}  // namespace
}  // namespace tone65::test
