#include "score/synth/setter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "score/synth/contour.hpp"
#include "support/strings.hpp"

namespace tone65::synth {
namespace {

constexpr double kHalfRange = 0x1p31;
constexpr int kTrackSegments = 128;
constexpr int kLongestLine = (kHeapEnd - kHeapStart) / 2;
constexpr int kLargestGain = 32768;
constexpr std::size_t kFewestSegmentsAtOnce = 3;

[[noreturn]] void refuseOperand(const Unit& unit, const Operand& operand,
                                const std::string& cause) {
  unit.spot.fail(fmt::format("input {} of {} {}", upperCase(operand.parameter->name),
                             upperCase(unit.generator->name), cause));
}

Contour listedContour(const Unit& unit, const Operand& operand, Evaluator& formulas) {
  const auto number = [&](std::size_t index) { return formulas.number(operand.steps[index]); };
  const auto fail = [&](const std::string& cause) { refuseOperand(unit, operand, cause); };
  const bool curved = operand.kind->form == InputKind::Form::curves;
  if (operand.steps.size() % 2 == 0) fail("needs a value, then pairs of seconds and a value");
  Contour contour{{0, number(0)}};
  for (std::size_t at = 1; at < operand.steps.size(); at += 2) {
    if (number(at) < 0) fail(fmt::format("has a segment of {:.6g} seconds", number(at)));
    const Corner end{contour.back().seconds + number(at), number(at + 1)};
    if (curved && end.value * contour[0].value <= 0) fail("cannot reach or cross 0");
    curved ? curveTo(contour, end) : contour.push_back(end);
  }
  return contour;
}

Contour trackedContour(const Operand& operand, Evaluator& formulas, double rate,
                       std::int64_t frames) {
  Contour contour;
  for (int corner = 0; corner <= kTrackSegments; ++corner) {
    const double frame = std::round(static_cast<double>(frames) * corner / kTrackSegments);
    formulas.setTime(frame / rate);
    contour.push_back({frame / rate, formulas.number(operand.steps[0])});
  }
  formulas.setTime({});
  return contour;
}

// An envelope's segments after the first, by the block from which they are needed. Those that the
// 6502 fetches in one block stay together.
using SegmentBatches = std::map<std::int64_t, Bytes>;

SegmentBatches batchesOf(ByteView segments, const VoiceSpan* span) {
  SegmentBatches batches{{0, {}}};
  std::int64_t frames = 0, lastBlock = 0;
  for (; segments.size() > kSegmentBytes; segments = segments.subspan(kSegmentBytes)) {
    frames += framesOfSegment(segments);
    const std::int64_t block = span ? span->blockOf(frames - 1) : 0;
    const bool isFull = batches.rbegin()->second.size() >= kFewestSegmentsAtOnce * kSegmentBytes;
    Bytes& batch = isFull && block > lastBlock ? batches[block] : batches.rbegin()->second;
    for (Byte byte : segments.subspan(kSegmentBytes, kSegmentBytes)) batch.push_back(byte);
    lastBlock = block;
  }
  return batches;
}

class OperandSetter {
 public:
  OperandSetter(const NoteSetting& note, const Unit& unit, const Operand& operand, Bytes& voice)
      : note_(note), unit_(unit), operand_(operand), voice_(voice) {}

  void set() {
    using enum InputKind::Form;
    const InputKind& kind = *operand_.kind;
    switch (kind.form) {
      case gain: return setGain();
      case count: return appendBytes(voice_, std::llround(between(0, 0xFFFFFF)), kind.bytes);
      case function:
        return voice_.push_back(
            highByte(note_.deck.storeFunction(note_.formulas.table(operand_.steps[0]))));
      case seed:
        return appendBytes(voice_, static_cast<std::uint32_t>(note_.context.random.next() | 1), 4);
      case line: return setLine();
      case lines:
      case curves:
      case track: return setEnvelope();
      case partials: return setPartials();
      default: return setNumber();
    }
  }

 private:
  double number(std::size_t index) { return note_.formulas.number(operand_.steps[index]); }

  [[noreturn]] void fail(const std::string& cause) const { refuseOperand(unit_, operand_, cause); }

  bool isBent() const { return operand_.followsPitch && note_.targets != nullptr; }

  double checked(double value, double lowest, double highest) const {
    if (value >= lowest && value <= highest) return value;
    fail(fmt::format("comes to {:.6g}; it must be from {:.6g} to {:.6g}", value, lowest, highest));
  }

  double between(double lowest, double highest) { return checked(number(0), lowest, highest); }

  // As a four-byte number. For a two-byte kind, its top half is the rounded value.
  double scaled(double value, const InputKind& kind) const {
    if (kind.name == "level") value *= note_.gain;
    if (kind.name == "increment" || kind.name == "phase") {
      constexpr double kLargest = 1e6;
      // They wrap round, but a whole turn must not become none.
      if (value == kFunctionPoints) return 2 * kHalfRange - 1;
      return checked(value, -kLargest, kLargest) / kind.fullScale * kHalfRange;
    }
    constexpr double kTop = kHalfRange - 0x10000;
    const double part = checked(value, -kind.fullScale, kind.fullScale) / kind.fullScale;
    return std::clamp(part * kHalfRange, -kTop, kTop) + (kind.bytes == 2 ? 0x8000 : 0);
  }

  void setNumber() {
    const InputKind& kind = *operand_.kind;
    const double value = scaled(number(0), kind);
    appendBytes(voice_, std::llround(value) >> 8 * (4 - kind.bytes), kind.bytes);
    if (!isBent()) return;
    note_.targets->push_back(
        {.unbent = {{0, value}}, .place = operand_.offset, .isDelay = kind.name == "delay"});
  }

  void setGain() {
    double fraction = between(-kLargestGain, kLargestGain);
    int doublings = 0;
    if (std::abs(fraction) > 1) fraction = std::frexp(fraction, &doublings);
    appendBytes(voice_, std::llround(scaled(fraction, *inputKind("factor"))) >> 16, 2);
    appendBytes(voice_, doublings, 1);
  }

  void setLine() {
    const double samples = number(0) * (isBent() ? note_.longestPeriod : 1);
    const int size = 2 * static_cast<int>(checked(std::round(samples), 1, kLongestLine));
    const Word start = note_.deck.storeZeros(size);
    for (int address : {+start, +start, start + size}) appendBytes(voice_, address, 2);
  }

  Contour scaled(Contour contour, const InputKind& kind) const {
    for (Corner& corner : contour) corner.value = scaled(corner.value, kind);
    return contour;
  }

  struct Envelope {
    Bytes bytes;    // the first segment, and the address of the others
    Word rest = 0;  // that address
    SegmentBatches later;
  };

  Envelope storeEnvelope(const Contour& contour, const VoiceSpan* span) {
    Envelope envelope{encodeSegments(contour, note_.context.rate, note_.frames)};
    envelope.later = batchesOf(envelope.bytes, span);
    Bytes room = std::move(envelope.later.extract(0).mapped());
    for (const auto& batch : envelope.later)
      room.resize(std::max(room.size(), batch.second.size()));
    envelope.rest = note_.deck.store(room);
    envelope.bytes.resize(kSegmentBytes);
    appendBytes(envelope.bytes, envelope.rest, 2);
    return envelope;
  }

  void setEnvelope() {
    const InputKind& kind = unit_.output ? *unit_.output : *inputKind("level");
    Contour contour = scaled(
        envelopeContour(unit_, operand_, note_.formulas, note_.context.rate, note_.frames), kind);
    if (isBent()) {
      // The envelope lies flat, and the follower sets its value, which is interleaved with its
      // slope.
      note_.targets->push_back({.unbent = contour,
                                .place = operand_.offset + 1,
                                .spacing = 2,
                                .isDelay = kind.name == "delay"});
      contour.resize(1);
    }
    for (Byte byte : storeEnvelope(contour, nullptr).bytes) voice_.push_back(byte);
  }

  void setPartials() {
    if (operand_.steps.size() != 2) fail("needs an instrument file and a frequency");
    const double rate = note_.context.rate;
    const std::vector<PartialPlan> plans =
        planPartials(note_.formulas.instrument(operand_.steps[0]), number(1), rate / 2, note_.held,
                     note_.context.random);
    const auto incrementOf = [&](const PartialPlan& plan) {
      return plan.hertz / rate * 2 * kHalfRange;
    };
    Bytes partials;
    std::vector<Envelope> envelopes;
    for (const PartialPlan& plan : plans) {
      envelopes.push_back(storeEnvelope(scaled(plan.amplitude, *inputKind("factor")), note_.span));
      for (Byte byte : envelopes.back().bytes) partials.push_back(byte);
      const std::int64_t increment = std::llround(incrementOf(plan));
      for (int index = 0; index < 4; ++index)
        appendBytes(partials, increment >> 8 * index & 255, 2);
    }
    const Word first = note_.deck.store(partials);
    appendBytes(voice_, first, 2);
    voice_.push_back(lowByte(plans.size()));

    for (std::size_t index = 0; index < plans.size(); ++index) {
      const Word partial = first + index * partials.size() / plans.size();
      const auto& [bytes, rest, later] = envelopes[index];
      for (const auto& [block, segments] : later) {
        note_.deck.storeBefore(block, rest, segments);
        note_.deck.storeBefore(block, partial + kSegmentBytes, {lowByte(rest), highByte(rest)});
      }
      if (!isBent()) continue;
      note_.targets->push_back({.unbent = {{0, incrementOf(plans[index])}},
                                .place = partial + static_cast<int>(bytes.size()),
                                .spacing = 2,
                                .isInVoice = false});
    }
  }

  const NoteSetting& note_;
  const Unit& unit_;
  const Operand& operand_;
  Bytes& voice_;
};

}  // namespace

Contour envelopeContour(const Unit& unit, const Operand& operand, Evaluator& formulas, double rate,
                        std::int64_t frames) {
  return operand.kind->form == InputKind::Form::track
             ? trackedContour(operand, formulas, rate, frames)
             : listedContour(unit, operand, formulas);
}

void setOperands(Bytes& voice, const Circuit& circuit, const NoteSetting& note) {
  for (const Unit& unit : circuit.units) {
    for (const Operand& operand : unit.operands) {
      if (!unit.isUsed || operand.source || !operand.kind) continue;
      voice.resize(operand.offset);
      OperandSetter(note, unit, operand, voice).set();
    }
  }
  voice.resize(circuit.voiceBytes);
}

}  // namespace tone65::synth
