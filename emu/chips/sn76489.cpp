#include "emu/chips/sn76489.hpp"

#include <cmath>

#include "emu/core/archive.hpp"

namespace tone65 {

Sn76489::Sn76489(SoundLine& line, int cyclesPerCount)
    : line_(line), cyclesPerCount_(cyclesPerCount) {
  for (int step = 0; step < kOff; ++step) {
    levels_[step] = static_cast<float>(kLoudestChannel * std::pow(10, -2.0 * step / 20));
  }
}

void Sn76489::write(Byte value, Cycles now) {
  catchUp(now);
  bool isFirst = value & 0x80;
  if (isFirst) state_.addressed = value >> 4 & 7;
  Channel& channel = state_.channels[state_.addressed >> 1 & 3];
  if (state_.addressed & 1) {
    channel.attenuation = value & 0xF;
  } else if (state_.addressed >> 1 == kNoise) {
    channel.divider = value & 7;
    state_.shifter = kNoiseSeed;
  } else if (isFirst) {
    channel.divider = (channel.divider & 0x3F0) | (value & 0xF);
  } else {
    channel.divider = (channel.divider & 0xF) | (value & 0x3F) << 4;
  }
  output(now);
}

Cycles Sn76489::halfPeriod(int channel) const {
  int divider = state_.channels[channel].divider;
  if (channel == kNoise) {
    return (divider & 3) == 3 ? halfPeriod(2) : Cycles{cyclesPerCount_} * (16 << (divider & 3));
  }
  return Cycles{cyclesPerCount_} * (divider == 0 ? 1024 : divider);
}

void Sn76489::catchUp(Cycles now) {
  std::array<Channel, 4>& channels = state_.channels;
  for (;;) {
    int first = 0;
    for (int other = 1; other <= kNoise; ++other) {
      if (channels[other].nextFlip < channels[first].nextFlip) first = other;
    }
    Cycles when = channels[first].nextFlip;
    if (when >= now) return;
    flip(first);
    if (channels[first].attenuation != kOff) output(when);
  }
}

void Sn76489::flip(int channel) {
  Channel& flipped = state_.channels[channel];
  flipped.nextFlip += halfPeriod(channel);
  flipped.isHigh = !flipped.isHigh;
  if (channel != kNoise || !flipped.isHigh) return;
  Word bits = state_.shifter;
  bool feedback = (flipped.divider & 4 ? bits ^ bits >> 1 : bits) & 1;
  state_.shifter = bits >> 1 | (feedback ? kNoiseSeed : 0);
}

void Sn76489::output(Cycles now) {
  float level = 0;
  for (int number = 0; number <= kNoise; ++number) {
    const Channel& channel = state_.channels[number];
    bool isHigh = number == kNoise ? state_.shifter & 1 : channel.isHigh;
    if (isHigh) level += levels_[channel.attenuation & 0xF];
  }
  line_.write(now, 0, level);
}

void Sn76489::serialize(Archive& archive) {
  archive(state_);
  for (const Channel& channel : state_.channels) archive.requireNotOverdue(channel.nextFlip);
}

}  // namespace tone65
