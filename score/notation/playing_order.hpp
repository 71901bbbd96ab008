#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "score/notation/sheet.hpp"

// The rules of docs/formats/manuscript-format.md, which roms/lib/manuscript/perform_measures.inc
// follows too, and those for what only MusicXML can say.
namespace tone65::notation {

constexpr std::size_t kMostMeasuresPlayed = 10 * kMostMeasures;

// The measures in the order that repeats, endings and jumps give them. Throws Error.
std::vector<std::size_t> playingOrder(const Sheet& sheet, const std::string& name);

// The same, cut off one measure past the limit.
std::vector<std::size_t> boundedPlayingOrder(const Sheet& sheet);

// Each measure that a repeat or jump lands on, with those that it comes from.
using Leaps = std::map<std::size_t, std::set<std::size_t>>;
Leaps leapsIn(const Sheet& sheet);

// Adds a warning that names the measures missing from `order`, if any are.
void reportUnplayed(const Sheet& sheet, const std::vector<std::size_t>& order,
                    const std::string& name, Diagnostics& messages);

}  // namespace tone65::notation
