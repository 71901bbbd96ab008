#pragma once

#include <vector>

#include "score/score.hpp"

// How a note moves while it sounds: its part's curves, in seconds, for a player to follow.
namespace tone65 {

constexpr double kVibratoHertz = 5.5;

struct Inflection {
  double seconds = 0;   // from the start of the score
  double bend = 0;      // semitones above the note's key: pitch bend and tuning together
  double vibrato = 0;   // semitones to either side, at kVibratoHertz
  double loudness = 0;  // as Note::loudness. By General MIDI's law, the amplitude is its square
};

Inflection inflectionAt(const Score& score, const Note& note, double seconds);

// The state at `from`, then each change before `to`. Changes are at least `grain` seconds apart, so
// some are passed over, and the rest come up to half a grain early or a grain late.
std::vector<Inflection> inflectionsOf(const Score& score, const Note& note, double from, double to,
                                      double grain);

// For each of the score's notes, the most that its loudness reaches. At 0, it is never heard.
std::vector<double> peakLoudnesses(const Score& score);

}  // namespace tone65
