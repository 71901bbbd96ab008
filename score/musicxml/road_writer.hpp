#pragma once

#include <cstddef>
#include <set>
#include <string>

#include "score/musicxml/element.hpp"

namespace tone65::notation::xml {

// Such as "1, 2".
std::string listOf(unsigned passes);

// Writes one part's bar lines and endings, and in the leading part the signs and jumps too. Each
// call adds to the element of measure `index`, and the measures come in order.
class RoadWriter {
 public:
  RoadWriter(const Sheet& sheet, bool leads) : sheet_(sheet), leads_(leads) {}

  void writeOpening(Element out, std::size_t index) const;
  void writeSigns(Element out, std::size_t index) const;
  void writeClosing(Element out, std::size_t index);

 private:
  void writeJump(Element out, const Measure& measure);

  const Sheet& sheet_;
  bool leads_;
  std::set<Jump> goals_;  // the movement has had a Fine or a To Coda
};

}  // namespace tone65::notation::xml
