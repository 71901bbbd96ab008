#pragma once

#include <optional>

#include "score/notation/sheet.hpp"

// What a sheet needs for MANUSCRIPT to play it as MusicXML says. Pages are drawn without these.
namespace tone65::notation {

// Takes out the staves and notes that are not to be heard, and prints the dynamics that are.
void keepWhatSounds(Sheet& sheet, Losses& losses);

// Says with MANUSCRIPT's signs as much of the playing order as they can.
void useManuscriptSigns(Sheet& sheet);

// The same, with each movement for which they fall short written out as it is played. Nothing if
// there is none. A result too long for any file is cut short.
std::optional<Sheet> writtenOutForManuscript(const Sheet& sheet);

}  // namespace tone65::notation
