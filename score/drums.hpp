#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "score/score.hpp"

// The General MIDI drum kit, as a player with a few oscillators and some noise can hint at it.
namespace tone65 {

struct Drum {
  enum class Kind { kick, snare, tom, hat, cymbal, shaker, block, bell };

  Kind kind = Kind::kick;
  double hertz = 0;    // of its body; a hat, cymbal or shaker has none, and this centres its noise
  double seconds = 0;  // to die away by 40 dB
  double level = 1;    // its amplitude beside the others'
};

// Keys 27 to 87: General MIDI's kit, with what GS and GM2 add. Nothing for other keys.
std::optional<Drum> drumOf(int key);

// A drum note that a voice plays. Times are in seconds.
struct DrumStroke {
  double start = 0;
  double end = 0;  // it has died away, or the voice's next stroke begins
  Drum drum;
  double loudness = 0;   // as Note::loudness
  std::size_t note = 0;  // index into Score::notes
};

struct DrumLines {
  std::vector<std::vector<DrumStroke>> voices;  // no overlaps
  int dropped = 0;                              // for want of a voice, or of a drum for their key
};

// A stroke takes the voice in which the least is left ringing. Of strokes closer than `grain`
// seconds, kicks and snares come first, and those of one drum count as one.
DrumLines fitDrums(const Score& score, int voices, double grain = 0.015);

}  // namespace tone65
