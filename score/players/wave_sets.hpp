#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "score/instruments/instrument.hpp"
#include "score/players/instrument_commands.hpp"
#include "support/bytes.hpp"

// Shares the instrument player's memory among the instruments of a piece.
namespace tone65 {

// What a tone asks for.
struct WaveNeed {
  std::size_t instrument = 0;
  int key = 0;  // of harmonic 1
  double seconds = 0;
  bool soft = false;     // at half the amplitude that `decibelsDown` gives
  int decibelsDown = 0;  // from the loudest, up to kSoftestDecibels; or else kNoSound

  static constexpr int kSoftestDecibels = 24;
  static constexpr int kNoSound = 99;
};

// An instrument page, and how loud its waves are.
struct WaveCopy {
  InstrumentSteps steps;
  std::vector<double> peaks;  // of each wave, as a part of a voice's range
};

struct WaveRoom {
  int bytes = 0;  // for the waves, the instruments' pages and the commands that build them
  double sampleRate = 0;
  double tickSeconds = 0;
};

// An instrument gets one set of waves, without the harmonics that its highest note would fold back
// as aliases. Spare memory goes to further sets for lower notes, and to softer copies. If
// memory is short, the instruments with most waves get fewer.
class WaveSets {
 public:
  WaveSets(std::vector<Instrument> instruments, const std::vector<WaveNeed>& needs, WaveRoom room);

  // The commands that build it all, from `firstPage` up. Their size depends on neither number. A
  // gain of 1 gives the loudest notes their instruments' own levels, and the most is mostGain().
  Bytes commands(int firstPage, double gain = 1) const;
  double mostGain() const;

  // What those commands build, by the pages that pageFor gives.
  std::map<int, WaveCopy> copies(double gain) const;

  // The instrument page for one of the needs, counted from the first page.
  int pageFor(const WaveNeed& need) const;

  int decibelsFor(const WaveNeed& need) const;  // by which that page is really down

  int pages() const;
  int count() const { return static_cast<int>(sets_.size()); }
  bool thinned() const { return thinned_; }

 private:
  struct Set {
    std::size_t instrument = 0;
    int lowestKey = 0;
    int highestKey = 0;
    std::vector<int> levels{0};  // decibels down, rising: of the set and then of each copy
  };

  struct Choice {
    int page = 0;
    int decibelsDown = 0;
  };

  int harmonicsAt(int key) const;
  int pagesOf(const Set& set, int level) const;
  int pagesOf(const Set& set) const;
  double amplitudeOf(const Set& set, int level, double gain) const;
  double builtGain(const Set& set, double gain) const;
  int factorOf(const Set& set, int level, double gain) const;
  Choice choose(const WaveNeed& need) const;
  bool fits() const;
  void thinToFit();
  bool splitOne(int pagesKept);
  void chooseLevels();

  std::vector<Instrument> instruments_;
  WaveRoom room_;
  std::vector<WaveNeed> totals_;  // one for each instrument, key and level
  std::vector<Set> sets_;
  bool thinned_ = false;
};

}  // namespace tone65
