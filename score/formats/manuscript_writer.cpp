#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <map>

#include "score/formats/manuscript.hpp"
#include "score/formats/manuscript_fit.hpp"
#include "score/formats/manuscript_layout.hpp"
#include "score/formats/manuscript_playback.hpp"
#include "score/notation/playing_order.hpp"

namespace tone65::notation {
namespace {

// Encodes a sheet that has been through fitToManuscript.
class ManuscriptWriter {
 public:
  explicit ManuscriptWriter(const Sheet& sheet) : sheet_(sheet) { writeHeader(); }

  // Adds measures for as long as the file stays within the limit, and returns their number.
  std::size_t fill(std::size_t limit) {
    std::size_t count = 0;
    for (; count < sheet_.measures.size(); ++count) {
      const std::size_t before = bytes_.size();
      writeMeasure(count);
      if (bytes_.size() + ms::kRecordSize <= limit) continue;
      bytes_.resize(before);
      break;
    }
    return count;
  }

  Bytes finish() {
    record(ms::kEnd);
    bytes_[ms::kLengthAt] = lowByte(bytes_.size());
    bytes_[ms::kLengthAt + 1] = highByte(bytes_.size());
    return std::move(bytes_);
  }

 private:
  template <class Range>
  void put(std::size_t offset, const Range& values) {
    for (const auto value : values) bytes_.at(offset++) = static_cast<Byte>(value);
  }

  void writeHeader() {
    put(0, ms::kMagic);
    bytes_[ms::kVersionAt] = ms::kVersion;
    bytes_[ms::kPostprocessorAt] = ms::kBeamsAndSpacing;
    bytes_[ms::kStavesAt] = lowByte(sheet_.staves.size());
    put(ms::kLinesAt, std::array{5, 5, 5, 5});
    put(ms::kFourStringsAt, std::array{62, 59, 55, 50});         // a banjo in G
    put(ms::kSixStringsAt, std::array{64, 59, 55, 50, 45, 40});  // a guitar
    for (std::size_t index = 0; index < sheet_.staves.size(); ++index) {
      const Staff& staff = sheet_.staves[index];
      bytes_[ms::kProgramsAt + index] = lowByte(staff.program);
      if (staff.strings.empty()) continue;
      bytes_[ms::kLinesAt + index] = lowByte(staff.strings.size());
      put(staff.strings.size() == 4 ? ms::kFourStringsAt : ms::kSixStringsAt, staff.strings);
    }
    bytes_[ms::kTempoAt] = lowByte(tempo_);
    put(ms::kTitleAt, sheet_.title);
  }

  void record(int kind, int second = 0, int third = 0) {
    bytes_.insert(bytes_.end(), {lowByte(kind), lowByte(second), lowByte(third)});
  }

  void text(ms::Kind kind, const std::string& letters) {
    for (std::size_t at = 0; at < letters.size(); at += 2)
      record(kind, letters[at], letters[at + 1]);
  }

  void writeMeasure(std::size_t index) {
    const Measure& measure = sheet_.measures[index];
    writeSettings(measure, index == 0);
    if (measure.startsRepeat) record(ms::kSign, ms::kRepeatSign);
    if (measure.segno) record(ms::kSign, ms::kSegnoSign);
    if (measure.coda) record(ms::kSign, ms::kCodaSign);
    if (sheet_.startsEnding(index)) record(ms::kEnding, static_cast<int>(measure.ending));
    marks_.clear();
    for (const Mark& mark : measure.marks) marks_[{mark.staff, mark.at}].push_back(&mark);
    for (const Line& line : measure.lines) {
      if (!line.chords.empty()) record(ms::kVoice, ms::kVoices * line.staff + line.voice);
      for (const Chord& chord : line.chords) {
        writeMarks(line.staff, chord);
        writeChord(line.staff, chord);
      }
    }
    if (measure.length > 0 || index + 1 < sheet_.measures.size()) {
      record(ms::kBar, static_cast<int>(measure.bar), static_cast<int>(measure.jump));
    }
  }

  void writeSettings(const Measure& measure, bool opening) {
    std::array<int, ms::kStaves> keys = keys_;
    int tempo = tempo_;
    for (const Mark& mark : measure.marks) {
      if (mark.kind == Mark::Kind::key) keys.at(mark.staff) = mark.value;
      if (mark.kind == Mark::Kind::tempo) {
        tempo = (ms::kMicrosecondsAMinute + mark.value / 2) / mark.value;
      }
      if (mark.kind == Mark::Kind::clef &&
          std::exchange(clefs_.at(mark.staff), mark.value) != mark.value) {
        record(ms::kClef, mark.staff, mark.value);
      }
    }
    for (int staff = 0; staff < ms::kStaves; ++staff) {
      if (keys.at(staff) != keys_.at(staff)) record(ms::kKey, staff, keys.at(staff));
    }
    keys_ = keys;
    if (measure.meter) {
      record(ms::kMeter, measure.meter->beats,
             std::countr_zero(unsigned(measure.meter->beatValue)));
    }
    if (opening) bytes_[ms::kTempoAt] = lowByte(tempo);
    if (std::exchange(tempo_, tempo) != tempo && !opening) record(ms::kSpeed, tempo);
  }

  void writeMarks(int staff, const Chord& chord) {
    std::string words;
    for (const Mark* mark : std::exchange(marks_[{staff, chord.start}], {})) {
      if (mark->kind == Mark::Kind::dynamic) record(ms::kDynamic, mark->value);
      if (mark->kind == Mark::Kind::octave) record(ms::kOctave, mark->value);
      if (mark->kind == Mark::Kind::words) words += (words.empty() ? "" : " ") + mark->text;
    }
    text(ms::kWords, words);
    for (int ornament = 0; ornament < kOrnaments; ++ornament) {
      if (chord.has(static_cast<Ornament>(ornament))) record(ms::kOrnament, ornament);
    }
    if (chord.endsSlur) record(ms::kSlur, 0);
    if (chord.startsSlur) record(ms::kSlur, 1);
    text(ms::kLyric, chord.lyric);
  }

  void writeChord(int staff, const Chord& chord) {
    const ms::Timing timing = chord.isGrace()           ? ms::kGrace
                              : chord.value.actual == 3 ? ms::kTriplet
                              : chord.value.actual == 5 ? ms::kQuintuplet
                                                        : ms::kPlain;
    int first = ms::kNote | chord.value.dots << ms::kDotsShift | chord.value.type;
    const int third = (chord.breaksBeam ? ms::kBreaksBeam : 0) | timing << ms::kTimingShift;
    if (chord.heads.empty()) record(first, chord.hidden ? ms::kHiddenRest : ms::kRest, third);
    const std::vector<int>& strings = sheet_.staves[staff].strings;
    for (const Head& head : chord.heads) {
      const int kind = first | (head.tied ? ms::kTied : 0);
      if (strings.empty()) {
        const auto* sign = std::find(ms::kAlters.begin() + 1, ms::kAlters.end(), head.pitch.alter);
        record(kind, head.pitch.step - middleStep(clefs_.at(staff)) + ms::kMiddle,
               third | (head.showsAccidental ? static_cast<int>(sign - ms::kAlters.begin()) : 0));
      } else {
        record(kind, ms::kLowest + head.string, third | (head.pitch.key() - strings[head.string]));
      }
      first |= ms::kInChord;
    }
  }

  const Sheet& sheet_;
  Bytes bytes_ = Bytes(ms::kHeaderSize);
  std::array<int, ms::kStaves> clefs_{};
  std::array<int, ms::kStaves> keys_{};
  int tempo_ = 120;
  std::map<std::pair<int, Tick>, std::vector<const Mark*>> marks_;  // by staff and time
};

// Repeats and jumps that MANUSCRIPT has no signs for are written out, if a file can hold them so.
Sheet fittedToPlay(Sheet sheet, const std::string& name, Diagnostics& messages) {
  Losses losses;
  keepWhatSounds(sheet, losses);
  if (std::optional<Sheet> longer = writtenOutForManuscript(sheet);
      longer && !longer->measures.empty()) {
    Losses more = losses;
    more.add("repeats and jumps written out, in measures",
             static_cast<int>(longer->measures.size()));
    Diagnostics said;
    fitToManuscript(*longer, name, said, more);
    if (longer->measures.size() <= kMostMeasures &&
        ManuscriptWriter(*longer).fill(ms::kLargestFile) == longer->measures.size()) {
      reportUnplayed(sheet, boundedPlayingOrder(sheet), name, messages);
      messages.insert(messages.end(), said.begin(), said.end());
      return std::move(*longer);
    }
    losses.add("playing order simplified");
  }
  useManuscriptSigns(sheet);
  fitToManuscript(sheet, name, messages, losses);
  return sheet;
}

}  // namespace

Bytes writeManuscript(Sheet sheet, const std::string& name, Diagnostics& messages) {
  sheet = fittedToPlay(std::move(sheet), name, messages);
  const std::size_t editable = ManuscriptWriter(sheet).fill(kEditorBytes);
  ManuscriptWriter writer(sheet);
  const std::size_t held = writer.fill(ms::kLargestFile);
  if (held < sheet.measures.size()) {
    throw Error({name}, fmt::format("a MANUSCRIPT file holds only {} of these {} measures, and the "
                                    "editor {}; --measures takes a part",
                                    held, sheet.measures.size(), editable));
  }
  if (editable < held) {
    messages.push_back({Severity::warning,
                        {name},
                        fmt::format("this plays and converts, but the editor has room for only {} "
                                    "of its {} measures; --measures takes a part",
                                    editable, held)});
  }
  return writer.finish();
}

std::vector<Bytes> writeManuscriptVolumes(Sheet sheet, const std::string& name,
                                          Diagnostics& messages) {
  fitToManuscript(sheet, name, messages);
  std::vector<Bytes> volumes;
  for (std::size_t first = 0; first < sheet.measures.size();) {
    const std::size_t most = kEditorBytes / ms::kRecordSize;
    Sheet rest = slice(sheet, first, std::min(first + most, sheet.measures.size()));
    if (first > 0) rest.title.clear();
    linkTies(rest);
    markAccidentals(rest);
    ManuscriptWriter writer(rest);
    const std::size_t count = writer.fill(kEditorBytes);
    if (count == 0) {
      throw Error({name}, fmt::format("measure {} is too large for MANUSCRIPT", first + 1));
    }
    volumes.push_back(writer.finish());
    first += count;
  }
  return volumes;
}

}  // namespace tone65::notation
