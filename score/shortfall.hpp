#pragma once

#include <string>

#include "score/reduction.hpp"

namespace tone65 {

// Anything less is not counted.
constexpr double kAudibleSemitones = 0.05;
constexpr double kAudibleSwell = 1.06;     // of loudness, whose square is the amplitude
constexpr double kAudibleDynamic = 1.189;  // likewise
constexpr int kAudiblePan = 8;

// What a player cannot do, in numbers of notes. Reduction counts what is lost for want of voices.
struct Shortfall {
  int drums = 0;     // left out
  int bends = 0;     // bent or retuned by over 5 cents, and played without that or with less
  int vibratos = 0;  // played without theirs
  int swells = 0;    // whose level moves by over 1 dB, and is played steady
  int dynamics = 0;  // over 3 dB below the loudest, and played as loud
  int pans = 0;      // placed to one side, and not played there
};

// That of a player which follows nothing. One that follows some clears or recounts those.
Shortfall shortfallOfPlainPlaying(const Score& score, const Reduction& reduction);

// One line that counts all that was changed or lost; empty if nothing was.
std::string describe(const Reduction& reduction, const VoiceLimits& limits,
                     const Shortfall& shortfall);

}  // namespace tone65
