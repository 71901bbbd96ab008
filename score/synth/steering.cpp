#include "score/synth/steering.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "score/synth/followers.hpp"

namespace tone65::synth {
namespace {

constexpr double kFullLevel = 0x7FFF0000;
constexpr double kHalfSample = 0x8000;  // that a STRING adds to its delay

// The time from one block to a later one, in which everything moves in a straight line.
struct Leg {
  std::int64_t block = 0;
  double from = 0;  // seconds
  double to = 0;
};

// A line can only change between blocks, so it does so before and after each corner.
std::vector<Leg> legsOf(const std::vector<const Contour*>& contours, const VoiceSpan& span) {
  std::set<std::int64_t> blocks{span.firstBlock(), span.lastBlock() + 1};
  for (const Contour* contour : contours) {
    for (const Corner& corner : std::span(*contour).subspan(1)) {
      if (corner.seconds * span.rate >= static_cast<double>(span.frames())) break;
      const std::int64_t block = span.blockOf(std::llround(corner.seconds * span.rate));
      blocks.insert({block, block + 1});
    }
  }
  const auto secondsAt = [&](std::int64_t block) {
    return std::max(0.0, static_cast<double>(block * kBlockSamples - span.first)) / span.channels /
           span.rate;
  };
  std::vector<Leg> legs;
  for (auto block = blocks.begin(); *block <= span.lastBlock(); ++block) {
    legs.push_back({*block, secondsAt(*block), secondsAt(*std::next(block))});
  }
  return legs;
}

double bentValue(const PitchTarget& target, double seconds, double semitones) {
  const double unbent = valueAt(target.unbent, seconds), ratio = std::exp2(semitones / 12);
  return target.isDelay ? (unbent + kHalfSample) / ratio - kHalfSample : unbent * ratio;
}

// Rounded towards 0, so that a slope does not carry a value past its end.
std::int64_t fourBytesOf(double value) {
  return static_cast<std::uint32_t>(static_cast<std::int64_t>(value));
}

int symbolValue(const Program& program, std::string_view name) {
  const auto symbol = std::ranges::find(program.symbols, name, &Symbol::name);
  if (symbol == program.symbols.end()) throw Error("the synthesizer has no " + std::string(name));
  return static_cast<int>(symbol->value);
}

std::vector<int> followerOffsets(const Circuit& circuit, std::string_view generator) {
  std::vector<int> offsets;
  for (const Unit& unit : circuit.units) {
    if (unit.generator && unit.generator->name == generator) {
      offsets.push_back(unit.operands.back().offset);
    }
  }
  return offsets;
}

}  // namespace

Steering::Steering(const Program& synthesizer)
    : pitchFollower_(synthesizer, "PitchFollower", "PITCH_FOLLOWER_SIZE"),
      vibrato_(synthesizer, "Vibrato", "VIBRATO_SIZE"),
      pitchTarget_(synthesizer, "PitchTarget", "PITCH_TARGET_SIZE"),
      levelFollower_(synthesizer, "LevelFollower", "LEVEL_FOLLOWER_SIZE"),
      voiceAddress_(symbolValue(synthesizer, "VOICE")),
      steerSamples_(symbolValue(synthesizer, "STEER_SAMPLES")) {}

Word Steering::storePitchLines(const Motion& motion, const std::vector<PitchTarget>& targets,
                               const VoiceSpan& span, DeckWriter& deck) const {
  const double steerSeconds = steerSamples_ / span.rate;
  const auto linesOf = [&](const Leg& leg) {
    const double bend = valueAt(motion.bend, leg.from), nextBend = valueAt(motion.bend, leg.to);
    const double vibrato = valueAt(motion.vibrato, std::midpoint(leg.from, leg.to));
    Bytes lines;
    for (const PitchTarget& target : targets) {
      const double value = bentValue(target, leg.from, bend);
      const double change = bentValue(target, leg.to, nextBend) - value;
      const double swing =
          bentValue(target, leg.from, bend + vibrato) - bentValue(target, leg.from, bend - vibrato);
      const Bytes line = pitchTarget_.pack(
          {{"spacing", target.spacing},
           {"place", target.place + (target.isInVoice ? voiceAddress_ : 0)},
           {"value", fourBytesOf(value)},
           {"slope", fourBytesOf(change * std::min(1.0, steerSeconds / (leg.to - leg.from)))},
           {"depth", fourBytesOf(swing / 2)}});
      lines.insert(lines.end(), line.begin(), line.end());
    }
    return lines;
  };

  std::vector<const Contour*> contours{&motion.bend, &motion.vibrato};
  for (const PitchTarget& target : targets) contours.push_back(&target.unbent);
  const std::vector<Leg> legs = legsOf(contours, span);
  Bytes record = vibrato_.pack({{"step", std::llround(kVibratoHertz * steerSeconds * 0x10000)}});
  const std::size_t linesOffset = record.size();
  for (Byte byte : linesOf(legs.front())) record.push_back(byte);
  record.push_back(0);
  const Word address = deck.store(record);
  for (const Leg& leg : std::span(legs).subspan(1)) {
    deck.storeBefore(leg.block, address + linesOffset, linesOf(leg));
  }
  return address;
}

Word Steering::store(Bytes voice, const Circuit& circuit, const Motion& motion,
                     const std::vector<PitchTarget>& targets, const VoiceSpan& span,
                     DeckWriter& deck) const {
  if (!targets.empty()) {
    const Word vibrato = storePitchLines(motion, targets, span, deck);
    std::ranges::copy(pitchFollower_.pack({{"vibrato", vibrato}}),
                      voice.begin() + followerOffsets(circuit, kFollowPitch).at(0));
  }
  if (!motion.movesLevel()) return deck.store(voice);

  const auto lineOf = [&](const Leg& leg) {
    const double value = kFullLevel * valueAt(motion.level, leg.from);
    const double change = kFullLevel * valueAt(motion.level, leg.to) - value;
    return levelFollower_.pack(
        {{"isMoving", 1},
         {"value", fourBytesOf(value)},
         {"slope", fourBytesOf(change / ((leg.to - leg.from) * span.rate))}});
  };
  const std::vector<Leg> legs = legsOf({&motion.level}, span);
  const std::vector<int> offsets = followerOffsets(circuit, kFollowLevel);
  for (int offset : offsets) std::ranges::copy(lineOf(legs.front()), voice.begin() + offset);
  const Word address = deck.store(voice);
  for (const Leg& leg : std::span(legs).subspan(1)) {
    for (int offset : offsets) deck.storeBefore(leg.block, address + offset, lineOf(leg));
  }
  return address;
}

}  // namespace tone65::synth
