#pragma once

#include <set>
#include <string>
#include <vector>

#include "score/musicxml/element.hpp"

// What the writer puts before the parts.
namespace tone65::notation::xml {

// The Head::drum of every note on these staves, which is -1 for a pitched one.
std::set<int> drumsOn(const Sheet& sheet, int first, int end);

// Of a part, counted from 1, or of one of its drums.
std::string instrumentId(int part, int drum = -1);

// `bounds` has the first staff of each part, and the end of the last.
void writeHeader(const Sheet& sheet, const std::vector<int>& bounds, Element root);

}  // namespace tone65::notation::xml
