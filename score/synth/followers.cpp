#include "score/synth/followers.hpp"

#include <algorithm>
#include <map>

#include "score/synth/arrangement.hpp"

namespace tone65::synth {
namespace {

const Definition& pitchFollower() {
  static const Definition kFollower{
      .name = std::string(kFollowPitch),
      .parameters = {{.name = "follower", .stateBytes = kPitchFollowerBytes}},
      .isMacro = true};
  return kFollower;
}

const Definition& levelFollower() {
  static const Definition kFollower{
      .name = std::string(kFollowLevel),
      .parameters = {{.name = "x", .kind = inputKind("level")},
                     {.name = "follower", .stateBytes = kLevelFollowerBytes}},
      .isMacro = true,
      .output = inputKind("level")};
  return kFollower;
}

Unit followerUnit(const Definition& generator, const Circuit& circuit) {
  Unit unit{&generator, circuit.patch->spot};
  for (const Parameter& parameter : generator.parameters) {
    unit.operands.push_back({&parameter, parameter.kind});
  }
  return unit;
}

void insertUnit(Circuit& circuit, std::size_t place, Unit added) {
  for (Unit& unit : circuit.units) {
    for (Operand& operand : unit.operands) {
      if (operand.source && *operand.source >= place) ++*operand.source;
    }
  }
  circuit.units.insert(circuit.units.begin() + static_cast<std::ptrdiff_t>(place),
                       std::move(added));
}

bool hasArgumentIn(const FormulaStep& step, const std::vector<bool>& steps) {
  return std::ranges::any_of(step.arguments, [&](std::size_t index) { return steps[index]; });
}

// For each step, whether it depends on pitch(P5).
std::vector<bool> pitchedSteps(const Circuit& circuit) {
  const std::vector<bool> written = stepsUsingField(circuit, kPitchField);
  std::vector<bool> pitched;
  pitched.reserve(written.size());
  for (const FormulaStep& step : circuit.steps) {
    pitched.push_back((step.function == "pitch" && written[pitched.size()]) ||
                      hasArgumentIn(step, pitched));
  }
  return pitched;
}

bool setsFrequency(const Unit& unit, const Operand& operand) {
  using enum InputKind::Form;
  const InputKind::Form form = operand.kind->form;
  if (form == partials) return true;
  // What runs through its function once is an envelope, though its pace may depend on the pitch.
  if (unit.generator->name == "once" && operand.parameter->name == "i") return false;
  const InputKind* kind =
      form == lines || form == curves || form == track ? unit.output : operand.kind;
  return kind == inputKind("increment") || kind == inputKind("delay");
}

void addPitchFollower(Circuit& circuit) {
  if (circuit.voiceBytes + kPitchFollowerBytes > kLargestVoice) return;
  const std::vector<bool> pitched = pitchedSteps(circuit);
  bool hasTarget = false;
  for (Unit& unit : circuit.units) {
    const bool hasDelay = std::ranges::count(unit.operands, inputKind("delay"), &Operand::kind) > 0;
    for (Operand& operand : unit.operands) {
      if (!unit.isUsed || !operand.kind) continue;
      if (operand.kind->form == InputKind::Form::line) {
        operand.followsPitch = hasDelay;
      } else if (std::ranges::any_of(operand.steps, [&](auto step) { return pitched[step]; }) &&
                 setsFrequency(unit, operand)) {
        operand.followsPitch = hasTarget = true;
      }
    }
  }
  if (hasTarget) insertUnit(circuit, 0, followerUnit(pitchFollower(), circuit));
  layOut(circuit);
}

// The inputs through which sound leaves, with their units. A signal is taken before it is panned,
// so that one product serves all its ways out.
std::multimap<std::size_t, Operand*> outletsOf(std::vector<Unit>& units) {
  std::vector<int> readers(units.size());
  for (const Unit& unit : units) {
    for (const Operand& operand : unit.operands) {
      if (operand.source) ++readers[*operand.source];
    }
  }
  std::multimap<std::size_t, Operand*> outlets;
  for (std::size_t index = 0; index < units.size(); ++index) {
    if (!units[index].generator || units[index].output) continue;
    for (Operand& operand : units[index].operands) {
      if (!operand.source || operand.kind != inputKind("level")) continue;
      const std::size_t source = *operand.source;
      Unit& feeder = units[source];
      const bool isGain =
          feeder.generator->name == "amplify" && readers[source] == 1 && feeder.operands[0].source;
      outlets.emplace(isGain ? source : index, isGain ? feeder.operands.data() : &operand);
    }
  }
  return outlets;
}

void addLevelFollowers(Circuit& circuit) {
  struct Tap {
    std::size_t source = 0;
    std::size_t place = 0;  // of its first reader
    std::vector<Operand*> readers;
  };
  std::vector<Tap> taps;
  for (const auto& [place, operand] : outletsOf(circuit.units)) {
    const std::size_t source = operand->source.value();
    const auto tap = std::ranges::find(taps, source, &Tap::source);
    (tap == taps.end() ? taps.emplace_back(Tap{source, place}) : *tap).readers.push_back(operand);
  }
  const int bytesEach = kLevelFollowerBytes + levelFollower().output->bytes;
  if (circuit.voiceBytes + std::ssize(taps) * bytesEach > kLargestVoice) return;
  // From the last, so that the places of the others stay. Operands do not move with their units.
  for (auto tap = taps.rbegin(); tap != taps.rend(); ++tap) {
    Unit follower = followerUnit(levelFollower(), circuit);
    follower.operands[0].source = tap->source;
    insertUnit(circuit, tap->place, std::move(follower));
    for (Operand* reader : tap->readers) reader->source = tap->place;
  }
  layOut(circuit);
}

}  // namespace

void addFollowers(Circuit& circuit) {
  if (circuit.patch->followsPitch) addPitchFollower(circuit);
  if (circuit.patch->followsLevel) addLevelFollowers(circuit);
}

std::vector<bool> stepsUsingField(const Circuit& circuit, int field) {
  std::vector<bool> uses;
  uses.reserve(circuit.steps.size());
  for (const FormulaStep& step : circuit.steps) {
    uses.push_back((step.form == FormulaStep::Form::field && step.value.number.value == field) ||
                   hasArgumentIn(step, uses));
  }
  return uses;
}

bool usesField(const Circuit& circuit, int field) {
  return std::ranges::count(stepsUsingField(circuit, field), true) > 0;
}

bool usesPitch(const Circuit& circuit) {
  return std::ranges::count(pitchedSteps(circuit), true) > 0;
}

}  // namespace tone65::synth
