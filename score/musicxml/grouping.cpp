#include "score/musicxml/grouping.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace tone65::notation::xml {

std::vector<Grouping> groupChords(const std::vector<Chord>& chords, const TimeSignature& meter,
                                  Tick shift) {
  const auto flags = [](const Chord& chord) {
    return chord.heads.empty() ? 0 : std::max(chord.value.type - 2, 0);
  };
  const Tick beat = meter.isCompound() ? meter.beat() : std::max(meter.beat(), kQuarter);
  std::vector<Grouping> groups(chords.size());
  std::optional<std::size_t> previous;
  bool inTuplet = false;
  Tick tupletStart = 0;
  for (std::size_t index = 0; index < chords.size(); ++index) {
    const Chord& chord = chords[index];
    if (chord.isGrace()) continue;
    const Value& value = chord.value;
    if (previous && inTuplet && chords[*previous].value.actual != value.actual) {
      groups[*previous].closesTuplet = true;
      inTuplet = false;
    }
    if (previous && !chord.breaksBeam &&
        (chords[*previous].start + shift) / beat == (chord.start + shift) / beat) {
      groups[*previous].beamsAfter = groups[index].beamsBefore =
          std::min(flags(chords[*previous]), flags(chord));
    }
    previous = index;
    if (value.actual == value.normal) continue;
    groups[index].opensTuplet = !inTuplet;
    if (!inTuplet) tupletStart = chord.start;
    const double units =
        static_cast<double>(chord.end() - tupletStart) * 256 / kWhole / value.normal;
    const auto whole = static_cast<unsigned>(std::lround(units));
    groups[index].closesTuplet = std::abs(units - whole) < 0.002 && std::has_single_bit(whole);
    inTuplet = !groups[index].closesTuplet;
  }
  if (inTuplet) groups[*previous].closesTuplet = true;
  return groups;
}

}  // namespace tone65::notation::xml
