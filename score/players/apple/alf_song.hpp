#pragma once

#include "score/players/apple/sequence.hpp"
#include "score/shortfall.hpp"

// Compiles a score for the ALF's sequencer.
namespace tone65::apple {

// With its envelopes, the card still needs a gap to tell two notes of one pitch apart.
constexpr VoiceLimits kAlfVoices{.voices = 9, .lowest = 36, .highest = 96, .grain = 0.01};

struct AlfSong {
  Sequence sequence;
  Shortfall shortfall;
  double highestPeak = 0;  // of a side, where a channel at its loudest swings by 1; at least 1
};

// `reduction` is of `score`, within kAlfVoices.
AlfSong compileAlfSong(const Score& score, const Reduction& reduction, const Symbols& symbols,
                       double clockHertz);

}  // namespace tone65::apple
