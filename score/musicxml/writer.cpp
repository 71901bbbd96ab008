#include <fmt/core.h>
#include <pugixml.hpp>

#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "score/formats/zip.hpp"
#include "score/musicxml/element.hpp"
#include "score/musicxml/grouping.hpp"
#include "score/musicxml/header.hpp"
#include "score/musicxml/musicxml.hpp"
#include "score/musicxml/output.hpp"
#include "score/musicxml/road_writer.hpp"
#include "score/musicxml/size.hpp"
#include "score/musicxml/vocabulary.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65::notation {
namespace xml {
namespace {

Tick finestUnit(const Sheet& sheet) {
  Tick unit = kQuarter;
  for (const Measure& measure : sheet.measures) {
    unit = std::gcd(unit, measure.length);
    for (const Mark& mark : measure.marks) unit = std::gcd(unit, mark.at);
    for (const Line& line : measure.lines) {
      for (const Chord& chord : line.chords) unit = std::gcd(unit, chord.length);
    }
  }
  return unit;
}

// MusicXML's octaves are 0 to 9. Returns how many notes had to move into them.
int fitOctaves(Sheet& sheet) {
  int moved = 0;
  for (Measure& measure : sheet.measures) {
    forEachHead(measure, [&](int staff, Tick, Head& head) {
      const int step = head.pitch.step;
      while (head.pitch.step < 0) head.pitch.step += 7;
      while (head.pitch.step >= 70) head.pitch.step -= 7;
      if (head.pitch.step == step) return;
      sheet.staves[staff].strings.clear();
      ++moved;
    });
  }
  for (Staff& staff : sheet.staves) {
    if (std::any_of(staff.strings.begin(), staff.strings.end(), [](int key) { return key < 12; }))
      staff.strings.clear();
  }
  return moved;
}

// Returns how many characters had to be replaced.
int fitTexts(Sheet& sheet) {
  int replaced = replaceUnprintable(sheet.title) + replaceUnprintable(sheet.composer);
  for (Staff& staff : sheet.staves) replaced += replaceUnprintable(staff.name);
  for (Measure& measure : sheet.measures) {
    for (std::string* text : {&measure.number, &measure.jumpWords, &measure.target,
                              &measure.segnoName, &measure.codaName})
      replaced += replaceUnprintable(*text);
    for (Mark& mark : measure.marks) replaced += replaceUnprintable(mark.text);
    for (Line& line : measure.lines) {
      for (Chord& chord : line.chords) replaced += replaceUnprintable(chord.lyric);
    }
  }
  return replaced;
}

void writePitch(Element parent, const std::string& prefix, Pitch pitch, double detune = 0) {
  const int letter = pitch.step % 7;
  parent.add((prefix + "step").c_str(), std::string(1, kLetters[letter]));
  if (pitch.alter != 0 || detune != 0)
    parent.add((prefix + "alter").c_str(), decimal(pitch.alter + detune));
  parent.add((prefix + "octave").c_str(), (pitch.step - letter) / 7);
}

class PartWriter {
 public:
  PartWriter(const Sheet& sheet, int part, int first, int count, Tick unit)
      : sheet_(sheet), part_(part), first_(first), count_(count), unit_(unit) {}

  // False as soon as the text is too large.
  bool write(Output& output) {
    const Measure& opening = sheet_.measures.front();
    const bool upbeat = opening.meter && opening.meter->beats > 0 &&
                        opening.length < opening.meter->length() && sheet_.measures.size() > 1;
    RoadWriter road(sheet_, first_ == 0);
    for (index_ = 0; index_ < sheet_.measures.size(); ++index_) {
      meter_ = measure().meter.value_or(meter_);
      shift_ = upbeat && index_ == 0 ? meter_.length() - opening.length : 0;
      const std::string& number = measure().number;
      out_ = output.pending().add("measure").set(
          "number", number.empty() ? std::to_string(index_ + (upbeat ? 0 : 1)) : number);
      const bool secondHalf =
          index_ > 0 && !number.empty() && number == sheet_.measures[index_ - 1].number;
      if (shift_ > 0 || secondHalf) out_.set("implicit", "yes");
      road.writeOpening(out_, index_);
      writeAttributes();
      road.writeSigns(out_, index_);
      time_ = 0;
      for (staff_ = first_; staff_ < first_ + count_; ++staff_) writeStaff();
      if (time_ < measure().length)
        out_.add("forward").add("duration", (measure().length - time_) / unit_);
      road.writeClosing(out_, index_);
      if (!output.print(2)) return false;
    }
    return true;
  }

 private:
  const Measure& measure() const { return sheet_.measures[index_]; }
  const std::vector<int>& strings(int staff) const { return sheet_.staves[staff].strings; }

  Element numbered(Element element, int staff) const {
    return count_ > 1 ? element.set("number", staff - first_ + 1) : element;
  }

  void writeAttributes() {
    std::map<int, Mark> keys;
    std::map<int, int> clefs;
    for (int staff = first_; index_ == 0 && staff < first_ + count_; ++staff) {
      keys[staff] = {};
      clefs[staff] = kTreble;
    }
    for (const Mark& mark : measure().marks) {
      if (mark.staff < first_ || mark.staff >= first_ + count_ || mark.at > 0) continue;
      if (mark.kind == Mark::Kind::key) keys[mark.staff] = mark;
      if (mark.kind == Mark::Kind::clef) clefs[mark.staff] = mark.value;
    }
    if (keys.empty() && clefs.empty() && !measure().meter) return;
    Element attributes = out_.add("attributes");
    if (index_ == 0) attributes.add("divisions", kQuarter / unit_);
    for (const auto& [staff, mark] : keys) {
      Element key = numbered(attributes.add("key"), staff);
      key.add("fifths", mark.value);
      if (!mark.text.empty()) key.add("mode", mark.text);
    }
    if (measure().meter && meter_.beats == 0) attributes.add("time").add("senza-misura");
    if (measure().meter && meter_.beats > 0) {
      attributes.add("time").add("beats", meter_.beats);
      attributes.the("time").add("beat-type", meter_.beatValue);
    }
    if (index_ == 0 && count_ > 1) attributes.add("staves", count_);
    for (const auto& [staff, clef] : clefs) writeClef(attributes, staff, clef);
    for (int staff = first_; index_ == 0 && staff < first_ + count_; ++staff)
      writeTuning(attributes, staff);
  }

  bool hasOnlyDrums(int staff) {
    const auto [known, added] = onlyDrums_.try_emplace(staff);
    if (added) {
      const std::set<int> keys = drumsOn(sheet_, staff, staff + 1);
      known->second = !keys.empty() && !keys.contains(-1);
    }
    return known->second;
  }

  void writeClef(Element attributes, int staff, int clef) {
    const bool tablature = !strings(staff).empty();
    Element sign = numbered(attributes.add("clef"), staff);
    if (clef == kTreble && hasOnlyDrums(staff)) {
      sign.add("sign", "percussion");
      return;
    }
    sign.add("sign", tablature ? "TAB" : kClefNames.at(clef).sign);
    sign.add("line", tablature ? 5 : kClefNames.at(clef).line);
    if (clef == kLowTreble && !tablature) sign.add("clef-octave-change", -1);
  }

  void writeTuning(Element attributes, int staff) const {
    if (strings(staff).empty() && !sheet_.staves[staff].copy) return;
    Element details = numbered(attributes.add("staff-details"), staff);
    if (sheet_.staves[staff].copy) details.add("staff-type", "alternate");
    if (strings(staff).empty()) return;
    details.add("staff-lines", std::ssize(strings(staff)));
    int line = 0;
    for (auto key = strings(staff).rbegin(); key != strings(staff).rend(); ++key) {
      writePitch(details.add("staff-tuning").set("line", ++line), "tuning-", Pitch::spelled(*key));
    }
  }

  // The marks go among the notes of the staff's first voice, which is made to fill the measure.
  void writeStaff() {
    std::vector<Line> lines;
    std::copy_if(measure().lines.begin(), measure().lines.end(), std::back_inserter(lines),
                 [&](const Line& line) { return line.staff == staff_ && !line.chords.empty(); });
    if (lines.empty()) lines.emplace_back(Line{staff_}).append({}, valuesFor(measure().length));
    lines.front().skipTo(measure().length);
    auto mark = measure().marks.begin();
    for (Line& line : lines) {
      if (time_ > 0) out_.add("backup").add("duration", std::exchange(time_, 0) / unit_);
      const std::vector<Grouping> groups = groupChords(line.chords, meter_, shift_);
      for (std::size_t index = 0; index < groups.size(); ++index) {
        const Chord& chord = line.chords[index];
        for (; mark != measure().marks.end() && mark->at < std::max(chord.end(), chord.start + 1);
             ++mark)
          writeMark(*mark);
        writeChord(line, chord, groups[index]);
        time_ = chord.end();
      }
      for (; mark != measure().marks.end(); ++mark) writeMark(*mark);
      if (index_ + 1 < sheet_.measures.size()) continue;
      writeMark({Mark::Kind::dynamic, staff_, time_, kHairpinEnd});
      writeMark({Mark::Kind::octave, staff_, time_, 0});
      if (pedalled_ && staff_ + 1 == first_ + count_)
        writeMark({Mark::Kind::pedal, staff_, time_, 0});
    }
  }

  template <class Fill>
  Element writeDirection(const Mark& mark, const char* placement, Fill fill) {
    Element sign = out_.add("direction").set("placement", placement);
    fill(sign.add("direction-type"));
    if (mark.at != time_) sign.add("offset", (mark.at - time_) / unit_).set("sound", "yes");
    if (count_ > 1) sign.add("staff", staff_ - first_ + 1);
    return sign;
  }

  void writeMark(const Mark& mark) {
    if (mark.staff != staff_) return;
    if (mark.kind == Mark::Kind::clef && mark.at > 0)
      writeClef(out_.add("attributes"), staff_, mark.value);
    if (mark.kind == Mark::Kind::dynamic) writeDynamic(mark);
    if (mark.kind == Mark::Kind::octave) writeOctave(mark);
    if (mark.kind == Mark::Kind::pedal) writePedal(mark);
    if (!mark.echo) writeSound(mark);
    if (mark.kind == Mark::Kind::words) {
      writeDirection(mark, "above", [&](Element type) { type.add("words", mark.text); });
    } else if (mark.kind == Mark::Kind::tempo) {
      const double quarters = kMicrosecondsAMinute / mark.value;
      writeDirection(mark, "above",
                     [&](Element type) {
                       type.add("metronome").add("beat-unit", "quarter");
                       type.the("metronome").add("per-minute", std::lround(quarters));
                     })
          .add("sound")
          .set("tempo", fmt::format("{:.5g}", quarters));
    }
  }

  void writePedal(const Mark& mark) {
    const bool wasDown = std::exchange(pedalled_, mark.value != 0);
    writeDirection(mark, "below", [&](Element type) {
      type.add("pedal").set("type", !pedalled_ ? "stop" : wasDown ? "change" : "start");
    });
  }

  // What is played but not printed needs a direction all the same, for its staff and time.
  void writeSound(const Mark& mark) {
    const auto sound = [&] {
      return writeDirection(mark, "above", [](Element type) { type.add("words"); }).add("sound");
    };
    if (mark.kind == Mark::Kind::velocity) {
      sound().set("dynamics", decimal(mark.value / kVelocityOfPercent));
    } else if (mark.kind == Mark::Kind::program) {
      sound()
          .add("midi-instrument")
          .set("id", instrumentId(part_))
          .add("midi-program", mark.value + 1);
    } else if (mark.kind == Mark::Kind::swing) {
      writeSwing(sound().add("swing"), mark);
    }
  }

  static void writeSwing(Element swing, const Mark& mark) {
    if (2 * mark.value == kSwingPair) {
      swing.add("straight");
      return;
    }
    const int common = std::gcd(mark.value, kSwingPair);
    swing.add("first", mark.value / common);
    swing.add("second", (kSwingPair - mark.value) / common);
    if (!mark.text.empty()) swing.add("swing-type", mark.text);
  }

  int spannerNumber() const { return (staff_ - first_) % 6 + 1; }

  void writeDynamic(const Mark& mark) {
    const auto wedge = [&](const char* kind) {
      writeDirection(mark, "below", [&](Element type) {
        type.add("wedge").set("type", kind).set("number", spannerNumber());
      });
    };
    if (std::exchange(inHairpin_[staff_], false)) wedge("stop");
    if (mark.echo || mark.value == kHairpinEnd) return;
    if (mark.value <= kSfz) {
      writeDirection(mark, "below",
                     [&](Element type) { type.add("dynamics").add(kDynamics.at(mark.value)); });
    } else {
      wedge(mark.value == kCrescendo ? "crescendo" : "diminuendo");
      inHairpin_[staff_] = true;
    }
  }

  void writeOctave(const Mark& mark) {
    const auto shift = [&](const char* kind, int octaves) {
      if (octaves == 0) return;
      writeDirection(mark, octaves > 0 ? "above" : "below", [&](Element type) {
        type.add("octave-shift")
            .set("type", kind)
            .set("size", 7 * std::abs(octaves) + 1)
            .set("number", spannerNumber());
      });
    };
    shift("stop", std::exchange(octaves_[staff_], mark.value));
    shift(mark.value > 0 ? "down" : "up", mark.value);
  }

  void writeChord(const Line& line, const Chord& chord, const Grouping& group) {
    for (std::size_t index = 0; index < std::max<std::size_t>(chord.heads.size(), 1); ++index) {
      const Head head = chord.heads.empty() ? Head{} : chord.heads[index];
      const bool wholeMeasure = chord.heads.empty() && chord.length == measure().length &&
                                chord.length == meter_.length();
      Element note = out_.add("note");
      if (chord.hidden) note.set("print-object", "no");
      if (head.velocity >= 0) note.set("dynamics", decimal(head.velocity / kVelocityOfPercent));
      if (head.passes != 0) note.set("time-only", listOf(head.passes));
      if (chord.isGrace()) note.add("grace");
      if (index > 0) note.add("chord");
      if (chord.heads.empty()) note.add("rest");
      if (wholeMeasure) note.the("rest").set("measure", "yes");
      if (head.drum >= 0) {
        writePitch(note.add("unpitched"), "display-", {head.pitch.step});
      } else if (!chord.heads.empty()) {
        writePitch(note.add("pitch"), "", head.pitch, head.detune);
      }
      if (!chord.isGrace()) note.add("duration", chord.length / unit_);
      if (head.continues) note.add("tie").set("type", "stop");
      if (head.tied) note.add("tie").set("type", "start");
      if (head.drum >= 0) note.add("instrument").set("id", instrumentId(part_, head.drum));
      const int voice =
          voices_
              .try_emplace({staff_, line.voice}, line.voice < 4 ? 4 * (staff_ - first_) + line.voice
                                                                : 4 * count_ + spareVoices_++)
              .first->second;
      note.add("voice", voice + 1);
      if (!wholeMeasure) writeValue(note, chord.value, head);
      if (count_ > 1) note.add("staff", staff_ - first_ + 1);
      if (index == 0) writeBeams(note, chord, group);
      writeHeadMarks(note, chord, head);
      if (index == 0) writeChordMarks(note, chord, group, voice);
    }
  }

  void writeValue(Element note, const Value& value, const Head& head) const {
    constexpr std::array kAccidentals{"flat-flat", "flat", "natural", "sharp", "double-sharp"};
    note.add("type", kTypes.at(value.type - kLongestType));
    for (int dot = 0; dot < value.dots; ++dot) note.add("dot");
    if (head.showsAccidental && head.drum < 0 && head.detune == 0 && strings(staff_).empty())
      note.add("accidental", kAccidentals.at(head.pitch.alter + 2));
    if (value.actual == value.normal) return;
    note.add("time-modification").add("actual-notes", value.actual);
    note.the("time-modification").add("normal-notes", value.normal);
  }

  static void writeBeams(Element note, const Chord& chord, const Grouping& group) {
    if (group.beamsBefore + group.beamsAfter == 0) return;
    for (int beam = 1; beam <= chord.value.type - 2; ++beam) {
      const bool before = beam <= group.beamsBefore;
      const char* hook = group.beamsBefore > 0 ? "backward hook" : "forward hook";
      note.add("beam", beam <= group.beamsAfter ? (before ? "continue" : "begin")
                       : before                 ? "end"
                                                : hook)
          .set("number", beam);
    }
  }

  void writeHeadMarks(Element note, const Chord& chord, const Head& head) const {
    if (head.continues) note.the("notations").add("tied").set("type", "stop");
    if (head.tied) note.the("notations").add("tied").set("type", "start");
    if (chord.heads.empty() || strings(staff_).empty()) return;
    Element technical = note.the("notations").add("technical");
    technical.add("string", head.string + 1);
    technical.add("fret", head.pitch.key() - strings(staff_)[head.string]);
  }

  void writeChordMarks(Element note, const Chord& chord, const Grouping& group, int voice) {
    if (chord.endsSlur)
      note.the("notations").add("slur").set("type", "stop").set("number", voice % 6 + 1);
    if (chord.startsSlur)
      note.the("notations").add("slur").set("type", "start").set("number", voice % 6 + 1);
    if (group.opensTuplet) note.the("notations").add("tuplet").set("type", "start");
    if (group.closesTuplet) note.the("notations").add("tuplet").set("type", "stop");
    for (int ornament = 0; ornament < kOrnaments; ++ornament) {
      if (!chord.has(static_cast<Ornament>(ornament))) continue;
      Element parent = note.the("notations");
      if (ornament != kFermata)
        parent = parent.the(ornament < kFermata ? "articulations" : "ornaments");
      parent.add(kOrnamentNames.at(ornament));
    }
    if (chord.tremolo > 0) note.the("notations").the("ornaments").add("tremolo", chord.tremolo);
    if (chord.lyric.empty()) return;
    const bool goesOn = chord.lyric.size() > 1 && chord.lyric.ends_with('-');
    const bool began = std::exchange(inWord_[voice], goesOn);
    Element lyric = note.add("lyric").set("number", 1);
    lyric.add("syllabic", goesOn ? (began ? "middle" : "begin") : began ? "end" : "single");
    lyric.add("text", chord.lyric.substr(0, chord.lyric.size() - (goesOn ? 1 : 0)));
  }

  const Sheet& sheet_;
  int part_;  // from 1
  int first_;
  int count_;
  Tick unit_;
  Element out_{pugi::xml_node()};
  std::size_t index_ = 0;
  int staff_ = 0;
  TimeSignature meter_;
  Tick shift_ = 0;
  Tick time_ = 0;
  std::map<std::pair<int, int>, int> voices_;  // four for each staff, and then any others
  int spareVoices_ = 0;
  std::map<int, bool> inHairpin_;  // by staff
  std::map<int, int> octaves_;
  std::map<int, bool> onlyDrums_;
  bool pedalled_ = false;
  std::map<int, bool> inWord_;  // by voice
};

// The first staff of each instrument, and the end of the last.
std::vector<int> partBounds(const Sheet& sheet) {
  std::vector<int> bounds;
  for (int staff = 0; staff <= std::ssize(sheet.staves); ++staff) {
    if (staff == 0 || staff == std::ssize(sheet.staves) || !sheet.staves[staff].joined)
      bounds.push_back(staff);
  }
  return bounds;
}

// Swing and repeats after a jump came with version 4.0.
const char* versionFor(const Sheet& sheet) {
  for (const Measure& measure : sheet.measures) {
    const auto swings = [](const Mark& mark) { return mark.kind == Mark::Kind::swing; };
    if (measure.repeatsAfterJump || std::any_of(measure.marks.begin(), measure.marks.end(), swings))
      return "4.0";
  }
  return "3.1";
}

// Nothing if it is too large to be read again.
std::optional<std::string> writeScore(const Sheet& sheet, const std::string& indent) {
  Output output(indent);
  output.addLine(R"(<?xml version="1.0" encoding="UTF-8"?>)");
  const char* version = versionFor(sheet);
  output.addLine(
      fmt::format(R"(<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML {} Partwise//EN" )"
                  R"("http://www.musicxml.org/dtds/partwise.dtd">)",
                  version));
  output.addLine(fmt::format(R"(<score-partwise version="{}">)", version));
  const std::vector<int> bounds = partBounds(sheet);
  writeHeader(sheet, bounds, output.pending());
  output.print(1);
  const Tick unit = finestUnit(sheet);
  for (std::size_t number = 1; number < bounds.size(); ++number) {
    const int first = bounds[number - 1];
    output.addLine(fmt::format(R"({}<part id="P{}">)", indent, number));
    if (!PartWriter(sheet, static_cast<int>(number), first, bounds[number] - first, unit)
             .write(output))
      return std::nullopt;
    output.addLine(indent + "</part>");
  }
  output.addLine("</score-partwise>");
  return output.finish();
}

// Spares the work on a score that has no chance.
bool mayFit(Sheet& sheet) {
  constexpr std::size_t kFewestNodesOfNote = 7;
  std::size_t nodes = 0;
  for (Measure& measure : sheet.measures)
    forEachHead(measure, [&](int, Tick, Head&) { nodes += kFewestNodesOfNote; });
  return nodes <= kMostNodes;
}

}  // namespace
}  // namespace xml

std::string writeMusicXml(Sheet sheet, const std::string& name, Diagnostics& messages) {
  Losses losses;
  losses.add("notes moved by octaves into C0-B9", xml::fitOctaves(sheet));
  losses.add("ties that leave their voice dropped", linkTies(sheet));
  losses.add("slurs with one end dropped", pairSlurs(sheet));
  losses.add("control characters and bytes that are not UTF-8 replaced", xml::fitTexts(sheet));
  losses.report(name, "to fit MusicXML: ", messages);
  markAccidentals(sheet);
  if (xml::mayFit(sheet)) {
    // A third of the text is indentation, which a very large score can do without.
    for (const char* indent : {"  ", ""}) {
      if (std::optional<std::string> text = xml::writeScore(sheet, indent)) return std::move(*text);
    }
  }
  throw Error({name}, fmt::format("as MusicXML, the score is over the limit of {} MB or {} tags "
                                  "and attributes; write a part of it, or MIDI",
                                  kLargestInput >> 20, xml::kMostNodes));
}

Bytes compressMusicXml(const std::string& xml) {
  return writeZip({{"mimetype", "application/vnd.recordare.musicxml", false},
                   {"META-INF/container.xml", R"(<?xml version="1.0" encoding="UTF-8"?>
<container>
  <rootfiles>
    <rootfile full-path="score.musicxml" media-type="application/vnd.recordare.musicxml+xml"/>
  </rootfiles>
</container>
)"},
                   {"score.musicxml", xml}});
}

}  // namespace tone65::notation
