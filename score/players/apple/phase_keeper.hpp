#pragma once

#include <cstdint>
#include <vector>

#include "score/players/apple/sequence.hpp"

// Keeps one of the Mountain's oscillators at the phase that its note should have. The card cannot
// set a phase, so each step is chosen to arrive there by the next. Oscillators that share a note
// then add up, and a low note is in tune, by taking turns at the steps above and below it.
namespace tone65::apple {

class PhaseKeeper {
 public:
  struct Setup {
    int code = 0;          // of the entry that sets its step
    int sampleCycles = 0;  // of the processor
    double sampleRate = 0;
    double stepScale = 1;  // by which the card multiplies every step
  };

  // An oscillator is given its next note so long beforehand, if it is free.
  static constexpr double kPreparationSeconds = 0.02;

  explicit PhaseKeeper(const Setup& setup) : setup_(setup) {}

  // Adds the cues of a pitchCourse to a job, with their `settle`. A drum starts at phase 0. A note
  // is as if it had begun with the score, so that it cannot cancel another of its pitch.
  void tune(Job& job, const std::vector<Point>& course, bool isDrum);

 private:
  // Phases are sums of steps, and do not wrap.
  struct Stretch {
    double sample = 0;
    double step = 0;
    double phase = 0;
  };

  void settle(std::vector<Cue>& cues, const std::vector<Stretch>& ideal);

  Setup setup_;
  Stretch actual_;  // since the last step was set
};

}  // namespace tone65::apple
