#pragma once

#include <valarray>
#include <vector>

#include "score/synth/circuit.hpp"

// How large a note will be, reckoned from its envelopes before any sample has been computed.
namespace tone65::synth {

// A signal in each stretch of a note.
struct Sizes {
  std::valarray<double> peak;
  std::valarray<double> power;  // the squared amplitude of a sine that is as strong

  Sizes& operator+=(const Sizes& other);
};

struct NoteSizes {
  std::vector<double> times;  // in seconds, at which the stretches start and end
  Sizes left, right, sent;
  double fullest = 0;  // of the signals that grow with its level, as a part of their range
};

// Throws Error for a formula that fails.
NoteSizes sizesOfNote(const Circuit& circuit, const NoteCard& note, FormulaContext& context);

}  // namespace tone65::synth
