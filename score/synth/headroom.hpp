#pragma once

#include <vector>

#include "score/synth/circuit.hpp"

namespace tone65::synth {

// By how much the amplitudes of a piece's notes may be multiplied.
struct Headroom {
  double inMix = 0;     // for its likely peak to be just below full scale
  double inVoices = 0;  // before a signal inside some instrument passes full scale
};

// Adds up the envelopes of the notes, as their instruments' generators will shape them. `circuits`
// has one for each patch that is played.
Headroom headroomOf(const Piece& piece, const std::vector<Circuit>& circuits,
                    FormulaContext& context);

}  // namespace tone65::synth
