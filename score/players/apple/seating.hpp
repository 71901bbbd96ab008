#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "score/players/apple/voicing.hpp"

// Shares the Mountain's oscillators, eight to a side, among the notes of a piece.
namespace tone65::apple {

constexpr int kOscillators = 16;

// An oscillator's part in one note.
struct Seat {
  const Voicing* voicing = nullptr;
  double weight = 0;            // of the note's amplitude
  double until = HUGE_VAL;      // another note has the oscillator from then on
  double aloneFrom = HUGE_VAL;  // the note's other side is gone, and this one makes up for it

  Polyline amplitude() const;
};

struct Seating {
  std::array<std::vector<Seat>, kOscillators> oscillators;  // no amplitude is over 1
  Headroom headroom;
  int copies = 1;     // how many oscillators on a side the loudest note has
  int oneSided = 0;   // notes that should start on both sides, and start on one
  int misplaced = 0;  // notes that start on the wrong side
};

// While there are oscillators to spare, a note has up to four on each side. When there are too few,
// the faintest notes give up a side. At most kOscillators voicings may be held at once, and they
// must outlive the result.
Seating seatVoicings(const Score& score, const std::vector<Voicing>& voicings);

}  // namespace tone65::apple
