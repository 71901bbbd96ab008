#include "score/synth/headroom.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <valarray>

#include "score/synth/arrangement.hpp"
#include "score/synth/followers.hpp"
#include "score/synth/setter.hpp"

namespace tone65::synth {
namespace {

constexpr double kLikelyPeak = 1820;    // of 2048
constexpr double kHighestLevel = 2000;  // likewise
constexpr double kCrest = 2.9;          // of many voices, over the root of their squared amplitudes
constexpr double kRoomPeak = 0.5;       // what the room adds to a tone at one of its resonances
constexpr double kRoomPower = 0.06;     // and on average
constexpr double kStringPeak = 0.7;     // of what plucks it

enum Bus { kLeftBus, kRightBus, kSendBus, kBuses };

// A signal's greatest size in each stretch of a note.
using Sizes = std::valarray<double>;

// The stretches are short where envelopes move fast: after the start, and in the release.
std::vector<double> stretchesOf(double held, double length) {
  constexpr double kFirst = 0.01, kGrowth = 1.4;
  constexpr int kInRelease = 6;
  std::vector<double> times{0, length};
  for (int index = 0; kFirst * std::pow(kGrowth, index) < length; ++index) {
    times.push_back(kFirst * std::pow(kGrowth, index));
  }
  for (int index = 0; index < kInRelease && held < length; ++index) {
    times.push_back(std::lerp(held, length, static_cast<double>(index) / kInRelease));
  }
  std::ranges::sort(times);
  return times;
}

// The peak of the partials' sum over the sum of their peaks. They all start in phase.
double shapeOf(const std::vector<PartialPlan>& plans, double fundamental) {
  constexpr int kPoints = 128;
  std::valarray<double> wave(kPoints);
  double all = 0, inharmonic = 0;
  for (const PartialPlan& plan : plans) {
    const double peak = std::ranges::max(plan.amplitude, {}, &Corner::value).value;
    const double number = plan.hertz / fundamental;
    all += peak;
    if (std::abs(number - std::round(number)) > 1e-6) {
      inharmonic += peak;
      continue;
    }
    for (int point = 0; point < kPoints; ++point) {
      wave[point] += peak * std::sin(std::numbers::pi * number * point / kPoints);
    }
  }
  return all > 0 ? (std::abs(wave).max() + inharmonic) / all : 0;
}

// Follows the sizes of a note's signals through its circuit.
class NoteSizes {
 public:
  NoteSizes(const Circuit& circuit, const NoteCard& note, FormulaContext& context)
      : note_(note), context_(context), formulas_(circuit.steps, note, context) {
    const double length = formulas_.number(circuit.length);
    times = stretchesOf(note.seconds, std::clamp(length, 0.0, kLongestScoreSeconds));
    buses.fill(steady(0));
    for (const Unit& unit : circuit.units) {
      const bool isHeard =
          unit.isUsed && unit.generator && (!unit.output || unit.output->bytes == 2);
      outputs_.push_back(isHeard ? sizesOf(unit) : steady(0));
      if (unit.output == inputKind("level")) highest = std::max(highest, outputs_.back().max());
    }
  }

  std::vector<double> times;  // at which the stretches start and end
  std::array<Sizes, kBuses> buses;
  double highest = 0;  // of all its levels

 private:
  Sizes steady(double size) const { return Sizes(size, times.size() - 1); }

  Sizes sizesOf(const Contour& contour) const {
    Sizes sizes = steady(0);
    auto corner = contour.begin();
    for (std::size_t at = 0; at < sizes.size(); ++at) {
      sizes[at] = std::max(std::abs(valueAt(contour, times[at])),
                           std::abs(valueAt(contour, times[at + 1])));
      for (; corner != contour.end() && corner->seconds < times[at + 1]; ++corner) {
        sizes[at] = std::max(sizes[at], std::abs(corner->value));
      }
    }
    return sizes;
  }

  Sizes sizesOf(const Operand& operand) {
    if (operand.source) return outputs_[*operand.source];
    const double size = std::abs(formulas_.number(operand.steps.at(0)));
    if (operand.kind == inputKind("level")) highest = std::max(highest, size);
    return steady(size);
  }

  Sizes sizesOf(const Unit& unit) {
    const std::string& name = unit.generator->name;
    const std::vector<Operand>& operands = unit.operands;
    if (name == kFollowLevel && note_.motion) {
      return sizesOf(operands[0]) * sizesOf(note_.motion->level);
    }
    if (unit.generator->spot.inLibrary) {
      if (!unit.output) return putOut(unit);
      if (name == "multiply" || name == "amplify") {
        return sizesOf(operands[0]) * sizesOf(operands[1]);
      }
      if (name == "once") return sizesOf(operands[0]) * scannedOnce(unit);
      if (name == "shape") return sizesOf(operands[0]) * shaped(unit);
      if (name == "string") return sizesOf(operands[0]) * kStringPeak;
      if (name == "partials") return sizesOfPartials(operands[1]);
      if (name == "lines" || name == "curves" || name == "track") {
        return sizesOf(envelopeContour(unit, operands[0], formulas_, context_.rate,
                                       std::llround(times.back() * context_.rate)));
      }
    }
    // Any other is taken to pass on its inputs of its own kind, as oscillators and adders do.
    Sizes sum = steady(0);
    for (const Operand& operand : operands) {
      if (unit.output && operand.kind == unit.output) sum += sizesOf(operand);
    }
    return sum;
  }

  Sizes putOut(const Unit& unit) {
    const Sizes first = sizesOf(unit.operands.front());
    if (unit.generator->name == "send") {
      buses[kSendBus] += first;
    } else {
      buses[kLeftBus] += first;
      buses[kRightBus] += sizesOf(unit.operands.back());
    }
    return steady(0);
  }

  Sizes scannedOnce(const Unit& unit) {
    if (unit.operands[1].source) return steady(1);
    const double pointsASecond = formulas_.number(unit.operands[1].steps[0]) * context_.rate;
    const SharedTable table = formulas_.table(unit.operands[2].steps[0]);
    const auto pointAt = [&](double seconds) {
      return static_cast<int>(std::min(std::abs(seconds * pointsASecond), kFunctionPoints - 1.0));
    };
    Sizes sizes = steady(0);
    for (std::size_t at = 0; at < sizes.size(); ++at) {
      for (int point = pointAt(times[at]); point <= pointAt(times[at + 1]); ++point) {
        sizes[at] = std::max(sizes[at], std::abs((*table)[point]));
      }
    }
    return sizes;
  }

  Sizes shaped(const Unit& unit) {
    constexpr int kMiddle = kFunctionPoints / 2;
    const SharedTable table = formulas_.table(unit.operands[2].steps[0]);
    const double drive = std::min(1.0, sizesOf(unit.operands[1]).max());
    const int reach = static_cast<int>(drive * (kMiddle - 1));
    double peak = 0;
    for (int point = kMiddle - reach; point <= kMiddle + reach; ++point) {
      peak = std::max(peak, std::abs((*table)[point]));
    }
    return steady(peak);
  }

  Sizes sizesOfPartials(const Operand& operand) {
    if (operand.steps.size() != 2) return steady(1);
    const Instrument& instrument = formulas_.instrument(operand.steps[0]);
    const double hertz = formulas_.number(operand.steps[1]);
    const std::vector<PartialPlan> plans =
        planPartials(instrument, hertz, context_.rate / 2, note_.seconds, context_.random);
    Sizes sum = steady(0);
    for (const PartialPlan& plan : plans) sum += sizesOf(plan.amplitude);
    return sum * shapeOf(plans, hertz * std::exp2(instrument.transpose / 12.0));
  }

  const NoteCard& note_;
  FormulaContext& context_;
  Evaluator formulas_;
  std::vector<Sizes> outputs_;  // of each unit
};

// What the sounding notes add up to on each bus, as time goes by.
class MixMeter {
 public:
  // Notes come in order of start. Those of one pitch that start together stay in phase, so the
  // power of each counts for as many as there are.
  void add(double start, const NoteSizes& note, double inUnison) {
    advanceTo(start);
    for (std::size_t at = 0; at + 1 < note.times.size(); ++at) {
      Totals& entering = changes_[start + note.times[at]];
      Totals& leaving = changes_[start + note.times[at + 1]];
      for (int bus = 0; bus < kBuses; ++bus) {
        const double size = note.buses.at(bus)[at];
        entering.at(bus).add({size, size * size * inUnison}, 1);
        leaving.at(bus).add({size, size * size * inUnison}, -1);
      }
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

    void add(const Total& other, double sign) {
      sum += sign * other.sum;
      power += sign * other.power;
    }
    double peak() const { return std::min(sum, kCrest * std::sqrt(std::max(0.0, power))); }
  };
  using Totals = std::array<Total, kBuses>;

  void advanceTo(double seconds) {
    for (; !changes_.empty() && changes_.begin()->first < seconds;
         changes_.erase(changes_.begin())) {
      for (int bus = 0; bus < kBuses; ++bus) now_.at(bus).add(changes_.begin()->second.at(bus), 1);
      const Total& sent = now_[kSendBus];
      peak_ = std::max(peak_, sent.peak());
      for (Total side : {now_[kLeftBus], now_[kRightBus]}) {
        side.add({kRoomPeak * sent.sum, kRoomPower * sent.power}, 1);
        peak_ = std::max(peak_, side.peak());
      }
    }
  }

  std::map<double, Totals> changes_;
  Totals now_;
  double peak_ = 0;
};

}  // namespace

Headroom headroomOf(const Piece& piece, const std::vector<Circuit>& circuits,
                    FormulaContext& context) {
  const auto toneOf = [](const NoteCard& note) {
    return std::tuple(note.start, note.patch, note.fields.at(kPitchField - 1).value().value);
  };
  std::map<std::tuple<double, std::size_t, double>, int> unisons;
  for (const NoteCard& note : piece.notes) ++unisons[toneOf(note)];

  MixMeter mix;
  double highest = 0;
  for (const NoteCard& note : piece.notes) {
    try {
      const NoteSizes sizes(circuits[note.patch], note, context);
      mix.add(note.start, sizes, unisons[toneOf(note)]);
      highest = std::max(highest, sizes.highest);
    } catch (const Error&) {
      continue;  // the compiler reports it, with its place
    }
  }
  const double peak = mix.peak();
  return {peak > 0 ? kLikelyPeak / peak : 1, highest > 0 ? kHighestLevel / highest : 1};
}

}  // namespace tone65::synth
