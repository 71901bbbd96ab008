#pragma once

#include <vector>

#include "score/players/orchestra.hpp"
#include "score/reduction.hpp"
#include "score/shortfall.hpp"
#include "support/bytes.hpp"

// Compiles a score for the 7720 synthesizer. roms/programs/dsp-synth/main.s gives the format.
namespace tone65 {

constexpr VoiceLimits kDspLimits{
    .voices = 5, .grain = 0.004, .restrikeGap = 0, .mergeUnisons = false};

// Drums get one of the voices to themselves, unless they are too few to be worth its notes.
// `inFive` is the score's reduction within kDspLimits.
VoiceLimits dspLimitsFor(const Score& score, const Reduction& inFive);

struct DspSong {
  Bytes envelopes;           // for note commands, which compileDspSong does not use
  std::vector<Bytes> parts;  // each is loaded in the place of the one before
  int waves = 0;
  bool dulled = false;  // there were too few waves for every timbre to have all its harmonics
  Shortfall shortfall;
};

// No part is longer than `room`, which must be a kilobyte or more, and five with instruments.
DspSong compileDspSong(const Score& score, const Reduction& reduction, std::size_t room,
                       const Orchestra& orchestra = {});

}  // namespace tone65
