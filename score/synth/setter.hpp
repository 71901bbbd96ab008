#pragma once

#include "score/synth/circuit.hpp"
#include "score/synth/deck.hpp"
#include "score/synth/steering.hpp"

namespace tone65::synth {

struct NoteSetting {
  Evaluator& formulas;
  FormulaContext& context;
  DeckWriter& deck;
  double held = 0;          // seconds
  std::int64_t frames = 0;  // for which it sounds
  double gain = 1;          // for every level
  // For a note whose pitch moves: what depends on the pitch is listed here.
  std::vector<PitchTarget>* targets = nullptr;
  double longestPeriod = 1;  // as its Motion gives it
  // If it is given, the segments of partials come a few at a time, to save memory.
  const VoiceSpan* span = nullptr;
};

// The paper's setter: appends a note's operands to the header of its voice, and stores the
// functions, envelopes and delay lines that they name. Throws Error.
void setOperands(Bytes& voice, const Circuit& circuit, const NoteSetting& note);

// What an operand of the kind lines, curves or track says, for a note of so many frames.
Contour envelopeContour(const Unit& unit, const Operand& operand, Evaluator& formulas, double rate,
                        std::int64_t frames);

}  // namespace tone65::synth
