#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "score/score.hpp"

// One channel's keys and pedals, which decide how long its notes last.
namespace tone65::midi {

class Keyboard {
 public:
  explicit Keyboard(std::vector<Note>& notes) : notes_(notes) {}

  // Adds the note. A key struck again ends its last note.
  void strike(int track, int key, const Note& note);
  void release(int track, int key, ScoreTick now);
  void releaseAll(ScoreTick now);

  void setSustain(bool down, ScoreTick now);
  void setSostenuto(bool down, ScoreTick now);

  // Lifts the pedals at `now`. Calls `end` for each note that was never released.
  void finish(ScoreTick now, const std::function<void(int track, Note&)>& end);

 private:
  struct Key {
    std::size_t note = 0;
    bool down = false;
    bool ringing = false;  // under a pedal
    bool caught = false;   // by the sostenuto pedal
    // Strokes that overlap have a release each, and the note lasts to the second if that comes
    // soon.
    ScoreTick overlapFrom = -1;
    ScoreTick awaitsUntil = -1;
  };

  void lift(Key& key, ScoreTick now);
  void damp(Key& key, ScoreTick now);

  std::vector<Note>& notes_;
  std::map<std::pair<int, int>, Key> keys_;  // by track and key
  std::array<Key*, 128> latest_{};           // in any track
  std::vector<Key*> struck_;                 // all that are down, and some that were
  std::vector<Key*> sustained_;
  std::vector<Key*> caught_;
  bool sustain_ = false;
  bool sostenuto_ = false;
};

}  // namespace tone65::midi
