#include "score/arranging/editing.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "score/notation/rhythm.hpp"

namespace tone65 {
namespace {

// How far round the circle of fifths a key moves, so as to have at most six sharps or flats.
int fifthsMoved(int sharps, int semitones) {
  if (semitones % 12 == 0) return 0;
  const int moved = ((sharps + 7 * semitones + 5) % 12 + 12) % 12 - 5;
  return moved - sharps;
}

int fifthsAboveC(notation::Pitch pitch) {
  const int letter = (pitch.step % 7 + 7) % 7;
  return (2 * letter + 1) % 7 - 1 + 7 * pitch.alter;
}

notation::Pitch respelled(notation::Pitch pitch, int key, int moved) {
  constexpr int kDoubleFlatF = -15;
  constexpr int kDoubleSharpB = 19;
  int fifths = fifthsAboveC(pitch) + moved;
  while (fifths < kDoubleFlatF) fifths += 12;
  while (fifths > kDoubleSharpB) fifths -= 12;
  return notation::Pitch::spelled(key, fifths);
}

bool opensWith(const notation::Sheet& sheet, notation::Mark::Kind kind, std::optional<int> staff) {
  return std::ranges::any_of(sheet.measures.front().marks, [&](const notation::Mark& mark) {
    return mark.kind == kind && mark.at == 0 && mark.staff == staff.value_or(mark.staff);
  });
}

std::int64_t quickened(std::int64_t microseconds, double speed) {
  return std::max(1LL, std::llround(static_cast<double>(microseconds) / speed));
}

Curve curveBetween(const Curve& curve, ScoreTick from, ScoreTick to) {
  Curve part(curve.at(from));
  for (const Curve::Step& step : curve.stepsAfter(from)) {
    if (step.tick < to) part.set(step.tick - from, step.value);
  }
  return part;
}

template <class Sign>
std::vector<Sign> signsBetween(const std::vector<Sign>& signs, ScoreTick from, ScoreTick to) {
  std::vector<Sign> kept;
  for (Sign sign : signs) {
    if (sign.tick >= to) break;
    if (sign.tick <= from) kept.clear();
    sign.tick = std::max<ScoreTick>(sign.tick - from, 0);
    kept.push_back(sign);
  }
  return kept;
}

}  // namespace

int transpose(Score& score, int semitones) {
  int folded = 0;
  for (Note& note : score.notes) {
    if (score.parts[note.part].drums) continue;
    const int wanted = note.pitch + semitones;
    note.pitch = intoKeyRange(wanted);
    folded += note.pitch != wanted;
  }
  for (KeySignature& key : score.keys) key.sharps += fifthsMoved(key.sharps, semitones);
  return folded;
}

int transpose(notation::Sheet& sheet, int semitones) {
  using notation::Mark;
  if (sheet.measures.empty()) return 0;
  std::set<int> drumStaves;
  for (notation::Measure& measure : sheet.measures) {
    notation::forEachHead(measure,
                          [&](int staff, notation::Tick /*start*/, const notation::Head& head) {
                            if (head.drum >= 0) drumStaves.insert(staff);
                          });
  }
  for (int staff = 0; staff < std::ssize(sheet.staves); ++staff) {
    for (int& string : sheet.staves[staff].strings) string = intoKeyRange(string + semitones);
    if (drumStaves.contains(staff) || opensWith(sheet, Mark::Kind::key, staff)) continue;
    std::vector<Mark>& marks = sheet.measures.front().marks;
    marks.insert(marks.begin(), {Mark::Kind::key, staff});
  }
  int folded = 0;
  std::vector<int> moves(sheet.staves.size(), fifthsMoved(0, semitones));
  for (notation::Measure& measure : sheet.measures) {
    for (Mark& mark : measure.marks) {
      if (mark.kind != Mark::Kind::key || drumStaves.contains(mark.staff)) continue;
      moves[mark.staff] = fifthsMoved(mark.value, semitones);
      mark.value += moves[mark.staff];
    }
    notation::forEachHead(measure, [&](int staff, notation::Tick /*start*/, notation::Head& head) {
      if (head.drum >= 0) return;
      const int wanted = head.pitch.key() + semitones;
      head.pitch = respelled(head.pitch, intoKeyRange(wanted), moves[staff]);
      folded += head.pitch.key() != wanted;
    });
  }
  notation::linkTies(sheet);
  notation::markAccidentals(sheet);
  return folded;
}

void changeTempo(Score& score, double speed) {
  TempoMap tempo(score.tempo.ticksPerQuarter());
  for (const TempoMap::Change& change : score.tempo.changes()) {
    tempo.change(change.tick, quickened(change.microsecondsPerQuarter, speed));
  }
  score.tempo = std::move(tempo);
}

void changeTempo(notation::Sheet& sheet, double speed) {
  using notation::Mark;
  if (sheet.measures.empty()) return;
  if (!opensWith(sheet, Mark::Kind::tempo, {})) {
    std::vector<Mark>& marks = sheet.measures.front().marks;
    const auto usual = static_cast<int>(TempoMap::Change().microsecondsPerQuarter);
    marks.insert(marks.begin(), {Mark::Kind::tempo, 0, 0, usual});
  }
  for (notation::Measure& measure : sheet.measures) {
    for (Mark& mark : measure.marks) {
      if (mark.kind != Mark::Kind::tempo) continue;
      mark.value = static_cast<int>(std::min<std::int64_t>(quickened(mark.value, speed), 1 << 29));
    }
  }
}

void retune(Score& score, double hertzOfA4, const Temperament& temperament) {
  const double shift = 12 * std::log2(hertzOfA4 / pitchFrequency(69));
  for (Note& note : score.notes) {
    if (!score.parts[note.part].drums) note.detune += shift + temperament.at(note.pitch % 12);
  }
}

void cut(Score& score, ScoreTick from, ScoreTick to) {
  constexpr double kLeastRemnantSeconds = 0.05;  // less would be heard as a stray blip
  const double worthResuming = score.tempo.seconds(from) + kLeastRemnantSeconds;
  std::vector<Note> notes;
  for (Note note : score.notes) {
    const ScoreTick silent = note.end() + note.pedal;
    const bool isHeld =
        !score.parts[note.part].drums && score.tempo.seconds(note.end()) > worthResuming;
    if ((note.start < from && !isHeld) || note.start >= to) continue;
    const ScoreTick release = std::min(note.end(), to);
    const Controls* controls = score.controlsOf(note);
    if (note.start < from && controls != nullptr) {
      note.volume = static_cast<int>(127 * controls->levelAt(from));
    }
    note.start = std::max(note.start, from) - from;
    note.length = release - from - note.start;
    note.pedal = std::min(silent, to) - release;
    notes.push_back(note);
  }
  score.notes = std::move(notes);

  TempoMap tempo(score.tempo.ticksPerQuarter());
  for (const TempoMap::Change& change : signsBetween(score.tempo.changes(), from, to)) {
    tempo.change(change.tick, change.microsecondsPerQuarter);
  }
  score.tempo = std::move(tempo);
  for (Controls& controls : score.controls) {
    for (Curve* curve :
         {&controls.bend, &controls.modulation, &controls.volume, &controls.expression}) {
      *curve = curveBetween(*curve, from, to);
    }
  }
  score.meters = signsBetween(score.meters, from, to);
  score.keys = signsBetween(score.keys, from, to);
  score.length = std::clamp(score.length, from, to) - from;
}

std::vector<ScoreTick> barLinesOf(const Score& score, const std::string& name) {
  std::vector<notation::Sound> sounds;
  const auto isDrum = [&](const Note& note) { return score.parts[note.part].drums; };
  const bool hasOnlyDrums = std::ranges::all_of(score.notes, isDrum);
  ScoreTick last = 0;
  for (const Note& note : score.notes) {
    last = std::max({last, note.start + 1, note.end()});
    if (isDrum(note) && !hasOnlyDrums) continue;
    sounds.push_back({notation::writtenTime(score, note.start),
                      notation::writtenTime(score, note.end()), note.pitch, note.velocity});
  }
  if (sounds.empty()) return {0};
  Diagnostics guesses;
  std::vector<ScoreTick> lines{0};
  for (const notation::Bar& bar : notation::findBars(score, sounds, {}, name, guesses)) {
    if (lines.back() >= last) break;
    lines.push_back(bar.end * score.tempo.ticksPerQuarter() / notation::kQuarter);
  }
  // The drums may go on alone.
  const ScoreTick bar = std::max<ScoreTick>(lines.back() - lines[lines.size() - 2], 1);
  while (lines.back() < last && lines.size() <= notation::kMostMeasures)
    lines.push_back(lines.back() + bar);
  return lines;
}

std::optional<int> tonicOf(const Score& score) {
  if (score.keys.empty()) return {};
  const KeySignature& key = score.keys.front();
  return (7 * (key.sharps + 12) + (key.minor ? 9 : 0)) % 12;
}

}  // namespace tone65
