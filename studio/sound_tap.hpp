#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "emu/audio/mixer.hpp"
#include "machines/runner.hpp"

namespace tone65 {

struct SoundFormat {
  int rate = 48'000;
  bool filter = true;  // the boards' analog filters
};

// Gathers a machine's sound as it runs, and holds it until it is taken. A machine may have any
// number of taps.
class SoundTap {
 public:
  // `from` is the machine's time, or a few milliseconds before it.
  SoundTap(Runner& runner, SoundFormat format, Cycles from);
  SoundTap(const SoundTap&) = delete;
  SoundTap& operator=(const SoundTap&) = delete;
  ~SoundTap();

  int rate() const { return mixer_.rate(); }
  int channels() const { return mixer_.channels(); }
  std::size_t framesReady() const { return (samples_.size() - taken_) / channels(); }

  // The time of the next frame to be taken. A tap that starts from there begins with that frame.
  Cycles position() const;

  // Interleaved frames, which stay valid until the machine runs again. They lag a few milliseconds
  // behind it, since a step shows a little before its time.
  std::span<const float> take(std::size_t mostFrames = SIZE_MAX);

  // The run is over: makes the remaining frames ready.
  void close();

 private:
  void gather(std::span<const float> samples);

  Runner& runner_;
  Mixer mixer_;
  Runner::Id listener_;
  std::vector<float> samples_;
  std::size_t taken_ = 0;
};

}  // namespace tone65
