#include "score/musicxml/header.hpp"

#include <fmt/core.h>

#include "score/musicxml/vocabulary.hpp"

namespace tone65::notation::xml {
namespace {

void writeMidiInstrument(Element midi, const Staff& staff, int drum) {
  constexpr int kDrumChannel = 10;
  if (drum >= 0) midi.add("midi-channel", kDrumChannel);
  midi.add("midi-program", staff.program + 1);
  if (drum >= 0) midi.add("midi-unpitched", drum + 1);
  if (staff.volume != Staff{}.volume) midi.add("volume", decimal(staff.volume * 100.0 / 127));
  const int side = staff.pan - Staff{}.pan;
  if (side != 0) midi.add("pan", decimal(side * 90.0 / (side < 0 ? 64 : 63)));
}

}  // namespace

std::set<int> drumsOn(const Sheet& sheet, int first, int end) {
  std::set<int> drums;
  for (const Measure& measure : sheet.measures) {
    for (const Line& line : measure.lines) {
      if (line.staff < first || line.staff >= end) continue;
      for (const Chord& chord : line.chords) {
        for (const Head& head : chord.heads) drums.insert(head.drum);
      }
    }
  }
  return drums;
}

std::string instrumentId(int part, int drum) { return fmt::format("P{}-I{}", part, drum + 2); }

void writeHeader(const Sheet& sheet, const std::vector<int>& bounds, Element root) {
  if (!sheet.title.empty()) root.add("work").add("work-title", sheet.title);
  Element identification = root.add("identification");
  if (!sheet.composer.empty())
    identification.add("creator", sheet.composer).set("type", "composer");
  identification.add("encoding").add("software", "tone65");
  identification.add("miscellaneous").add("miscellaneous-field", "yes").set("name", kLiteralField);
  Element list = root.add("part-list");
  for (int part = 1; part < std::ssize(bounds); ++part) {
    const Staff& staff = sheet.staves[bounds[part - 1]];
    std::set<int> drums = drumsOn(sheet, bounds[part - 1], bounds[part]);
    drums.insert(-1);
    Element entry = list.add("score-part").set("id", fmt::format("P{}", part));
    entry.add("part-name", staff.name);
    for (const int drum : drums) {
      entry.add("score-instrument")
          .set("id", instrumentId(part, drum))
          .add("instrument-name", drum < 0 ? staff.name : fmt::format("Drum {}", drum));
    }
    for (const int drum : drums)
      writeMidiInstrument(entry.add("midi-instrument").set("id", instrumentId(part, drum)), staff,
                          drum);
  }
}

}  // namespace tone65::notation::xml
