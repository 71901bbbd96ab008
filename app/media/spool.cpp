#include "app/media/spool.hpp"

#include <ebur128.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <new>
#include <vector>

namespace tone65 {

Spool::Spool(const std::string& name, int rate, int channels)
    : name_("the temporary file for " + name),
      rate_(rate),
      channels_(channels),
      file_(Descriptor::scratch(name)) {}

void Spool::write(std::span<const float> samples) {
  file_.write({reinterpret_cast<const Byte*>(samples.data()), samples.size_bytes()}, name_);
  frames_ += std::ssize(samples) / channels_;
}

void Spool::replay(Fader fader, const std::function<void(std::span<const float>)>& take) const {
  constexpr std::int64_t kBlockFrames = 1 << 14;
  const std::int64_t frameBytes = channels_ * std::int64_t{sizeof(float)};
  std::vector<float> block;
  for (std::int64_t frame = 0; frame < frames_; frame += kBlockFrames) {
    const std::int64_t count = std::min(kBlockFrames, frames_ - frame);
    block.resize(count * channels_);
    if (::pread(file_.number(), block.data(), count * frameBytes, frame * frameBytes) !=
        count * frameBytes) {
      failWithErrno(name_, "read");
    }
    take(fader.apply(block, channels_));
  }
}

Spool::Levels Spool::measure(const Fader& fader) const {
  const auto destroy = [](ebur128_state* meter) { ebur128_destroy(&meter); };
  const std::unique_ptr<ebur128_state, decltype(destroy)> meter(
      ebur128_init(fader.channels(), rate_, EBUR128_MODE_I));
  if (!meter) throw std::bad_alloc();
  if (fader.channels() == 1) ebur128_set_channel(meter.get(), 0, EBUR128_DUAL_MONO);
  float peak = 0;
  replay(fader, [&](std::span<const float> samples) {
    for (const float sample : samples) peak = std::max(peak, std::abs(sample));
    ebur128_add_frames_float(meter.get(), samples.data(), samples.size() / fader.channels());
  });
  Levels levels{20 * std::log10(peak)};
  ebur128_loudness_global(meter.get(), &levels.loudness);
  return levels;
}

}  // namespace tone65
