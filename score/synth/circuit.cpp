#include "score/synth/circuit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "score/synth/followers.hpp"
#include "support/strings.hpp"

namespace tone65::synth {
namespace {

constexpr int kDeepestExpansion = 200;
constexpr int kMostTerms = 5000;

// What an expression comes to: a formula, the output of a unit, or nothing.
struct Term {
  enum class Form { formula, signal, nothing };

  Form form = Form::nothing;
  std::size_t index = 0;

  bool isSignal() const { return form == Form::signal; }
};

struct Argument {
  Term term;
  Spot spot;
  std::string label;
};

struct Scope {
  std::size_t definitionsBefore = 0;
  std::map<std::string, Term> names;
};

std::optional<int> numberAfter(char letter, const std::string& name) {
  constexpr std::size_t kLongest = 4;
  if (name.size() > kLongest || name[0] != letter) return {};
  return parseInteger(name.substr(1));
}

class Wirer {
 public:
  Wirer(const Piece& piece, const Patch& patch, FormulaContext& context)
      : piece_(piece), context_(context), circuit_{&patch}, blame_(patch.spot) {}

  Circuit wire() {
    circuit_.length = addStep({.form = FormulaStep::Form::seconds, .usesNote = true}).index;
    Scope scope{circuit_.patch->definitionsBefore};
    for (const BodyLine& line : circuit_.patch->body) {
      const Term term = obey(line, scope);
      if (line.name == "length") circuit_.length = formulaOf({term, line.value.value().spot});
      if (!term.isSignal()) continue;
      if (line.name.empty()) {
        line.value.value().spot.fail("this output goes nowhere; give it to G1, or give it a name");
      }
      circuit_.units[term.index].names.push_back(line.name);
    }
    return std::move(circuit_);
  }

 private:
  Term obey(const BodyLine& line, Scope& scope) {
    if (!line.value) {
      circuit_.units.push_back({.spot = blame_, .code = line.code});
      return {};
    }
    const Term term = expand(*line.value, scope);
    if (!line.name.empty() && !scope.names.emplace(line.name, term).second) {
      line.value->spot.fail(fmt::format("'{}' has a value already", line.name));
    }
    return term;
  }

  // Faults inside the library are laid at the piece's own call.
  Term expand(const Expression& expression, const Scope& scope) {
    const Spot outer = blame_;
    if (!expression.spot.inLibrary) blame_ = expression.spot;
    if (++depth_ > kDeepestExpansion) {
      blame_.fail(fmt::format("this nests over {} deep; does it use itself?", kDeepestExpansion));
    }
    if (++terms_ > kMostTerms) {
      blame_.fail(fmt::format("an instrument has at most {} terms", kMostTerms));
    }
    Term term;
    switch (expression.form) {
      case Expression::Form::number: term = addStep({.value = {expression.number}}); break;
      case Expression::Form::text: term = addStep({.value = {.text = expression.name}}); break;
      case Expression::Form::name: term = lookUp(expression.name, scope); break;
      case Expression::Form::call: term = call(expression, scope); break;
    }
    --depth_;
    blame_ = outer;
    return term;
  }

  Term addStep(FormulaStep step) {
    step.spot = blame_;
    circuit_.steps.push_back(std::move(step));
    return {Term::Form::formula, circuit_.steps.size() - 1};
  }

  Term constant(double value) { return addStep({.value = {{value}}}); }

  // The last before the place of use, so that a piece's names do not disturb the library's.
  const Definition* find(const std::string& name, std::size_t before) const {
    const Definition* found = nullptr;
    for (std::size_t at = 0; at < piece_.definitions.size(); ++at) {
      if (piece_.definitions[at].name != name) continue;
      if (at < before || (!found && !builtIns().contains(name))) found = &piece_.definitions[at];
    }
    return found;
  }

  [[noreturn]] void unknown(const std::string& name, const Scope& scope) const {
    std::vector<std::string> known;
    known.reserve(scope.names.size() + builtIns().size());
    for (const auto& entry : scope.names) known.push_back(entry.first);
    for (const auto& entry : builtIns()) known.push_back(entry.first);
    for (const Definition& definition : piece_.definitions) known.push_back(definition.name);
    std::erase(known, name);
    blame_.fail(fmt::format("'{}' is not defined{}", name, suggest(name, known)));
  }

  Term lookUp(const std::string& name, const Scope& scope) {
    using Form = FormulaStep::Form;
    if (scope.names.contains(name)) return scope.names.at(name);
    if (name == "rate") return constant(context_.rate);
    if (name == "channels") return constant(piece_.channels);
    if (name == "length") return {Term::Form::formula, circuit_.length};
    if (name == "seconds") return addStep({.form = Form::seconds, .usesNote = true});
    if (name == "samples") return addStep({.form = Form::samples, .usesNote = true});
    if (name == "time") return addStep({.form = Form::time, .usesNote = true, .usesTime = true});
    if (const std::optional<int> number = numberAfter('p', name)) {
      if (*number == 0) return constant(0);
      return addStep(
          {.form = Form::field, .value = {{static_cast<double>(*number)}}, .usesNote = true});
    }
    if (const Definition* definition = find(name, scope.definitionsBefore)) {
      if (!shared_.contains(definition)) {
        const Term term = apply(*definition, {});
        shared_[definition] = term;
      }
      return shared_[definition];
    }
    if (const std::optional<int> number = numberAfter('f', name)) return constant(*number);
    unknown(name, scope);
  }

  Term call(const Expression& expression, const Scope& scope) {
    const std::string& name = expression.name;
    std::vector<Argument> arguments;
    for (const Expression& argument : expression.arguments) {
      const Spot spot = argument.spot.inLibrary ? blame_ : argument.spot;
      arguments.push_back({expand(argument, scope), spot, argument.label});
      if (name != "if" || expression.arguments.size() != 3 || arguments.size() > 1) continue;
      // A condition that no note changes may choose between generators.
      const std::size_t condition = formulaOf(arguments[0]);
      if (circuit_.steps[condition].usesNote) continue;
      const NoteCard none;
      const bool holds = Evaluator(circuit_.steps, none, context_).number(condition) != 0;
      return expand(expression.arguments[holds ? 1 : 2], scope);
    }
    if (const Definition* definition = find(name, scope.definitionsBefore)) {
      return apply(*definition, arguments);
    }
    if (!builtIns().contains(name)) unknown(name, scope);
    if (arguments.size() == 2 && (arguments[0].term.isSignal() || arguments[1].term.isSignal())) {
      return combine(name, arguments[0], arguments[1]);
    }
    return calculate(name, arguments);
  }

  Term combine(const std::string& symbol, Argument left, Argument right) {
    if (symbol == "*" && !left.term.isSignal()) std::swap(left, right);
    const char* generator = right.term.isSignal() ? "multiply" : "amplify";
    if (symbol == "+" || symbol == "-") {
      generator = symbol == "+" ? "g3" : "subtract";
    } else if (symbol == "/" && !right.term.isSignal()) {
      right.term = calculate("/", {{constant(1)}, right});
    } else if (symbol != "*") {
      return calculate(symbol, {left, right});
    }
    return apply(*find(generator, 0), {left, right});
  }

  static std::size_t formulaOf(const Argument& argument) {
    if (argument.term.form == Term::Form::formula) return argument.term.index;
    argument.spot.fail(argument.term.isSignal()
                           ? "this is worked out once for each note, so it cannot be a signal"
                           : "this has no output");
  }

  Term calculate(const std::string& name, const std::vector<Argument>& arguments) {
    const BuiltIn& function = builtIns().at(name);
    if (arguments.size() < function.fewest || arguments.size() > function.most) {
      blame_.fail(fmt::format("{}() cannot take {} argument{}", name, arguments.size(),
                              arguments.size() == 1 ? "" : "s"));
    }
    FormulaStep step{.form = FormulaStep::Form::call, .function = name};
    step.usesNote = name == "random";
    for (const Argument& argument : arguments) {
      if (!argument.label.empty()) argument.spot.fail(name + "() has no named arguments");
      const FormulaStep& earlier = circuit_.steps[step.arguments.emplace_back(formulaOf(argument))];
      step.usesNote |= earlier.usesNote;
      step.usesTime |= earlier.usesTime;
    }
    return addStep(std::move(step));
  }

  // The arguments for each parameter.
  static std::vector<std::vector<Argument>> match(const Definition& definition,
                                                  const std::vector<Argument>& arguments) {
    const std::vector<Parameter>& parameters = definition.parameters;
    const std::string title = upperCase(definition.name);
    std::vector<std::vector<Argument>> matched(parameters.size());
    std::size_t next = 0;
    for (const Argument& argument : arguments) {
      const bool inOrder = argument.label.empty();
      std::size_t at = inOrder ? next : 0;
      while (at < parameters.size() &&
             !(parameters[at].isInput() && (inOrder || parameters[at].name == argument.label))) {
        ++at;
      }
      if (at == parameters.size()) {
        argument.spot.fail(inOrder ? title + " has no more inputs"
                                   : title + " has no input " + upperCase(argument.label));
      }
      const bool isList = parameters[at].kind && parameters[at].kind->takesList();
      if (!isList && !matched[at].empty()) {
        argument.spot.fail(
            fmt::format("input {} of {} is given twice", upperCase(parameters[at].name), title));
      }
      if (argument.term.form == Term::Form::nothing) argument.spot.fail("this has no output");
      matched[at].push_back(argument);
      if (inOrder) next = isList ? at : at + 1;
    }
    return matched;
  }

  Term apply(const Definition& definition, const std::vector<Argument>& arguments) {
    std::vector<std::vector<Argument>> matched = match(definition, arguments);
    Scope scope{static_cast<std::size_t>(&definition - piece_.definitions.data())};
    for (std::size_t at = 0; at < matched.size(); ++at) {
      const Parameter& parameter = definition.parameters[at];
      if (!parameter.isInput()) continue;
      if (matched[at].empty() && !parameter.usual) {
        blame_.fail(fmt::format("input {} of {} is not connected, constant or set by the score",
                                upperCase(parameter.name), upperCase(definition.name)));
      }
      if (matched[at].empty()) matched[at].push_back({expand(*parameter.usual, scope), blame_});
      scope.names[parameter.name] = matched[at][0].term;
    }
    if (definition.isMacro) return addUnit(definition, matched);
    Term last;
    for (const BodyLine& line : definition.body) last = obey(line, scope);
    return last;
  }

  Term addUnit(const Definition& generator, const std::vector<std::vector<Argument>>& matched) {
    Unit unit{&generator, blame_};
    for (std::size_t at = 0; at < matched.size(); ++at) {
      const Parameter& parameter = generator.parameters[at];
      Operand& operand = unit.operands.emplace_back(Operand{&parameter, parameter.kind});
      for (const Argument& argument : matched[at]) {
        if (argument.term.isSignal() && parameter.kind->form <= InputKind::Form::like) {
          operand.source = argument.term.index;
        } else {
          operand.steps.push_back(formulaOf(argument));
        }
      }
    }
    circuit_.units.push_back(std::move(unit));
    return generator.output ? Term{Term::Form::signal, circuit_.units.size() - 1} : Term{};
  }

  const Piece& piece_;
  FormulaContext& context_;
  Circuit circuit_;
  Spot blame_;
  std::map<const Definition*, Term> shared_;
  int depth_ = 0;
  int terms_ = 0;
};

}  // namespace

bool Circuit::uses(std::string_view generator) const {
  return std::ranges::any_of(units, [&](const Unit& unit) {
    return unit.isUsed && unit.generator && unit.generator->name == generator;
  });
}

Circuit wireUp(const Piece& piece, const Patch& patch, FormulaContext& context) {
  Circuit circuit = Wirer(piece, patch, context).wire();
  layOut(circuit);
  addFollowers(circuit);
  if (patch.number > 0 && circuit.uses("receive")) {
    patch.spot.fail("only an EFFECT can RECEIVE, since it is computed after all the notes");
  }
  return circuit;
}

}  // namespace tone65::synth
