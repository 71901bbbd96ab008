#include "score/synth/headroom.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "score/synth/arrangement.hpp"
#include "score/synth/note_sizes.hpp"

namespace tone65::synth {
namespace {

constexpr double kLikelyPeak = 1820;  // of 2048
constexpr double kFullestSignal = 0.98;
constexpr double kCrest = 2.9;  // of many voices, over the root of their power

// The room adds this much to a tone near one of its resonances, once the tone has lasted so long.
constexpr double kRoomPeak = 0.5;
constexpr double kRoomSeconds = 0.3;
constexpr double kRoomPower = 0.06;

// What the sounding notes add up to, on one channel or on the effects bus, as time goes by.
class BusMeter {
 public:
  // Notes come in order of start.
  void add(double start, const std::vector<double>& times, const Sizes& sizes) {
    advanceTo(start);
    Total before;
    for (std::size_t at = 0; at < times.size(); ++at) {
      const Total after = at + 1 < times.size() ? Total{sizes.peak[at], sizes.power[at]} : Total{};
      Total& change = changes_[start + times[at]];
      change.sum += after.sum - before.sum;
      change.power += after.power - before.power;
      before = after;
    }
  }

  double peak() {
    advanceTo(HUGE_VAL);
    return peak_;
  }

 private:
  struct Total {
    double sum = 0;
    double power = 0;
  };

  void advanceTo(double seconds) {
    for (; !changes_.empty() && changes_.begin()->first < seconds;
         changes_.erase(changes_.begin())) {
      now_.sum += changes_.begin()->second.sum;
      now_.power += changes_.begin()->second.power;
      peak_ = std::max(peak_, std::min(now_.sum, kCrest * std::sqrt(std::max(0.0, now_.power))));
    }
  }

  std::map<double, Total> changes_;
  Total now_;
  double peak_ = 0;
};

Sizes echoOf(const NoteSizes& note) {
  Sizes echo{note.sent.peak * kRoomPeak, note.sent.power * kRoomPower};
  for (std::size_t at = 0; at < echo.peak.size(); ++at) {
    echo.peak[at] *= std::min(1.0, note.times[at + 1] / kRoomSeconds);
  }
  return echo;
}

}  // namespace

Headroom headroomOf(const Piece& piece, const std::vector<Circuit>& circuits,
                    FormulaContext& context) {
  // Notes of one pitch that start together stay in phase, so their powers do more than add.
  const auto toneOf = [](const NoteCard& note) {
    return std::tuple(note.start, note.patch, note.fields.at(kPitchField - 1).value().value);
  };
  std::map<std::tuple<double, std::size_t, double>, int> unisons;
  for (const NoteCard& note : piece.notes) ++unisons[toneOf(note)];

  BusMeter left, right, sent;
  double fullest = 0;
  for (const NoteCard& note : piece.notes) {
    NoteSizes sizes;
    try {
      sizes = sizesOfNote(circuits[note.patch], note, context);
    } catch (const Error&) {
      continue;  // the compiler reports it, with its place
    }
    for (Sizes* bus : {&sizes.left, &sizes.right, &sizes.sent}) bus->power *= unisons[toneOf(note)];
    left.add(note.start, sizes.times, sizes.left += echoOf(sizes));
    right.add(note.start, sizes.times, sizes.right += echoOf(sizes));
    sent.add(note.start, sizes.times, sizes.sent);
    fullest = std::max(fullest, sizes.fullest);
  }
  const double peak = std::max({left.peak(), right.peak(), sent.peak()});
  return {peak > 0 ? kLikelyPeak / peak : 1, fullest > 0 ? kFullestSignal / fullest : 1};
}

}  // namespace tone65::synth
