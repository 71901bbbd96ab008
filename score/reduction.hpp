#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "score/score.hpp"

// Fits a score to an instrument with a fixed number of voices and a limited range.
namespace tone65 {

struct VoiceLimits {
  int voices = 4;
  int lowest = 0;  // MIDI keys, at least an octave apart
  int highest = 127;
  double grain = 0.015;  // seconds; starts and ends closer than this become one moment
  // Seconds of silence before a repeated pitch. A player with envelopes needs none.
  double restrikeGap = 0.03;
  // Two steady oscillators at one pitch can cancel each other, so one plays for both.
  bool mergeUnisons = true;
};

// A note, or the piece of one, that a voice plays. Times are in seconds.
struct Tone {
  double start = 0;
  double end = 0;
  int pitch = 0;
  std::size_t note = 0;  // index into Score::notes
};

struct Reduction {
  std::vector<std::vector<Tone>> voices;  // the melody's first and the bass's last; no overlaps
  double seconds = 0;  // the score's length; a last, very short note may overrun it by a grain
  int notes = 0;       // pitched notes in the score
  int dropped = 0;     // never heard, for want of a voice
  int shortened = 0;   // heard only in part, for the same reason
  int moved = 0;       // by octaves, into the range
  int drums = 0;       // percussion notes, which fitDrums gives to a player that has drums
  int silent = 0;      // pitched notes at volume 0 throughout, which take no voice
};

// The highest and lowest notes always sound. Other voices go to the leading part, to notes that
// complete the harmony, and to notes already sounding. A note never changes voice while it sounds.
Reduction reduce(const Score& score, const VoiceLimits& limits);

// One line that counts what was changed; empty if nothing was.
std::string describe(const Reduction& reduction, const VoiceLimits& limits);

}  // namespace tone65
