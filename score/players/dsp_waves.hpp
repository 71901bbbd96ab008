#pragma once

#include <map>
#include <vector>

#include "score/players/dsp_timbres.hpp"
#include "support/bytes.hpp"

// Shares the 7720 synthesizer's 31 waves among the timbres and drums of a piece.
namespace tone65 {

// First say what is needed, then call share(), and then ask for it.
class DspWaves {
 public:
  // A timbre, up to some harmonic.
  struct Range {
    std::size_t timbre = 0;
    std::size_t harmonics = 0;  // with none, a sine at the written pitch stands in

    auto operator<=>(const Range&) const = default;
  };

  // How a range is played. The vectors have an entry for each of the timbre's spectra.
  struct Set {
    Bytes waves;
    std::vector<double> strengths;
    std::vector<double> scales;  // the level at which its wave has a strength of 1
    int transpose = 0;
  };

  explicit DspWaves(const std::vector<DspTimbre>& timbres) : timbres_(timbres) {}

  // With as many harmonics as do not fold over at that written pitch, or up to half fewer.
  Range rangeFor(std::size_t timbre, double pitch) const;

  void need(Range range, std::size_t spectrum, double weight);
  Byte numberOf(const DspWave& wave);  // which it adds, if it is new

  // While there are too many ranges, the least heard loses harmonics. Then each wave that is left
  // goes to the spectrum that is worst served.
  void share();

  const Set& setOf(Range range) const;
  int count() const { return static_cast<int>(numbers_.size()); }
  int dulledRanges() const { return static_cast<int>(successors_.size()); }

  // What the song begins with.
  Bytes recipes() const;

 private:
  Range rangeOf(std::size_t timbre, std::size_t harmonics) const;
  void dullLeastHeard();

  const std::vector<DspTimbre>& timbres_;
  std::map<Range, std::vector<double>> weights_;
  std::map<Range, Range> successors_;
  std::map<Range, Set> sets_;
  std::map<DspWave, Byte> numbers_;
};

}  // namespace tone65
