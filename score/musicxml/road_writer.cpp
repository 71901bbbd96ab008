#include "score/musicxml/road_writer.hpp"

#include <fmt/core.h>

#include "score/musicxml/vocabulary.hpp"
#include "support/strings.hpp"

namespace tone65::notation::xml {
namespace {

void writeEnding(Element line, const Measure& measure, const char* type) {
  line.add("ending").set("number", listOf(measure.ending)).set("type", type);
}

Element directionAbove(Element out) { return out.add("direction").set("placement", "above"); }

}  // namespace

std::string listOf(unsigned passes) {
  std::vector<std::string> numbers;
  for (int pass = 0; pass < 8; ++pass) {
    if ((passes >> pass & 1) != 0) numbers.push_back(std::to_string(pass + 1));
  }
  return join(numbers, ", ");
}

void RoadWriter::writeOpening(Element out, std::size_t index) const {
  const Measure& measure = sheet_.measures[index];
  if (leads_ && measure.opensMovement)
    out.add("bookmark").set("id", fmt::format("M{}", index)).set("name", kMovementBookmark);
  if (!measure.startsRepeat && !sheet_.startsEnding(index)) return;
  Element line = out.add("barline").set("location", "left");
  if (measure.startsRepeat) line.add("bar-style", "heavy-light");
  if (sheet_.startsEnding(index)) writeEnding(line, measure, "start");
  if (measure.startsRepeat) line.add("repeat").set("direction", "forward");
}

void RoadWriter::writeSigns(Element out, std::size_t index) const {
  const Measure& measure = sheet_.measures[index];
  const auto write = [&](const char* kind, const std::string& name) {
    Element sign = directionAbove(out);
    sign.add("direction-type").add(kind);
    sign.add("sound").set(kind, name.empty() ? kind : name);
  };
  if (leads_ && measure.segno) write("segno", measure.segnoName);
  if (leads_ && measure.coda) write("coda", measure.codaName);
}

void RoadWriter::writeJump(Element out, const Measure& measure) {
  constexpr std::array kWords{"", "D.C.", "D.S.", "To Coda", "Fine"};
  constexpr std::array kAttributes{"", "dacapo", "dalsegno", "tocoda", "fine"};
  constexpr std::array kValues{"", "yes", "segno", "coda", "yes"};
  const auto jump = static_cast<std::size_t>(measure.jump);
  std::string words = kWords.at(jump);
  // Programs go by the words to know where the second time through ends.
  if (!measure.jumpsBack()) {
    goals_.insert(measure.jump);
  } else if (goals_.size() == 1) {
    words += goals_.contains(Jump::fine) ? " al Fine" : " al Coda";
  }
  const bool named = measure.jump != Jump::daCapo && !measure.target.empty();
  Element sign = directionAbove(out);
  sign.add("direction-type").add("words", measure.jumpWords.empty() ? words : measure.jumpWords);
  sign.add("sound").set(kAttributes.at(jump), named ? measure.target : kValues.at(jump));
}

void RoadWriter::writeClosing(Element out, std::size_t index) {
  const Measure& measure = sheet_.measures[index];
  if (measure.opensMovement) goals_.clear();
  if (leads_ && measure.jump != Jump::none) writeJump(out, measure);
  if (measure.bar == BarLine::single && !sheet_.closesEnding(index)) return;
  Element line = out.add("barline").set("location", "right");
  if (measure.bar != BarLine::single)
    line.add("bar-style", measure.bar == BarLine::twin ? "light-light" : "light-heavy");
  if (sheet_.closesEnding(index))
    writeEnding(line, measure, measure.bar == BarLine::repeat ? "stop" : "discontinue");
  if (measure.bar != BarLine::repeat) return;
  Element repeat = line.add("repeat").set("direction", "backward");
  if (measure.times != 2) repeat.set("times", measure.times);
  if (measure.repeatsAfterJump) repeat.set("after-jump", "yes");
}

}  // namespace tone65::notation::xml
