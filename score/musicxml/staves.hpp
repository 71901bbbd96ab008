#pragma once

#include <vector>

#include "score/musicxml/source.hpp"

namespace tone65::notation::xml {

// A part's staves: their clefs, keys, transposition and tuning, which give its notes their pitch.
class Staves {
 public:
  // Adds them to the sheet.
  Staves(Source& source, const std::vector<Node>& measures, const PartSound& sound, Sheet& sheet);

  int first() const { return first_; }
  int of(Node noteOrDirection) const;

  // A key or meter within a measure is for the next.
  void readAttributes(Node attributes, std::size_t measure, Tick at);

  // Two, if the instrument doubles it at the octave.
  std::vector<Head> readHeads(Node note, int staff);
  Head readHead(Node note, int staff) { return readHeads(note, staff).front(); }

  // Numbers the voices from 0, and gives every staff the instrument's dynamics and programs.
  void finish();

 private:
  // From written to sounding.
  struct Transposition {
    int steps = 0;
    int semitones = 0;
    int doubling = 0;  // in octaves
  };

  template <class Visit>
  void forStavesOf(Node sign, Visit visit) const {
    for (int staff = first_; staff < first_ + count_; ++staff) {
      if (!sign.attribute("number") || staff == numbered(sign)) visit(staff);
    }
  }

  Head readPitched(Node note, int staff);
  Head readUnpitched(Node note);
  void readTransposition(Node transpose);
  void readKey(Node key, Measure& measure);
  void readMeter(Node time, Measure& measure);
  void readClef(Node clef, Measure& measure, Tick at);
  void readTuning(Node details);
  int numbered(Node node) const;
  Pitch readPitch(Node step, Node alter, Node octave);
  int findString(Node note, int key, int staff);
  void findCopies();
  void numberVoices();
  void shareDynamics(Measure& measure) const;

  Source& source_;
  PartSound sound_;
  Sheet& sheet_;
  int first_;
  int count_ = 1;
  std::vector<Transposition> transpositions_;
  std::vector<bool> tablature_;   // it has that clef
  std::vector<bool> unplayable_;  // on its strings
};

}  // namespace tone65::notation::xml
