#pragma once

#include <functional>
#include <vector>

#include "score/players/dsp_drums.hpp"
#include "score/players/wave_walk.hpp"

// What notes and drums sound like on the 7720 synthesizer.
namespace tone65 {

// One note's way through its timbre. Times are in seconds from its start.
struct DspEnvelope {
  struct Point {
    double gain = 1;
    double spectrum = 0;  // which of the timbre's; it may lie between two
  };

  std::function<Point(double)> at;
  double seconds = 0;  // with its release
};

struct DspTimbre {
  std::vector<SineSpectrum> spectra;  // a peak of 1 is a voice's full level
  int transpose = 0;
  std::function<DspEnvelope(double held)> envelopeFor;
};

// The player's own, and the one of them that a note takes.
std::vector<DspTimbre> dspOwnTimbres();
std::size_t dspOwnTimbreOf(const Note& note);

// It refers to the instrument.
DspTimbre dspTimbreOf(const Instrument& instrument);

// A wave's harmonics and noise. Their peaks add up to 1 at most.
struct DspWave {
  SineSpectrum spectrum;
  double noise = 0;

  auto operator<=>(const DspWave&) const = default;
};

// A drum is a wave that dies away, and whose pitch may fall at first.
struct DspDrum {
  DspWave wave;
  double hertz = 0;  // of the wave's harmonic 1
  double fall = 0;   // it starts so many times that higher
  double gain = 1;

  double hertzAt(double seconds) const;
};

DspDrum dspDrumOf(const DspStroke& stroke);

}  // namespace tone65
