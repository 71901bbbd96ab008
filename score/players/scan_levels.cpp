#include "score/players/scan_levels.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

namespace tone65 {
namespace {

constexpr int kScanFullPeak = 4 * kScanQuarterPeak;
constexpr double kScanSoftestPeak = 10;  // a smaller wave is more noise than note
constexpr std::array kScanLevelSteps{1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 12.0, 1000.0};  // decibels
constexpr int kScanSilentPages = 2;

using ScanSize = std::pair<std::size_t, int>;  // a wave and its peak

// Voices that stop near their peaks charge the coupling capacitor, which then adds to their next
// notes. One or two may well do so, and so they must leave room for it.
bool scanChordFits(const ScanChord& chord) {
  constexpr int kMostForTwo = 204;
  std::array<int, kTableScanLimits.voices> peaks{};
  std::ranges::transform(chord.voices, peaks.begin(), &ScanVoice::peak);
  std::ranges::sort(peaks, std::greater());
  return peaks[0] + peaks[1] <= kMostForTwo &&
         std::reduce(peaks.begin(), peaks.end()) <= kScanFullPeak;
}

class ScanSizer {
 public:
  explicit ScanSizer(std::vector<ScanChord>& chords) : chords_(chords) {
    for (const ScanChord& chord : chords) {
      for (const ScanVoice& voice : chord.voices) {
        if (voice.amplitude == 0) continue;
        if (loudestOfNote_.size() <= voice.tone->note) loudestOfNote_.resize(voice.tone->note + 1);
        double& loudest = loudestOfNote_[voice.tone->note];
        loudest = std::max(loudest, voice.amplitude);
        loudest_ = std::max(loudest_, loudest);
      }
    }
  }

  // Sets the sounding voices' peaks, as large as they can be in steps of so many decibels.
  std::set<ScanSize> fit(double step) {
    int fits = kScanQuarterPeak;
    for (int tooLarge = kScanFullPeak + 1; fits + 1 < tooLarge;) {
      const int middle = (fits + tooLarge) / 2;
      (setPeaks(middle, step) ? fits : tooLarge) = middle;
    }
    setPeaks(fits, step);
    std::set<ScanSize> sizes;
    for (const ScanChord& chord : chords_) {
      for (const ScanVoice& voice : chord.voices) {
        if (voice.peak > 0) sizes.emplace(voice.wave, voice.peak);
      }
    }
    return sizes;
  }

 private:
  // False as soon as a chord is too loud.
  bool setPeaks(int largest, double step) {
    return std::ranges::all_of(chords_, [&](ScanChord& chord) {
      for (ScanVoice& voice : chord.voices) voice.peak = peakOf(voice, largest, step);
      return scanChordFits(chord);
    });
  }

  // A note that is too soft is raised as a whole, so that it can still fade to nothing.
  Byte peakOf(const ScanVoice& voice, int largest, double step) const {
    if (voice.amplitude == 0) return 0;
    const double full =
        std::min(loudest_, loudestOfNote_[voice.tone->note] * largest / kScanSoftestPeak);
    const double steps = std::round(20 * std::log10(voice.amplitude / full) / step);
    return lowByte(std::lround(largest * std::pow(10, steps * step / 20)));
  }

  std::vector<ScanChord>& chords_;
  std::vector<double> loudestOfNote_;
  double loudest_ = 0;
};

// A resting voice stays where it stopped, which makes no click, until its room is needed. Before
// its first note, it waits on that note's wave.
void holdScanRests(std::vector<ScanChord>& chords) {
  ScanChord last;
  for (std::size_t index = chords.size(); index-- > 0;) {
    const ScanChord& chord = chords[index];
    for (std::size_t at = 0; at < last.voices.size(); ++at) {
      if (chord.voices.at(at).amplitude > 0) last.voices.at(at) = chord.voices.at(at);
    }
  }
  for (ScanChord& chord : chords) {
    for (std::size_t at = 0; at < last.voices.size(); ++at) {
      ScanVoice& voice = chord.voices.at(at);
      const ScanVoice& before = last.voices.at(at);
      if (voice.amplitude > 0) continue;
      voice.wave = before.wave;
      voice.peak = before.peak;
      if (!scanChordFits(chord)) voice.peak = 0;
    }
    last = chord;
  }
}

// The player changes one voice at a time, from the first.
bool scanChangeOverflows(const ScanChord& before, const ScanChord& after) {
  int sum = 0;
  for (const ScanVoice& voice : before.voices) sum += voice.peak;
  for (std::size_t at = 0; at < after.voices.size(); ++at) {
    sum += after.voices.at(at).peak - before.voices.at(at).peak;
    if (sum > kScanFullPeak) return true;
  }
  return false;
}

// Where that would overflow, the voices that shrink do so a moment before the others grow.
void makeRoomForScanChanges(std::vector<ScanChord>& chords, double shortestChord) {
  std::vector<ScanChord> all;
  for (const ScanChord& chord : chords) {
    if (!all.empty() && scanChangeOverflows(all.back(), chord)) {
      if (chord.sample - all.back().sample >= 2 * shortestChord) {
        all.push_back({chord.sample - shortestChord, all.back().voices});
      }
      all.back().makesRoom = true;
      for (std::size_t at = 0; at < chord.voices.size(); ++at) {
        ScanVoice& voice = all.back().voices.at(at);
        if (chord.voices.at(at).peak >= voice.peak) continue;
        voice.wave = chord.voices.at(at).wave;
        voice.peak = chord.voices.at(at).peak;
      }
    }
    all.push_back(chord);
  }
  chords = std::move(all);
}

}  // namespace

std::vector<WavePage> useFullScanWaves(std::vector<ScanChord>& chords, std::size_t waves) {
  for (ScanChord& chord : chords) {
    for (ScanVoice& voice : chord.voices) {
      voice.peak = kScanQuarterPeak;
      voice.page = voice.wave;
    }
  }
  std::vector<WavePage> pages(waves);
  for (std::size_t wave = 0; wave < waves; ++wave) {
    pages[wave] = {static_cast<int>(wave), wave, kScanQuarterPeak};
  }
  return pages;
}

std::vector<WavePage> sizeScanWaves(std::vector<ScanChord>& chords, int mostPages,
                                    double shortestChord) {
  ScanSizer sizer(chords);
  std::set<ScanSize> sizes;
  for (const double step : kScanLevelSteps) {
    sizes = sizer.fit(step);
    if (std::ssize(sizes) + kScanSilentPages <= mostPages) break;
  }
  holdScanRests(chords);
  makeRoomForScanChanges(chords, shortestChord);

  // Every wave has the same middle, so that a change of size does not thump.
  const auto isUsed = [](const ScanVoice& voice) { return voice.tone != nullptr; };
  const auto used = static_cast<int>(std::ranges::count_if(chords.front().voices, isUsed));
  const auto floorOf = [&](int peak) {
    constexpr int kDacSteps = 256;
    return lowByte((kDacSteps / std::max(used, 1) - peak) >> 1);
  };
  std::vector<WavePage> pages;
  std::map<ScanSize, Byte> numbers;
  const auto addPage = [&](std::size_t wave, int peak, int floor) {
    pages.push_back({static_cast<int>(pages.size()), wave, peak, floor});
    return lowByte(pages.size() - 1);
  };
  for (const auto& [wave, peak] : sizes) numbers[{wave, peak}] = addPage(wave, peak, floorOf(peak));
  const Byte unused = used < kTableScanLimits.voices ? addPage(0, 0, 0) : 0;
  const Byte silent = addPage(0, 0, floorOf(0));
  for (ScanChord& chord : chords) {
    for (ScanVoice& voice : chord.voices) {
      voice.page = voice.peak > 0  ? numbers.at({voice.wave, voice.peak})
                   : isUsed(voice) ? silent
                                   : unused;
    }
  }
  return pages;
}

}  // namespace tone65
