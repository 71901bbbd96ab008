#include "score/musicxml/staves.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "score/musicxml/vocabulary.hpp"
#include "support/strings.hpp"

namespace tone65::notation::xml {

Staves::Staves(Source& source, const std::vector<Node>& measures, const PartSound& sound,
               Sheet& sheet)
    : source_(source), sound_(sound), sheet_(sheet), first_(static_cast<int>(sheet.staves.size())) {
  // <staves> may be missing, and then the clefs and notes tell.
  const auto countUpTo = [&](int staff) {
    constexpr int kMostUnannounced = 4;
    if (staff <= kMostUnannounced) count_ = std::max(count_, staff);
  };
  for (const Node measure : measures) {
    for (const Node attributes : measure.children("attributes")) {
      count_ = std::max(count_, source.integer(attributes.child("staves"), 0, kMostStaves));
      for (const Node clef : attributes.children("clef"))
        countUpTo(clef.attribute("number").as_int());
    }
    for (const Node note : measure.children("note")) countUpTo(note.child("staff").text().as_int());
  }
  if (sheet.staves.size() + count_ > kMostStaves) {
    source.fail(measures.front(), fmt::format("the score has more than {} staves", kMostStaves));
  }
  sheet.staves.resize(first_ + count_, sound.staff());
  for (int staff = first_ + 1; staff < first_ + count_; ++staff) sheet.staves[staff].joined = true;
  transpositions_.resize(sheet.staves.size());
  tablature_.resize(sheet.staves.size());
  unplayable_.resize(sheet.staves.size());
}

int Staves::of(Node noteOrDirection) const {
  return first_ + std::clamp(noteOrDirection.child("staff").text().as_int(1), 1, count_) - 1;
}

int Staves::numbered(Node node) const {
  return first_ + std::clamp(node.attribute("number").as_int(1), 1, count_) - 1;
}

void Staves::readAttributes(Node attributes, std::size_t measure, Tick at) {
  for (const Node transpose : attributes.children("transpose")) readTransposition(transpose);
  const std::size_t barLine = measure + (at > 0 ? 1 : 0);
  for (const Node sign : attributes) {
    source_.spend(sign, count_);
    if (is(sign, "clef")) readClef(sign, sheet_.measures[measure], at);
    if (is(sign, "staff-details")) readTuning(sign);
    if (barLine == sheet_.measures.size()) continue;
    if (is(sign, "key")) readKey(sign, sheet_.measures[barLine]);
    if (is(sign, "time")) readMeter(sign, sheet_.measures[barLine]);
  }
}

void Staves::readTransposition(Node transpose) {
  const int octaves = source_.integer(transpose.child("octave-change"), -4, 4);
  const int chromatic = source_.integer(transpose.child("chromatic"), -48, 48);
  const auto usual = static_cast<int>(std::lround(chromatic * 7 / 12.0));
  const int diatonic = source_.integer(transpose.child("diatonic"), -28, 28, usual);
  const Node doubled = transpose.child("double");
  forStavesOf(transpose, [&](int staff) {
    transpositions_[staff] = {(std::abs(diatonic - usual) > 1 ? usual : diatonic) + 7 * octaves,
                              chromatic + 12 * octaves,
                              !doubled                               ? 0
                              : attribute(doubled, "above") == "yes" ? 1
                                                                     : -1};
  });
  if (chromatic % 12 != 0) source_.losses.add("transposed notation");
}

void Staves::readKey(Node key, Measure& measure) {
  if (key.child("key-step")) source_.losses.add("unusual key signatures");
  const int written = source_.integer(key.child("fifths"), -24, 24);
  constexpr std::array kModes{"major",      "minor",   "dorian", "phrygian", "lydian",
                              "mixolydian", "aeolian", "ionian", "locrian"};
  const std::string mode = lowerCase(textOf(key.child("mode")));
  forStavesOf(key, [&](int staff) {
    int sharps = written + 7 * transpositions_[staff].semitones - 12 * transpositions_[staff].steps;
    while (std::abs(sharps) > 7) sharps -= sharps > 0 ? 12 : -12;
    measure.marks.push_back({Mark::Kind::key, staff, 0, sharps, indexOf(kModes, mode) ? mode : ""});
  });
}

// A meter such as 3+2/8 or 2/4 + 3/8 becomes its sum.
void Staves::readMeter(Node time, Measure& measure) {
  if (measure.meter) return;
  TimeSignature meter{0, 1};
  for (const Node beats : time.children("beats")) {
    const int value = beats.next_sibling("beat-type").text().as_int();
    constexpr std::size_t kLongestSum = 2000;  // no meter of 255 beats is spelled at more length
    const std::string text = textOf(beats).substr(0, kLongestSum);
    for (const std::string_view term : split(text, '+')) {
      const std::int64_t count = parseInteger(trim(term)).value_or(0);
      if (count < 1 || count > 255 || meter.beats > 255 || value > 128 ||
          !std::has_single_bit(unsigned(value)) || value < 1) {
        measure.meter = {0, 4};
        return source_.losses.add("unusual meters");
      }
      for (; meter.beatValue < value; meter.beatValue *= 2) meter.beats *= 2;
      meter.beats += static_cast<int>(count) * meter.beatValue / value;
    }
  }
  measure.meter = meter.beats > 0 ? meter : TimeSignature{0, 4};
}

void Staves::readClef(Node clef, Measure& measure, Tick at) {
  const std::string sign = textOf(clef.child("sign"));
  const int line = clef.child("line").text().as_int(3);
  const bool low = clef.child("clef-octave-change").text().as_int() < 0 ||
                   transpositions_[numbered(clef)].semitones <= -12;
  Clef nearest = low || sign == "TAB" ? kLowTreble : kTreble;
  if (sign == "F") nearest = kBass;
  if (sign == "C") nearest = static_cast<Clef>(kSoprano + std::clamp(line, 1, 4) - 1);
  if (sign == "TAB") tablature_[numbered(clef)] = true;
  measure.marks.push_back({Mark::Kind::clef, numbered(clef), at, nearest});
}

void Staves::readTuning(Node details) {
  if (numbered(details) > 0 && textOf(details.child("staff-type")) == "alternate")
    sheet_.staves[numbered(details)].copy = true;
  std::map<int, int> keys;
  for (const Node line : details.children("staff-tuning")) {
    const Pitch open = readPitch(line.child("tuning-step"), line.child("tuning-alter"),
                                 line.child("tuning-octave"));
    keys[-std::clamp(line.attribute("line").as_int(), 0, 99)] = std::clamp(open.key(), 0, 127);
  }
  std::vector<int>& strings = sheet_.staves[numbered(details)].strings;
  if (!strings.empty() || (keys.size() != 4 && keys.size() != 6)) return;
  for (const auto& [line, key] : keys) strings.push_back(key);
}

Pitch Staves::readPitch(Node step, Node alter, Node octave) {
  const std::string letter = upperCase(textOf(step));
  if (letter.size() != 1 || kLetters.find(letter) == kLetters.npos || !octave) {
    source_.fail(step ? step : octave.parent(), "a pitch needs a step from A to G and an octave");
  }
  const double exact = source_.number(alter, -12, 12);
  return {7 * source_.integer(octave, -1, 10) + static_cast<int>(kLetters.find(letter)),
          static_cast<int>(exact)};
}

Head Staves::readPitched(Node note, int staff) {
  const Node pitch = note.child("pitch");
  if (!pitch.child("step")) source_.fail(note, "a note needs a pitch with a step, or a rest");
  const Transposition& transposition = transpositions_[staff];
  Head head{readPitch(pitch.child("step"), pitch.child("alter"), pitch.child("octave"))};
  head.detune = source_.number(pitch.child("alter"), -12, 12) - head.pitch.alter;
  const int key = head.pitch.key() + transposition.semitones;
  head.pitch.step += transposition.steps;
  head.pitch.alter += key - head.pitch.key();
  if (key < 0 || key > 127) source_.fail(pitch, "this pitch is beyond the range of MIDI");
  if (std::abs(head.pitch.alter) > 2) head.pitch = Pitch::spelled(key);
  head.showsAccidental = note.child("accidental") && transposition.semitones % 12 == 0;
  if (sound_.isOnDrumChannel(note)) head.drum = key;
  return head;
}

Head Staves::readUnpitched(Node note) {
  const Node step = note.child("unpitched").child("display-step");
  const Node octave = note.child("unpitched").child("display-octave");
  const Pitch place = step && octave ? readPitch(step, {}, octave) : Pitch{middleStep(kTreble) + 1};
  return {.pitch = {std::clamp(place.step, 0, 62)}, .drum = sound_.drumOf(note, place.step)};
}

std::vector<Head> Staves::readHeads(Node note, int staff) {
  Head head = note.child("unpitched") ? readUnpitched(note) : readPitched(note, staff);
  head.velocity = velocityIn(note).value_or(-1);
  head.passes = passesIn(attribute(note, "time-only"));
  const auto hasTie = [&](const char* type) {
    return note.find_child_by_attribute("tie", "type", type) ||
           note.child("notations").find_child_by_attribute("tied", "type", type);
  };
  head.tied = hasTie("start");
  head.continues = hasTie("stop");
  std::vector<Head> heads{head};
  head.pitch.step += 7 * transpositions_[staff].doubling;
  if (head.pitch != heads.front().pitch && head.drum < 0 && head.pitch.key() >= 0 &&
      head.pitch.key() <= 127)
    heads.push_back(head);
  for (Head& each : heads) each.string = findString(note, each.pitch.key(), staff);
  return heads;
}

// The file's string, or else the highest that can play the note. If none can, the staff has notes.
int Staves::findString(Node note, int key, int staff) {
  constexpr int kHighestFret = 31;
  const std::vector<int>& strings = sheet_.staves[staff].strings;
  const auto reaches = [&](int open) { return key >= open && key <= open + kHighestFret; };
  const int given =
      std::max(note.first_element_by_path("notations/technical/string").text().as_int(), 0) - 1;
  if (given >= 0 && given < std::ssize(strings) && reaches(strings[given])) return given;
  const auto string = std::find_if(strings.begin(), strings.end(), reaches);
  if (string == strings.end() && tablature_[staff] && !unplayable_[staff]) {
    unplayable_[staff] = true;
    source_.losses.add("tablatures without 4 or 6 tuned strings");
  }
  return static_cast<int>(string - strings.begin());
}

void Staves::finish() {
  for (int staff = first_; staff < first_ + count_; ++staff) {
    if (!tablature_[staff] || unplayable_[staff]) sheet_.staves[staff].strings.clear();
  }
  findCopies();
  numberVoices();
  if (count_ == 1) return;
  for (Measure& measure : sheet_.measures) shareDynamics(measure);
}

// Notes and tablature of the same music stand on two staves. Tablature may leave out tied notes,
// and guitar notes may be an octave off.
void Staves::findCopies() {
  for (int staff = std::max(first_, 1); staff < first_ + count_; ++staff) {
    const Staff& above = sheet_.staves[staff - 1];
    Staff& below = sheet_.staves[staff];
    const bool sameInstrument = below.joined || below.name.empty() || below.name == above.name;
    if (!sameInstrument || above.copy ||
        (tablature_[staff - 1] || !above.strings.empty()) == tablature_[staff])
      continue;
    std::size_t notes = 0;
    std::size_t shared = 0;
    for (Measure& measure : sheet_.measures) {
      std::array<std::set<std::pair<Tick, int>>, 2> struck;
      forEachHead(measure, [&](int each, Tick start, const Head& head) {
        if (each == staff - 1 || (each == staff && !head.continues))
          struck.at(staff - each).emplace(start, head.pitch.key() % 12);
      });
      notes += struck[0].size();
      for (const auto& note : struck[0]) shared += struck[1].count(note);
    }
    below.copy |= notes > 0 && shared == notes;
  }
}

// A staff's own voices come before those that cross to it from another.
void Staves::numberVoices() {
  std::map<int, std::map<int, std::size_t>> sizes;  // by the file's voice, then staff
  for (const Measure& measure : sheet_.measures) {
    for (const Line& line : measure.lines) {
      if (line.staff >= first_) sizes[line.voice][line.staff] += line.chords.size();
    }
  }
  std::set<std::tuple<bool, int, int>> order;
  for (const auto& [voice, staves] : sizes) {
    const auto home =
        std::max_element(staves.begin(), staves.end(),
                         [](const auto& a, const auto& b) { return a.second < b.second; });
    for (const auto& [staff, size] : staves) order.emplace(staff != home->first, voice, staff);
  }
  std::map<std::pair<int, int>, int> numbers;
  std::map<int, int> counts;
  for (const auto& [guest, voice, staff] : order) numbers[{staff, voice}] = counts[staff]++;
  for (Measure& measure : sheet_.measures) {
    for (Line& line : measure.lines) {
      if (line.staff >= first_) line.voice = numbers.at({line.staff, line.voice});
    }
  }
}

void Staves::shareDynamics(Measure& measure) const {
  std::set<std::tuple<int, Tick, bool>> marked;  // by staff, time and whether a program
  std::vector<Mark> dynamics;
  for (const Mark& mark : measure.marks) {
    const bool dynamic = mark.kind == Mark::Kind::dynamic;
    const bool unprinted = mark.kind == Mark::Kind::velocity || mark.kind == Mark::Kind::program;
    if (!(dynamic || unprinted) || mark.staff < first_) continue;
    marked.emplace(mark.staff, mark.at, mark.kind == Mark::Kind::program);
    if (!dynamic || mark.value != kSfz) dynamics.push_back(mark);
  }
  source_.spend(source_.root(), dynamics.size() * count_);
  for (Mark& mark : dynamics) {
    mark.echo = true;
    for (mark.staff = first_; mark.staff < first_ + count_; ++mark.staff) {
      if (!marked.contains({mark.staff, mark.at, mark.kind == Mark::Kind::program}))
        measure.marks.push_back(mark);
    }
  }
}

}  // namespace tone65::notation::xml
