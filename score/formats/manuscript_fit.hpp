#pragma once

#include <string>

#include "score/notation/sheet.hpp"

namespace tone65::notation {

// In MANUSCRIPT an ending runs on over a single bar line, so this makes the last one double.
void closeEndings(Sheet& sheet);

// Changes a sheet until a MANUSCRIPT file can hold it, and says what changed: four staves of four
// voices, its values and tuplets, ASCII, clefs and tempi at bar lines, other marks at notes.
// Pitches under an octave sign become the written ones. `losses` is what has changed already.
void fitToManuscript(Sheet& sheet, const std::string& name, Diagnostics& messages,
                     Losses losses = {});

}  // namespace tone65::notation
