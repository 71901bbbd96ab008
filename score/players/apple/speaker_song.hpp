#pragma once

#include "score/players/apple/sequence.hpp"
#include "score/shortfall.hpp"

// Compiles a score for the speaker's sequencer.
namespace tone65::apple {

struct SpeakerSong {
  Bytes sequence;
  Shortfall shortfall;
};

// `reduction` is of `score`, with one voice.
SpeakerSong compileSpeakerSong(const Score& score, const Reduction& reduction,
                               const Symbols& symbols, double clockHertz);

}  // namespace tone65::apple
