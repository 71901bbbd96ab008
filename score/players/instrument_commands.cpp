#include "score/players/instrument_commands.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace tone65 {
namespace {

// These agree with roms/programs/instrument-player.
constexpr int kWavePoints = 256;
constexpr int kPhaseSpread = 54;
constexpr int kFullAmplitude = 255;
constexpr int kMostSteps = 251;
constexpr Byte kNoiseBand = 0x80;
constexpr Byte kLastPoint = 0xFF;

Instrument upToHarmonic(Instrument instrument, int highest) {
  int lowest = Instrument::kHighestHarmonic;
  const auto sounds = [](const Instrument::Envelope& points) {
    return std::ranges::any_of(points, [](const auto& point) { return point.amplitude > 0; });
  };
  for (const auto& harmonic : instrument.harmonics) {
    if (sounds(harmonic.points)) lowest = std::min(lowest, harmonic.number);
  }
  for (const auto& noise : instrument.noises) {
    if (sounds(noise.points)) lowest = std::min(lowest, noise.lowest);
  }
  highest = std::max(highest, lowest);
  std::erase_if(instrument.harmonics, [&](const auto& one) { return one.number > highest; });
  std::erase_if(instrument.noises, [&](const auto& one) { return one.lowest > highest; });
  for (auto& noise : instrument.noises) noise.highest = std::min(noise.highest, highest);
  return instrument;
}

// The phase of the next harmonic of noise: eight turns of the player's shift register.
int shuffled(int random) {
  constexpr int kFeedback = 0x11D;
  for (int turn = 0; turn < 8; ++turn) random = random << 1 ^ (random >= 0x80 ? kFeedback : 0);
  return random;
}

// The 6502 does not flag an overflow, so the amplitudes must be chosen to avoid one.
std::vector<double> peakOfEachWave(const Instrument& instrument) {
  std::array<double, kWavePoints> sines{};
  for (int at = 0; at < kWavePoints; ++at) {
    sines[at] = std::sin(2 * std::numbers::pi * at / kWavePoints);
  }
  std::vector<double> peaks;
  int random = 1;
  for (int wave = 0; wave < instrument.waves; ++wave) {
    std::array<double, kWavePoints> sums{};
    const auto add = [&](int number, int phase, double amplitude) {
      for (int at = 0; at < kWavePoints; ++at) {
        sums[at] += amplitude * sines[(number * at + phase) % kWavePoints];
      }
    };
    for (const auto& [number, points, ratio] : instrument.harmonics) {
      add(number, kPhaseSpread * number * number, amplitudeAt(points, wave));
    }
    for (const auto& [lowest, highest, points] : instrument.noises) {
      const double amplitude = amplitudeAt(points, wave);
      for (int number = lowest; number <= highest && amplitude > 0; ++number) {
        add(number, random = shuffled(random), amplitude);
      }
    }
    const auto [lowest, highest] = std::ranges::minmax(sums);
    peaks.push_back(std::max(-lowest, highest));
  }
  return peaks;
}

double peakOf(const Instrument& instrument) { return std::ranges::max(peakOfEachWave(instrument)); }

// With whole amplitudes; `everyWave` adds the points between corners, as the 6502 works them out.
Instrument::Envelope rounded(const Instrument::Envelope& points, double factor, bool everyWave) {
  Instrument::Envelope corners = points;
  for (Instrument::Point& point : corners) {
    point.amplitude = std::min<double>(std::round(point.amplitude * factor), kFullAmplitude);
  }
  if (!everyWave || corners.empty()) return corners;
  Instrument::Envelope all;
  for (int wave = corners.front().wave; wave <= corners.back().wave; ++wave) {
    constexpr double kHalvesGoUp = 1e-9;
    all.push_back({wave, std::round(amplitudeAt(corners, wave) + kHalvesGoUp)});
  }
  return all;
}

Instrument rounded(Instrument instrument, double factor, bool everyWave) {
  for (auto& one : instrument.harmonics) one.points = rounded(one.points, factor, everyWave);
  for (auto& one : instrument.noises) one.points = rounded(one.points, factor, everyWave);
  return instrument;
}

Instrument atLevel(const Instrument& instrument, double level) {
  constexpr double kHeadroom = 252;  // for the sine table's own rounding
  const double peak = peakOf(instrument);
  double factor = peak > 0 ? level * kHeadroom / peak : 0;
  while (peakOf(rounded(instrument, factor, true)) > kHeadroom) factor *= 0.97;
  return rounded(instrument, factor, false);
}

void appendEnvelope(Bytes& commands, const Instrument::Envelope& points) {
  for (const Instrument::Point& point : points) {
    commands.insert(commands.end(), {lowByte(point.wave), static_cast<Byte>(point.amplitude)});
  }
  commands.push_back(kLastPoint);
}

int stepsOf(const Instrument::Sweep& sweep, double stepSeconds) {
  return std::max(1, static_cast<int>(std::lround(sweep.seconds / stepSeconds)));
}

int paceOf(const Instrument& instrument, double tickSeconds) {
  constexpr int kSlowestPace = 255;
  const auto stepsAt = [&](int pace) {
    int steps = 0;
    for (const auto* stage : {&instrument.attack, &instrument.sustain, &instrument.release}) {
      for (const Instrument::Sweep& sweep : *stage) steps += stepsOf(sweep, pace * tickSeconds);
    }
    return steps;
  };
  int pace = 1;
  while (pace < kSlowestPace && stepsAt(pace) > kMostSteps) ++pace;
  return pace;
}

}  // namespace

void appendCommand(Bytes& commands, Do command, std::initializer_list<int> operands) {
  commands.push_back(static_cast<Byte>(command));
  for (int operand : operands) commands.push_back(lowByte(operand));
}

void appendWaves(Bytes& commands, const Instrument& instrument, int firstPage, int highestHarmonic,
                 double gain) {
  const Instrument built =
      atLevel(upToHarmonic(instrument, highestHarmonic), gain * instrument.level);
  appendCommand(commands, Do::waves, {firstPage, built.waves});
  for (const Instrument::Harmonic& harmonic : built.harmonics) {
    commands.push_back(lowByte(harmonic.number));
    appendEnvelope(commands, harmonic.points);
  }
  for (const Instrument::Noise& noise : built.noises) {
    commands.insert(commands.end(), {lowByte(kNoiseBand + noise.lowest), lowByte(noise.highest)});
    appendEnvelope(commands, noise.points);
  }
  commands.push_back(0);
}

std::vector<double> peaksOfWaves(const Instrument& instrument, int highestHarmonic, double gain) {
  std::vector<double> peaks = peakOfEachWave(rounded(
      atLevel(upToHarmonic(instrument, highestHarmonic), gain * instrument.level), 1, true));
  for (double& peak : peaks) peak /= kFullAmplitude;
  return peaks;
}

InstrumentSteps stepsOfInstrument(const Instrument& instrument, double tickSeconds) {
  const int pace = paceOf(instrument, tickSeconds);
  const auto wavesOf = [&](const std::vector<Instrument::Sweep>& sweeps) {
    std::vector<int> waves;
    for (const Instrument::Sweep& sweep : sweeps) {
      const int steps = stepsOf(sweep, pace * tickSeconds);
      const int span = sweep.to - sweep.from + (sweep.to < sweep.from ? -1 : 1);
      for (int step = 0; step + 1 < steps; ++step)
        waves.push_back(sweep.from + step * span / steps);
      waves.push_back(sweep.to);
    }
    return waves;
  };
  return {pace, wavesOf(instrument.attack), wavesOf(instrument.sustain),
          wavesOf(instrument.release)};
}

void appendInstrument(Bytes& commands, const Instrument& instrument, int page, int firstWave,
                      double tickSeconds) {
  const int pace = paceOf(instrument, tickSeconds);
  appendCommand(commands, Do::instrument, {page, pace});
  for (const auto* stage : {&instrument.attack, &instrument.sustain, &instrument.release}) {
    for (const Instrument::Sweep& sweep : *stage) {
      commands.insert(commands.end(),
                      {lowByte(stepsOf(sweep, pace * tickSeconds)), lowByte(firstWave + sweep.from),
                       lowByte(firstWave + sweep.to)});
    }
    commands.push_back(0);
  }
}

}  // namespace tone65
