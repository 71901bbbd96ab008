#include "score/score.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace tone65 {

void TempoMap::change(ScoreTick tick, std::int64_t microsecondsPerQuarter) {
  if (changes_.back().tick == tick) {
    changes_.back().microsecondsPerQuarter = microsecondsPerQuarter;
  } else if (changes_.back().microsecondsPerQuarter != microsecondsPerQuarter) {
    changes_.push_back({tick, microsecondsPerQuarter, seconds(tick)});
  }
}

double TempoMap::seconds(ScoreTick tick) const {
  const Change& last = *std::prev(std::partition_point(
      changes_.begin() + 1, changes_.end(), [&](const Change& at) { return at.tick <= tick; }));
  return last.seconds + static_cast<double>(tick - last.tick) *
                            static_cast<double>(last.microsecondsPerQuarter) /
                            (1e6 * ticksPerQuarter_);
}

ScoreTick TempoMap::tickAt(double time) const {
  constexpr double kRoundingSlip = 1e-6;
  const Change& last = *std::prev(std::partition_point(
      changes_.begin() + 1, changes_.end(), [&](const Change& at) { return at.seconds <= time; }));
  return last.tick + static_cast<ScoreTick>((time - last.seconds) * 1e6 * ticksPerQuarter_ /
                                                static_cast<double>(last.microsecondsPerQuarter) +
                                            kRoundingSlip);
}

bool cutPartName(std::string& name) {
  if (name.size() <= kLongestPartName) return false;
  std::size_t end = kLongestPartName;
  while (end > 0 && (name[end] & 0xC0) == 0x80) --end;  // not inside a character
  name.resize(end);
  return true;
}

double pitchFrequency(double pitch) { return 440 * std::exp2((pitch - 69) / 12); }

int intoKeyRange(int pitch, int lowest, int highest) {
  while (pitch < lowest) pitch += 12;
  while (pitch > highest) pitch -= 12;
  return pitch;
}

std::string pitchName(int pitch) {
  constexpr std::array kNames{"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"};
  return kNames.at(pitch % 12) + std::to_string(pitch / 12 - 1);
}

}  // namespace tone65
