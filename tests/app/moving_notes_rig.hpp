#pragma once

#include <algorithm>
#include <cmath>

#include "tests/app/play_rig.hpp"

// For tests that play notes which bend and swell, and follow them in the sound.
namespace tone65::test::moving {

// Events at times in milliseconds, given in any order.
class Timeline {
 public:
  explicit Timeline(int channel = 0) : channel_(channel) {}

  Timeline& program(int number, int at = 0) { return add(at, 0xC0, {lowByte(number)}); }
  Timeline& control(int at, int number, int value) {
    return add(at, 0xB0, {lowByte(number), lowByte(value)});
  }
  Timeline& note(int from, int to, int key, int velocity = 100) {
    return add(from, 0x90, {lowByte(key), lowByte(velocity)}).add(to, 0x80, {lowByte(key), 0});
  }
  Timeline& bendRange(int semitones) {
    return control(0, 101, 0).control(0, 100, 0).control(0, 6, semitones);
  }
  // From -1 to 1 of the range.
  Timeline& bend(int at, double part) {
    const int value = std::min(0x3FFF, static_cast<int>(0x2000 * (1 + part)));
    return add(at, 0xE0, {lowByte(value & 0x7F), lowByte(value >> 7)});
  }

  MidiTrack track() const {
    MidiTrack track = events_;
    std::ranges::stable_sort(track, {}, &MidiEvent::delay);
    for (std::size_t at = track.size(); at-- > 1;) track[at].delay -= track[at - 1].delay;
    return track;
  }

 private:
  Timeline& add(int at, int status, Bytes bytes) {
    bytes.insert(bytes.begin(), lowByte(status + channel_));
    events_.push_back({static_cast<std::uint32_t>(at), std::move(bytes)});
    return *this;
  }

  int channel_;
  MidiTrack events_;
};

constexpr int kModulation = 1, kVolume = 7, kPan = 10, kExpression = 11;

inline double centsFrom(const Sound& sound, double from, double to, double key) {
  const double hertz = hertzOfNote(key);
  const auto partial = partialNear(sound.between(from, to), sound.rate, hertz, 90);
  return partial && partial->amplitude > 0.002 ? centsBetween(partial->hertz, hertz) : 1e9;
}

struct Wobble {
  double lowest = 0, highest = 0;  // cents
  int turns = 0;
};

inline Wobble wobbleOf(const Sound& sound, double from, double to, double key) {
  constexpr double kStep = 0.005, kWindow = 0.025, kClearly = 10;
  Wobble wobble;
  bool isHigh = false;
  for (int step = 0; from + step * kStep + kWindow < to; ++step) {
    const double cents = centsFrom(sound, from + step * kStep, from + step * kStep + kWindow, key);
    wobble.lowest = std::min(wobble.lowest, cents);
    wobble.highest = std::max(wobble.highest, cents);
    wobble.turns += !isHigh && cents > kClearly;
    if (std::abs(cents) > kClearly) isHigh = cents > 0;
  }
  return wobble;
}

inline double decibelsAt(const Sound& sound, double seconds) {
  return decibels(levelOf(sound.between(seconds - 0.025, seconds + 0.025)).rms);
}

inline double peakDecibels(const Sound& sound) {
  return decibels(levelOf(sound.between(0, sound.seconds())).peak);
}

// A note of 2 s whose expression rises in steps from 0 to 127, which it reaches at 1.6 s.
inline Timeline slowSwell(int program, int key) {
  Timeline line;
  line.program(program);
  for (int step = 0; step <= 32; ++step) {
    line.control(50 * step, kExpression, std::min(127, 4 * step));
  }
  return line.note(0, 2000, key);
}

const std::string kSineInstrument = R"(version = 1
waves = 1
attack = {from = 0, to = 0, seconds = 0.1}
[[harmonic]]
number = 1
points = [[0, 255]]
)";

}  // namespace tone65::test::moving
