#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "score/synth/motion.hpp"
#include "score/synth/syntax.hpp"
#include "score/synth/tables.hpp"
#include "support/text.hpp"

// A piece for the delayed-playback synthesizer: an orchestra and a score.
// docs/music/synth-language.md describes its text.
namespace tone65::synth {

constexpr int kLanguageVersion = 1;
constexpr int kMostFields = 64;

// What an input of a generator takes, and how the 6502 holds it.
struct InputKind {
  enum class Form {
    signal,  // a number that may change with every sample
    like,    // a signal of the same kind as the output
    fixed,   // a number that is set as the note starts
    gain,
    count,
    function,
    seed,
    line,
    lines,
    curves,
    track,
    partials,
  };

  std::string_view name;
  Form form;
  int bytes = 0;
  double fullScale = 0;

  bool takesList() const {
    return form == Form::lines || form == Form::curves || form == Form::partials;
  }
};

// Null if there is none.
const InputKind* inputKind(std::string_view name);

struct Parameter {
  std::string name;
  std::optional<Expression> usual;
  const InputKind* kind = nullptr;  // of a generator's input
  int stateBytes = 0;               // or else its own memory, zero at first

  bool isInput() const { return stateBytes == 0 && !(kind && kind->form == InputKind::Form::seed); }
};

// "name = value", a bare value, or 6502 code.
struct BodyLine {
  std::string name;
  std::optional<Expression> value;
  std::vector<Spot> code;
};

// A name of the orchestra: a conversion function, a combination of generators, or a macro.
struct Definition {
  std::string name;
  Spot spot;
  std::vector<Parameter> parameters;
  std::vector<BodyLine> body;  // its value is that of the last line

  bool isMacro = false;
  const InputKind* output = nullptr;  // none if it only puts its input out
  bool isShort = false;               // its output has two bytes
};

// An instrument of the orchestra.
struct Patch {
  int number = 0;  // 0 for an effect, which plays throughout
  std::string name;
  Spot spot;
  std::vector<BodyLine> body;
  std::size_t definitionsBefore = 0;
  std::set<int> programs;  // General MIDI, from 1
  std::set<int> drums;     // keys
  // Some of its notes have a Motion that needs these.
  bool followsPitch = false;
  bool followsLevel = false;

  std::string title() const;
};

using FunctionSet = std::map<int, SharedTable>;

struct NoteCard {
  Spot spot;
  std::size_t patch = 0;
  double start = 0;
  double seconds = 0;
  std::vector<std::optional<Number>> fields;  // P1 is the first
  std::shared_ptr<const FunctionSet> functions;
  // Only the notes of other scores have these.
  std::shared_ptr<const Motion> motion;
  std::shared_ptr<const Instrument> instrument;  // in place of any file that its formulas name
  bool silenced = false;                         // it takes its time and memory, unheard
};

struct Piece {
  std::string name;
  std::string title;
  std::optional<int> rate;
  int channels = 1;
  std::vector<Definition> definitions;
  std::vector<Spot> code;  // 6502 source outside the instruments
  std::vector<Patch> patches;
  std::vector<NoteCard> notes;  // in order of start
  std::shared_ptr<const FunctionSet> functions = std::make_shared<FunctionSet>();  // at the end
  double seconds = 0;
  Diagnostics warnings;

  int usualRate() const { return rate.value_or(25000 / channels); }
};

// Finds what an INCLUDE in the file `from` names. Throws Error.
using Includer = std::function<Text(const std::string& name, const std::string& from)>;

// `library` is read first. Throws Error.
Piece readPiece(const Text& library, const Text& text, const Includer& includer);

}  // namespace tone65::synth
