#pragma once

#include <vector>

#include "score/drums.hpp"
#include "score/reduction.hpp"

// Finds voices for drums on the 7720 synthesizer, beside the pitched notes.
namespace tone65 {

struct DspStroke : DrumStroke {
  bool hisses = false;  // a kick that also sounds for a noisy drum of the same moment
};

struct DspDrumLines {
  std::vector<std::vector<DspStroke>> voices;  // the first are the reduction's
  int dropped = 0;
};

// A stroke takes whichever voice is between notes and has the least ringing in it.
DspDrumLines placeDspDrums(const Score& score, const Reduction& reduction, int voices);

}  // namespace tone65
