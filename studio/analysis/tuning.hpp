#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "emu/audio/sound_file.hpp"
#include "studio/host.hpp"

// What the paper's operator did by ear before pressing D: set the level, and adjust the sampling
// rate and the source until a slice holds a whole number of the note's periods.
namespace tone65::analyze {

// The figures of roms/programs/analyzer, from its symbols.
struct Layout {
  int slices = 0;
  int harmonics = 0;  // in a slice
  int samples = 0;    // in all
  int fastestPeriod = 0;
  int firstPeriod = 0;
  int periodStep = 0;

  int sliceSamples() const { return samples / slices; }
};

const Layout& layout();

constexpr int kSlowestRateIndex = 255;
constexpr int kMostPeriods = 63;

// Opens the recording from its start, in mono, at that rate or with 0 at its own.
using Recording = std::function<SoundReader(int rate)>;

struct TuningRequest {
  std::string name;  // for messages
  double fromSeconds = 0;
  int threshold = 16;
  std::optional<int> rateIndex;  // leaves the source's speed and level alone
  std::optional<double> pitch;
  std::optional<int> periods;
  std::optional<double> gainDecibels;
};

struct Tuning {
  std::string name;
  int threshold = 0;
  int rateIndex = 0;
  bool isRateGiven = false;
  std::optional<double> pitch;  // of the recording
  int periods = 1;              // of the instrument's harmonic 1, in a slice
  int transpose = 0;            // from the pitch to that harmonic
  int sourceRate = 0;           // conversions in a second of the recording
  double gain = 1;
  std::vector<float> tape;  // the level at each conversion, from just before the sound

  double sampleRate() const;
  double speed() const { return sampleRate() / sourceRate; }
  double sliceSeconds() const { return static_cast<double>(layout().sliceSamples()) / sourceRate; }
};

// Throws Error.
Tuning tune(const Recording& recording, const TuningRequest& request, bool hamming,
            const Host& host);

Error tooQuiet(const Tuning& tuning, const Host& host);

}  // namespace tone65::analyze
