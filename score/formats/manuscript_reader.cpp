#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "score/formats/manuscript.hpp"
#include "score/formats/manuscript_layout.hpp"

namespace tone65::notation {
namespace {

// Until its measure is complete, a head's step is its position and its alter the accidental's.
class ManuscriptReader {
 public:
  ManuscriptReader(ByteView bytes, const std::string& name) : bytes_(bytes), name_(name) {}

  Sheet read() {
    readHeader();
    for (at_ = ms::kHeaderSize;; at_ += ms::kRecordSize) {
      if (at_ + ms::kRecordSize > bytes_.size()) fail("there is no END record");
      if (bytes_[at_] == ms::kEnd) break;
      readRecord();
    }
    const bool bearsOnOrder = measure_.coda || measure_.ending != 0;
    if (!measure_.lines.empty() || bearsOnOrder || sheet_.measures.empty()) closeMeasure(false);
    return std::move(sheet_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw Error({name_},
                fmt::format("the MANUSCRIPT file is damaged: {} (at byte {})", cause, at_));
  }

  int checked(int value, int lowest, int highest, const char* what) const {
    if (value < lowest || value > highest) {
      fail(fmt::format("{} is {}, not {} to {}", what, value, lowest, highest));
    }
    return value;
  }

  int field(std::size_t offset, int lowest, int highest, const char* what) {
    at_ = offset;
    return checked(bytes_[offset], lowest, highest, what);
  }

  int operand(int index, int lowest, int highest, const char* what) const {
    const int byte = bytes_[at_ + index];
    return checked(lowest < 0 && byte >= 0x80 ? byte - 0x100 : byte, lowest, highest, what);
  }

  void readText(std::size_t offset, std::size_t size, std::string& text) const {
    for (const Byte byte : bytes_.subspan(offset, size)) {
      if (byte == 0) break;
      text += static_cast<char>(checked(byte, ' ', '~', "a character"));
    }
  }

  void readHeader() {
    if (bytes_.size() > ms::kVersionAt && bytes_[ms::kVersionAt] != ms::kVersion) {
      throw Error({name_}, fmt::format("this MANUSCRIPT file is of version {}; tone65 reads {}",
                                       bytes_[ms::kVersionAt], ms::kVersion));
    }
    const std::size_t length = bytes_.size() < ms::kHeaderSize
                                   ? std::size_t{ms::kHeaderSize}
                                   : makeWord(bytes_[ms::kLengthAt], bytes_[ms::kLengthAt + 1]);
    if (length > bytes_.size()) {
      throw Error({name_}, fmt::format("the MANUSCRIPT file is truncated: it has {} of {} bytes",
                                       bytes_.size(), length));
    }
    sheet_.staves.resize(field(ms::kStavesAt, 1, ms::kStaves, "the number of staves"));
    for (std::size_t index = 0; index < sheet_.staves.size(); ++index) {
      Staff& staff = sheet_.staves[index];
      staff.program = field(ms::kProgramsAt + index, 0, 127, "a program");
      const int lines = field(ms::kLinesAt + index, 4, 6, "a staff's number of lines");
      const std::size_t tuning = lines == 4 ? ms::kFourStringsAt : ms::kSixStringsAt;
      for (int string = 0; lines != 5 && string < lines; ++string) {
        staff.strings.push_back(field(tuning + string, 0, 127, "an open string"));
      }
    }
    setTempo(field(ms::kTempoAt, ms::kSlowest, ms::kFastest, "the tempo"));
    at_ = ms::kTitleAt;
    readText(ms::kTitleAt, ms::kHeaderSize - ms::kTitleAt, sheet_.title);
    bytes_ = bytes_.first(length);  // A copy from a disk may be padded to whole sectors.
  }

  void setTempo(int quarters) {
    std::erase_if(measure_.marks, [](const Mark& mark) { return mark.kind == Mark::Kind::tempo; });
    measure_.marks.push_back({Mark::Kind::tempo, 0, 0, ms::kMicrosecondsAMinute / quarters});
  }

  int staffOperand() const {
    return operand(1, 0, static_cast<int>(sheet_.staves.size()) - 1, "the staff");
  }

  void readRecord() {
    switch (bytes_[at_]) {
      case ms::kBar:
        measure_.bar = static_cast<BarLine>(operand(1, 0, 3, "the kind of bar line"));
        measure_.jump = static_cast<Jump>(operand(2, 0, 4, "the jump"));
        return closeMeasure(true);
      case ms::kVoice: return startVoice();
      case ms::kClef:
        return measure_.marks.push_back(
            {Mark::Kind::clef, staffOperand(), 0, operand(2, 0, kClefs - 1, "the clef")});
      case ms::kKey:
        return measure_.marks.push_back(
            {Mark::Kind::key, staffOperand(), 0, operand(2, -7, 7, "the key")});
      case ms::kMeter:
        meter_ = {operand(1, 0, 99, "the number of beats"), 1 << operand(2, 0, 5, "the beat")};
        measure_.meter = meter_;
        return;
      case ms::kSpeed: return setTempo(operand(1, ms::kSlowest, ms::kFastest, "the tempo"));
      case ms::kSign: {
        const int sign = operand(1, 0, ms::kCodaSign, "the sign");
        measure_.startsRepeat |= sign == ms::kRepeatSign;
        measure_.segno |= sign == ms::kSegnoSign;
        measure_.coda |= sign == ms::kCodaSign;
        return;
      }
      case ms::kEnding: measure_.ending = operand(1, 1, 255, "the ending"); return;
      default: return bytes_[at_] >= ms::kNote ? readNote() : readMark();
    }
  }

  void startVoice() {
    const int id =
        operand(1, 0, ms::kVoices * static_cast<int>(sheet_.staves.size()) - 1, "the voice");
    for (const Line& other : measure_.lines) {
      if (ms::kVoices * other.staff + other.voice == id) fail("a voice is in the measure twice");
    }
    measure_.lines.push_back({id / ms::kVoices, id % ms::kVoices});
    next_ = {};
  }

  Line& line() {
    if (measure_.lines.empty()) fail("a note or mark comes before any VOICE record");
    return measure_.lines.back();
  }

  void addMark(Mark::Kind kind, int value) {
    const Mark mark{kind, line().staff, line().end(), value};
    measure_.marks.push_back(mark);
  }

  void readMark() {
    switch (bytes_[at_]) {
      case ms::kDynamic:
        return addMark(Mark::Kind::dynamic, operand(1, 0, kHairpinEnd, "the dynamic"));
      case ms::kOctave: return addMark(Mark::Kind::octave, operand(1, -2, 2, "the octave"));
      case ms::kOrnament:
        next_.ornaments |= 1U << operand(1, 0, kOrnaments - 1, "the ornament");
        return;
      case ms::kSlur:
        (operand(1, 0, 1, "the slur") == 1 ? next_.startsSlur : next_.endsSlur) = true;
        return;
      case ms::kLyric: return readText(at_ + 1, 2, next_.lyric);
      case ms::kWords:
        if (at_ == ms::kHeaderSize || bytes_[at_ - ms::kRecordSize] != ms::kWords) {
          addMark(Mark::Kind::words, 0);
        }
        return readText(at_ + 1, 2, measure_.marks.back().text);
      default: fail(fmt::format("there is no record of kind {}", bytes_[at_]));
    }
  }

  void readNote() {
    const int first = bytes_[at_];
    const int position = operand(1, 0, ms::kHighest, "the position");
    const int third = bytes_[at_ + 2];
    std::vector<Chord>& chords = line().chords;
    if ((first & ms::kInChord) == 0) {
      const int timing = third >> ms::kTimingShift & 3;
      next_.start = line().end();
      next_.value = {checked(first & 7, 0, kShortestType, "the value"),
                     checked(first >> ms::kDotsShift & 3, 0, 2, "the number of dots"),
                     std::array{1, 3, 5, 1}.at(timing), std::array{1, 2, 4, 1}.at(timing)};
      next_.length = timing == ms::kGrace ? 0 : next_.value.length();
      next_.hidden = position == ms::kHiddenRest;
      next_.breaksBeam = (third & ms::kBreaksBeam) != 0;
      chords.push_back(std::exchange(next_, {}));
    } else if (chords.empty() || chords.back().heads.empty()) {
      fail("a chord note follows no note");
    }
    if (position < ms::kLowest) return;
    Head head = headAt(position, third & ms::kSignMask);
    head.tied = (first & ms::kTied) != 0;
    chords.back().heads.push_back(head);
  }

  Head headAt(int position, int sign) {
    const std::vector<int>& strings = sheet_.staves[line().staff].strings;
    if (strings.empty()) {
      return {.pitch = {position, ms::kAlters.at(checked(sign, 0, 5, "the accidental"))},
              .showsAccidental = sign != 0,
              .position = position};
    }
    const int string =
        checked(position - ms::kLowest, 0, static_cast<int>(strings.size()) - 1, "the string");
    const int key = strings[string] + sign;
    return {.pitch = Pitch::spelled(key), .string = string};
  }

  void closeMeasure(bool barred) {
    measure_.sort();
    for (const Line& each : measure_.lines) measure_.length = std::max(measure_.length, each.end());
    if (measure_.length == 0 && barred) measure_.length = meter_.length();
    for (int staff = 0; staff < std::ssize(sheet_.staves); ++staff) {
      if (sheet_.staves[staff].strings.empty()) findPitches(staff);
    }
    if (sheet_.measures.size() == kMostMeasures) {
      throw Error({name_}, fmt::format("the score has more than {} measures", kMostMeasures));
    }
    origin_ += measure_.length;
    if (measure_.ending == 0 && !measure_.startsRepeat) measure_.ending = openEnding_;
    openEnding_ = measure_.bar == BarLine::single ? measure_.ending : 0;
    sheet_.measures.push_back(std::exchange(measure_, {}));
    next_ = {};
  }

  struct StaffState {
    int clef = kTreble;
    int sharps = 0;
    int octave = 0;
    std::map<int, int> accidentals;                    // by position
    std::map<std::tuple<int, int, Tick>, Pitch> ties;  // by voice, position and end
  };

  void findPitches(int staff) {
    // At one moment, grace notes come one by one and then all the others together.
    constexpr int kTogether = 1 << 16;
    std::map<std::pair<Tick, int>, std::vector<std::pair<int, Chord*>>> moments;
    int graces = 0;
    for (Line& each : measure_.lines) {
      if (each.staff != staff) continue;
      for (Chord& chord : each.chords) {
        moments[{chord.start, chord.isGrace() ? graces++ : kTogether}].emplace_back(each.voice,
                                                                                    &chord);
      }
    }
    moments[{measure_.length, kTogether}];
    StaffState& state = states_.at(staff);
    state.accidentals.clear();
    auto mark = measure_.marks.begin();
    for (const auto& [moment, chords] : moments) {
      for (; mark != measure_.marks.end() && mark->at <= moment.first; ++mark) {
        if (mark->staff != staff) continue;
        if (mark->kind == Mark::Kind::clef) state.clef = mark->value;
        if (mark->kind == Mark::Kind::key) state.sharps = mark->value;
        if (mark->kind == Mark::Kind::octave) state.octave = mark->value;
      }
      for (const auto& [voice, chord] : chords) {
        for (const Head& head : chord->heads) {
          if (head.showsAccidental) state.accidentals[head.pitch.step] = head.pitch.alter;
        }
      }
      for (const auto& [voice, chord] : chords) findPitches(state, voice, *chord);
    }
  }

  void findPitches(StaffState& state, int voice, Chord& chord) const {
    for (Head& head : chord.heads) {
      const int position = head.position;
      if (head.showsAccidental) state.accidentals[position] = head.pitch.alter;
      head.pitch.step += middleStep(state.clef) - ms::kMiddle + 7 * state.octave;
      if (!head.showsAccidental) {
        const auto held = state.accidentals.find(position);
        head.pitch.alter = held != state.accidentals.end()
                               ? held->second
                               : alterInKey(head.pitch.step, state.sharps);
      }
      const auto tie = state.ties.extract({voice, position, origin_ + chord.start});
      if (tie && !head.showsAccidental) {
        head.carried = {tie.mapped().step - head.pitch.step, tie.mapped().key() - head.pitch.key()};
        head.pitch = tie.mapped();
      }
      if (head.tied) state.ties[{voice, position, origin_ + chord.end()}] = head.pitch;
    }
  }

  ByteView bytes_;
  const std::string& name_;
  std::size_t at_ = 0;
  Sheet sheet_;
  Measure measure_;
  Chord next_;  // gathers marks
  TimeSignature meter_;
  unsigned openEnding_ = 0;
  Tick origin_ = 0;
  std::array<StaffState, ms::kStaves> states_;
};

}  // namespace

bool isManuscript(ByteView bytes) { return asText(bytes).starts_with(ms::kMagic); }

Sheet readManuscript(ByteView bytes, const std::string& name) {
  if (!isManuscript(bytes)) {
    throw Error({name}, "this is not a MANUSCRIPT file: it does not start with MSCR");
  }
  return ManuscriptReader(bytes, name).read();
}

}  // namespace tone65::notation
