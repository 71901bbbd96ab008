#pragma once

#include <map>
#include <utility>
#include <vector>

#include "score/players/apple/timbre.hpp"
#include "support/bytes.hpp"

// Shares the Mountain player's pages of waveforms among the sounds of a piece.
namespace tone65::apple {

// Every page is built at full scale, so waves of one shape share a page, however loud they are.
class WaveBank {
 public:
  // Names a wave, without the harmonics above `highest` or a few more. `harmonics` is known by its
  // address, and must stay there.
  std::size_t add(const Harmonics& harmonics, int highest);

  static double peakOf(const Harmonics& harmonics);
  double peakOf(std::size_t wave) const { return waves_[wave].peak; }

  // After the last `add`. True if unlike waves have to share pages.
  bool fit(int mostPages);

  int pageOf(std::size_t wave) const { return waves_[wave].page; }
  int pages() const { return static_cast<int>(pages_.size()); }
  bool hasLostHarmonics() const { return hasLostHarmonics_; }

  // A page for each page, as roms/lib/additive.inc reads them.
  Bytes spectra() const;

 private:
  struct Wave {
    Harmonics shape;  // the sum of its squares is 1, or it is empty
    int highest = 0;
    double peak = 0;
    int page = 0;
  };

  bool fitWithin(double distance, int mostPages);

  std::vector<Wave> waves_;
  std::map<std::pair<const Harmonics*, int>, std::size_t> known_;
  std::vector<std::size_t> pages_;  // the wave that each holds
  bool hasLostHarmonics_ = false;
};

}  // namespace tone65::apple
