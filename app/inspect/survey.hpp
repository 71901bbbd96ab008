#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "emu/audio/analysis.hpp"

// Measurements of a sound of any length, taken in one pass and in constant memory.
namespace tone65::inspect {

struct Tone {
  double fromSeconds = 0;  // from the start of the surveyed sound
  double toSeconds = 0;
  double hertz = 0;
  double bandHertz = 0;  // how far up the purity was measured
  Purity purity;
  std::vector<Partial> partials;  // the strongest few, lowest first
};

// What the plots show. Columns divide the sound's length evenly.
struct Views {
  static constexpr int kColumns = 1100;
  static constexpr int kRows = 280;
  static constexpr double kLowestHertz = 20;

  struct Column {
    float lowest = 0;
    float highest = 0;
    Level level;
  };

  std::vector<Column> waveform;  // fewer than kColumns if there are fewer samples
  std::vector<float> closeUp;
  double closeUpSeconds = 0;                     // where it starts
  std::vector<double> spectrum;                  // kColumns logarithmic bands, in dB
  std::vector<std::vector<double>> spectrogram;  // for each column, kRows of the same
};

struct Survey {
  int rate = 0;
  Level level;
  std::optional<Tone> tone;  // the longest steady one
  Views views;
};

// Samples, and then `held` more of the last one's value. Before any are held, that value must have
// lasted for a second, which is longer than any window.
struct Passage {
  Passage(Samples given = {}, std::int64_t more = 0) : samples(given), held(more) {}

  Samples samples;
  std::int64_t held;
};

// Gives the next passage, and no samples at the end.
using Source = std::function<Passage()>;

// Noise is measured up to `bandHertz`, unless the tone itself lies near or beyond that.
Survey survey(const Source& source, int rate, std::int64_t length, bool withViews,
              double bandHertz = 20'000);

}  // namespace tone65::inspect
