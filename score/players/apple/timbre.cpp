#include "score/players/apple/timbre.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <random>

namespace tone65::apple {
namespace {

using Stages = std::vector<Timbre::Stage>;

constexpr double kShortestSlope = 0.012;  // a steeper one clicks
constexpr int kDullings = 10;

// Rudin and Shapiro's signs, which spread a wave's energy through its cycle.
Harmonics spread(Harmonics harmonics) {
  for (unsigned at = 0; at < harmonics.size(); ++at) {
    if (std::popcount(at & at >> 1) % 2 == 1) harmonics[at] = -harmonics[at];
  }
  return harmonics;
}

// A held note is the sum of a part that soon dies, and one that lingers. Times are those in which
// each falls to 1/e at middle C; they halve in two octaves.
struct OwnSound {
  Harmonics harmonics;
  double attack = 0;
  double lingering = 0;
  double soon = 0;
  double late = HUGE_VAL;
  double release = 0;
  double dulling = 0;  // the time in which its upper harmonics go; 0 if they stay
};

const OwnSound& ownSoundOf(ListInstrument instrument) {
  static const std::array<OwnSound, 8> kSounds{{
      {{255, 170, 50, 100, 0, 30}, 0.015, 0.9, 0.1, HUGE_VAL, 0.06},           // organ
      {{255, 30, 50}, 0.03, 0.9, 0.1, HUGE_VAL, 0.08},                         // flute
      {{255, 40, 160, 30, 90, 20}, 0.02, 0.85, 0.1, HUGE_VAL, 0.06},           // reed
      {{255, 128, 85, 64, 45, 30}, 0.08, 0.9, 0.2, HUGE_VAL, 0.15},            // strings
      {{255, 120, 60, 40, 18, 10}, kShortestSlope, 0.3, 0.45, 3, 0.12, 1.5},   // piano
      {{255, 128, 85, 64, 45, 30}, kShortestSlope, 0.4, 0.3, 1.2, 0.08, 0.6},  // plucked
      {{255, 0, 0, 90, 0, 25}, kShortestSlope, 0.4, 0.3, 1.5, 0.4, 0.5},       // bell
      {{255, 128, 85, 64, 45, 30}, 0.025, 0.7, 0.08, HUGE_VAL, 0.07},          // brass
  }};
  return kSounds.at(static_cast<std::size_t>(instrument));
}

Stages stagesOf(const OwnSound& sound, const Voicing& voicing) {
  constexpr double kLongestDecay = 30;
  const double pace = std::exp2((voicing.key - 60) / 24.0);
  const auto heldAt = [&](double age) {
    const double decay = std::max(age - sound.attack, 0.0) * pace;
    const double level =
        std::lerp(std::exp(-decay / sound.soon), std::exp(-decay / sound.late), sound.lingering);
    const double dullness = sound.dulling > 0 ? 1 - std::exp(-decay / sound.dulling) : 0;
    return Timbre::Stage{voicing.struck + age, level * std::min(age / sound.attack, 1.0),
                         static_cast<int>(std::lround(dullness * (kDullings - 1)))};
  };
  const double held = voicing.release - voicing.struck;
  Stages stages{heldAt(0)};
  for (double age = sound.attack; age < std::min(held, kLongestDecay); age = 1.2 * age + 0.04) {
    stages.push_back(heldAt(age));
  }
  const Timbre::Stage last = heldAt(held);
  for (const auto& [part, level] : {Point{0, 1}, {0.2, 0.45}, {0.5, 0.12}, {1, 0}}) {
    stages.push_back({last.seconds + part * sound.release, last.level * level, last.wave});
  }
  return stages;
}

// Follows an instrument's sweeps, and passes over waves that would be too brief to send.
class Sweeper {
 public:
  explicit Sweeper(double struck, int wave) : stages_{{struck, 0, wave}}, now_(struck) {}

  // From its wave number `first`, until the sweep ends or the time is `end`.
  void sweep(const Instrument::Sweep& sweep, double end, int first = 0) {
    const int waves = std::abs(sweep.to - sweep.from) + 1;
    const double each = sweep.seconds / waves;
    for (int at = first; at < waves && now_ < end; ++at) {
      const double next = std::min(now_ + each, end);
      mark((now_ + next) / 2, waveOf(sweep, at));
      now_ = next;
    }
  }

  void holdUntil(double end) {
    mark(end, wave_);
    now_ = end;
  }

  // Joins the sweeps at the wave nearest to the one that sounds.
  Stages release(const std::vector<Instrument::Sweep>& sweeps) {
    const auto nearest = [&](const Instrument::Sweep& some) {
      return std::clamp(wave_, std::min(some.from, some.to), std::max(some.from, some.to));
    };
    const auto joined = std::ranges::min_element(
        sweeps, {}, [&](const Instrument::Sweep& some) { return std::abs(nearest(some) - wave_); });
    for (auto some = joined; some != sweeps.end(); ++some) {
      sweep(*some, HUGE_VAL, some == joined ? std::abs(nearest(*some) - some->from) : 0);
    }
    stages_.push_back({std::max(now_, stages_.back().seconds + kShortestSlope), 0, wave_});
    return std::move(stages_);
  }

  double now() const { return now_; }

 private:
  static int waveOf(const Instrument::Sweep& sweep, int at) {
    return sweep.from + (sweep.to < sweep.from ? -at : at);
  }

  void mark(double seconds, int wave) {
    wave_ = wave;
    if (stages_.size() == 1) seconds = stages_[0].seconds + kShortestSlope;
    if (stages_.size() == 1 || seconds >= stages_.back().seconds + kShortestSlope) {
      stages_.push_back({seconds, 1, wave});
    }
  }

  Stages stages_;
  double now_;
  int wave_ = 0;
};

Stages stagesOf(const Instrument& instrument, const Voicing& voicing) {
  Sweeper sweeper(voicing.struck, instrument.attack.front().from);
  for (const Instrument::Sweep& sweep : instrument.attack) sweeper.sweep(sweep, voicing.release);
  const bool canBeFollowed = secondsOf(instrument.sustain) >= kShortestSlope;
  while (canBeFollowed && sweeper.now() < voicing.release) {
    for (const Instrument::Sweep& sweep : instrument.sustain) sweeper.sweep(sweep, voicing.release);
  }
  sweeper.holdUntil(voicing.release);
  return sweeper.release(instrument.release);
}

Harmonics noiseBand(int lowest, int highest) {
  Harmonics harmonics(highest);
  std::fill(harmonics.begin() + lowest - 1, harmonics.end(), 1);
  return spread(harmonics);
}

Harmonics snareHarmonics() {
  Harmonics harmonics = noiseBand(18, 100);
  harmonics[2] = 6;
  return harmonics;
}

}  // namespace

Timbre timbreOf(ListInstrument instrument) {
  constexpr double kDullest = 0.7;  // each harmonic's loss beside the one below
  const OwnSound& sound = ownSoundOf(instrument);
  Timbre timbre{.stages = [&sound](const Voicing& voicing) { return stagesOf(sound, voicing); }};
  // A string has few overtones in the treble.
  if (instrument == ListInstrument::piano || instrument == ListInstrument::plucked) {
    timbre.highestHertz = 5000;
  }
  for (int wave = 0; wave < (sound.dulling > 0 ? kDullings : 1); ++wave) {
    Harmonics& harmonics = timbre.waves.emplace_back(spread(sound.harmonics));
    for (int at = 0; at < std::ssize(harmonics); ++at) {
      harmonics[at] *= std::pow(kDullest, at * wave / (kDullings - 1.0));
    }
  }
  return timbre;
}

Timbre timbreOf(const Instrument& instrument) {
  Timbre timbre{
      .level = instrument.level,
      .transpose = instrument.transpose,
      .stages = [&instrument](const Voicing& voicing) { return stagesOf(instrument, voicing); }};
  for (int wave = 0; wave < instrument.waves; ++wave) {
    std::minstd_rand random(wave + 1);
    Harmonics harmonics(Instrument::kHighestHarmonic);
    for (const Instrument::Harmonic& harmonic : instrument.harmonics) {
      harmonics.at(harmonic.number - 1) += amplitudeAt(harmonic.points, wave);
    }
    for (const Instrument::Noise& noise : instrument.noises) {
      const double amplitude = amplitudeAt(noise.points, wave);
      for (int number = noise.lowest; number <= noise.highest; ++number) {
        harmonics.at(number - 1) += random() & 0x100 ? amplitude : -amplitude;
      }
    }
    timbre.waves.push_back(spread(harmonics));
  }
  return timbre;
}

const DrumWave& drumWaveOf(Drum::Kind kind) {
  static const DrumWave kSkin{{1, 0.15}};
  static const DrumWave kSnare{snareHarmonics(), 3, 0.1};
  static const DrumWave kHiss{noiseBand(64, 127), 95, 0.12};
  static const DrumWave kWash{noiseBand(30, 113), 75, 0.12};
  static const DrumWave kMetal{{0, 0, 0, 0, 1, 0, 0.5, 0, 0, 0, 0, 0.25}, 5};
  switch (kind) {
    case Drum::Kind::snare: return kSnare;
    case Drum::Kind::hat: return kHiss;
    case Drum::Kind::cymbal:
    case Drum::Kind::shaker: return kWash;
    case Drum::Kind::bell: return kMetal;
    default: return kSkin;
  }
}

}  // namespace tone65::apple
