#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "score/curve.hpp"
#include "support/error.hpp"

// The one note model: every score format reads into it, and every player compiles from it.
namespace tone65 {

constexpr std::size_t kMostNotes = 1'000'000;
constexpr double kLongestScoreSeconds = 10 * 3600;

// A part's name is copied for each of its channels and voices, so readers cut it to so many bytes.
constexpr std::size_t kLongestPartName = 1000;
// Whether it was too long.
bool cutPartName(std::string& name);

class TempoMap {
 public:
  struct Change {
    ScoreTick tick = 0;
    std::int64_t microsecondsPerQuarter = 500'000;
    double seconds = 0;
  };

  // Until it is changed, the tempo is 120 quarter notes a minute.
  explicit TempoMap(int ticksPerQuarter = 480) : ticksPerQuarter_(ticksPerQuarter) {}

  // Changes must come in order of time.
  void change(ScoreTick tick, std::int64_t microsecondsPerQuarter);

  double seconds(ScoreTick tick) const;
  ScoreTick tickAt(double time) const;  // the last that is not later
  int ticksPerQuarter() const { return ticksPerQuarter_; }
  const std::vector<Change>& changes() const { return changes_; }

 private:
  int ticksPerQuarter_;
  std::vector<Change> changes_{Change{}};
};

// What a MIDI channel's controllers do to all its notes, while they sound.
struct Controls {
  Curve bend{0};                 // semitones
  Curve modulation{0};           // 0 to 127
  Curve volume{100};             // 0 to 127
  Curve expression{127};         // 0 to 127
  double modulationRange = 0.5;  // the vibrato at a modulation of 127, in semitones to either side

  // Volume and expression together, 0 to 1.
  double levelAt(ScoreTick tick) const {
    return volume.at(tick) * expression.at(tick) / (127 * 127);
  }

  bool operator==(const Controls&) const = default;
};

// A NOTRAN voice, a voice of a staff, or what one MIDI track plays on one channel.
struct ScorePart {
  std::string name;
  int channel = 0;     // MIDI, 0 to 15
  bool drums = false;  // its pitches name General MIDI percussion instruments
  int port = 0;        // each MIDI port has 16 channels of its own
  int controls = -1;   // index into Score::controls; without any, its notes are steady
  int number = 0;      // as users count the parts, from 1, if not by its index; voices share theirs
  bool silenced = false;  // in another part's stem: it takes its voices and headroom, unheard
};

struct Note {
  ScoreTick start = 0;
  ScoreTick length = 0;
  int pitch = 60;  // MIDI key: 60 is C4, middle C
  int part = 0;    // index into Score::parts
  int velocity = 96;
  int volume = 100;     // the channel's volume and expression as the note starts, 0 to 127
  int pan = 64;         // 0 is left and 127 right
  int program = 0;      // General MIDI, 0 to 127
  int wave = 0;         // NOTRAN's waveform, 1 to 16; 0 if the score names none
  ScoreTick pedal = 0;  // how long the sustain pedal holds it after its end
  double detune = 0;    // semitones above its key in equal temperament at 440 Hz

  ScoreTick end() const { return start + length; }
  double loudness() const { return velocity * volume / (127.0 * 127.0); }

  bool operator==(const Note&) const = default;
};

struct Meter {
  ScoreTick tick = 0;
  int beats = 4;
  int beatValue = 4;
};

struct KeySignature {
  ScoreTick tick = 0;
  int sharps = 0;  // flats count below zero
  bool minor = false;
};

// Repeats and subroutines are written out: this is the piece as it is heard.
struct Score {
  std::string title;
  std::vector<ScorePart> parts;
  std::vector<Note> notes;  // in order of start
  TempoMap tempo;
  std::vector<Meter> meters;
  std::vector<KeySignature> keys;
  ScoreTick length = 0;  // closing rests included; no note ends later
  bool endless = false;  // its source loops for ever; see ScoreOptions
  Diagnostics warnings;  // what its reader mended or left out
  std::vector<Controls> controls;

  double seconds() const { return tempo.seconds(length); }

  const Controls* controlsOf(const Note& note) const {
    const int index = parts[note.part].controls;
    return index < 0 ? nullptr : &controls[index];
  }
};

struct ScoreOptions {
  // A score that loops for ever is played through once, or repeated to fill this time.
  double loopSeconds = 0;
};

// Equal temperament, with A4 at 440 Hz.
double pitchFrequency(double pitch);

// Moves it by octaves until it lies within the keys, which are at least an octave apart.
int intoKeyRange(int pitch, int lowest = 0, int highest = 127);

// Such as "C4" or "F#2".
std::string pitchName(int pitch);

}  // namespace tone65
