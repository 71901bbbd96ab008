#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "score/score.hpp"

// Music as it is written, where a Score is music as it is heard. MANUSCRIPT and MusicXML files read
// into a Sheet. The enumerations count as docs/formats/manuscript-format.md does.
namespace tone65::notation {

using Tick = ScoreTick;

constexpr Tick kQuarter = 20160;  // divides by 64, 9, 5 and 7
constexpr Tick kWhole = 4 * kQuarter;
constexpr int kShortestType = 6;  // a 64th
constexpr std::size_t kMostMeasures = 10'000;
constexpr std::size_t kMostStaves = 100;

// As it sounds: clefs, octave signs and transpositions are already applied.
struct Pitch {
  int step = 28;  // 7 * octave + letter; 28 is middle C
  int alter = 0;  // semitones

  int key() const;  // MIDI

  // The key, spelled as the note that lies so many fifths above C.
  static Pitch spelled(int key, int fifths);
  static Pitch spelled(int key);  // as in C major

  bool operator==(const Pitch&) const = default;
};

// What a key signature does to a step.
int alterInKey(int step, int sharps);

struct Interval {
  int steps = 0;
  int semitones = 0;
};

struct Head {
  Pitch pitch;
  bool tied = false;       // to the next note
  bool continues = false;  // a tie ends here; sure only after linkTies
  bool showsAccidental = false;
  int string = 0;       // in tablature, from 0 at the top
  int drum = -1;        // General MIDI's key for it; `pitch` is then only where it is drawn
  int velocity = -1;    // its own, whatever the dynamic; 0 is silent
  unsigned passes = 0;  // a bit for each time through that plays it; 0 for all
  double detune = 0;    // semitones, for a microtone
  int position = -1;    // its line or space in a MANUSCRIPT file, along which a tie carries on
  Interval carried{};   // what its pitch owes to such a tie, which a repeat or jump may not bring

  bool playsOn(int pass) const { return passes == 0 || (pass < 32 && (passes >> pass & 1) != 0); }
};

struct Value {
  int type = 2;  // -1 breve, 0 whole, 1 half, 2 quarter...
  int dots = 0;
  int actual = 1;  // a tuplet has `actual` notes in the time of `normal`
  int normal = 1;

  double exactLength() const;
  Tick length() const;
};

// Plain, triplet or quintuplet values that add up to the length. If none do, plain values that come
// nearest, which may be none.
std::vector<Value> valuesFor(Tick length);

enum Ornament {
  kStaccato,
  kAccent,
  kTenuto,
  kFermata,
  kTrill,
  kMordent,
  kShake,
  kTurn,
  kOrnaments
};

struct Chord {
  Tick start = 0;   // in its measure
  Tick length = 0;  // none for a grace note
  Value value;
  std::vector<Head> heads;  // none for a rest
  bool hidden = false;      // a rest that is not drawn
  bool breaksBeam = false;
  bool startsSlur = false;
  bool endsSlur = false;
  unsigned ornaments = 0;  // a bit for each Ornament
  std::string lyric;       // a last '-' joins it to the next
  int tremolo = 0;         // strokes through its stem

  Tick end() const { return start + length; }
  bool isGrace() const { return length == 0; }
  bool has(Ornament ornament) const { return (ornaments >> ornament & 1) != 0; }
};

// One voice in one measure, without gaps from the measure's start.
struct Line {
  int staff = 0;
  int voice = 0;
  std::vector<Chord> chords;

  Tick end() const { return chords.empty() ? 0 : chords.back().end(); }

  // Appends the chord once for each value, tied, with its marks on the first.
  void append(Chord chord, const std::vector<Value>& values);
  void skipTo(Tick time);  // with hidden rests
};

enum Clef { kTreble, kBass, kSoprano, kMezzoSoprano, kAlto, kTenor, kLowTreble, kClefs };

// The step on a clef's middle line.
int middleStep(int clef);

enum Dynamic { kPpp, kPp, kP, kMp, kMf, kF, kFf, kFff, kSfz, kCrescendo, kDiminuendo, kHairpinEnd };

constexpr int velocityOf(int dynamic) { return 16 * dynamic + 15; }

struct Mark {
  enum class Kind {
    clef,      // the value is a Clef
    key,       // sharps; the text is the mode, such as "minor", if it is known
    dynamic,   // a Dynamic
    octave,    // octaves up
    words,     // only the text counts
    tempo,     // microseconds a quarter note
    velocity,  // a dynamic that is not printed, as MIDI's velocity
    swing,     // the first note's share of a pair, in kSwingPair parts; the text may be "16th"
    pedal,     // 1 for down and 0 for up; it holds for all the instrument's staves
    program,   // a change of General MIDI program
  };

  Kind kind = Kind::clef;
  int staff = 0;
  Tick at = 0;  // keys are always at 0
  int value = 0;
  std::string text;
  bool echo = false;  // a dynamic that is printed on another staff of the instrument

  bool isForAllStaves() const { return kind == Kind::tempo || kind == Kind::swing; }
};

constexpr int kSwingPair = 600;

struct TimeSignature {
  int beats = 4;  // 0 is unmeasured
  int beatValue = 4;

  Tick length() const { return beats == 0 ? kWhole : kWhole * beats / beatValue; }
  bool isCompound() const { return beats > 0 && beats % 3 == 0 && beatValue >= 8; }
  Tick beat() const { return kWhole / beatValue * (isCompound() ? 3 : 1); }

  bool operator==(const TimeSignature&) const = default;
};

enum class BarLine { single, twin, final, repeat };
enum class Jump { none, daCapo, dalSegno, toCoda, fine };

struct Measure {
  Tick length = 0;
  std::optional<TimeSignature> meter;  // where it changes
  bool startsRepeat = false;
  bool segno = false;
  bool coda = false;
  unsigned ending = 0;  // a bit for each pass that plays it, in every measure under the bracket
  BarLine bar = BarLine::single;
  int times = 2;  // that a repeat without endings is played
  Jump jump = Jump::none;
  std::vector<Line> lines;  // by staff, then voice
  std::vector<Mark> marks;  // in order of time
  std::string number;       // as printed; if empty, it is counted from 1

  // What MusicXML can say about the playing order, and MANUSCRIPT cannot.
  bool opensMovement = false;
  bool repeatsAfterJump = false;  // its repeat bar is obeyed after a da capo or dal segno too
  Jump until = Jump::none;        // "al Fine" or "al Coda", if its da capo or dal segno says which
  std::string jumpWords;          // as printed
  std::string target;             // the name of the sign that its jump leads to
  std::string segnoName;
  std::string codaName;

  bool jumpsBack() const { return jump == Jump::daCapo || jump == Jump::dalSegno; }

  void sort();
};

template <class Visit>
void forEachHead(Measure& measure, Visit visit) {
  for (Line& line : measure.lines) {
    for (Chord& chord : line.chords) {
      for (Head& head : chord.heads) visit(line.staff, chord.start, head);
    }
  }
}

// The notes that a tie from another measure can reach.
template <class AnyMeasure, class Visit>
void forEachOpeningHead(AnyMeasure& measure, Visit visit) {
  for (auto& line : measure.lines) {
    for (auto& chord : line.chords) {
      if (chord.start > 0) break;
      for (auto& head : chord.heads) visit(line, head);
    }
  }
}

// The notes that are tied over the closing bar line.
template <class Visit>
void forEachTieOut(const Measure& measure, Visit visit) {
  for (const Line& line : measure.lines) {
    if (line.chords.empty() || line.end() < measure.length) continue;
    for (const Head& head : line.chords.back().heads) {
      if (head.tied) visit(line, head);
    }
  }
}

struct Staff {
  std::string name;
  int program = 0;
  bool joined = false;       // the same instrument as the staff above
  std::vector<int> strings;  // for tablature: the open strings' keys, top line first
  int volume = 100;          // as Note's
  int pan = 64;
  bool copy = false;  // it shows the music of the staff above in another way, and is not played
};

struct Sheet {
  std::string title;
  std::string composer;
  std::vector<Staff> staves;
  std::vector<Measure> measures;
  Diagnostics warnings;  // what its reader left out

  bool startsEnding(std::size_t measure) const;
  bool closesEnding(std::size_t measure) const;
  std::string numberOf(std::size_t measure) const;
};

// Counts what a conversion cannot keep, for one message.
class Losses {
 public:
  void add(const std::string& what, int count = 1);
  void report(const std::string& file, const std::string& lead, Diagnostics& messages) const;

 private:
  std::vector<std::pair<std::string, int>> counts_;
};

// Marks where ties end, and removes those that reach no note in their voice, on the page or by a
// repeat or jump. Returns their number.
int linkTies(Sheet& sheet);

// Removes the starts and ends of slurs that have no partner in their voice. Returns their number.
int pairSlurs(Sheet& sheet);

// Shows every accidental that the key and the measure so far make necessary. Ties must be linked.
void markAccidentals(Sheet& sheet);

// The meter, clefs, keys, dynamics and so on that the measures so far have put in force.
class InForce {
 public:
  // With all that holds until a score says otherwise, which a leap backwards may have to restore.
  static InForce atOpening(std::size_t staves);

  void pass(const Measure& measure);

  // Opens the measure with all that it does not set for itself.
  void restateIn(Measure& measure) const;

 private:
  std::optional<TimeSignature> meter_;
  std::map<std::pair<Mark::Kind, int>, Mark> marks_;  // by kind and staff
};

// The measures from `first` up to `end`, opening with what is then in force.
Sheet slice(const Sheet& sheet, std::size_t first, std::size_t end);

// The same, made playable on its own: without jumps to what is cut off, and without endings that
// nothing leads to. Its warnings count them.
Sheet excerpt(const Sheet& sheet, std::size_t first, std::size_t end);

// Leaves only these staves, in this order.
void keepStaves(Sheet& sheet, const std::vector<int>& staves);

}  // namespace tone65::notation
