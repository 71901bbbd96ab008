#include "score/notation/perform.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>
#include <limits>
#include <map>
#include <tuple>

#include "score/notation/held_notes.hpp"
#include "score/notation/loudness.hpp"
#include "score/notation/open_ties.hpp"
#include "score/notation/seating.hpp"

namespace tone65::notation {
namespace {

constexpr std::size_t kMostEffort = 8 * kMostNotes;
constexpr int kPlayedQuarter = 960;
constexpr Tick kGraceLength = kQuarter / 8;

// The steps from the written note that are played quickly before it is held.
std::vector<int> figureOf(const Chord& chord, Tick length) {
  if (chord.has(kMordent)) return {0, -1};
  if (chord.has(kShake)) return {0, 1};
  if (chord.has(kTurn)) return {1, 0, -1};
  std::vector<int> steps;
  for (Tick pair = 0;
       chord.has(kTrill) && pair < std::max<Tick>((length / kGraceLength - 1) / 2, 1); ++pair) {
    steps.insert(steps.end(), {0, 1});
  }
  return steps;
}

ScoreTick played(Tick tick) { return (tick * kPlayedQuarter + kQuarter / 2) / kQuarter; }

// A value that marks change, from each written time on.
template <class Value>
class Timeline {
 public:
  Timeline() : Timeline(Value{}) {}
  explicit Timeline(Value opening) : values_{{0, opening}} {}

  void set(Tick time, Value value) { values_[time] = value; }
  const Value& at(Tick time) const { return std::prev(values_.upper_bound(time))->second; }

 private:
  std::map<Tick, Value> values_;
};

struct Swing {
  int share = kSwingPair / 2;
  Tick pair = kQuarter;

  // Where a time falls when the first note of each pair takes its share.
  Tick move(Tick time) const {
    const Tick phase = time % pair;
    const Tick nearness = std::min(phase, pair - phase);
    return time + nearness * (2 * share - kSwingPair) / kSwingPair;
  }
};

class Musician {
 public:
  Musician(const Sheet& sheet, const std::string& name)
      : sheet_(sheet), name_(name), seating_(sheet), visits_(sheet.measures.size()) {
    for (const Staff& staff : sheet.staves) staves_.push_back({.program = Timeline(staff.program)});
    Setting setting;
    for (const Measure& measure : sheet.measures) {
      setting.meter = measure.meter.value_or(setting.meter);
      settings_.push_back(setting);
      for (const Mark& mark : measure.marks) study(mark, setting);
      setting.origin += measure.length;
    }
    for (StaffMarks& staff : staves_) staff.loudness.addDynamic(setting.origin, kHairpinEnd);
    score_.parts = seating_.parts();
  }

  Score play(const std::vector<std::size_t>& order) {
    for (const std::size_t index : order) {
      const Measure& measure = sheet_.measures[index];
      if (measure_ != nullptr && measure_ + 1 != &measure) liftPedals();
      measure_ = &measure;
      origin_ = settings_[index].origin;
      pass_ = visits_[index]++;
      upbeat_ = isUpbeat(index) ? settings_[index].meter.length() - measure.length : 0;
      announce(settings_[index].meter);
      conduct(settings_[index].tempo);
      workPedals();
      for (const Line& line : measure.lines) {
        if (!sheet_.staves[line.staff].copy) play(line);
      }
      now_ += measure.length;
      spend(measure.marks.size() + measure.lines.size());
    }
    score_.length = played(now_);
    for (const Note& note : score_.notes) score_.length = std::max(score_.length, note.end());
    applySwells(score_, swells_);
    applyPedals(score_, pedals_);
    std::stable_sort(score_.notes.begin(), score_.notes.end(),
                     [](const Note& a, const Note& b) { return a.start < b.start; });
    return std::move(score_);
  }

 private:
  // What is in force as a measure starts, however the music gets there.
  struct Setting {
    Tick origin = 0;
    TimeSignature meter;
    int tempo = 500'000;
  };

  struct StaffMarks {
    Loudness loudness;
    Timeline<KeySignature> key;
    Timeline<int> program;
  };

  void study(const Mark& mark, Setting& setting) {
    const Tick time = setting.origin + mark.at;
    StaffMarks& staff = staves_[mark.staff];
    switch (mark.kind) {
      case Mark::Kind::dynamic: return staff.loudness.addDynamic(time, mark.value);
      case Mark::Kind::velocity: return staff.loudness.addVelocity(time, mark.value);
      case Mark::Kind::key: return staff.key.set(time, {0, mark.value, mark.text == "minor"});
      case Mark::Kind::program: return staff.program.set(time, mark.value);
      case Mark::Kind::swing:
        return swing_.set(time, {mark.value, mark.text == "16th" ? kQuarter / 2 : kQuarter});
      case Mark::Kind::tempo: setting.tempo = mark.value; return;
      default: return;
    }
  }

  // A short measure leads into the next if it opens the music or completes another short one.
  bool isUpbeat(std::size_t index) const {
    const Tick missing = settings_[index].meter.length() - sheet_.measures[index].length;
    return missing > 0 && (index == 0 || sheet_.measures[index].opensMovement ||
                           sheet_.measures[index - 1].length == missing);
  }

  // The pedal comes up an instant before it goes down again.
  void workPedals() {
    for (const Mark& mark : measure_->marks) {
      if (mark.kind != Mark::Kind::pedal) continue;
      Curve& pedal = pedals_[seating_.instrumentOf(mark.staff)];
      const ScoreTick tick = std::max(played(now_ + mark.at), pedal.steps().back().tick);
      pedal.set(tick, 0);
      if (mark.value != 0) pedal.set(tick + 1, 1);
    }
  }

  void liftPedals() {
    for (auto& [instrument, pedal] : pedals_)
      pedal.set(std::max(played(now_), pedal.steps().back().tick), 0);
  }

  // An upbeat or any other odd measure gets a meter of its own, so that bar lines stay in place.
  void announce(const TimeSignature& written) {
    const Measure& measure = *measure_;
    const ScoreTick now = played(now_);
    Meter meter{now, 0, written.beatValue};
    while (measure.length * meter.beatValue % kWhole != 0 && meter.beatValue < 64) {
      meter.beatValue *= 2;
    }
    meter.beats = static_cast<int>(measure.length * meter.beatValue / kWhole);
    if (meter.beats > 0 && (score_.meters.empty() || score_.meters.back().beats != meter.beats ||
                            score_.meters.back().beatValue != meter.beatValue)) {
      score_.meters.push_back(meter);
    }
    const KeySignature key = staves_.front().key.at(origin_);
    if (score_.keys.empty() || score_.keys.back().sharps != key.sharps ||
        score_.keys.back().minor != key.minor) {
      score_.keys.push_back({now, key.sharps, key.minor});
    }
  }

  // Everything goes at half speed while a fermata lasts.
  void conduct(int tempo) {
    struct Change {
      int tempo = 0;
      int fermatas = 0;
    };
    std::map<Tick, Change> changes{{0, {}}};
    for (const Mark& mark : measure_->marks) {
      if (mark.kind == Mark::Kind::tempo) changes[mark.at].tempo = mark.value;
    }
    for (const Line& line : measure_->lines) {
      for (const Chord& chord : line.chords) {
        if (!chord.has(kFermata)) continue;
        ++changes[chord.start].fermatas;
        --changes[chord.end()].fermatas;
      }
    }
    int fermatas = 0;
    for (const auto& [time, change] : changes) {
      if (time >= measure_->length) break;
      if (change.tempo != 0) tempo = change.tempo;
      fermatas += change.fermatas;
      score_.tempo.change(played(now_ + time), fermatas > 0 ? 2 * tempo : tempo);
    }
  }

  // The key a step above or below a note, as the signature and the measure so far have it.
  int keyBeside(const Head& note, int way, int staff, Tick time) {
    const int step = note.pitch.step - note.carried.steps + way;
    const auto decides = [&](const Head& head) {
      return note.position < 0 ? head.pitch.step == step
                               : head.position == note.position + way && head.showsAccidental;
    };
    std::pair<Tick, int> latest{-1, alterInKey(step, staves_[staff].key.at(origin_).sharps)};
    for (const Line& line : measure_->lines) {
      effort_ += line.chords.size();
      for (const Chord& chord : line.chords) {
        if (line.staff != staff || chord.start > time) break;
        for (const Head& head : chord.heads) {
          if (decides(head) && chord.start >= latest.first)
            latest = {chord.start, head.pitch.alter};
        }
      }
    }
    return Pitch{step, latest.second}.key();
  }

  // Grace notes take their time from the note that follows, or with none from the one before.
  void play(const Line& line) {
    for (auto first = line.chords.begin(); first != line.chords.end();) {
      const auto main = std::find_if_not(first, line.chords.end(), std::mem_fn(&Chord::isGrace));
      const bool closing = main == line.chords.end();
      const Tick room = closing ? first->start : main->length;
      const Tick each = std::min(kGraceLength, room / std::max<Tick>(2 * (main - first), 1));
      Tick start = first->start - (closing ? each * (main - first) : 0);
      for (; first != main; ++first, start += each) sound(line, *first, start, start + each);
      if (!closing) sound(line, *first++, start, main->end());
    }
  }

  // A time in the measure, as it is heard. Tuplets do not swing.
  ScoreTick heard(const Chord& chord, Tick time) const {
    if (chord.value.actual == chord.value.normal) {
      const Tick swung = swing_.at(origin_ + chord.start).move(upbeat_ + time) - upbeat_;
      if (time < measure_->length) time = std::min(swung, measure_->length);
    }
    return played(now_ + time);
  }

  void strike(const Line& line, const Chord& chord, const Head& head, int key, Tick start,
              Tick end) {
    const Staff& staff = sheet_.staves[line.staff];
    const StaffMarks& marks = staves_[line.staff];
    const Tick struck = origin_ + (chord.tremolo > 0 ? start : chord.start);
    const int velocity = marks.loudness.at(struck) + marks.loudness.stressAt(struck) +
                         (chord.has(kAccent) && struck == origin_ + chord.start ? kAccentStep : 0);
    score_.notes.push_back(
        {.start = heard(chord, start),
         .pitch = std::clamp(key, 0, 127),
         .part = seating_.partOf(line, head),
         .velocity = std::clamp(head.velocity > 0 ? head.velocity : velocity, 1, 127),
         .volume = staff.volume,
         .pan = staff.pan,
         .program = head.drum < 0 ? marks.program.at(struck) : 0,
         .detune = head.detune});
    hold(score_.notes.size() - 1, chord, end);
    spend(0);
  }

  void hold(std::size_t index, const Chord& chord, Tick end) {
    Note& note = score_.notes[index];
    note.length = std::max<ScoreTick>(heard(chord, end) - note.start, 1);
  }

  // Follows a hairpin through a note that is long enough for that to be heard.
  void swell(std::size_t index, const Line& line, const Head& head, Tick start, Tick end) {
    constexpr Tick kStep = kQuarter / 4;
    const Loudness& loudness = staves_[line.staff].loudness;
    const Note& note = score_.notes[index];
    if (!canSwell(note.program) || head.velocity > 0 ||
        (note.length <= kPlayedQuarter && !head.tied) ||
        !(swells_.contains(index) || loudness.swells(origin_ + start, origin_ + end))) {
      return;
    }
    std::vector<Curve::Step>& steps = swells_[index];
    for (Tick time = start; time < end; time += kStep, ++effort_) {
      const double level = loudness.at(origin_ + time);
      if (steps.empty() || steps.back().value != level)
        steps.push_back({played(now_ + time), level});
    }
  }

  // Plays an ornament's quick notes, and returns when they end. `held` is a note that sounds on.
  Tick decorate(const Line& line, const Chord& chord, const Head& head, int key, Tick start,
                Tick end, std::optional<std::size_t>& held) {
    const std::vector<int> figure = figureOf(chord, end - start);
    if (figure.empty() || head.drum >= 0) return start;
    const bool fretted = !sheet_.staves[line.staff].strings.empty();
    const auto beside = [&](int way) {
      return fretted ? key + 2 * way : keyBeside(head, way, line.staff, chord.start);
    };
    const std::array keys{beside(-1), key, beside(1)};
    const Tick each = std::min(kGraceLength, (end - start) / 4);
    for (const int step : figure) {
      if (held && score_.notes[*held].pitch == keys.at(step + 1)) {
        hold(*held, chord, start + each);
      } else {
        strike(line, chord, head, keys.at(step + 1), start, start + each);
        held = score_.notes.size() - 1;
      }
      start += each;
    }
    if (score_.notes[*held].pitch != key) held.reset();
    return start;
  }

  // Plays all but the last of a tremolo's notes, and returns when they end.
  Tick repeatQuickly(const Line& line, const Chord& chord, const Head& head, int key, Tick start,
                     Tick end) {
    const int beams =
        std::min(chord.tremolo + std::max(chord.value.type - 2, 0), kShortestType - 2);
    const Tick each = std::max(Value{2 + beams, 0, chord.value.actual, chord.value.normal}.length(),
                               kGraceLength / 4);
    for (; start + 2 * each <= end; start += each)
      strike(line, chord, head, key, start, start + each);
    return start;
  }

  void sound(const Line& line, const Chord& chord, Tick start, Tick end) {
    struct Sounding {
      const Head* head;
      std::optional<std::size_t> held;
      int key;
    };
    std::vector<Sounding> all;
    const Head* top = nullptr;
    int topKey = std::numeric_limits<int>::min();
    for (const Head& head : chord.heads) {
      if (head.velocity == 0 || !head.playsOn(pass_)) continue;
      const int written = head.drum >= 0 ? head.drum : head.pitch.key() - head.carried.semitones;
      const std::optional<std::size_t> held = ties_.take(now_ + chord.start, line, head, written);
      all.push_back({&head, held, held ? score_.notes[*held].pitch : written});
      if (all.back().key >= topKey) std::tie(top, topKey) = std::pair(&head, all.back().key);
    }
    for (auto& [head, held, key] : all) {
      const Tick release = chord.has(kStaccato) && !head->tied ? (start + end) / 2 : end;
      Tick from = start;
      if (chord.tremolo > 0) {
        held.reset();
        from = repeatQuickly(line, chord, *head, key, start, release);
      } else if (head == top) {
        from = decorate(line, chord, *head, key, start, release, held);
      }
      if (held) {
        hold(*held, chord, release);
      } else {
        strike(line, chord, *head, key, from, release);
      }
      const std::size_t note = held.value_or(score_.notes.size() - 1);
      swell(note, line, *head, from, release);
      if (head->tied) ties_.add(now_ + chord.end(), line, *head, key, note);
    }
    // A tie reaches past grace notes.
    if (chord.isGrace()) {
      for (const std::size_t note : ties_.notesEndingAt(now_ + chord.start, line))
        hold(note, chord, end);
    }
    spend(1 + chord.heads.size());
  }

  void spend(std::size_t steps) {
    effort_ += steps;
    if (score_.notes.size() > kMostNotes || effort_ + ties_.visits() > kMostEffort) {
      throw Error({name_}, fmt::format("written out, the score has more than {} notes or {} signs",
                                       kMostNotes, kMostEffort));
    }
  }

  const Sheet& sheet_;
  const std::string& name_;
  Seating seating_;
  std::vector<int> visits_;  // to each measure
  std::vector<Setting> settings_;
  std::vector<StaffMarks> staves_;
  Timeline<Swing> swing_;
  OpenTies ties_;
  std::map<int, Curve> pedals_;  // by instrument
  Swells swells_;
  Score score_{.title = sheet_.title, .tempo = TempoMap(kPlayedQuarter)};
  const Measure* measure_ = nullptr;
  Tick origin_ = 0;  // where it starts as written
  Tick now_ = 0;     // and as played
  Tick upbeat_ = 0;  // what its opening lacks of a full measure
  int pass_ = 0;     // how often it has been played before
  std::size_t effort_ = 0;
};

}  // namespace

Score perform(const Sheet& sheet, const std::string& name) {
  const std::vector<std::size_t> order = playingOrder(sheet, name);
  Score score = Musician(sheet, name).play(order);
  score.warnings = sheet.warnings;
  reportUnplayed(sheet, order, name, score.warnings);
  return score;
}

}  // namespace tone65::notation
