#pragma once

#include "score/players/orchestra.hpp"
#include "score/score.hpp"
#include "score/shortfall.hpp"
#include "score/synth/formula.hpp"

// From a MIDI file or other score to the cards of a piece.
namespace tone65::synth {

// The fields of such a card, beside the drum kit's of roms/synth/kit.syn.
constexpr int kDecibelsField = 3;
constexpr int kSideField = 4;
constexpr int kPitchField = 5;

struct ArrangementOptions {
  Orchestra chosen;  // these notes are played by additive synthesis, and not by the orchestra
  double gain = 1;   // that the compiler will be given
  InstrumentLoader loadInstrument = [](const std::string& name, const std::string&) -> Instrument {
    throw Error("cannot read " + name);
  };
};

// What became of the score, in numbers of notes.
struct Arrangement {
  double seconds = 0;
  int drums = 0;
  int silent = 0;  // pitched notes at volume 0 throughout
  int moved = 0;   // by octaves
  Shortfall shortfall;
};

// Writes the score as cards for the piece's orchestra, at levels that come near full scale, and
// adds to its warnings what was changed or lost. Throws Error.
Arrangement arrange(const Score& score, Piece& piece, double rate,
                    const ArrangementOptions& options = {});

}  // namespace tone65::synth
