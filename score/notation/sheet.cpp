#include "score/notation/sheet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "score/notation/playing_order.hpp"
#include "support/strings.hpp"

namespace tone65::notation {
namespace {

constexpr std::array kLetterKeys{0, 2, 4, 5, 7, 9, 11};
constexpr std::array kLetterFifths{0, 2, 4, -1, 1, 3, 5};

int floorDivide(int a, int b) { return (a - (a < 0 ? b - 1 : 0)) / b; }
int letterOf(int step) { return step - 7 * floorDivide(step, 7); }

// Longest first. A dot is used where the next value down would follow anyway.
std::vector<Value> greedyValues(Tick length, int actual, int normal) {
  std::vector<Value> values;
  for (Value value{0, 0, actual, normal}; value.type <= kShortestType; ++value.type) {
    for (const Tick each = value.length(); length >= each; length -= each) {
      if (!values.empty() && values.back().type + values.back().dots + 1 == value.type &&
          values.back().dots < 2) {
        ++values.back().dots;
      } else {
        values.push_back(value);
      }
    }
  }
  return values;
}

// The alterations that hold on one staff in one measure.
class AccidentalMarker {
 public:
  explicit AccidentalMarker(int sharps) : sharps_(sharps) {}

  // The heads are on one step at one moment. If they differ, each says what it is, and so must the
  // next note there.
  void mark(const std::vector<Head*>& heads) {
    const Pitch first = heads.front()->pitch;
    const bool clash = std::any_of(heads.begin(), heads.end(),
                                   [&](const Head* head) { return head->pitch != first; });
    std::optional<int>& held =
        held_.try_emplace(first.step, alterInKey(first.step, sharps_)).first->second;
    bool shown = false;
    for (Head* head : heads) {
      head->showsAccidental |= !head->continues && (clash || held != first.alter);
      shown |= head->showsAccidental;
    }
    if (shown) held = clash ? std::nullopt : std::optional(first.alter);
  }

 private:
  int sharps_;
  std::map<int, std::optional<int>> held_;
};

// The tied notes that a repeat or jump leads to another note of their key.
std::set<const Head*> tiesOverLeaps(const Sheet& sheet) {
  std::set<const Head*> ties;
  for (const auto& [to, sources] : leapsIn(sheet)) {
    std::set<std::tuple<int, int, int>> openings;  // by staff, voice and key
    forEachOpeningHead(sheet.measures[to], [&](const Line& line, const Head& head) {
      openings.emplace(line.staff, line.voice, head.pitch.key());
    });
    for (const std::size_t from : sources) {
      forEachTieOut(sheet.measures[from], [&](const Line& line, const Head& head) {
        if (openings.contains({line.staff, line.voice, head.pitch.key()})) ties.insert(&head);
      });
    }
  }
  return ties;
}

}  // namespace

int Pitch::key() const {
  return 12 * (floorDivide(step, 7) + 1) + kLetterKeys.at(letterOf(step)) + alter;
}

Pitch Pitch::spelled(int key) { return spelled(key, (7 * key + 3) % 12 - 3); }

Pitch Pitch::spelled(int key, int fifths) {
  Pitch pitch{letterOf(4 * fifths), floorDivide(fifths + 1, 7)};
  pitch.step += 7 * ((key - pitch.key()) / 12);
  return pitch;
}

int alterInKey(int step, int sharps) {
  return floorDivide(sharps + 5 - kLetterFifths.at(letterOf(step)), 7);
}

int middleStep(int clef) { return std::array{34, 22, 32, 30, 28, 26, 27}.at(clef); }

double Value::exactLength() const {
  return std::ldexp(kWhole, -type) * (2 - std::ldexp(1, -dots)) * normal / actual;
}

Tick Value::length() const { return std::llround(exactLength()); }

std::vector<Value> valuesFor(Tick length) {
  for (const Value unit :
       {Value{kShortestType}, Value{kShortestType, 0, 3, 2}, Value{kShortestType, 0, 5, 4}}) {
    if (length % unit.length() == 0) return greedyValues(length, unit.actual, unit.normal);
  }
  return greedyValues(length + Value{kShortestType}.length() / 2, 1, 1);
}

void Line::append(Chord chord, const std::vector<Value>& values) {
  for (std::size_t index = 0; index < values.size(); ++index) {
    chord.start = end();
    chord.value = values[index];
    chord.length = chord.value.length();
    chords.push_back(chord);
    if (index + 1 == values.size()) break;
    for (Head& head : chords.back().heads) head.tied = true;
    chords.back().endsSlur = false;
    chord = {.heads = chord.heads,
             .hidden = chord.hidden,
             .endsSlur = chord.endsSlur,
             .tremolo = chord.tremolo};
    for (Head& head : chord.heads) head.showsAccidental = false;
  }
}

void Line::skipTo(Tick time) {
  if (time <= end()) return;
  append({.hidden = true}, valuesFor(time - end()));
  if (chords.empty() || chords.back().isGrace()) {
    chords.push_back({.start = end(), .value = {kShortestType}, .hidden = true});
  }
  chords.back().length = time - chords.back().start;
}

void Measure::sort() {
  std::stable_sort(lines.begin(), lines.end(), [](const Line& a, const Line& b) {
    return std::tie(a.staff, a.voice) < std::tie(b.staff, b.voice);
  });
  std::stable_sort(marks.begin(), marks.end(),
                   [](const Mark& a, const Mark& b) { return a.at < b.at; });
}

bool Sheet::startsEnding(std::size_t measure) const {
  return measures[measure].ending != 0 &&
         (measure == 0 || measures[measure - 1].ending == 0 || closesEnding(measure - 1));
}

bool Sheet::closesEnding(std::size_t measure) const {
  const Measure& here = measures[measure];
  return here.ending != 0 &&
         (here.bar != BarLine::single || measure + 1 == measures.size() ||
          measures[measure + 1].ending != here.ending || measures[measure + 1].startsRepeat);
}

std::string Sheet::numberOf(std::size_t measure) const {
  return measures[measure].number.empty() ? std::to_string(measure + 1) : measures[measure].number;
}

void Losses::add(const std::string& what, int count) {
  if (count == 0) return;
  const auto known = std::find_if(counts_.begin(), counts_.end(),
                                  [&](const auto& entry) { return entry.first == what; });
  if (known == counts_.end()) {
    constexpr std::size_t kMostKinds = 40;
    if (counts_.size() >= kMostKinds && what != "others") return add("others", count);
    counts_.emplace_back(what, count);
  } else {
    known->second += count;
  }
}

void Losses::report(const std::string& file, const std::string& lead, Diagnostics& messages) const {
  std::vector<std::string> items;
  items.reserve(counts_.size());
  for (const auto& [what, count] : counts_) items.push_back(fmt::format("{} ({})", what, count));
  if (!items.empty()) messages.push_back({Severity::warning, {file}, lead + join(items, ", ")});
}

int linkTies(Sheet& sheet) {
  std::map<std::tuple<int, int, int, Tick>, Head*> open;  // by staff, voice, key and end
  const std::set<const Head*> leaping = tiesOverLeaps(sheet);
  int loose = 0;
  Tick origin = 0;
  for (Measure& measure : sheet.measures) {
    for (Line& line : measure.lines) {
      for (Chord& chord : line.chords) {
        for (Head& head : chord.heads) {
          const int key = head.pitch.key();
          const auto from = open.extract({line.staff, line.voice, key, origin + chord.start});
          head.continues = !from.empty();
          if (from) {
            if (!std::exchange(from.mapped()->tied, true)) --loose;
            head.pitch = from.mapped()->pitch;
            head.string = from.mapped()->string;
          }
          if (!head.tied) continue;
          open[{line.staff, line.voice, key, origin + chord.end()}] = &head;
          head.tied = leaping.contains(&head);
          if (!head.tied) ++loose;
        }
      }
    }
    origin += measure.length;
  }
  return loose;
}

int pairSlurs(Sheet& sheet) {
  std::map<std::pair<int, int>, Chord*> open;  // by staff and voice
  int unpaired = 0;
  for (Measure& measure : sheet.measures) {
    for (Line& line : measure.lines) {
      Chord*& start = open[{line.staff, line.voice}];
      for (Chord& chord : line.chords) {
        unpaired += (chord.startsSlur ? 1 : 0) + (chord.endsSlur ? 1 : 0);
        chord.endsSlur &= start != nullptr;
        if (chord.endsSlur) {
          std::exchange(start, nullptr)->startsSlur = true;
          unpaired -= 2;
        }
        if (std::exchange(chord.startsSlur, false)) start = &chord;
      }
    }
  }
  return unpaired;
}

void markAccidentals(Sheet& sheet) {
  std::vector<int> sharps(sheet.staves.size());
  for (Measure& measure : sheet.measures) {
    for (const Mark& mark : measure.marks) {
      if (mark.kind == Mark::Kind::key) sharps[mark.staff] = mark.value;
    }
    std::map<int, std::map<std::pair<Tick, int>, std::vector<Head*>>> staves;
    forEachHead(measure, [&](int staff, Tick start, Head& head) {
      staves[staff][{start, head.pitch.step}].push_back(&head);
    });
    for (const auto& [staff, moments] : staves) {
      AccidentalMarker marker(sharps[staff]);
      for (const auto& [moment, heads] : moments) marker.mark(heads);
    }
  }
}

void keepStaves(Sheet& sheet, const std::vector<int>& staves) {
  std::vector<int> places(sheet.staves.size(), -1);
  std::vector<Staff> kept;
  for (const int staff : staves) {
    places[staff] = static_cast<int>(kept.size());
    kept.push_back(sheet.staves[staff]);
    const bool follows = kept.size() > 1 && staves[kept.size() - 2] == staff - 1;
    kept.back().joined &= follows;
    kept.back().copy &= follows;
  }
  sheet.staves = std::move(kept);
  for (Measure& measure : sheet.measures) {
    for (Line& line : measure.lines) line.staff = places[line.staff];
    for (Mark& mark : measure.marks) {
      if (!mark.isForAllStaves()) mark.staff = places[mark.staff];
      mark.echo &= mark.staff >= 0 && sheet.staves[mark.staff].joined;
    }
    std::erase_if(measure.lines, [](const Line& line) { return line.staff < 0; });
    std::erase_if(measure.marks, [](const Mark& mark) { return mark.staff < 0; });
    measure.sort();
  }
}

}  // namespace tone65::notation
