#include "score/inflection.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace tone65 {
namespace {

constexpr ScoreTick kNoChange = std::numeric_limits<ScoreTick>::max();

Inflection inflectionAtTick(const Score& score, const Note& note, ScoreTick tick, double seconds) {
  const Controls* controls = score.controlsOf(note);
  if (controls == nullptr) return {seconds, note.detune, 0, note.loudness()};
  return {seconds, note.detune + controls->bend.at(tick),
          controls->modulation.at(tick) / 127 * controls->modulationRange,
          note.velocity / 127.0 * controls->levelAt(tick)};
}

ScoreTick nextChange(std::initializer_list<const Curve*> curves, ScoreTick tick) {
  ScoreTick next = kNoChange;
  for (const Curve* curve : curves) {
    const std::span<const Curve::Step> later = curve->stepsAfter(tick);
    if (!later.empty()) next = std::min(next, later.front().tick);
  }
  return next;
}

// The highest level from any tick up to a later one, which only moves forward.
class LevelPeaks {
 public:
  explicit LevelPeaks(const Controls& controls) : controls_(&controls) {}

  double between(ScoreTick first, ScoreTick last) {
    while (next_ <= last) {
      const double level = controls_->levelAt(next_);
      next_ = nextChange({&controls_->volume, &controls_->expression}, next_);
      while (!unbeaten_.empty() && unbeaten_.back().level <= level) unbeaten_.pop_back();
      unbeaten_.push_back({next_, level});
    }
    return std::ranges::upper_bound(unbeaten_, first, {}, &Stretch::end)->level;
  }

 private:
  struct Stretch {
    ScoreTick end = 0;
    double level = 0;
  };

  const Controls* controls_;
  ScoreTick next_ = 0;
  std::vector<Stretch> unbeaten_;  // each is higher than all since
};

}  // namespace

Inflection inflectionAt(const Score& score, const Note& note, double seconds) {
  return inflectionAtTick(score, note, std::max(score.tempo.tickAt(seconds), note.start), seconds);
}

std::vector<Inflection> inflectionsOf(const Score& score, const Note& note, double from, double to,
                                      double grain) {
  ScoreTick tick = std::max(score.tempo.tickAt(from), note.start);
  std::vector<Inflection> course{inflectionAtTick(score, note, tick, from)};
  const Controls* controls = score.controlsOf(note);
  for (double now = from; controls != nullptr;) {
    const ScoreTick change = nextChange(
        {&controls->bend, &controls->modulation, &controls->volume, &controls->expression}, tick);
    if (change == kNoChange) break;
    now = std::max(score.tempo.seconds(change), now + grain);
    if (now >= to) break;
    // What is sent for the part's next note must not be heard at the end of this one.
    const ScoreTick ahead = std::min(score.tempo.tickAt(now + grain / 2),
                                     score.tempo.tickAt(std::max(now, to - grain / 2)));
    tick = std::max(change, ahead);
    const Inflection next = inflectionAtTick(score, note, tick, now);
    const Inflection& last = course.back();
    if (next.bend != last.bend || next.vibrato != last.vibrato || next.loudness != last.loudness) {
      course.push_back(next);
    }
  }
  return course;
}

std::vector<double> peakLoudnesses(const Score& score) {
  std::vector<double> peaks;
  std::vector<std::pair<ScoreTick, std::size_t>> byLastTick;
  for (const Note& note : score.notes) {
    if (score.controlsOf(note) != nullptr) {
      byLastTick.emplace_back(std::max(note.start, note.end() + note.pedal - 1), peaks.size());
    }
    peaks.push_back(note.loudness());
  }
  std::ranges::sort(byLastTick);
  std::vector<LevelPeaks> levels(score.controls.begin(), score.controls.end());
  for (const auto& [last, index] : byLastTick) {
    const Note& note = score.notes[index];
    peaks[index] =
        note.velocity / 127.0 * levels[score.parts[note.part].controls].between(note.start, last);
  }
  return peaks;
}

}  // namespace tone65
