#include "studio/sound_tap.hpp"

#include <algorithm>
#include <utility>

namespace tone65 {

SoundTap::SoundTap(Runner& runner, SoundFormat format, Cycles from)
    : runner_(runner),
      mixer_(runner.machine().clock(), runner.machine().sounds(),
             {format.rate, format.filter, from}),
      listener_(runner.afterSlice([this] { gather(mixer_.render(runner_.machine().now())); })) {}

SoundTap::~SoundTap() { runner_.remove(listener_); }

Cycles SoundTap::position() const {
  const Clock& clock = runner_.machine().clock();
  const std::int64_t frame = mixer_.nextFrame() - static_cast<std::int64_t>(framesReady());
  return static_cast<Cycles>(static_cast<__int128>(frame) * clock.cycles /
                             (clock.seconds * rate()));
}

std::span<const float> SoundTap::take(std::size_t mostFrames) {
  const std::size_t frames = std::min(mostFrames, framesReady());
  const std::span<const float> samples = std::span(samples_).subspan(taken_, frames * channels());
  taken_ += samples.size();
  return samples;
}

void SoundTap::close() {
  if (listener_ == 0) return;
  runner_.remove(std::exchange(listener_, 0));
  gather(mixer_.finish(runner_.machine().now()));
}

void SoundTap::gather(std::span<const float> samples) {
  samples_.erase(samples_.begin(), samples_.begin() + static_cast<std::ptrdiff_t>(taken_));
  taken_ = 0;
  samples_.insert(samples_.end(), samples.begin(), samples.end());
}

}  // namespace tone65
