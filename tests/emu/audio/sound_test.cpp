#include <algorithm>
#include <cmath>
#include <numbers>

#include "emu/audio/analysis.hpp"
#include "emu/audio/sound_file.hpp"
#include "emu/audio/wav_writer.hpp"
#include "support/random.hpp"
#include "tests/harness/expect.hpp"
#include "tests/harness/sandbox.hpp"

namespace tone65::test {
namespace {

using std::numbers::pi;

std::vector<float> tones(const std::vector<Partial>& partials, double seconds, int rate = 48'000) {
  std::vector<float> sound(std::lround(seconds * rate));
  for (std::size_t at = 0; at < sound.size(); ++at) {
    double sum = 0;
    for (auto [hertz, amplitude] : partials)
      sum += amplitude * std::sin(2 * pi * hertz * at / rate);
    sound[at] = static_cast<float>(sum);
  }
  return sound;
}

double centsOff(Samples sound, double hertz) {
  return centsBetween(pitchOf(sound, 48'000).value_or(1), hertz);
}

TEST(Fft, MatchesTheDefinition) {
  Random random{1};
  for (std::size_t size : {1, 2, 4, 64}) {
    std::vector<Complex> input(size);
    for (Complex& value : input) value = {random.fraction(), random.fraction()};
    std::vector<Complex> output = input;
    Fft(size).forward(output);
    for (std::size_t bin = 0; bin < size; ++bin) {
      Complex sum;
      for (std::size_t at = 0; at < size; ++at)
        sum += input[at] * std::polar(1.0, -2 * pi * bin * at / size);
      EXPECT_LT(std::abs(sum - output[bin]), 1e-11);
    }
    Fft(size).inverse(output);
    EXPECT_LT(std::abs(output.back() - input.back()), 1e-14);
  }
}

TEST(Analysis, TenPeriodsGiveThePitchToAHundredthOfACent) {
  Random random{2};
  for (int trial = 0; trial < 200; ++trial) {
    double hertz = 30 * std::exp2(7.5 * random.fraction());
    std::vector<Partial> partials;
    for (int number = 1; number <= 4; ++number)
      partials.push_back({number * hertz, 0.03 + random.fraction()});
    ASSERT_NEAR(centsOff(tones(partials, (10 + 5 * random.fraction()) / hertz), hertz), 0, 0.01)
        << hertz;
  }
}

TEST(Analysis, FindsAFaintFundamentalAndTheVoicesOfAChord) {
  EXPECT_NEAR(centsOff(tones({{110, 0.01}, {220, 0.5}, {330, 0.2}, {550, 0.1}}, 0.5), 110), 0,
              0.001);
  EXPECT_NEAR(centsOff(tones({{60, 0.005}, {600, 0.5}}, 0.5), 600), 0, 0.001);

  std::vector<float> chord = tones({{261.63, 0.2}, {329.63, 0.3}, {392, 0.1}}, 0.5);
  EXPECT_NEAR(centsOff(chord, 329.63), 0, 0.01);
  Partial fifth = partialNear(chord, 48'000, 390).value_or(Partial{});
  EXPECT_NEAR(fifth.hertz, 392, 0.002);
  EXPECT_NEAR(fifth.amplitude, 0.1, 1e-4);
  EXPECT_FALSE(partialNear(chord, 48'000, 440));
  EXPECT_NEAR(amplitudeAt(chord, 48'000, 261.63), 0.2, 1e-6);
}

TEST(Analysis, SilenceAndNoiseHaveNoPitch) {
  std::vector<float> sound(8192, 0.3F);
  for (std::size_t length : {0, 1, 2, 8192})
    EXPECT_FALSE(pitchOf(Samples(sound).first(length), 48'000));
  Random random{3};
  for (float& sample : sound) sample = random.fraction();
  EXPECT_FALSE(pitchOf(sound, 48'000));
}

TEST(Analysis, NamesNotes) {
  EXPECT_EQ(nearestNote(261.63).name, "C4");
  EXPECT_EQ(nearestNote(7.7).name, "B-2");
  EXPECT_EQ(nearestNote(445).number, 69);
  EXPECT_NEAR(nearestNote(445).cents, 19.56, 0.01);
  EXPECT_NEAR(hertzOfNote("Bb2").value_or(0), 116.541, 0.001);
  EXPECT_NEAR(hertzOfNote("f#5").value_or(0), 739.989, 0.001);
  for (const char* name : {"", "H4", "A", "A#x"}) EXPECT_FALSE(hertzOfNote(name));
}

TEST(Analysis, MeasuresLevelNoiseAndDistortion) {
  std::vector<float> sound = tones({{1000, 0.5}, {3000, 0.005}, {4321, 0.00005}}, 0.5);
  for (float& sample : sound) sample += 0.25F;
  Level level = levelOf(sound);
  EXPECT_NEAR(level.peak, 0.745, 1e-4);
  EXPECT_NEAR(level.mean, 0.25, 1e-6);
  EXPECT_NEAR(level.rms, 0.5 / std::sqrt(2), 1e-4);
  Purity purity = purityOf(sound, 48'000, 1000);
  EXPECT_NEAR(purity.sinad, 40, 0.01);
  EXPECT_NEAR(purity.distortion, -40, 0.01);
  // The spur passes for noise, which is assumed to go on under 20 lobes of 28 Hz.
  EXPECT_NEAR(purity.signalToNoise, 80 + 10 * std::log10(1 - 20 * 28 / 19'980.0), 0.01);
  EXPECT_NEAR(purity.worstSpur.hertz, 4321, 1);

  std::vector<float> coarse = tones({{997.13, 1}}, 1);
  for (float& sample : coarse) sample = std::round(sample * 2048) / 2048;
  EXPECT_NEAR(purityOf(coarse, 48'000, 997.13, 24'000).sinad, 6.02 * 12 + 1.76, 0.2);
}

TEST(Analysis, CountsGaps) {
  Gaps gaps = gapsOf(std::vector<std::int64_t>{10, 124, 238, 356, 470});
  EXPECT_EQ(std::tuple(gaps.writes, gaps.shortest, gaps.longest, gaps.usual),
            std::tuple(5, 114, 118, 114));
  EXPECT_DOUBLE_EQ(gaps.mean, 115);
  EXPECT_DOUBLE_EQ(gaps.jitter, std::sqrt(3));
}

TEST(WavWriter, EveryFormatComesBackAndHoldsNoTimeOfDay) {
  Sandbox box;
  std::vector<float> sound = tones({{440, 0.9}}, 0.9);
  for (std::string kind : {"wav", "FLAC", "aiff", "au", "caf", "w64", "rf64"}) {
    for (auto [bits, error] : {std::pair{"16", 0x1.01p-16}, {"24", 0x1p-24}, {"float", 0.0}}) {
      if (kind == "FLAC" && error == 0) continue;
      writeSound(box.path("a." + kind), sound, 22'050, 2, sampleFormatNamed(bits));
      Sound back = readSound(box.path("a." + kind));
      ASSERT_EQ(std::tuple(back.rate, back.channels, back.samples.size()),
                std::tuple(22'050, 2, sound.size()));
      double worst = 0;
      for (std::size_t at = 0; at < sound.size(); ++at)
        worst = std::max<double>(worst, std::abs(back.samples[at] - sound[at]));
      EXPECT_LE(worst, error) << kind << bits;
      EXPECT_FALSE(contains(box.text("a." + kind).substr(0, 200), "PEAK")) << kind << bits;
    }
    writeSound(box.path("empty." + kind), {}, 48'000);
    EXPECT_EQ(readSound(box.path("empty." + kind)).frames(), 0U) << kind;
  }
}

TEST(WavWriter, SoxReadsItAndClippingIsCounted) {
  TONE65_NEEDS(hasTool("sox"), "sox");
  Sandbox box;
  WavWriter writer(box.path("a.wav"), 8000, 1);
  writer.write(std::vector<float>{0.5, -1, 1, 1.5, -7});
  EXPECT_FALSE(box.has("a.wav"));
  writer.commit();
  EXPECT_EQ(writer.clippedSamples(), 2);
  EXPECT_EQ(box.run("sox a.wav -t s16 - | od -An -td2 | xargs").out,
            "16384 -32768 32767 32767 -32768\n");
}

TEST(WavWriter, RefusesWhatItCannotWriteAndLeavesNothing) {
  Sandbox box;
  EXPECT_TRUE(contains(errorOf([&] { WavWriter(box.path("a.wma"), 8000, 1); }), "use .wav"));
  EXPECT_TRUE(
      contains(errorOf([&] { WavWriter(box.path("a.flac"), 8000, 1, SampleFormat::float32); }),
               "FLAC cannot"));
  WavWriter(box.path("a.wav"), 8000, 1).write(std::vector<float>(100'000));
  EXPECT_TRUE(box.files().empty());
}

TEST(SoundReader, ResamplesMixesAndSeeks) {
  TONE65_NEEDS(hasTool("sox"), "sox");
  Sandbox box;
  box.run("sox -r 44100 -c 2 -n -b 24 in.wav synth 1 sine 1000 sine 1500 vol 0.5");
  Sound mono = readSound(box.path("in.wav"), {25'000, 1});
  ASSERT_EQ(mono.frames(), 25'000U);
  for (int at = 5000; at < 5100; ++at) {
    double angle = 2 * pi * at / 25'000;
    ASSERT_NEAR(mono.samples[at], (std::sin(1000 * angle) + std::sin(1500 * angle)) / 4, 1e-5);
  }
  EXPECT_NEAR(pitchOf(readSound(box.path("in.wav")).channel(1), 44'100).value_or(0), 1500, 1e-3);

  SoundReader reader(box.path("in.wav"), {25'000, 1});
  std::vector<float> part(100);
  for (int frame : {20'000, 777}) {
    reader.seek(frame);
    ASSERT_EQ(reader.read(part), part.size());
    EXPECT_TRUE(std::equal(part.begin(), part.end(), mono.samples.begin() + frame));
  }
}

TEST(SoundReader, TakesAnyRateDepthAndChannelCount) {
  TONE65_NEEDS(hasTool("sox"), "sox");
  Sandbox box;
  for (const std::string shape :
       {"-r 1000 -c 1 -b 8", "-r 8000 -c 2 -e mu-law", "-r 11025 -c 1 -e ima-adpcm",
        "-r 22051 -c 3 -b 16", "-r 96000 -c 6 -b 24", "-r 192000 -c 8 -b 32",
        "-r 44100 -c 32 -e float -b 32", "-r 768000 -c 1 -e float -b 64"}) {
    SCOPED_TRACE(shape);
    ASSERT_EQ(box.run("sox -R -n " + shape + " in.wav synth 0.2 sine 200 vol 0.5").status, 0);
    const Sound stereo = readSound(box.path("in.wav"), {25'000, 2});
    SoundSignal signal(box.path("in.wav"));
    for (int at = 2000; at < 2200; ++at) {
      const double level = 0.5 * std::sin(2 * pi * 200 * at / 25'000);
      ASSERT_NEAR(stereo.samples.at(2 * at), level, 0.03);
      ASSERT_NEAR(stereo.samples.at(2 * at + 1), level, 0.03);
      ASSERT_NEAR(signal.at(at / 25'000.0), level, 0.03);
    }
  }
}

TEST(SoundReader, TakesStrangeChunksAndUnfinishedSizes) {
  Sandbox box;
  writeSound(box.path("a.wav"), tones({{440, 0.5}}, 0.05), 48'000);
  const std::vector<float> samples = readSound(box.path("a.wav")).samples;
  const std::string clean = box.text("a.wav");
  const std::size_t data = clean.find("data");
  auto withSizes = [&](const std::string& size) {
    return std::string(clean).replace(4, 4, size).replace(data + 4, 4, size);
  };
  const std::string oddChunk("xtra\3\0\0\0abc\0", 12);
  EXPECT_EQ(readSound(box.write("b.wav", std::string(clean).insert(data, oddChunk))).samples,
            samples);
  EXPECT_EQ(readSound(box.write("c.wav", clean + oddChunk)).samples, samples);
  EXPECT_EQ(readSound(box.write("d.wav", withSizes("\xFF\xFF\xFF\xFF"))).samples, samples);
  EXPECT_EQ(readSound(box.write("e.wav", withSizes(std::string(4, 0)))).samples, samples);
}

TEST(SoundReader, SaysWhyItCannotRead) {
  Sandbox box;
  writeSound(box.path("a.wav"), tones({{440, 1}}, 0.1), 48'000);
  EXPECT_FALSE(SoundReader(box.path("a.wav")).isCutShort());
  EXPECT_TRUE(SoundReader(box.write("half.wav", box.text("a.wav").substr(0, 5000))).isCutShort());
  auto errorIn = [](const std::string& path) { return errorOf([&] { readSound(path); }); };
  EXPECT_TRUE(contains(errorIn(box.path("none.wav")), "no such file"));
  EXPECT_TRUE(
      contains(errorIn(box.write("text.wav", "This is no sound at all.")), "not a sound file"));
  EXPECT_TRUE(contains(errorIn(box.write("head.wav", box.text("a.wav").substr(0, 30))), "damaged"));
}

TEST(SoundSignal, CanBeSampledAtAnyTimeInAnyOrder) {
  Sandbox box;
  writeSound(box.path("a.wav"), tones({{3000, 0.8}}, 0.5, 8000), 8000, 1, SampleFormat::float32);
  SoundSignal signal(box.path("a.wav"));
  float first = signal.at(0.123456);
  for (double time = 0.1; time < 0.4; time += 0.000777) {
    ASSERT_NEAR(signal.at(time), 0.8 * std::sin(2 * pi * 3000 * time), 1e-3);
  }
  EXPECT_EQ(signal.at(0.6), 0);
  EXPECT_EQ(signal.at(0.123456), first);
  EXPECT_EQ(signal.at(-1), 0);
  EXPECT_EQ(signal.at(1e6), 0);
}

TEST(SoundSignal, PassesThroughItsFilter) {
  Sandbox box;
  writeSound(box.path("a.wav"), tones({{100, 0.3}, {9000, 0.3}, {15'000, 0.3}}, 0.3), 48'000);
  AnalogFilter filter{chebyshevLowPass(5, 0.5, 10'000), 100};
  SoundSignal signal(box.path("a.wav"), filter);
  std::vector<float> samples(8000);
  for (std::size_t at = 0; at < samples.size(); ++at) samples[at] = signal.at(0.05 + at / 40'000.0);
  for (double hertz : {100, 9000, 15'000}) {
    EXPECT_NEAR(decibels(amplitudeAt(samples, 40'000, hertz) / 0.3), decibels(filter.gainAt(hertz)),
                0.2);
  }
}

}  // namespace
}  // namespace tone65::test
