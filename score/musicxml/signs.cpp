#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "score/musicxml/source.hpp"
#include "score/musicxml/vocabulary.hpp"
#include "support/strings.hpp"

namespace tone65::notation::xml {
namespace {

void addMark(const Spot& spot, Mark::Kind kind, int value, const std::string& text = "") {
  Mark mark{kind, spot.staff, spot.at, value, text};
  if (mark.isForAllStaves()) mark.staff = 0;
  spot.measure.marks.push_back(mark);
}

void addTempo(const Spot& spot, double quartersAMinute) {
  if (quartersAMinute >= 4 && quartersAMinute <= 10'000) {
    addMark(spot, Mark::Kind::tempo,
            static_cast<int>(std::lround(kMicrosecondsAMinute / quartersAMinute)));
  }
}

void readMetronome(Node metronome, const Spot& spot) {
  const std::optional<int> unit = indexOf(kTypes, textOf(metronome.child("beat-unit")));
  const std::string count = textOf(metronome.child("per-minute"));  // may be "c. 60"
  const std::size_t digit = count.find_first_of("0123456789");
  if (!unit || digit == std::string::npos) return;
  const Value beat{*unit + kLongestType, metronome.child("beat-unit-dot") ? 1 : 0};
  addTempo(spot, std::strtod(count.c_str() + digit, nullptr) * beat.exactLength() / kQuarter);
}

// Many programs write a jump as words alone.
void readWords(Source& source, Node words, const Spot& spot) {
  const std::string text = textOf(words);
  if (std::optional<Signpost> post = signpostIn(text, attribute(words, "font-family"))) {
    source.signposts.push_back(std::move(*post));
  } else if (!text.empty()) {
    addMark(spot, Mark::Kind::words, 0, text);
  }
}

// Two signs side by side, or one of another shape, mark a second place to go to.
void readJumpSign(Source& source, Node sign) {
  const std::string shape = is(sign, "symbol") ? textOf(sign) : sign.name();
  if (!shape.starts_with("segno") && !shape.starts_with("coda")) return source.drop(sign);
  const auto isVaried = [](std::string_view name) { return name.size() > std::size("segno"); };
  const bool second =
      is(sign.next_sibling(), shape) || isVaried(shape) || isVaried(attribute(sign, "smufl"));
  source.signposts.push_back(
      {.kind = shape.starts_with("segno") ? Signpost::Kind::segno : Signpost::Kind::coda,
       .name = second ? "2" : ""});
}

// A pedal that is never lifted would blur the whole piece.
void readPedal(Source& source, Node pedal, const Spot& spot) {
  const std::string_view type = attribute(pedal, "type");
  if (!source.liftsPedal || type == "sostenuto") return source.drop(pedal);
  if (type == "start" || type == "change" || type == "stop")
    addMark(spot, Mark::Kind::pedal, type == "stop" ? 0 : 1);
}

void readSwing(Node swing, const Spot& spot) {
  const double first = std::clamp(swing.child("first").text().as_int(1), 1, 1000);
  const double second = std::clamp(swing.child("second").text().as_int(1), 1, 1000);
  const double share = std::clamp(first / (first + second), 0.1, 0.9);
  addMark(spot, Mark::Kind::swing, static_cast<int>(std::lround(kSwingPair * share)),
          textOf(swing.child("swing-type")) == "16th" ? "16th" : "");
}

void readJumps(Source& source, Node sound) {
  const auto add = [&](const char* name, Signpost::Kind kind, Jump jump = Jump::none) {
    const std::string value(attribute(sound, name));
    if (!sound.attribute(name) || value == "no") return;
    source.spend(sound, 1);
    source.signposts.push_back({.kind = kind,
                                .origin = Signpost::Origin::sound,
                                .jump = jump,
                                .name = value == "yes" || jump == Jump::fine ? "" : value});
  };
  add("dacapo", Signpost::Kind::jump, Jump::daCapo);
  add("dalsegno", Signpost::Kind::jump, Jump::dalSegno);
  add("tocoda", Signpost::Kind::jump, Jump::toCoda);
  add("fine", Signpost::Kind::jump, Jump::fine);
  add("segno", Signpost::Kind::segno);
  add("coda", Signpost::Kind::coda);
  add("forward-repeat", Signpost::Kind::repeatStart);
}

void readOrnament(Source& source, Node sign, Chord& chord) {
  std::string_view name = sign.name();
  if (name == "staccatissimo" || name == "spiccato") name = "staccato";
  if (name == "strong-accent") name = "accent";
  if (const std::optional<int> ornament = indexOf(kOrnamentNames, name)) {
    chord.ornaments |= 1U << *ornament;
  } else if (name == "tremolo" && attribute(sign, "type") != "start" &&
             attribute(sign, "type") != "stop") {
    const int strokes = sign.text().as_int();
    chord.tremolo = strokes > 0 ? std::min(strokes, 8) : 3;
  } else if (name != "string" && name != "fret" && name != "tied" && name != "tuplet") {
    source.drop(sign);
  }
}

void readLyric(Node lyric, Chord& chord) {
  for (const Node text : lyric.children("text")) {
    chord.lyric += (chord.lyric.empty() ? "" : " ") + textOf(text);
  }
  const std::string syllabic = textOf(lyric.child("syllabic"));
  if (!chord.lyric.empty() && (syllabic == "begin" || syllabic == "middle")) chord.lyric += '-';
}

}  // namespace

void readDynamics(Source& source, Node dynamics, const Spot& spot) {
  for (const Node sign : dynamics) {
    const std::string name = is(sign, "other-dynamics") ? textOf(sign) : sign.name();
    if (const std::optional<int> dynamic = indexOf(kDynamics, name)) {
      addMark(spot, Mark::Kind::dynamic, *dynamic);
    } else if (name.starts_with("pppp") || name.starts_with("ffff")) {
      addMark(spot, Mark::Kind::dynamic, name[0] == 'p' ? kPpp : kFff);
    } else if (name.starts_with("sf") || name.starts_with("rf") || name == "fz" || name == "fp") {
      addMark(spot, Mark::Kind::dynamic, kSfz);
      if (name.ends_with('p')) addMark(spot, Mark::Kind::dynamic, kP);
    } else {
      source.drop(sign);
    }
  }
}

void readSound(Source& source, Node sound, const Spot& spot) {
  addTempo(spot, sound.attribute("tempo").as_double());
  readJumps(source, sound);
  const auto printed = [&](const char* sign) {
    const auto groups = sound.parent().children("direction-type");
    return is(sound.parent(), "direction") &&
           std::any_of(groups.begin(), groups.end(), [&](Node group) { return group.child(sign); });
  };
  // Beside a printed dynamic it is only that program's scale for it.
  if (const auto velocity = velocityIn(sound);
      velocity && !printed("dynamics") && !printed("wedge"))
    addMark(spot, Mark::Kind::velocity, *velocity);
  if (const auto pedal = sound.attribute("damper-pedal");
      pedal && source.liftsPedal && !printed("pedal"))
    addMark(spot, Mark::Kind::pedal,
            attribute(sound, "damper-pedal") == "yes" || pedal.as_int() >= 50 ? 1 : 0);
  if (const Node swing = sound.child("swing")) readSwing(swing, spot);
  if (const Node program = sound.child("midi-instrument").child("midi-program"))
    addMark(spot, Mark::Kind::program, std::clamp(program.text().as_int(1), 1, 128) - 1);
}

void readSound(Node sound, const Spot& spot) {
  Measure& measure = spot.measure;
  addTempo(spot, sound.attribute("tempo").as_double());
  if (attribute(sound, "dacapo") == "yes") measure.jump = Jump::daCapo;
  if (sound.attribute("dalsegno")) measure.jump = Jump::dalSegno;
  if (sound.attribute("tocoda") && !measure.jumpsBack()) measure.jump = Jump::toCoda;
  if (sound.attribute("fine") && !measure.jumpsBack()) measure.jump = Jump::fine;
  if (sound.attribute("segno")) measure.segno = true;
  if (sound.attribute("coda")) measure.coda = true;
  if (attribute(sound, "forward-repeat") == "yes") measure.startsRepeat = true;
}

void readDirection(Source& source, Node direction, const Spot& spot) {
  const Node sound = direction.child("sound");
  readSound(source, sound, spot);
  for (const Node group : direction.children("direction-type")) {
    for (const Node sign : group) {
      source.spend(sign, 1);
      const std::string_view type = attribute(sign, "type");
      if (type == "continue") continue;
      if (is(sign, "dynamics")) {
        readDynamics(source, sign, spot);
      } else if (is(sign, "wedge")) {
        addMark(spot, Mark::Kind::dynamic,
                type == "crescendo"    ? kCrescendo
                : type == "diminuendo" ? kDiminuendo
                                       : kHairpinEnd);
      } else if (is(sign, "words") || is(sign, "rehearsal")) {
        readWords(source, sign, spot);
      } else if (is(sign, "octave-shift")) {
        const int octaves = sign.attribute("size").as_int() >= 15 ? 2 : 1;
        addMark(spot, Mark::Kind::octave, type == "down" ? octaves : type == "up" ? -octaves : 0);
      } else if (is(sign, "metronome")) {
        if (!sound.attribute("tempo")) readMetronome(sign, spot);
      } else if (is(sign, "segno") || is(sign, "coda") || is(sign, "symbol")) {
        readJumpSign(source, sign);
      } else if (is(sign, "pedal")) {
        readPedal(source, sign, spot);
      } else {
        source.drop(sign);
      }
    }
  }
}

void readNoteMarks(Source& source, Node note, Chord& chord, const Spot& spot) {
  for (const Node notations : note.children("notations")) {
    for (const Node sign : notations) {
      if (is(sign, "slur")) {
        chord.startsSlur |= attribute(sign, "type") == "start";
        chord.endsSlur |= attribute(sign, "type") == "stop";
      } else if (is(sign, "dynamics")) {
        readDynamics(source, sign, spot);
      } else if (is(sign, "articulations") || is(sign, "ornaments") || is(sign, "technical")) {
        for (const Node each : sign) readOrnament(source, each, chord);
      } else {
        readOrnament(source, sign, chord);
      }
    }
  }
  for (const Node lyric : note.children("lyric")) {
    const std::string_view verse = attribute(lyric, "number");  // "1", or Sibelius's "part1verse1"
    const bool later = !verse.empty() && verse.back() >= '2' && verse.back() <= '9';
    if (later || !chord.lyric.empty()) {
      source.drop(lyric);
    } else {
      readLyric(lyric, chord);
    }
  }
  const std::string shape = textOf(note.child("notehead"));
  if (!shape.empty() && shape != "normal") source.drop(note.child("notehead"));
}

}  // namespace tone65::notation::xml
