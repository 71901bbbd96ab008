#pragma once

#include <span>

#include "score/inflection.hpp"
#include "score/synth/contour.hpp"

namespace tone65::synth {

// How a note of a MIDI file or other score moves, in seconds from its start.
struct Motion {
  Contour bend{{0, 0}};     // semitones from its card's pitch
  Contour vibrato{{0, 0}};  // semitones to either side
  Contour level{{0, 1}};    // its amplitude, as a part of its card's

  bool movesPitch() const;
  bool movesLevel() const { return level.size() > 1; }

  // How many times longer its period gets than that of its card's pitch.
  double longestPeriod() const;
};

// Controllers move in steps, which would be heard as a zipper; these are joined by lines. The
// course is of a note that starts at its first inflection, and its card has `bend` and `loudness`.
Motion motionOf(std::span<const Inflection> course, double bend, double loudness);

}  // namespace tone65::synth
