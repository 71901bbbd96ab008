#include "score/formats/manuscript_octaves.hpp"

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <map>

namespace tone65::notation {
namespace {

// From the middle line of a page's outer staves; see placeStaves in roms/lib/manuscript/draw.inc.
constexpr int kStepsAbove = 11;
constexpr int kStepsBelow = 11;
constexpr int kMostOctaves = 2;

// A time at which a note or rest starts on the staff.
struct Onset {
  std::vector<Chord*> chords;
  int octave = 0;  // of the sheet's own line
  int added = 0;
};

using Onsets = std::map<std::pair<std::size_t, Tick>, Onset>;  // by measure and time

int octavesNeeded(const Onset& onset, int clef, bool top, bool bottom) {
  int needed = 0;
  for (const Chord* chord : onset.chords) {
    for (const Head& head : chord->heads) {
      const int height = head.pitch.step - middleStep(clef);
      if (top && height > kStepsAbove) needed = std::max(needed, (height - kStepsAbove + 6) / 7);
      if (bottom && needed <= 0 && height < -kStepsBelow)
        needed = std::min(needed, (height + kStepsBelow - 6) / 7);
    }
  }
  return needed;
}

Onsets onsetsOf(Sheet& sheet, int staff) {
  Onsets onsets;
  int clef = kTreble;
  int octave = 0;
  for (std::size_t index = 0; index < sheet.measures.size(); ++index) {
    Measure& measure = sheet.measures[index];
    for (Line& line : measure.lines) {
      for (Chord& chord : line.chords) {
        if (line.staff == staff) onsets[{index, chord.start}].chords.push_back(&chord);
      }
    }
    for (const Mark& mark : measure.marks) {
      if (mark.staff == staff && mark.kind == Mark::Kind::clef) clef = mark.value;
    }
    auto mark = measure.marks.begin();
    for (auto at = onsets.lower_bound({index, 0}); at != onsets.end(); ++at) {
      for (; mark != measure.marks.end() && mark->at <= at->first.second; ++mark) {
        if (mark->staff == staff && mark->kind == Mark::Kind::octave) octave = mark->value;
      }
      at->second.octave = octave;
      at->second.added =
          octavesNeeded(at->second, clef, staff == 0, staff + 1 == std::ssize(sheet.staves));
    }
  }
  return onsets;
}

// A line runs from the first to the last note of a measure that need it, and never ends in a tie.
void joinLines(Onsets& onsets) {
  std::pair<std::size_t, Tick> tiedUntil{};
  auto first = onsets.begin();
  const auto level = [&](Onsets::iterator end) {
    int most = 0;
    for (auto at = first; at != end; ++at) {
      if (std::abs(at->second.added) > std::abs(most)) most = at->second.added;
    }
    for (; first != end; ++first) first->second.added = most;
  };
  for (auto at = onsets.begin(); at != onsets.end(); ++at) {
    if (at->first >= tiedUntil) level(at);
    const auto [measure, time] = at->first;
    for (const Chord* chord : at->second.chords) {
      if (std::none_of(chord->heads.begin(), chord->heads.end(), std::mem_fn(&Head::tied)))
        continue;
      const auto end = onsets.lower_bound({measure, chord->end()});
      if (end != onsets.end())
        tiedUntil = std::max(tiedUntil, {end->first.first, end->first.second + 1});
    }
  }
  level(onsets.end());
  auto last = onsets.end();
  for (auto at = onsets.begin(); at != onsets.end(); ++at) {
    if (at->second.added == 0) continue;
    const bool near = last != onsets.end() && last->first.first == at->first.first &&
                      last->second.added == at->second.added;
    for (; near && last != at; ++last) last->second.added = at->second.added;
    last = at;
  }
}

int addOctaveLines(Sheet& sheet, int staff) {
  if (!sheet.staves[staff].strings.empty()) return 0;
  Onsets onsets = onsetsOf(sheet, staff);
  if (std::all_of(onsets.begin(), onsets.end(),
                  [](const auto& each) { return each.second.added == 0; }))
    return 0;
  joinLines(onsets);
  for (Measure& measure : sheet.measures) {
    std::erase_if(measure.marks, [&](const Mark& mark) {
      return mark.staff == staff && mark.kind == Mark::Kind::octave;
    });
  }
  int lines = 0;
  int inForce = 0;
  for (const auto& [place, onset] : onsets) {
    const int octave = std::clamp(onset.octave + onset.added, -kMostOctaves, kMostOctaves);
    for (Chord* chord : onset.chords) {
      for (Head& head : chord->heads) head.pitch.step -= 7 * (octave - onset.octave);
    }
    if (std::exchange(inForce, octave) == octave) continue;
    sheet.measures[place.first].marks.push_back({Mark::Kind::octave, staff, place.second, octave});
    if (octave != onset.octave) ++lines;
  }
  for (Measure& measure : sheet.measures) measure.sort();
  return lines;
}

}  // namespace

int addOctaveLines(Sheet& sheet) {
  const int last = static_cast<int>(sheet.staves.size()) - 1;
  const int lines = addOctaveLines(sheet, 0);
  return last > 0 ? lines + addOctaveLines(sheet, last) : lines;
}

}  // namespace tone65::notation
