#include "score/synth/note_sizes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "score/synth/arrangement.hpp"
#include "score/synth/followers.hpp"
#include "score/synth/setter.hpp"

namespace tone65::synth {
namespace {

Sizes operator*(const Sizes& one, const Sizes& other) {
  return {one.peak * other.peak, one.power * other.power};
}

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
class SizeTracer {
 public:
  SizeTracer(const Circuit& circuit, const NoteCard& note, FormulaContext& context)
      : circuit_(circuit),
        note_(note),
        context_(context),
        formulas_(circuit.steps, note, context),
        growingSteps_(stepsUsingField(circuit, kDecibelsField)) {}

  NoteSizes trace() {
    const double length = std::clamp(formulas_.number(circuit_.length), 0.0, kLongestScoreSeconds);
    result_.times = stretchesOf(note_.seconds, length);
    result_.left = result_.right = result_.sent = steady(0);
    for (const Unit& unit : circuit_.units) {
      const bool isSound =
          unit.isUsed && unit.generator && (!unit.output || unit.output->bytes == 2);
      outputs_.push_back(isSound ? sizesOf(unit) : steady(0));
      growingUnits_.push_back(
          std::ranges::any_of(unit.operands, [&](const Operand& one) { return grows(one); }));
      if (growingUnits_.back() && unit.output == inputKind("level"))
        mustFit(outputs_.back(), *unit.output);
    }
    return std::move(result_);
  }

 private:
  Sizes steady(double peak, double power) const {
    const std::size_t stretches = result_.times.size() - 1;
    return {std::valarray(peak, stretches), std::valarray(power, stretches)};
  }

  Sizes steady(double size) const { return steady(size, size * size); }

  // `sizeIn` takes the seconds at which a stretch starts and ends.
  template <class SizeIn>
  Sizes envelope(SizeIn sizeIn) const {
    Sizes sizes = steady(0);
    for (std::size_t at = 0; at < sizes.peak.size(); ++at) {
      sizes.peak[at] = sizeIn(result_.times[at], result_.times[at + 1]);
    }
    sizes.power = sizes.peak * sizes.peak;
    return sizes;
  }

  Sizes sizesOf(const Contour& contour) const {
    auto corner = contour.begin();
    return envelope([&](double from, double to) {
      double size = std::max(std::abs(valueAt(contour, from)), std::abs(valueAt(contour, to)));
      for (; corner != contour.end() && corner->seconds < to; ++corner) {
        size = std::max(size, std::abs(corner->value));
      }
      return size;
    });
  }

  Sizes sizesOf(const Operand& operand) {
    if (operand.source) return outputs_[*operand.source];
    Sizes sizes = steady(std::abs(formulas_.number(operand.steps.at(0))));
    if (grows(operand) && operand.kind->fullScale > 0) mustFit(sizes, *operand.kind);
    return sizes;
  }

  Sizes sizesOfEnvelope(const Unit& unit) {
    Sizes sizes = sizesOf(envelopeContour(unit, unit.operands[0], formulas_, context_.rate,
                                          std::llround(result_.times.back() * context_.rate)));
    if (grows(unit.operands[0])) mustFit(sizes, *unit.output);
    return sizes;
  }

  bool grows(const Operand& operand) const {
    if (operand.source) return growingUnits_[*operand.source];
    return std::ranges::any_of(operand.steps,
                               [&](std::size_t step) { return growingSteps_[step]; });
  }

  void mustFit(const Sizes& sizes, const InputKind& kind) {
    result_.fullest = std::max(result_.fullest, sizes.peak.max() / kind.fullScale);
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
      if (name == "g2" || name == "g2i") return sizesOf(operands[0]) * scanned(operands[2]);
      if (name == "once") return sizesOf(operands[0]) * scannedOnce(unit);
      if (name == "shape") return sizesOf(operands[0]) * shaped(unit);
      if (name == "noise" || name == "rand") return sizesOf(operands[0]) * steady(1, 2.0 / 3);
      if (name == "string") return plucked(unit);
      if (name == "partials") return sizesOfPartials(operands[1]);
      if (name == "lines" || name == "curves" || name == "track") return sizesOfEnvelope(unit);
    }
    // Any other is taken to pass on its inputs of its own kind, as adders and delays do.
    Sizes sum = steady(0);
    for (const Operand& operand : operands) {
      if (unit.output && operand.kind == unit.output) sum += sizesOf(operand);
    }
    return sum;
  }

  Sizes putOut(const Unit& unit) {
    if (unit.generator->name == "send") {
      result_.sent += sizesOf(unit.operands.front());
    } else {
      result_.left += sizesOf(unit.operands.front());
      result_.right += sizesOf(unit.operands.back());
    }
    return steady(0);
  }

  std::valarray<double> pointsOf(const Operand& function) {
    const SharedTable table = formulas_.table(function.steps[0]);
    return std::abs(std::valarray(table->data(), table->size()));
  }

  static double largestOf(const std::valarray<double>& points, double from, double to) {
    const auto pointAt = [&](double place) {
      return std::begin(points) + static_cast<int>(std::clamp(place, 0.0, kFunctionPoints - 1.0));
    };
    return *std::max_element(pointAt(from), pointAt(to) + 1);
  }

  Sizes scanned(const Operand& function) {
    const std::valarray<double> points = pointsOf(function);
    return steady(points.max(), 2 * (points * points).sum() / kFunctionPoints);
  }

  Sizes scannedOnce(const Unit& unit) {
    if (unit.operands[1].source) return steady(1);
    const double pace = std::abs(formulas_.number(unit.operands[1].steps[0])) * context_.rate;
    const std::valarray<double> points = pointsOf(unit.operands[2]);
    return envelope(
        [&](double from, double to) { return largestOf(points, from * pace, to * pace); });
  }

  // A drive that stops short of a Chebyshev function's ends gives far less than its peak.
  Sizes shaped(const Unit& unit) {
    constexpr double kMiddle = kFunctionPoints / 2.0;
    const double reach = (kMiddle - 1) * sizesOf(unit.operands[1]).peak.max();
    const double peak = largestOf(pointsOf(unit.operands[2]), kMiddle - reach, kMiddle + reach);
    return steady(peak, peak * peak / 2);
  }

  // As PLUCK uses it: the noise of the stroke is soon gone, and the rest dies with the fundamental.
  Sizes plucked(const Unit& unit) {
    constexpr double kPeak = 0.7, kSettledPeak = 0.4, kSettlingPeriods = 20, kAmplitude = 0.32;
    const double period = std::max(3.0, formulas_.number(unit.operands[3].steps[0]));
    const double kept =
        std::min(1.0, sizesOf(unit.operands[2]).peak.max()) * std::cos(std::numbers::pi / period);
    const auto periodsBy = [&](double seconds) { return seconds * context_.rate / period; };
    Sizes stroke = envelope([&](double from, double) {
      return std::lerp(kSettledPeak, kPeak, std::exp(-periodsBy(from) / kSettlingPeriods));
    });
    stroke.power = kAmplitude * kAmplitude;
    return steady(sizesOf(unit.operands[0]).peak.max()) * stroke *
           envelope([&](double from, double) { return std::pow(kept, periodsBy(from)); });
  }

  Sizes sizesOfPartials(const Operand& operand) {
    if (operand.steps.size() != 2) return steady(1);
    const Instrument& instrument = formulas_.instrument(operand.steps[0]);
    const double hertz = formulas_.number(operand.steps[1]);
    const std::vector<PartialPlan> plans =
        planPartials(instrument, hertz, context_.rate / 2, note_.seconds, context_.random);
    Sizes sum = steady(0);
    for (const PartialPlan& plan : plans) sum += sizesOf(plan.amplitude);
    sum.peak *= shapeOf(plans, hertz * std::exp2(instrument.transpose / 12.0));
    return sum;
  }

  const Circuit& circuit_;
  const NoteCard& note_;
  FormulaContext& context_;
  Evaluator formulas_;
  // Whether each depends on the note's level.
  std::vector<bool> growingSteps_;
  std::vector<bool> growingUnits_;
  std::vector<Sizes> outputs_;  // of each unit
  NoteSizes result_;
};

}  // namespace

Sizes& Sizes::operator+=(const Sizes& other) {
  peak += other.peak;
  power += other.power;
  return *this;
}

NoteSizes sizesOfNote(const Circuit& circuit, const NoteCard& note, FormulaContext& context) {
  return SizeTracer(circuit, note, context).trace();
}

}  // namespace tone65::synth
