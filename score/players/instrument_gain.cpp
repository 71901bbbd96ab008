#include "score/players/instrument_gain.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tone65::note_string {
namespace {

constexpr double kVoiceRange = 63.5;  // steps of the DAC, to either side
constexpr double kDacRange = 127;
constexpr double kRounding = 1.5;  // what rounded tables and a carry may add to a voice

// The peak of the wave that a voice sounds, from tick to tick.
class VoicePeak {
 public:
  void obey(WaveChange::Kind kind, const WaveCopy& copy) {
    copy_ = &copy;
    if (kind == WaveChange::Kind::changeCopy) return;
    wait_ = 1;
    isHeld_ = kind == WaveChange::Kind::strike;
    next_ = isHeld_ ? 0 : joinRelease();
  }

  // The voices take their steps one after another, so this is the larger of before and after.
  double tick() {
    const double before = peak_;
    if (copy_ != nullptr && --wait_ == 0) step();
    return std::max(before, peak_);
  }

 private:
  void step() {
    const InstrumentSteps& steps = copy_->steps;
    if (!isHeld_ && next_ >= steps.release.size()) {
      copy_ = nullptr;
      peak_ = 0;
      return;
    }
    if (!isHeld_) {
      wave_ = steps.release[next_];
    } else if (next_ < steps.attack.size()) {
      wave_ = steps.attack[next_];
    } else if (!steps.sustain.empty()) {
      wave_ = steps.sustain[(next_ - steps.attack.size()) % steps.sustain.size()];
    }
    ++next_;
    wait_ = steps.pace;
    peak_ = kVoiceRange * copy_->peaks.at(wave_) + kRounding;
  }

  // At the nearest wave; of two as near, at the later.
  std::size_t joinRelease() const {
    const std::vector<int>& waves = copy_->steps.release;
    std::size_t best = 0;
    for (std::size_t at = 0; at < waves.size(); ++at) {
      if (waves[at] == waves[best]) continue;
      if (std::abs(waves[at] - wave_) <= std::abs(waves[best] - wave_)) best = at;
    }
    return best;
  }

  const WaveCopy* copy_ = nullptr;
  bool isHeld_ = false;
  std::size_t next_ = 0;
  int wait_ = 0;
  int wave_ = 0;
  double peak_ = 0;
};

struct Peaks {
  double ofPair = 0;
  double ofAll = 0;
};

Peaks peaksOf(const NoteString& string, const std::map<int, WaveCopy>& copies) {
  std::array<VoicePeak, kVoices> voices;
  Peaks peaks;
  auto change = string.changes.begin();
  for (std::int64_t tick = 0; tick < string.ticks; ++tick) {
    for (; change != string.changes.end() && change->tick == tick; ++change) {
      voices.at(change->voice).obey(change->kind, copies.at(change->page));
    }
    const double first = voices[0].tick() + voices[1].tick();
    const double second = voices[2].tick() + voices[3].tick();
    peaks = {std::max({peaks.ofPair, first, second}), std::max(peaks.ofAll, first + second)};
  }
  return peaks;
}

}  // namespace

Gain chooseGain(const NoteString& string, const WaveSets& sets, DacWrites writes) {
  constexpr double kNextTry = 0.995;
  const bool isPaired = writes == DacWrites::pairs;
  for (double gain = sets.mostGain();;) {
    const Peaks peaks = peaksOf(string, sets.copies(gain));
    const double highest = isPaired ? peaks.ofPair : peaks.ofAll;
    if (highest <= kDacRange) return {gain, peaks.ofAll / kDacRange / (isPaired ? 2 : 1)};
    gain *= kNextTry * kDacRange / highest;
  }
}

}  // namespace tone65::note_string
