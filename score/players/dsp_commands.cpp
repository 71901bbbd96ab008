#include "score/players/dsp_commands.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tone65 {
namespace {

enum DspCode : Byte {
  kDspEnd = 0x00,
  kDspWait = 0x10,
  kDspMore = 0x40,
  kDspSetStep = 0x60,
  kDspSetRamp = 0x70,
  kDspSetWave = 0x80,
  kDspSetNoise = 0x90,
};

constexpr double kDspFullLevel = 32767 / 5.0;
constexpr double kDspHeadroom = 0.85;        // for the filter's overshoot, and for a late command
constexpr double kDspRateScale = 256 / 6.4;  // 256ths of a level in five samples, from one in 1 ms
constexpr double kDspEntriesPerHertz = 1024 / 32000.0;
constexpr double kDspMeanWander = 31.5;

// A ramp arrives a little early, so that it is complete even if its command was late.
DspCommands::Time dspArrivalOf(const DspCommands::Ramp& ramp) {
  return ramp.length - (ramp.length >= DspCommands::kFullRamp);
}

// The rate in the low word, and the target in the high.
std::uint32_t dspOperandOf(const DspCommands::Ramp& ramp, double scale) {
  const double target = std::round(ramp.to * scale);
  const double rate = std::abs(target - std::round(ramp.from * scale)) * kDspRateScale /
                      static_cast<double>(dspArrivalOf(ramp));
  return static_cast<std::uint32_t>(std::clamp(std::ceil(rate), 1.0, 32767.0)) |
         static_cast<std::uint32_t>(ramp.isSilenced ? 0 : target) << 16;
}

}  // namespace

void DspCommands::addIfNew(const Command& command, Command& last) {
  if (command.code != last.code || command.operand != last.operand) commands_.push_back(command);
  last = command;
}

void DspCommands::setWave(Time time, int voice, Byte wave) {
  addIfNew({time, lowByte(kDspSetWave | voice), wave}, lastWave_);
}

void DspCommands::setPitch(Time time, int voice, double hertz, bool isNoise) {
  const double entries = std::min(hertz, kHighestHertz) * kDspEntriesPerHertz;
  const double step = isNoise ? std::max(entries * 256 - kDspMeanWander, 0.0) : entries * 65536;
  addIfNew({time, lowByte((isNoise ? kDspSetNoise : kDspSetStep) | voice),
            static_cast<std::uint32_t>(std::lround(step))},
           lastPitch_);
}

void DspCommands::addRamp(int voice, const Ramp& ramp) {
  if (ramp.from == ramp.to) return;
  commands_.push_back(
      {ramp.start, lowByte(kDspSetRamp | voice), static_cast<std::uint32_t>(ramps_.size())});
  ramps_.push_back(ramp);
}

// The most that the voices' levels add up to.
double DspCommands::loudestMoment() const {
  std::vector<std::pair<Time, double>> bends;  // changes of the sum's slope
  for (const Ramp& ramp : ramps_) {
    const Time length = ramp.to > ramp.from ? dspArrivalOf(ramp) : ramp.length;
    const double slope = (ramp.to - ramp.from) / static_cast<double>(length);
    bends.insert(bends.end(), {{ramp.start, slope}, {ramp.start + length, -slope}});
  }
  std::ranges::sort(bends);
  double loudest = 0;
  double sum = 0;
  double slope = 0;
  Time now = 0;
  for (const auto& [time, change] : bends) {
    sum += slope * static_cast<double>(time - now);
    now = time;
    slope += change;
    loudest = std::max(loudest, sum);
  }
  return loudest;
}

std::vector<Bytes> DspCommands::write(Bytes opening, Time end, std::size_t room) {
  const double loudest = loudestMoment();
  const double scale = loudest > 0 ? kDspHeadroom * kDspFullLevel / loudest : 0;
  std::vector<Bytes> parts{std::move(opening)};
  const auto put = [&](Byte code, std::uint32_t operand, int size) {
    if (parts.back().size() + 1 + size >= room) {
      parts.back().push_back(kDspMore);
      parts.emplace_back();
    }
    parts.back().push_back(code);
    appendBytes(parts.back(), operand, size);
  };
  commands_.push_back({end, kDspEnd});
  std::ranges::stable_sort(commands_, {}, &Command::time);
  Time now = 0;
  for (const auto& [time, code, operand] : commands_) {
    for (Time wait = 0; (wait = std::min<Time>(time - now, 255)) > 0; now += wait) {
      put(kDspWait, lowByte(wait), 1);
    }
    switch (code & 0xF0) {
      case kDspSetRamp: put(code, dspOperandOf(ramps_[operand], scale), 4); break;
      case kDspSetStep: put(code, operand, 4); break;
      case kDspSetNoise: put(code, operand, 2); break;
      case kDspSetWave: put(code, operand, 1); break;
      default: put(code, 0, 0); break;
    }
  }
  return parts;
}

}  // namespace tone65
