#pragma once

#include <optional>
#include <string>
#include <vector>

#include "score/synth/formula.hpp"
#include "score/synth/piece.hpp"

// An instrument as the 6502 will run it: macros in order, and the voice that holds their operands.
namespace tone65::synth {

// As in roms/lib/synth/synthesizer.inc, and tested against it: they are needed to write its source.
constexpr int kVoiceHeaderBytes = 10;
constexpr int kLargestVoice = 200;

struct Operand {
  const Parameter* parameter = nullptr;
  const InputKind* kind = nullptr;    // with `like` settled
  std::optional<std::size_t> source;  // the unit that feeds it
  std::vector<std::size_t> steps;     // or the formulas that set it
  int offset = 0;                     // in the voice
  bool followsPitch = false;          // a bend changes it, or if it is a line, needs it longer
};

struct Unit {
  const Definition* generator = nullptr;  // none for the user's own code
  Spot spot;
  std::vector<Operand> operands;
  const InputKind* output = nullptr;
  int offset = 0;
  std::vector<std::string> names;
  std::vector<Spot> code;
  bool isUsed = false;
};

struct Circuit {
  const Patch* patch = nullptr;
  std::vector<FormulaStep> steps;
  std::size_t length = 0;  // the step that says how many seconds a note sounds
  std::vector<Unit> units;
  int firstSignal = 0;  // the offset of the first output
  int voiceBytes = 0;

  bool uses(std::string_view generator) const;
};

// Checks that every input is connected, constant or set by the score. The circuit refers to the
// piece. Throws Error.
Circuit wireUp(const Piece& piece, const Patch& patch, FormulaContext& context);

// Gives each signal the kind of the input that it feeds, drops what feeds nothing, and places the
// operands in the voice. wireUp calls it.
void layOut(Circuit& circuit);

// The orchestra as 6502 source. Instrument `circuits[n]` starts at the label labelOf(n).
struct OrchestraSource {
  std::string text;
  std::vector<Spot> origins;  // of each line
};

OrchestraSource writeSource(const Piece& piece, const std::vector<Circuit>& circuits,
                            const std::vector<bool>& isPlayed);
std::string labelOf(const std::vector<Circuit>& circuits, std::size_t index);

}  // namespace tone65::synth
