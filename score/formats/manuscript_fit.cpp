#include "score/formats/manuscript_fit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bitset>
#include <map>
#include <numeric>
#include <tuple>

#include "score/formats/manuscript_layout.hpp"
#include "score/formats/manuscript_octaves.hpp"
#include "score/notation/playing_order.hpp"
#include "support/strings.hpp"
#include "support/text.hpp"

namespace tone65::notation {
namespace {

// The staves that play in most measures stay; among equals, the outer ones.
void keepBusiestStaves(Sheet& sheet, const std::string& name, Diagnostics& messages) {
  std::vector<int> busy(sheet.staves.size());
  for (const Measure& measure : sheet.measures) {
    std::bitset<kMostStaves> plays;
    for (const Line& line : measure.lines) {
      for (const Chord& chord : line.chords)
        plays[line.staff] = plays[line.staff] || !chord.heads.empty();
    }
    for (std::size_t staff = 0; staff < busy.size(); ++staff) busy[staff] += plays[staff] ? 1 : 0;
  }
  std::vector<int> order(busy.size());
  std::iota(order.begin(), order.end(), 0);
  std::rotate(order.begin() + 1, order.end() - 1, order.end());
  // The top staff most often has the tune, even if it rests more than its accompaniment.
  busy.front() *= 2;
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return busy[a] > busy[b]; });
  std::sort(order.begin(), order.begin() + ms::kStaves);
  std::sort(order.begin() + ms::kStaves, order.end());
  std::array<std::vector<std::string>, 2> lists;
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    lists.at(rank < ms::kStaves ? 0 : 1)
        .emplace_back(trim(fmt::format("{} {}", order[rank] + 1, sheet.staves[order[rank]].name)));
  }
  messages.push_back(
      {Severity::warning,
       {name},
       fmt::format("MANUSCRIPT has four staves: kept {}; left out {}; --staves chooses others",
                   join(lists[0], ", "), join(lists[1], ", "))});
  order.resize(ms::kStaves);
  keepStaves(sheet, order);
}

void dropUnwritable(Measure& measure, Losses& losses) {
  for (const Mark& mark : measure.marks) {
    if (mark.kind == Mark::Kind::swing) losses.add("swing left out");
    if (mark.kind == Mark::Kind::pedal) losses.add("pedal marks left out", mark.value);
    if (mark.kind == Mark::Kind::program && !mark.echo)
      losses.add("changes of instrument left out");
  }
  std::erase_if(measure.marks, [](const Mark& mark) { return mark.kind > Mark::Kind::tempo; });
  for (Line& line : measure.lines) {
    for (Chord& chord : line.chords) {
      const auto drums =
          std::erase_if(chord.heads, [](const Head& head) { return head.drum >= 0; });
      losses.add("drum notes left out", static_cast<int>(drums));
      if (chord.tremolo > 0) losses.add("tremolos left out");
      for (const Head& head : chord.heads) {
        if (head.detune != 0) losses.add("microtones left out");
        if (head.velocity > 0) losses.add("velocities of single notes left out");
        if (head.passes != 0) losses.add("notes played every time through");
      }
    }
    std::erase_if(line.chords,
                  [](const Chord& chord) { return chord.isGrace() && chord.heads.empty(); });
  }
}

// Where a repeat or jump lands, a tie from the measure before is gone and another may arrive, so
// the first notes cannot leave their accidentals to ties.
void spellOutLandings(Sheet& sheet) {
  std::vector<std::array<int, ms::kStaves>> clefs;  // in each measure
  for (const Measure& measure : sheet.measures) {
    clefs.push_back(clefs.empty() ? std::array<int, ms::kStaves>{} : clefs.back());
    for (const Mark& mark : measure.marks) {
      if (mark.kind == Mark::Kind::clef) clefs.back().at(mark.staff) = mark.value;
    }
  }
  const auto placeOf = [&](std::size_t measure, const Line& line, const Head& head) {
    return std::tuple(line.staff, line.voice,
                      head.pitch.step - middleStep(clefs[measure].at(line.staff)));
  };
  for (const auto& leap : leapsIn(sheet)) {
    const std::size_t to = leap.first;
    std::map<std::tuple<int, int, int>, std::map<int, std::size_t>> arriving;  // how often, by key
    for (const std::size_t from : leap.second) {
      forEachTieOut(sheet.measures[from], [&](const Line& line, const Head& head) {
        ++arriving[placeOf(from, line, head)][head.pitch.key()];
      });
    }
    forEachOpeningHead(sheet.measures[to], [&](const Line& line, Head& head) {
      std::map<int, std::size_t>& keys = arriving[placeOf(to, line, head)];
      const bool always = keys[head.pitch.key()] >= leap.second.size();
      head.showsAccidental |= keys.size() > 1 || (head.continues && !always);
    });
  }
}

class Fitter {
 public:
  Fitter(Sheet& sheet, Losses losses) : sheet_(sheet), losses_(std::move(losses)) {}

  Losses fit() {
    fitTitle(sheet_.title);
    fitTunings();
    closeEndings(sheet_);
    for (Measure& measure : sheet_.measures) {
      if (measure.bar == BarLine::repeat && measure.ending == 0 && measure.times != 2) {
        losses_.add("repeats played just twice");
      }
      fitMeter(measure);
      fitVoices(measure);
      for (Line& line : measure.lines) fitLine(line);
      placeMarks(measure);
    }
    losses_.add("ties that leave their voice dropped", linkTies(sheet_));
    placeClefs();
    losses_.add("octave lines added to keep notes on the page", addOctaveLines(sheet_));
    spellOutLandings(sheet_);
    markAccidentals(sheet_);
    return losses_;
  }

 private:
  void fitText(std::string& text) {
    // Windows-1252 from $80 up, without its accents.
    constexpr std::string_view kPlain =
        "E?,f\".++^%S<O?Z?\?''\"\".--~Ts>o?zY !cL?Y|S\"ca\"--R-o+23'uP.,1o\"????"
        "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPsaaaaaaaceeeeiiiidnooooo/ouuuuypy";
    static_assert(kPlain.size() == 128);
    std::string plain;
    for (const char letter : toWindows1252(text)) {
      const auto code = static_cast<Byte>(letter);
      plain += code >= 0x80 ? kPlain[code - 0x80] : code < ' ' || code > '~' ? ' ' : letter;
      if (code == 0xDF) plain += 's';
    }
    if (plain != text) losses_.add("texts made ASCII");
    text = plain;
  }

  // It is cut between words.
  void fitTitle(std::string& title) {
    constexpr std::size_t kLongest = ms::kHeaderSize - ms::kTitleAt;
    fitText(title);
    if (title.size() <= kLongest) return;
    title.resize(std::min(title.rfind(' ', kLongest), kLongest));
    title.resize(title.find_last_not_of(" ,;:-") + 1);
    losses_.add("title cut to 32 characters");
  }

  // A file has one tuning for four strings and one for six.
  void fitTunings() {
    std::map<std::size_t, std::vector<int>> tunings;
    for (Staff& staff : sheet_.staves) {
      if (tunings.try_emplace(staff.strings.size(), staff.strings).first->second != staff.strings) {
        staff.strings.clear();
        losses_.add("tablatures in a second tuning written as notes");
      }
    }
  }

  void fitMeter(Measure& measure) {
    if (measure.meter && (measure.meter->beats > 99 || measure.meter->beatValue > 32)) {
      measure.meter = {0, 4};
      losses_.add("meters made unmeasured");
    }
    meter_ = measure.meter.value_or(meter_);
  }

  void fitVoices(Measure& measure) {
    std::bitset<std::size_t{ms::kStaves} * ms::kVoices> taken;
    Tick longest = 0;
    for (Line& line : measure.lines) {
      while (!line.chords.empty() && line.chords.back().hidden) line.chords.pop_back();
      if (line.voice >= ms::kVoices) {
        line.voice = ms::kVoices - 1;
        while (line.voice >= 0 && taken[ms::kVoices * line.staff + line.voice]) --line.voice;
      }
      if (line.voice < 0) {
        losses_.add("measures of a fifth voice dropped");
      } else {
        taken.set(ms::kVoices * line.staff + line.voice);
        longest = std::max(longest, line.end());
      }
    }
    std::erase_if(measure.lines, [](const Line& line) { return line.voice < 0; });
    if (longest == measure.length || (longest == 0 && measure.length == meter_.length())) return;
    if (measure.lines.empty()) measure.lines.emplace_back();
    measure.lines.front().skipTo(measure.length);
  }

  // Each end is rounded by itself, so that errors do not add up.
  void fitLine(Line& line) {
    for (Chord& chord : std::exchange(line.chords, {})) {
      fitText(chord.lyric);
      Value& value = chord.value;
      const int common = std::gcd(value.actual, value.normal);
      value.actual /= common;
      value.normal /= common;
      const Tick wanted = chord.isGrace() ? 0 : chord.end() - line.end();
      const bool known = value.type >= 0 && value.type <= kShortestType && value.dots <= 2 &&
                         (value.actual == 3 || value.actual == 5 ? value.normal == value.actual - 1
                                                                 : value.actual == value.normal);
      const std::vector<Value> values = known && value.length() == wanted
                                            ? std::vector{value}
                                            : valuesFor(std::max<Tick>(wanted, 0));
      line.append(chord, values);
      if (!chord.isGrace() && line.end() != chord.end() && !chord.heads.empty()) {
        losses_.add("notes rounded to 64ths");
      }
      if (!values.empty() || chord.heads.empty()) continue;
      chord.start = line.end();
      chord.length = 0;
      value = {std::clamp(value.type, 0, kShortestType), std::min(value.dots, 2)};
      line.chords.push_back(chord);
    }
  }

  static std::optional<Tick> nextChord(const Measure& measure, const Mark& mark) {
    std::optional<Tick> next;
    for (const Line& line : measure.lines) {
      if (line.staff != mark.staff) continue;
      const auto chord = std::partition_point(line.chords.begin(), line.chords.end(),
                                              [&](const Chord& at) { return at.start < mark.at; });
      if (chord != line.chords.end()) next = std::min(chord->start, next.value_or(chord->start));
    }
    return next;
  }

  // Clefs and tempi go to the nearer bar line, and other marks wait for a note or rest.
  void placeMarks(Measure& measure) {
    measure.marks.insert(measure.marks.begin(), waiting_.begin(), waiting_.end());
    waiting_.clear();
    for (Mark& mark : std::exchange(measure.marks, {})) {
      fitText(mark.text);
      std::optional<Tick> at = 0;
      if (mark.kind == Mark::Kind::clef || mark.kind == Mark::Kind::tempo) {
        if (mark.at > 0 && 2 * mark.at >= measure.length) at.reset();
        if (mark.at > 0 && mark.at < measure.length)
          losses_.add("clefs and tempi moved to a bar line");
      } else if (mark.kind != Mark::Kind::key) {
        at = nextChord(measure, mark);
      }
      if (mark.kind == Mark::Kind::tempo) {
        const int tempo = std::clamp(mark.value, ms::kMicrosecondsAMinute / ms::kFastest,
                                     ms::kMicrosecondsAMinute / ms::kSlowest);
        if (std::exchange(mark.value, tempo) != tempo) losses_.add("tempi brought into 20-255");
      }
      mark.at = at.value_or(0);
      (at ? measure.marks : waiting_).push_back(mark);
    }
    constexpr std::ptrdiff_t kMostWaiting = 64;
    if (std::ssize(waiting_) > kMostWaiting)
      waiting_.erase(waiting_.begin(), waiting_.end() - kMostWaiting);
    measure.sort();
    lowerToWritten(measure);
  }

  void lowerToWritten(Measure& measure) {
    std::array<std::map<Tick, int>, ms::kStaves> shifts;
    for (int staff = 0; staff < ms::kStaves; ++staff) shifts.at(staff)[0] = octaves_.at(staff);
    for (const Mark& mark : measure.marks) {
      if (mark.kind != Mark::Kind::octave) continue;
      shifts.at(mark.staff)[mark.at] = octaves_.at(mark.staff) = mark.value;
    }
    for (Line& line : measure.lines) {
      if (!sheet_.staves[line.staff].strings.empty()) continue;
      for (Chord& chord : line.chords) {
        const int shift = std::prev(shifts.at(line.staff).upper_bound(chord.start))->second;
        for (Head& head : chord.heads) head.pitch.step -= 7 * shift;
      }
    }
  }

  // A tie joins equal positions, so a new clef waits until no tie crosses the bar line.
  void placeClefs() {
    std::array<int, ms::kStaves> clefs{};
    std::map<int, Mark> due;
    for (Measure& measure : sheet_.measures) {
      for (const Mark& mark : measure.marks) {
        if (mark.kind == Mark::Kind::clef) due[mark.staff] = mark;
      }
      std::erase_if(measure.marks, [](const Mark& mark) { return mark.kind == Mark::Kind::clef; });
      std::bitset<ms::kStaves> tied;
      forEachHead(measure, [&](int staff, Tick start, const Head& head) {
        if (start == 0 && head.continues) tied.set(staff);
      });
      for (int staff = ms::kStaves; staff-- > 0;) {
        if (!due.contains(staff) || (tied[staff] && &measure != sheet_.measures.data())) continue;
        measure.marks.insert(measure.marks.begin(), due.extract(staff).mapped());
        clefs.at(staff) = measure.marks.front().value;
      }
      forEachHead(measure, [&](int staff, Tick, Head& head) {
        if (sheet_.staves[staff].strings.empty()) fitPosition(head.pitch, clefs.at(staff));
      });
    }
  }

  void fitPosition(Pitch& pitch, int clef) {
    const int step = pitch.step;
    while (pitch.step - middleStep(clef) + ms::kMiddle < ms::kLowest) pitch.step += 7;
    while (pitch.step - middleStep(clef) + ms::kMiddle > ms::kHighest) pitch.step -= 7;
    if (pitch.step != step) losses_.add("notes moved by octaves toward the staff");
  }

  Sheet& sheet_;
  Losses losses_;
  TimeSignature meter_;
  std::vector<Mark> waiting_;
  std::array<int, ms::kStaves> octaves_{};
};

}  // namespace

void closeEndings(Sheet& sheet) {
  for (std::size_t index = 0; index + 1 < sheet.measures.size(); ++index) {
    Measure& measure = sheet.measures[index];
    if (measure.ending != 0 && measure.bar == BarLine::single &&
        sheet.measures[index + 1].ending == 0)
      measure.bar = BarLine::twin;
  }
}

void fitToManuscript(Sheet& sheet, const std::string& name, Diagnostics& messages, Losses losses) {
  for (Measure& measure : sheet.measures) dropUnwritable(measure, losses);
  if (sheet.staves.size() > ms::kStaves) keepBusiestStaves(sheet, name, messages);
  Fitter(sheet, std::move(losses)).fit().report(name, "to fit MANUSCRIPT: ", messages);
}

}  // namespace tone65::notation
