#pragma once

#include <map>
#include <set>

#include "score/players/apple/phase_keeper.hpp"
#include "score/players/apple/seating.hpp"
#include "score/players/apple/wave_bank.hpp"
#include "score/players/orchestra.hpp"
#include "score/shortfall.hpp"

// Compiles a score for the Mountain's sequencer.
namespace tone65::apple {

constexpr VoiceLimits kMountainVoices{
    .voices = kOscillators, .lowest = 21, .highest = 108, .grain = 0.01};

// kMountainVoices, less those that the score's drums need. Unisons are merged if oscillators are
// short.
VoiceLimits mountainLimitsFor(const Score& score);

class MountainSong {
 public:
  // `reduction` is of `score`, within mountainLimitsFor it. The arguments must outlive the song.
  MountainSong(const Score& score, const Reduction& reduction, const Orchestra& orchestra,
               const Symbols& symbols, double clockHertz);
  MountainSong(const MountainSong&) = delete;
  MountainSong& operator=(const MountainSong&) = delete;

  // `stepScale` is that by which the card multiplies every step.
  Sequence sequence(double stepScale);

  const Seating& seating() const { return seating_; }
  const WaveBank& waves() const { return bank_; }
  bool sharesPages() const { return sharesPages_; }
  const Shortfall& shortfall() const { return shortfall_; }
  int tooHigh() const { return static_cast<int>(tooHigh_.size()); }  // notes with no harmonic left

 private:
  struct Sound {
    Timbre timbre;
    double scale = 0;  // brings its loudest wave to its level
  };

  struct Stage {
    double seconds = 0;
    double amplitude = 0;
    std::size_t wave = 0;  // in the bank
  };

  const Sound& soundOf(std::size_t note);
  std::vector<Point> courseOf(const Voicing& voicing, double end);
  std::vector<Stage> stagesOf(const Voicing& voicing);
  Job jobOf(const Seat& seat, int oscillator, PhaseKeeper& keeper);

  const Score& score_;
  const Reduction& reduction_;
  const Orchestra& orchestra_;
  const Symbols& symbols_;
  double cyclesPerSecond_;
  double sampleRate_;
  int firstWaveCode_;
  int firstPage_;
  std::map<std::pair<const Instrument*, ListInstrument>, Sound> sounds_;
  WaveBank bank_;
  bool sharesPages_ = false;
  std::set<std::size_t> tooHigh_, outOfReach_;
  Voicings voicings_;
  Seating seating_;
  Shortfall shortfall_;
};

}  // namespace tone65::apple
