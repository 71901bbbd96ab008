#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "score/musicxml/source.hpp"
#include "score/musicxml/staves.hpp"
#include "score/musicxml/vocabulary.hpp"

namespace tone65::notation::xml {
namespace {

constexpr int kMostQuartersInMeasure = 1000;
constexpr int kVoiceNumbers = 64;
constexpr int kMostOverlaps = 16;

bool liftsPedal(Node measure) {
  return measure.find_node([](Node node) {
    const std::string_view type = is(node, "pedal") ? attribute(node, "type") : "";
    const std::string_view damper = is(node, "sound") ? attribute(node, "damper-pedal") : "";
    return type == "stop" || type == "change" || damper == "no" || damper == "0";
  });
}

class PartReader {
 public:
  PartReader(Source& source, const std::vector<Node>& measures, const PartSound& sound,
             Sheet& sheet)
      : source_(source), sheet_(sheet), staves_(source, measures, sound, sheet) {
    source.liftsPedal = std::any_of(measures.begin(), measures.end(), liftsPedal);
    for (index_ = 0; index_ < measures.size(); ++index_) readMeasure(measures[index_]);
    staves_.finish();
  }

 private:
  Measure& measure() { return sheet_.measures[index_]; }
  Tick now() const { return std::llround(time_); }

  void readMeasure(Node content) {
    time_ = 0;
    rounded_ = false;
    last_ = {};
    readNumber(is(content, "measure") ? content : content.parent());
    for (const Node node : content) {
      const std::size_t posts = source_.signposts.size();
      if (is(node, "note")) {
        readNote(node);
        trailing_ = posts;
      } else if (is(node, "backup") || is(node, "forward")) {
        if (is(node, "backup")) closeVoice();
        move(node, is(node, "backup") ? -duration(node) : duration(node));
      } else if (is(node, "attributes")) {
        unit_ = kQuarter / source_.number(node.child("divisions"), 0.001, 1e9, kQuarter / unit_);
        staves_.readAttributes(node, index_, now());
      } else if (is(node, "direction")) {
        const double offset = source_.number(node.child("offset"), -1e9, 1e9) * unit_;
        readDirection(
            source_, node,
            {measure(), staves_.of(node), std::max<Tick>(std::llround(time_ + offset), 0)});
      } else if (is(node, "sound")) {
        readSound(source_, node, {measure(), staves_.first(), now()});
      } else if (is(node, "barline")) {
        readBarLine(node);
      } else if (is(node, "harmony") || is(node, "figured-bass")) {
        source_.drop(node);
      } else if (is(node, "bookmark")) {
        measure().opensMovement |= attribute(node, "name") == kMovementBookmark;
      }
      placeSignposts(posts, node);
    }
    closeVoice();
    for (auto& [id, line] : std::exchange(lines_, {})) measure().lines.push_back(std::move(line));
  }

  void readNumber(Node element) {
    constexpr std::size_t kLongestNumber = 16;
    const std::string_view number = attribute(element, "number");
    if (measure().number.empty() && number.size() <= kLongestNumber) measure().number = number;
  }

  void placeSignposts(std::size_t first, Node node) {
    const std::string_view location = attribute(node, "location");
    const Tick at = !is(node, "barline") || location == "middle" ? now()
                    : location == "left"                         ? 0
                                                                 : Signpost::kAtEnd;
    for (Signpost& post : std::span(source_.signposts).subspan(first)) {
      post.measure = index_;
      post.at = at;
    }
  }

  // A jump after a voice's last note stands at the bar line, even if that voice ends early.
  void closeVoice() {
    for (; trailing_ < source_.signposts.size(); ++trailing_) {
      Signpost& post = source_.signposts[trailing_];
      if (post.kind == Signpost::Kind::jump && post.at > 0) post.at = Signpost::kAtEnd;
    }
  }

  double duration(Node node) const {
    return source_.number(node.child("duration"), 0, 1e12) * unit_;
  }

  void advance(Node node, double time) {
    if (time > kMostQuartersInMeasure * kQuarter) {
      source_.fail(node, fmt::format("the measure lasts more than {} quarter notes",
                                     kMostQuartersInMeasure));
    }
    time_ = std::max(time, 0.0);
    measure().length = std::max(measure().length, now());
  }

  // Where the file's durations were rounded, its steps back and forth miss by a little.
  void move(Node node, double distance) {
    constexpr double kStep = kQuarter / 4.0;
    const double time = time_ + distance;
    const double plain = std::round(time / kStep) * kStep;
    advance(node,
            rounded_ && std::abs(time - plain) < std::min(8 * unit_, kStep / 8) ? plain : time);
    last_ = {};
  }

  void readBarLine(Node line) {
    using Kind = Signpost::Kind;
    const auto add = [&](Kind kind) -> Signpost& {
      source_.spend(line, 1);
      return source_.signposts.emplace_back(Signpost{kind, Signpost::Origin::barLine});
    };
    const std::string_view location = attribute(line, "location");
    const std::string style = textOf(line.child("bar-style"));
    if (location == "middle") {
      add(Kind::barLine);
    } else if (location != "left" && measure().bar == BarLine::single) {
      if (style == "light-light") measure().bar = BarLine::twin;
      if (style == "light-heavy") measure().bar = BarLine::final;
    }
    if (line.child("segno") || line.attribute("segno"))
      add(Kind::segno).name = attribute(line, "segno");
    if (line.child("coda") || line.attribute("coda"))
      add(Kind::coda).name = attribute(line, "coda");
    for (const Node repeat : line.children("repeat")) {
      if (attribute(repeat, "direction") == "forward") add(Kind::repeatStart);
      if (attribute(repeat, "direction") != "backward") continue;
      Signpost& post = add(Kind::repeatEnd);
      post.times = repeat.attribute("times").as_int();
      post.withRepeats = attribute(repeat, "after-jump") == "yes";
    }
    for (const Node ending : line.children("ending")) {
      Signpost& post =
          add(attribute(ending, "type") == "start" ? Kind::endingStart : Kind::endingStop);
      post.passes = passesIn(attribute(ending, "number"));
      post.printedPasses = passesIn(textOf(ending));
    }
  }

  // The written value, if it agrees with the duration as nearly as the file's divisions allow.
  std::optional<Value> valueOf(Node note, double length, bool grace) {
    const std::optional<int> type = indexOf(kTypes, textOf(note.child("type")));
    if (!type) return grace ? std::optional(Value{3}) : std::nullopt;
    const auto dots = note.children("dot");
    Value value{*type + kLongestType, static_cast<int>(std::min<std::ptrdiff_t>(
                                          std::distance(dots.begin(), dots.end()), 4))};
    if (grace) return value;
    const Node ratio = note.child("time-modification");
    value.actual = std::max(source_.integer(ratio.child("actual-notes"), 0, 10'000), 1);
    value.normal = std::max(source_.integer(ratio.child("normal-notes"), 0, 10'000), 1);
    const double error = std::abs(value.exactLength() - length);
    const bool near = value.actual > 1 && error < 4 * unit_ && error < length / 10;
    if ((error > 0.01 && !near) || value.length() == 0 || value.length() > 4 * kWhole) return {};
    rounded_ |= error > 0.01;
    return value;
  }

  // A note that overlaps its voice goes into another.
  Line& lineFor(Node note, int staff, Tick start) {
    int voice = std::clamp(note.child("voice").text().as_int(1), 0, kVoiceNumbers - 1);
    for (;; voice += kVoiceNumbers) {
      if (voice > kVoiceNumbers * kMostOverlaps) {
        source_.fail(note, fmt::format("more than {} notes overlap in one voice", kMostOverlaps));
      }
      Line& line = lines_.try_emplace({staff, voice}, Line{staff, voice}).first->second;
      if (line.end() <= start) return line;
    }
  }

  void readNote(Node note) {
    const bool inChord = note.child("chord") && last_.length;
    double length = note.child("grace") ? 0 : duration(note);
    const bool grace = length < 1;
    const std::optional<Value> value = valueOf(note, length, grace);
    if (value && !grace) length = value->exactLength();
    if (!inChord) last_ = {time_, length};
    const double start = last_.start;
    const double resume = inChord ? time_ : start + length;
    advance(note, start + length);
    const Tick end = now();
    time_ = resume;

    const Node silent = note.child("cue");
    const bool rest = !note.child("rest").empty();
    source_.drop(silent);
    if (silent || (rest && (grace || inChord || attribute(note, "print-object") == "no"))) return;
    const int staff = staves_.of(note);
    if (!inChord || last_.line == nullptr || last_.line->staff != staff || last_.length != length) {
      last_.length = length;
      addChord(note, lineFor(note, staff, std::llround(start)), end, value, grace);
    }
    addToChord(note, rest);
  }

  void addChord(Node note, Line& line, Tick end, std::optional<Value> value, bool grace) {
    const std::size_t before = line.chords.size();
    line.skipTo(std::llround(last_.start));
    last_.line = &line;
    last_.first = line.chords.size();
    std::vector<Value> values = value ? std::vector{*value} : valuesFor(end - line.end());
    if (values.empty()) values.push_back({kShortestType});
    line.append({}, values);
    line.chords.back().length = grace ? 0 : std::max<Tick>(end - line.chords.back().start, 1);
    line.chords[last_.first].breaksBeam =
        textOf(note.child("beam")) == "begin" ||
        (!note.child("beam") && beamed_ && !note.child("rest") && values.front().type > 2);
    beamed_ |= !note.child("beam").empty();
    source_.spend(note, line.chords.size() - before);
  }

  // A length that no one value has is several tied chords, and the note joins them all.
  void addToChord(Node note, bool rest) {
    std::vector<Chord>& chords = last_.line->chords;
    const int staff = last_.line->staff;
    readNoteMarks(source_, note, chords[last_.first],
                  {measure(), staff, chords[last_.first].start});
    if (rest) return;
    for (Head head : staves_.readHeads(note, staff)) {
      const bool tied = head.tied;
      source_.spend(note, chords.size() - last_.first - 1);
      for (std::size_t index = last_.first; index < chords.size(); ++index) {
        head.tied = tied || index + 1 < chords.size();
        chords[index].heads.push_back(head);
        chords[index].tremolo = chords[last_.first].tremolo;
        head.showsAccidental = false;
      }
    }
  }

  struct LastNote {
    double start = 0;
    std::optional<double> length;
    Line* line = nullptr;
    std::size_t first = 0;  // of its chords there
  };

  Source& source_;
  Sheet& sheet_;
  Staves staves_;
  std::size_t index_ = 0;
  double unit_ = kQuarter;  // the ticks in one of the file's divisions
  double time_ = 0;
  bool rounded_ = false;
  bool beamed_ = false;                              // the file says where its beams are
  std::size_t trailing_ = source_.signposts.size();  // the first that no note has followed yet
  LastNote last_;
  std::map<std::pair<int, int>, Line> lines_;  // by staff and the file's voice
};

}  // namespace

void readPart(Source& source, const std::vector<Node>& measures, const PartSound& sound,
              Sheet& sheet) {
  if (measures.size() > kMostMeasures) {
    source.fail(measures[kMostMeasures],
                fmt::format("the score has more than {} measures", kMostMeasures));
  }
  sheet.measures.resize(std::max(sheet.measures.size(), measures.size()));
  const PartReader reader(source, measures, sound, sheet);
}

}  // namespace tone65::notation::xml
