#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "score/score.hpp"

// What happens to notes after they are struck. Notes are in any order, and `score.length` is final.
namespace tone65::notation {

// Whether a General MIDI instrument can grow louder while a note lasts.
bool canSwell(int program);

// Velocities through a note, in order of time, by its index.
using Swells = std::map<std::size_t, std::vector<Curve::Step>>;

// Gives a note its highest velocity, and its channel an expression curve that makes the rest. That
// would change any other note on the channel, so one that overlaps another stays as it is.
void applySwells(Score& score, const Swells& swells);

// `pedals` is 1 while down, by the number of each instrument's parts. A key that is struck again
// ends its earlier sound.
void applyPedals(Score& score, const std::map<int, Curve>& pedals);

}  // namespace tone65::notation
