#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>

#include "app/media/finish.hpp"
#include "support/descriptor.hpp"

namespace tone65 {

// A whole sound in a temporary file, for a finish that depends on its end or its peak.
class Spool {
 public:
  // `name` is for messages.
  Spool(const std::string& name, int rate, int channels);

  void write(std::span<const float> samples);
  std::int64_t frames() const { return frames_; }

  // Passes it all through the fader, a block at a time.
  void replay(Fader fader, const std::function<void(std::span<const float>)>& take) const;

  void close() { file_.close(name_); }

  // Both are minus infinity for silence.
  struct Levels {
    double peakDecibels = 0;
    double loudness =
        0;  // in LUFS, by ITU-R BS.1770. One channel counts as heard from two speakers
  };
  Levels measure(const Fader& fader) const;

 private:
  std::string name_;
  int rate_;
  int channels_;
  Descriptor file_;
  std::int64_t frames_ = 0;
};

}  // namespace tone65
