#include "app/media/finish.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tone65 {

Fader::Fader(int channels, double decibels)
    : channels_(channels), gain_(static_cast<float>(std::pow(10, decibels / 20))) {}

void Fader::fadeOut(std::int64_t end, std::int64_t frames) {
  end_ = end;
  fadeFrames_ = std::min(frames, end);
}

// Half a cosine, so that neither end of the fade is a corner.
float Fader::gainNow() const {
  const std::int64_t left = std::max<std::int64_t>(end_ - 1 - frame_, 0);
  if (left >= fadeFrames_) return gain_;
  const double share = static_cast<double>(left) / static_cast<double>(fadeFrames_);
  return gain_ * static_cast<float>((1 - std::cos(std::numbers::pi * share)) / 2);
}

std::span<const float> Fader::apply(std::span<const float> samples, int channels) {
  if (channels == channels_ && gain_ == 1 && fadeFrames_ == 0) return samples;
  samples_.clear();
  for (std::size_t at = 0; at < samples.size(); at += channels, ++frame_) {
    const float gain = gainNow();
    const float left = gain * samples[at];
    const float right = gain * samples[at + channels - 1];
    if (channels_ == 1) {
      samples_.push_back((left + right) / 2);
    } else {
      samples_.insert(samples_.end(), {left, right});
    }
  }
  return samples_;
}

}  // namespace tone65
