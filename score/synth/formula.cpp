#include "score/synth/formula.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "score/score.hpp"

namespace tone65::synth {
namespace {

constexpr std::size_t kMostTableArguments = 255;
constexpr std::size_t kMostTablesKept = 1000;

double nearestPrime(double value, double) {
  constexpr double kLargest = 1e6;
  if (!(value < kLargest)) return value;
  const int middle = static_cast<int>(std::lround(std::max(value, 2.0)));
  for (int away = 0;; away = away > 0 ? -away : 1 - away) {
    int divisor = 2;
    while (divisor * divisor <= middle + away && (middle + away) % divisor != 0) ++divisor;
    if (divisor * divisor > middle + away) return middle + away;
  }
}

std::map<std::string, BuiltIn> makeBuiltIns() {
  std::map<std::string, BuiltIn> all{
      {"+", {2, 2, [](double a, double b) { return a + b; }}},
      {"-", {2, 2, [](double a, double b) { return a - b; }}},
      {"*", {2, 2, [](double a, double b) { return a * b; }}},
      {"/", {2, 2, [](double a, double b) { return a / b; }}},
      {"^", {2, 2, [](double a, double b) { return std::pow(a, b); }}},
      {"<", {2, 2, [](double a, double b) -> double { return a < b; }}},
      {">", {2, 2, [](double a, double b) -> double { return a > b; }}},
      {"<=", {2, 2, [](double a, double b) -> double { return a <= b; }}},
      {">=", {2, 2, [](double a, double b) -> double { return a >= b; }}},
      {"==", {2, 2, [](double a, double b) -> double { return a == b; }}},
      {"min", {2, 2, [](double a, double b) { return std::min(a, b); }}},
      {"max", {2, 2, [](double a, double b) { return std::max(a, b); }}},
      {"abs", {1, 1, [](double a, double) { return std::abs(a); }}},
      {"floor", {1, 1, [](double a, double) { return std::floor(a); }}},
      {"sqrt", {1, 1, [](double a, double) { return std::sqrt(a); }}},
      {"exp", {1, 1, [](double a, double) { return std::exp(a); }}},
      {"log", {1, 1, [](double a, double) { return std::log(a); }}},
      {"sin", {1, 1, [](double a, double) { return std::sin(a); }}},
      {"cos", {1, 1, [](double a, double) { return std::cos(a); }}},
      {"prime", {1, 1, nearestPrime}},
      {"if", {3, 3}},
      {"given", {2, 2}},
      {"pitch", {1, 2}},
      {"random", {0, 0}},
      {"release", {1, 1}}};
  for (const GenRoutine& routine : genRoutines()) {
    all[std::string(routine.name)] = {0, kMostTableArguments};
  }
  return all;
}

}  // namespace

const std::map<std::string, BuiltIn>& builtIns() {
  static const std::map<std::string, BuiltIn> kAll = makeBuiltIns();
  return kAll;
}

Evaluator::Evaluator(const std::vector<FormulaStep>& steps, const NoteCard& note,
                     FormulaContext& context)
    : steps_(steps), note_(note), context_(context), known_(steps.size()) {}

const Value& Evaluator::value(std::size_t step) {
  if (steps_[step].form == FormulaStep::Form::constant) return steps_[step].value;
  std::optional<Value>& known = known_[step];
  return known ? *known : known.emplace(evaluate(steps_[step]));
}

double Evaluator::number(std::size_t step) {
  const Value& result = value(step);
  if (result.table || result.text) steps_[step].spot.fail("a number is needed here");
  if (!std::isfinite(result.number.value)) {
    steps_[step].spot.fail("this has no value: it is infinite, or not a number");
  }
  return result.number.value;
}

SharedTable Evaluator::table(std::size_t step) {
  if (SharedTable own = value(step).table) return own;
  const double wanted = number(step);
  for (const auto& [index, stored] : *note_.functions) {
    if (index == wanted) return stored;
  }
  steps_[step].spot.fail(fmt::format("no GEN card has made function {} yet", wanted));
}

const Instrument& Evaluator::instrument(std::size_t step) {
  if (note_.instrument) return *note_.instrument;
  const Spot& spot = steps_[step].spot;
  const std::optional<std::string> name = value(step).text;
  if (!name) spot.fail("an instrument file is needed here, in quotation marks");
  const std::pair key{*name, spot.line->file};
  if (!context_.instruments.contains(key)) {
    context_.instruments[key] = context_.loadInstrument(key.first, key.second);
  }
  return context_.instruments[key];
}

void Evaluator::setTime(std::optional<double> seconds) {
  time_ = seconds;
  for (std::size_t step = 0; step < steps_.size(); ++step) {
    if (steps_[step].usesTime) known_[step].reset();
  }
}

std::optional<Number> Evaluator::field(const FormulaStep& step) const {
  const auto index = static_cast<std::size_t>(step.value.number.value) - 1;
  return index < note_.fields.size() ? note_.fields[index] : std::nullopt;
}

Value Evaluator::evaluate(const FormulaStep& step) {
  switch (step.form) {
    case FormulaStep::Form::field:
      if (const std::optional<Number> given = field(step)) return {*given};
      step.spot.fail(
          fmt::format("P{} is needed, and no card has given it", step.value.number.value));
    case FormulaStep::Form::seconds: return {{note_.seconds}};
    case FormulaStep::Form::samples: return {{note_.seconds * context_.rate}};
    case FormulaStep::Form::time:
      if (time_) return {{*time_}};
      step.spot.fail("'time' has a value only inside TRACK");
    default: return call(step);
  }
}

Value Evaluator::call(const FormulaStep& step) {
  const std::vector<std::size_t>& given = step.arguments;
  const std::string& name = step.function;
  if (const auto apply = builtIns().at(name).apply) {
    const double first = number(given[0]);
    return {{apply(first, number(given.back()))}};
  }
  if (name == "if") return value(given[number(given[0]) != 0 ? 1 : 2]);
  if (name == "given") {
    const FormulaStep& asked = steps_[given[0]];
    return value(given[asked.form == FormulaStep::Form::field && !field(asked) ? 1 : 0]);
  }
  if (name == "pitch") return {{pitch(step)}};
  if (name == "random") return {{context_.random.fraction()}};
  if (name == "release") return {{secondsOf(instrument(given[0]).release)}};

  std::vector<double> numbers;
  numbers.reserve(given.size());
  for (std::size_t argument : given) numbers.push_back(number(argument));
  if (context_.tables.size() > kMostTablesKept) context_.tables.clear();
  SharedTable& made = context_.tables[{name, numbers}];
  if (!made) {
    const auto routine = std::ranges::find(genRoutines(), name, &GenRoutine::name);
    made = std::make_shared<Table>(routine->fill(numbers, step.spot));
  }
  return {.table = made};
}

double Evaluator::pitch(const FormulaStep& step) {
  const double written = number(step.arguments[0]);
  const double steps = step.arguments.size() > 1 ? number(step.arguments[1]) : 12;
  const Number& given = value(step.arguments[0]).number;
  const std::optional<int> within = given.step;
  if (!within) step.spot.fail("pitch() needs a number as it was written, such as P5 or 3.9");
  if (*within >= steps) {
    step.spot.fail(fmt::format("this pitch has step {}, and an octave's run from 0 to {}", *within,
                               steps - 1));
  }
  return pitchFrequency(kKeyOfOctaveZero + 12 * (std::trunc(written) + *within / steps) +
                        given.detune);
}

}  // namespace tone65::synth
