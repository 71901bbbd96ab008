#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "score/drums.hpp"
#include "score/players/apple/polyline.hpp"
#include "score/reduction.hpp"

// Notes and drum strokes as they are to sound, before a card's channels are shared among them.
namespace tone65::apple {

enum Side { kLeft, kRight };

struct Voicing {
  std::size_t note = 0;  // index into Score::notes
  int line = 0;          // its voice in the Reduction or the DrumLines
  int key = 0;
  std::optional<Drum> drum;
  double struck = 0;  // before `start`, if the note has had to wait for a voice
  double start = 0;
  double release = 0;  // from here on it only dies away, and its channel may be taken
  Polyline amplitude;  // from 0 at `start` to 0
  double peak = 0;

  double end() const { return amplitude.back().seconds; }
};

// A note's amplitude, from 0 as it is struck at `struck` to 0 at the end of its release.
using Envelope = std::function<Polyline(const Voicing&)>;

struct Voicings {
  std::vector<Voicing> all;  // in order of start, and then the loudest first; its peak is 1
  int raised = 0;            // notes that are played over 3 dB too loud
};

// Amplitudes follow General MIDI's law, but no peak is below `faintest`.
Voicings voice(const Score& score, const Reduction& reduction, const DrumLines& drums,
               const Envelope& envelope, double faintest);

// The frequency of a note with its bend and vibrato, which stays from each point to the next.
std::vector<Point> pitchCourse(const Score& score, const Voicing& voicing, double end);

// That of a drum's body, which falls as a skin's does.
std::vector<Point> bodyCourse(const Voicing& stroke, double end);

// From -1 at the left to 1 at the right.
double panOf(const Note& note);

// Whether a note that sounds at `pan` is not on the side where the score has put it.
bool isMisplaced(const Note& note, double pan);

// The side for a note that can have only one: its own, or else one that its part keeps to.
Side sideOf(const Note& note);

// How high a side's sound can rise, if all that sounds at once peaks together.
class Headroom {
 public:
  void add(Side side, const Polyline& amplitude, double weight);

  double highestPeak() const;

  // What the phases of different notes are sure to come to: the root of the sum of their squares.
  double surePeak() const;

 private:
  struct Moment {
    float sum = 0;
    float squares = 0;
  };

  std::array<std::vector<Moment>, 2> sides_;
};

}  // namespace tone65::apple
