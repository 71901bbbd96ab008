#include "score/players/apple/speaker_song.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "score/inflection.hpp"
#include "score/players/apple/voicing.hpp"

namespace tone65::apple {
namespace {

// Keeps count of the cycles, so that rounding to whole waves never adds up.
class HalfWaves {
 public:
  HalfWaves(const Symbols& symbols, double clockHertz)
      : clockHertz_(clockHertz),
        shortest_(symbols("FLIP_CYCLES")),
        longest_(shortest_ + symbols("LONGEST_DELAY")),
        silent_(symbols("SEQUENCE_SILENT")),
        sound_(symbols("SEQUENCE_SOUND")),
        stop_(symbols("SEQUENCE_STOP")) {}

  void restUntil(double seconds) {
    const std::int64_t count = std::max<std::int64_t>(cyclesTo(seconds), 0) / longest_;
    add(silent_, longest_, count);
    if (cyclesTo(seconds) >= shortest_) add(silent_, cyclesTo(seconds), 1);
  }

  // In whole waves, so that the cone ends where it began. False if the loop cannot reach `hertz`.
  bool soundUntil(double seconds, double hertz, bool isHeard) {
    const std::int64_t wanted = std::llround(clockHertz_ / hertz / 2);
    const std::int64_t half = std::clamp(wanted, shortest_, longest_);
    add(isHeard ? sound_ : silent_, half, (cyclesTo(seconds) + half) / (2 * half) * 2);
    return half == wanted;
  }

  Bytes finish() {
    appendEntry(bytes_, stop_, 0);
    return std::move(bytes_);
  }

 private:
  std::int64_t cyclesTo(double seconds) const {
    return std::llround(seconds * clockHertz_) - cycle_;
  }

  void add(int code, std::int64_t cycles, std::int64_t count) {
    for (; count > 0; count -= kLongestCount) {
      const int some = static_cast<int>(std::min<std::int64_t>(count, kLongestCount));
      appendEntry(bytes_, code, static_cast<int>(cycles - shortest_), some);
      cycle_ += some * cycles;
    }
  }

  double clockHertz_;
  std::int64_t shortest_, longest_;
  int silent_, sound_, stop_;
  Bytes bytes_;
  std::int64_t cycle_ = 0;
};

// The speaker has one loudness, but it can keep quiet while a note's is 0.
std::vector<Voicing> audibleStretches(const Score& score, const Tone& tone) {
  constexpr double kGrain = 0.01;
  std::vector<Voicing> stretches;
  bool sounds = false;
  for (const Inflection& at :
       inflectionsOf(score, score.notes[tone.note], tone.start, tone.end, kGrain)) {
    if (sounds == (at.loudness > 0)) continue;
    sounds = !sounds;
    if (sounds) {
      stretches.push_back({.note = tone.note,
                           .key = tone.pitch,
                           .struck = tone.start,
                           .start = at.seconds,
                           .release = tone.end});
    } else {
      stretches.back().release = at.seconds;
    }
  }
  return stretches;
}

}  // namespace

SpeakerSong compileSpeakerSong(const Score& score, const Reduction& reduction,
                               const Symbols& symbols, double clockHertz) {
  constexpr double kSettlingSeconds = 0.08;
  HalfWaves waves(symbols, clockHertz);
  std::set<std::size_t> outOfReach;
  double end = reduction.seconds;
  for (const Tone& tone : reduction.voices.at(0)) {
    const bool isHeard = !score.parts[score.notes[tone.note].part].silenced;
    for (const Voicing& stretch : audibleStretches(score, tone)) {
      waves.restUntil(stretch.start);
      const std::vector<Point> course = pitchCourse(score, stretch, stretch.release);
      for (std::size_t at = 0; at < course.size(); ++at) {
        const double until = at + 1 < course.size() ? course[at + 1].seconds : stretch.release;
        if (!waves.soundUntil(until, course[at].value, isHeard)) outOfReach.insert(tone.note);
      }
    }
    end = std::max(end, tone.end + kSettlingSeconds);
  }
  waves.restUntil(end);

  Shortfall shortfall = shortfallOfPlainPlaying(score, reduction);
  shortfall.bends = static_cast<int>(outOfReach.size());
  shortfall.vibratos = 0;
  return {waves.finish(), shortfall};
}

}  // namespace tone65::apple
