#include "app/inspect/survey.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "app/console.hpp"
#include "app/inspect/level_sum.hpp"

namespace tone65::inspect {
namespace {

std::int64_t powerOfTwoWithin(double samples) {
  return std::bit_floor(static_cast<std::uint64_t>(std::max(samples, 1.0)));
}

// Cuts `count` evenly spread windows out of a stream. They may overlap or leave gaps. Centred ones
// each belong to one of `count` equal parts, so those near the ends may coincide.
class Windows {
 public:
  enum class Spread { centred, endToEnd };

  Windows(std::int64_t total, std::int64_t length, std::int64_t count,
          Spread spread = Spread::endToEnd)
      : total_(total),
        length_(std::min(length, total)),
        count_(std::max<std::int64_t>(count, 1)),
        spread_(spread) {}

  std::int64_t length() const { return length_; }

  // Calls visit(number, start, samples) for each window that these samples complete.
  template <class Visit>
  void add(Samples samples, Visit visit) {
    held_.insert(held_.end(), samples.begin(), samples.end());
    end_ += ssize(samples);
    for (; next_ < count_ && start() + length_ <= end_; ++next_) {
      visit(next_, start(), Samples(held_).last(end_ - start()).first(length_));
    }
    std::int64_t needed = next_ < count_ ? std::max<std::int64_t>(end_ - start(), 0) : 0;
    held_.erase(held_.begin(), held_.end() - needed);
  }

  // The same for `count` samples of the value that has filled the last window's length.
  template <class Visit>
  void hold(float value, std::int64_t count, Visit visit) {
    held_.assign(length_, value);
    end_ += count;
    for (; next_ < count_ && start() + length_ <= end_; ++next_) visit(next_, start(), held_);
  }

 private:
  std::int64_t start() const {
    if (spread_ == Spread::endToEnd && count_ > 1) return (total_ - length_) * next_ / (count_ - 1);
    auto centre = static_cast<std::int64_t>((next_ + 0.5) * total_ / count_);
    return std::clamp<std::int64_t>(centre - length_ / 2, 0, total_ - length_);
  }

  std::int64_t total_, length_, count_;
  Spread spread_;
  std::int64_t next_ = 0;
  std::int64_t end_ = 0;
  std::vector<float> held_;
};

struct Stretch {
  std::int64_t start = 0;
  std::vector<float> samples;
  double hertz = 0;
  double rms = 0;

  std::int64_t end() const { return start + ssize(samples); }
};

// Keeps the longest run of overlapping windows that agree in pitch and level.
class ToneFinder {
 public:
  ToneFinder(int rate, std::int64_t total)
      : rate_(rate),
        length_(total < kShortSeconds * rate ? total : powerOfTwoWithin(kWindowSeconds * rate)),
        windows_(total, length_, total == length_ ? 1 : 2 * total / length_) {}

  void add(const Passage& passage) {
    if (searched_ > kSearchSeconds * rate_ || best_.samples.size() >= kLongest) return;
    windows_.add(passage.samples,
                 [&](std::int64_t, std::int64_t start, Samples window) { look(start, window); });
    if (passage.held == 0) return;
    windows_.hold(passage.samples.back(), passage.held, [](std::int64_t, std::int64_t, Samples) {});
  }

  // A window that only partly holds a tone may still have joined it, so the ends are cut off.
  Stretch finish() {
    endRun();
    if (ssize(best_.samples) >= 2 * length_) {
      best_.start += length_ / 2;
      best_.samples = {best_.samples.begin() + length_ / 2, best_.samples.end() - length_ / 2};
    }
    return std::move(best_);
  }

 private:
  static constexpr double kWindowSeconds = 0.2;
  static constexpr double kShortSeconds = 0.35;  // is taken whole
  static constexpr double kSearchSeconds = 60;   // of sound, not counting silence
  static constexpr std::size_t kLongest = 1 << 17;
  static constexpr double kSilence = 1e-6;
  static constexpr double kSameCents = 20;
  static constexpr double kSameDecibels = 3;

  void look(std::int64_t start, Samples window) {
    double rms = levelOf(window).rms;
    if (rms < kSilence) return endRun();
    searched_ += length_ / 2;
    std::optional<double> hertz = pitchOf(window, rate_);
    if (!hertz) return endRun();
    if (run_.samples.empty() || start > run_.end() ||
        std::abs(centsBetween(*hertz, run_.hertz)) > kSameCents ||
        std::abs(decibels(rms / run_.rms)) > kSameDecibels) {
      endRun();
      run_ = {start, {}, *hertz};
    }
    run_.rms = rms;
    run_.samples.insert(run_.samples.end(), window.begin() + (run_.end() - start), window.end());
    if (run_.samples.size() >= kLongest) endRun();
  }

  void endRun() {
    if (best_.samples.size() < std::min(run_.samples.size(), kLongest)) best_ = std::move(run_);
    run_ = {};
  }

  int rate_;
  std::int64_t length_;
  Windows windows_;
  std::int64_t searched_ = 0;
  Stretch run_, best_;
};

Tone measure(const Stretch& stretch, int rate, double bandHertz) {
  constexpr double kAudibleHertz = 20'000;
  constexpr std::size_t kMostPartials = 8;
  double hertz = pitchOf(stretch.samples, rate).value_or(stretch.hertz);
  std::vector<Partial> partials = spectrumOf(stretch.samples, rate, Taper::narrow).partials();
  partials.resize(std::min(partials.size(), kMostPartials));
  std::sort(partials.begin(), partials.end(),
            [](const Partial& a, const Partial& b) { return a.hertz < b.hertz; });
  double band =
      std::min({hertz < 0.9 * bandHertz ? bandHertz : HUGE_VAL, kAudibleHertz, rate / 2.0});
  return {1.0 * stretch.start / rate,
          1.0 * stretch.end() / rate,
          hertz,
          band,
          purityOf(stretch.samples, rate, hertz, band),
          partials};
}

// The mean power spectrum of several windows.
class MeanSpectrum {
 public:
  void add(const Spectrum& spectrum) {
    powers_.resize(spectrum.amplitudes.size());
    for (std::size_t bin = 0; bin < powers_.size(); ++bin) {
      powers_[bin] += spectrum.amplitudes[bin] * spectrum.amplitudes[bin];
    }
    binHertz_ = spectrum.binHertz;
    ++count_;
  }

  // A wide band shows its strongest bin, so no peak is lost; a narrow one is interpolated.
  std::vector<double> takeBands(int count) {
    std::vector<double> bands(count, kSilenceDecibels);
    if (count_ == 0) return bands;
    double last = powers_.size() - 1.0, from = Views::kLowestHertz / binHertz_;
    double ratio = std::pow(last / from, 1.0 / count);
    auto level = [&](double power) { return decibels(std::sqrt(power / count_)); };
    for (double& band : bands) {
      double to = from * ratio, middle = (from + to) / 2;
      auto bin = static_cast<std::size_t>(std::min(middle, last - 1));
      band = std::lerp(level(powers_[bin]), level(powers_[bin + 1]), middle - bin);
      auto begin = powers_.begin() + std::lround(std::ceil(from));
      auto end = powers_.begin() + std::lround(std::floor(std::min(to, last))) + 1;
      if (begin < end) band = std::max(band, level(*std::max_element(begin, end)));
      from = to;
    }
    *this = {};
    return bands;
  }

 private:
  std::vector<double> powers_;
  double binHertz_ = 0;
  int count_ = 0;
};

class ViewMaker {
 public:
  ViewMaker(int rate, std::int64_t total)
      : rate_(rate),
        total_(total),
        columns_(std::min<std::int64_t>(total, Views::kColumns)),
        wide_(total, powerOfTwoWithin(0.7 * rate),
              std::clamp<std::int64_t>(8 * total / rate, 1, 256)),
        perColumn_(std::clamp<std::int64_t>(10 * total / rate / Views::kColumns, 1, 4)),
        brief_(total, powerOfTwoWithin(std::clamp(total / 16.0, 0.01 * rate, 0.2 * rate)),
               Views::kColumns * perColumn_, Windows::Spread::centred),
        wideAnalyzer_(wide_.length(), rate, Taper::deep, 2),
        briefAnalyzer_(brief_.length(), rate, Taper::narrow) {}

  void add(const Passage& passage) {
    auto seeWide = [&](std::int64_t, std::int64_t, Samples window) {
      whole_.add(wideAnalyzer_(window));
    };
    auto seeBrief = [&](std::int64_t number, std::int64_t start, Samples window) {
      column_.add(briefAnalyzer_(window));
      if ((number + 1) % perColumn_ == 0)
        views_.spectrogram.push_back(column_.takeBands(Views::kRows));
      double rms = levelOf(window).rms;
      if (number == 0 || rms > loudest_.rms)
        loudest_ = {start, {window.begin(), window.end()}, 0, rms};
    };
    wide_.add(passage.samples, seeWide);
    brief_.add(passage.samples, seeBrief);
    for (Samples rest = passage.samples; !rest.empty();) {
      const std::int64_t count = std::min(ssize(rest), roomInColumn());
      addToColumn(rest.first(count), count);
      rest = rest.subspan(count);
    }
    if (passage.held == 0) return;
    wide_.hold(passage.samples.back(), passage.held, seeWide);
    brief_.hold(passage.samples.back(), passage.held, seeBrief);
    for (std::int64_t rest = passage.held; rest > 0;) {
      const std::int64_t count = std::min(rest, roomInColumn());
      addToColumn(passage.samples.last(1), count);
      rest -= count;
    }
  }

  Views finish(const Stretch& tone) {
    constexpr double kPeriods = 4;
    constexpr double kSecondsWithoutTone = 0.01;
    views_.spectrum = whole_.takeBands(Views::kColumns);
    const Stretch& shown = tone.samples.empty() ? loudest_ : tone;
    double seconds = shown.hertz > 0 ? kPeriods / shown.hertz : kSecondsWithoutTone;
    std::int64_t count =
        std::min<std::int64_t>(std::llround(seconds * rate_) + 1, ssize(shown.samples));
    std::int64_t skipped = (ssize(shown.samples) - count) / 2;
    views_.closeUp.assign(shown.samples.begin() + skipped, shown.samples.begin() + skipped + count);
    views_.closeUpSeconds = 1.0 * (shown.start + skipped) / rate_;
    return std::move(views_);
  }

 private:
  // Begins the waveform's next column if the last is full.
  std::int64_t roomInColumn() {
    if (position_ == columnEnd_) {
      views_.waveform.push_back({HUGE_VALF, -HUGE_VALF});
      columnEnd_ = total_ * ssize(views_.waveform) / columns_;
      meter_ = {};
    }
    return columnEnd_ - position_;
  }

  // The part stands for `count` samples.
  void addToColumn(Samples part, std::int64_t count) {
    meter_.add(levelOf(part), count);
    Views::Column& column = views_.waveform.back();
    auto [lowest, highest] = std::minmax_element(part.begin(), part.end());
    column = {std::min(column.lowest, *lowest), std::max(column.highest, *highest), meter_.level()};
    position_ += count;
  }

  int rate_;
  std::int64_t total_, columns_;
  Windows wide_;
  std::int64_t perColumn_;
  Windows brief_;
  SpectrumAnalyzer wideAnalyzer_, briefAnalyzer_;
  MeanSpectrum whole_, column_;
  Stretch loudest_;
  LevelSum meter_;
  std::int64_t position_ = 0, columnEnd_ = 0;
  Views views_;
};

}  // namespace

Survey survey(const Source& source, int rate, std::int64_t length, bool withViews,
              double bandHertz) {
  LevelSum meter;
  ToneFinder finder(rate, length);
  std::optional<ViewMaker> views;
  if (withViews) views.emplace(rate, length);

  Progress progress;
  for (std::int64_t done = 0; done < length;) {
    auto [samples, held] = source();
    if (samples.empty()) break;
    samples = samples.first(std::min<std::int64_t>(ssize(samples), length - done));
    held = std::min(held, length - done - ssize(samples));
    meter.add(levelOf(samples), ssize(samples));
    meter.add(levelOf(samples.last(1)), held);
    finder.add({samples, held});
    if (views) views->add({samples, held});
    done += ssize(samples) + held;
    progress.show(fmt::format("measuring: {}%", 100 * done / length));
  }

  Survey result{rate, meter.level()};
  Stretch steady = finder.finish();
  if (!steady.samples.empty()) result.tone = measure(steady, rate, bandHertz);
  if (views) result.views = views->finish(steady);
  return result;
}

}  // namespace tone65::inspect
