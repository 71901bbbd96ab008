#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

// What is done to a machine's sound on its way to a record.
namespace tone65 {

struct Finish {
  static constexpr double kNormalPeakDecibels = -1;

  double decibels = 0;  // on top of either of the next two
  bool normalize = false;
  std::optional<double> loudness;  // in LUFS
  double fadeSeconds = 0;
  std::optional<int> channels;

  bool needsWholeSound() const { return normalize || loudness || fadeSeconds > 0; }
};

// Sets the level, the channels and the closing fade of a stream of frames.
class Fader {
 public:
  Fader(int channels, double decibels);

  // Over the last `frames` before `end`. Frames past the end are silent.
  void fadeOut(std::int64_t end, std::int64_t frames);

  // The result is valid until the next call.
  std::span<const float> apply(std::span<const float> samples, int channels);

  int channels() const { return channels_; }

 private:
  float gainNow() const;

  int channels_;
  float gain_;
  std::int64_t end_ = 0;
  std::int64_t fadeFrames_ = 0;
  std::int64_t frame_ = 0;
  std::vector<float> samples_;
};

}  // namespace tone65
