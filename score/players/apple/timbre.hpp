#pragma once

#include <cmath>
#include <functional>
#include <vector>

#include "score/instruments/instrument.hpp"
#include "score/players/apple/voicing.hpp"
#include "score/players/note_list.hpp"

// The sounds of the Mountain player: its own, a user's instruments, and drums.
namespace tone65::apple {

// The amplitude of each harmonic, from the first. All are sines, and a negative one is upside down.
using Harmonics = std::vector<double>;

struct Timbre {
  struct Stage {
    double seconds = 0;  // from the start of the score
    double level = 0;    // by which the wave is multiplied
    int wave = 0;
  };

  std::vector<Harmonics> waves;
  double level = 1;                // the peak of the loudest wave
  int transpose = 0;               // semitones from the key to harmonic 1
  double highestHertz = HUGE_VAL;  // harmonics above it are left out, but never the first
  // From level 0 as the note is struck, to 0 at the end of its release.
  std::function<std::vector<Stage>(const Voicing&)> stages;
};

Timbre timbreOf(ListInstrument instrument);

// The instrument must outlive it.
Timbre timbreOf(const Instrument& instrument);

// A drum has one wave. Noise is a band of harmonics, blurred by shaking the frequency.
struct DrumWave {
  Harmonics harmonics;
  double harmonic = 1;  // that which sounds at Drum::hertz
  double shake = 0;     // as a part of the frequency, to either side
};

const DrumWave& drumWaveOf(Drum::Kind kind);

}  // namespace tone65::apple
