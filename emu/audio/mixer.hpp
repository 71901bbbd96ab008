#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "emu/audio/sound_line.hpp"
#include "emu/core/time.hpp"

namespace tone65 {

// Turns a machine's sound lines into samples: each line passes through its analog filter and is
// band-limited to the output rate. Frame n is the sound at n / rate seconds after power-on, and
// its value does not depend on how the run is sliced. Any number of mixers may read one line.
class Mixer {
 public:
  static constexpr int kLowestRate = 8'000;
  static constexpr int kHighestRate = 192'000;
  static constexpr int kBatchFrames = 128;  // render() gives frames up to a multiple of this

  struct Settings {
    int rate = 48'000;
    bool filter = true;  // off leaves the bare steps: no low-pass and no AC coupling
    Cycles start = 0;    // the machine's time now
  };

  // The lines must outlive the mixer. Throws UsageError if the rate is out of range.
  Mixer(const Clock& clock, const std::vector<const SoundLine*>& lines, const Settings& settings);
  Mixer(Mixer&&) noexcept;
  Mixer& operator=(Mixer&&) noexcept;
  ~Mixer();

  int rate() const { return rate_; }
  int channels() const { return channels_; }

  // The first frame not yet given out, counted from power-on.
  std::int64_t nextFrame() const { return nextFrame_; }

  // Call after each slice, before the lines retire, once they hold every step before `now`.
  // Gives the interleaved frames that no later step can change, which end a few milliseconds
  // before `now`. They are valid until the next call.
  std::span<const float> render(Cycles now);

  // The last call: gives all the remaining frames before `now`.
  std::span<const float> finish(Cycles now);

 private:
  class Track;

  std::int64_t frameAt(Cycles time) const;
  std::span<const float> mixUpTo(std::int64_t end);

  Clock clock_;
  int rate_;
  int channels_ = 1;
  std::vector<Track> tracks_;
  std::int64_t lookAhead_ = 0;  // how many frames before its time a step begins to show
  std::int64_t nextBlock_ = 0;  // the first frame not yet computed
  std::int64_t nextFrame_ = 0;
  std::vector<float> frames_;
};

}  // namespace tone65
