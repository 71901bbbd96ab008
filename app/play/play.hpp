#pragma once

#include <string>

#include "app/run/options.hpp"
#include "studio/players/player.hpp"

namespace tone65 {

// One input of `play`, with all that is to be done to it.
struct PlayJob {
  PlayRequest request;
  RunOptions run;
  bool stems = false;
};

// Returns the exit status. Throws Error.
int play(PlayJob job);

// Whether it is a piece for the synthesizer or a sound disk, which have no parts to arrange.
bool isPieceOrDisk(const std::string& input);

}  // namespace tone65
