#pragma once

#include <vector>

#include "studio/host.hpp"
#include "studio/needs.hpp"
#include "support/picture.hpp"

// MANUSCRIPT, the notation editor.
namespace tone65::manuscript {

// For a user at the screen of the editor, or of a program that shares its engraver and players: an
// Apple II with a monochrome screen and the music cards.
Needs screenNeeds(Program program);

// Each page of a MANUSCRIPT file, as the 6502 draws it on that screen. Throws Error if the file
// does not fit in the machine, or makes more than 255 pages.
std::vector<Picture> drawPages(ByteView score, Host& host);

}  // namespace tone65::manuscript
