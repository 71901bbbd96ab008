#pragma once

#include "score/notation/sheet.hpp"

namespace tone65::notation {

// Puts octave lines over what would rise off the top of a page, and under what would sink off its
// foot. Pitches are the written ones, clefs stand at bar lines and ties are linked. Returns how
// many lines it adds.
int addOctaveLines(Sheet& sheet);

}  // namespace tone65::notation
