#include <fmt/core.h>

#include <algorithm>

#include "score/synth/circuit.hpp"
#include "support/strings.hpp"

namespace tone65::synth {
namespace {

void settleOutput(Unit& unit) {
  const Definition& generator = *unit.generator;
  const std::string title = upperCase(generator.name);
  if (generator.output && generator.output->form != InputKind::Form::like) {
    if (unit.output && unit.output != generator.output) {
      unit.spot.fail(fmt::format("{} gives the kind '{}', and feeds an input of the kind '{}'",
                                 title, generator.output->name, unit.output->name));
    }
    unit.output = generator.output;
  }
  if (generator.output && !unit.output) unit.output = inputKind("level");
  if (generator.isShort && unit.output->bytes != 2) {
    unit.spot.fail(fmt::format("{} works in 16 bits, so it cannot feed an input of the kind '{}'",
                               title, unit.output->name));
  }
}

void settleOperands(Unit& unit, std::vector<Unit>& units) {
  for (Operand& operand : unit.operands) {
    if (operand.kind && operand.kind->form == InputKind::Form::like) {
      operand.kind = unit.output ? unit.output : inputKind("level");
    }
    if (!operand.source) continue;
    Unit& source = units[*operand.source];
    if (source.output && source.output != operand.kind) {
      source.spot.fail(
          fmt::format("this feeds inputs of two kinds, '{}' and '{}'; each needs its own generator",
                      source.output->name, operand.kind->name));
    }
    source.output = operand.kind;
    source.isUsed = true;
  }
}

class SourceWriter {
 public:
  void line(const std::string& text, const Spot& origin = {}) {
    source_.text += text + "\n";
    source_.origins.push_back(origin);
  }

  void code(const std::vector<Spot>& lines) {
    for (const Spot& spot : lines) line(spot.line->sourceLine, spot);
  }

  void instrument(const Circuit& circuit, const std::string& label) {
    const Spot& spot = circuit.patch->spot;
    line("");
    line("; " + circuit.patch->title());
    line(".proc " + label, spot);
    symbol("SIGNALS", circuit.firstSignal, "");
    for (std::size_t index = 0; index < circuit.units.size(); ++index) {
      if (circuit.units[index].isUsed) symbols(circuit.units[index], index);
    }
    line("everySample:", spot);
    for (std::size_t index = 0; index < circuit.units.size(); ++index) {
      const Unit& unit = circuit.units[index];
      code(unit.code);
      if (unit.isUsed && unit.generator) macroCall(unit, index);
    }
    line("        nextSample everySample", spot);
    line(".endproc", spot);
    line("        .assert * <= CODE_END, error, \"the orchestra's code does not fit in memory\"",
         spot);
  }

  OrchestraSource finish() { return std::move(source_); }

 private:
  static std::string nameOf(std::size_t unit) { return fmt::format("u{}", unit + 1); }

  static std::string nameOf(const Operand& operand, std::size_t unit) {
    return operand.source ? nameOf(*operand.source) : nameOf(unit) + "_" + operand.parameter->name;
  }

  void symbol(const std::string& name, int offset, std::string_view remark) {
    const std::string text = fmt::format("{:15} = VOICE + {}", name, offset);
    line(remark.empty() ? text : fmt::format("{:31} ; {}", text, remark));
  }

  void symbols(const Unit& unit, std::size_t index) {
    for (const Operand& operand : unit.operands) {
      if (operand.source) continue;
      symbol(nameOf(operand, index), operand.offset, operand.kind ? operand.kind->name : "");
    }
    if (unit.output) symbol(nameOf(index), unit.offset, unit.output->name);
    for (const std::string& name : unit.names) {
      line(fmt::format("_{:14} = {}", name, nameOf(index)), unit.spot);
    }
  }

  void macroCall(const Unit& unit, std::size_t index) {
    std::vector<std::string> operands;
    if (unit.output) operands = {std::to_string(unit.output->bytes), nameOf(index)};
    for (const Operand& operand : unit.operands) operands.push_back(nameOf(operand, index));
    line(fmt::format("        {} {}", upperCase(unit.generator->name), join(operands, ", ")),
         unit.spot);
  }

  OrchestraSource source_;
};

}  // namespace

void layOut(Circuit& circuit) {
  std::vector<Unit>& units = circuit.units;
  const Patch& patch = *circuit.patch;
  // The user's code may read any signal.
  const bool hasCode = std::ranges::any_of(units, [](auto& unit) { return !unit.generator; });
  for (auto unit = units.rbegin(); unit != units.rend(); ++unit) {
    if (!unit->generator) continue;
    unit->isUsed |= hasCode || !unit->generator->output;
    if (!unit->isUsed) continue;
    settleOutput(*unit);
    settleOperands(*unit, units);
  }
  if (!hasCode && std::ranges::none_of(units, &Unit::isUsed)) {
    patch.spot.fail(patch.title() + " puts nothing out; it needs a G1");
  }

  int offset = kVoiceHeaderBytes;
  for (Unit& unit : units) {
    for (Operand& operand : unit.operands) {
      if (!unit.isUsed || operand.source) continue;
      operand.offset = offset;
      offset += operand.kind ? operand.kind->bytes : operand.parameter->stateBytes;
    }
  }
  circuit.firstSignal = offset;
  for (Unit& unit : units) {
    unit.offset = offset;
    if (unit.output) offset += unit.output->bytes;
  }
  circuit.voiceBytes = offset;
  if (offset > kLargestVoice) {
    patch.spot.fail(
        fmt::format("{} needs {} bytes of page zero, which has {}; share its "
                    "generators between two instruments",
                    patch.title(), offset, kLargestVoice));
  }
}

std::string labelOf(const std::vector<Circuit>& circuits, std::size_t index) {
  const int number = circuits[index].patch->number;
  return number > 0 ? fmt::format("instrument{}", number) : fmt::format("effect{}", index + 1);
}

OrchestraSource writeSource(const Piece& piece, const std::vector<Circuit>& circuits,
                            const std::vector<bool>& isPlayed) {
  SourceWriter writer;
  writer.line("; An orchestra, compiled by tone65 synth.");
  writer.line(fmt::format("CHANNELS        = {}", piece.channels));
  writer.line("        .include \"synth/synthesizer.inc\"");
  if (std::ranges::any_of(piece.patches, [](const Patch& patch) {
        return patch.followsPitch || patch.followsLevel;
      })) {
    writer.line("        .include \"synth/following.inc\"");
  }
  writer.code(piece.code);
  for (std::size_t index = 0; index < circuits.size(); ++index) {
    if (isPlayed[index]) writer.instrument(circuits[index], labelOf(circuits, index));
  }
  return writer.finish();
}

}  // namespace tone65::synth
