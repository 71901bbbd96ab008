#include "score/players/wave_sets.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "score/players/instrument_commands.hpp"
#include "score/score.hpp"

namespace tone65 {
namespace {

constexpr int kFewestWaves = 8;
constexpr int kUnitFactor = 128;
constexpr int kLargestFactor = 255;
// A further set must bring back this part of the spectrum, over all the piece's notes.
constexpr double kWorthASet = 0.01;

Instrument withFewerWaves(Instrument instrument, int waves) {
  const double scale = (waves - 1.0) / (instrument.waves - 1);
  const auto shrink = [&](int& wave) { wave = static_cast<int>(std::lround(wave * scale)); };
  const auto thin = [&](Instrument::Envelope& points) {
    Instrument::Envelope kept;
    for (Instrument::Point point : points) {
      shrink(point.wave);
      if (kept.empty() || kept.back().wave != point.wave) kept.push_back(point);
      kept.back().amplitude = std::max(kept.back().amplitude, point.amplitude);
    }
    points = std::move(kept);
  };
  for (auto& harmonic : instrument.harmonics) thin(harmonic.points);
  for (auto& noise : instrument.noises) thin(noise.points);
  for (auto* stage : {&instrument.attack, &instrument.sustain, &instrument.release}) {
    for (Instrument::Sweep& sweep : *stage) {
      shrink(sweep.from);
      shrink(sweep.to);
    }
  }
  instrument.waves = waves;
  return instrument;
}

// By the sum of the harmonics' highest amplitudes.
double shareUpTo(const Instrument& instrument, int highestHarmonic) {
  double kept = 0, all = 0;
  for (const Instrument::Harmonic& harmonic : instrument.harmonics) {
    double peak = 0;
    for (const Instrument::Point& point : harmonic.points) peak = std::max(peak, point.amplitude);
    all += peak;
    if (harmonic.number <= highestHarmonic) kept += peak;
  }
  return all > 0 ? kept / all : 1;
}

template <class Set>
bool serves(const Set& set, const WaveNeed& need) {
  return need.instrument == set.instrument && need.key >= set.lowestKey &&
         need.key <= set.highestKey;
}

int decibelsDownOf(const WaveNeed& need) {
  constexpr int kHalfAmplitude = 6;
  if (!need.soft || need.decibelsDown == WaveNeed::kNoSound) return need.decibelsDown;
  return std::min(need.decibelsDown + kHalfAmplitude, WaveNeed::kSoftestDecibels);
}

// Silence counts as a little below the softest level.
int decibelsApart(int one, int other) {
  constexpr int kSilence = WaveNeed::kSoftestDecibels + 8;
  return std::abs(std::min(one, kSilence) - std::min(other, kSilence));
}

// Only silence is played by the silent copy.
int nearestLevel(const std::vector<int>& levels, int wanted) {
  return std::ranges::min(levels, {}, [&](int level) {
    return level == WaveNeed::kNoSound && wanted != level ? level : decibelsApart(level, wanted);
  });
}

using SecondsAtLevel = std::map<int, double>;

// How badly these levels serve. A decibel is not missed, and soft sounds matter less.
double misfitOf(const std::vector<int>& levels, const SecondsAtLevel& wanted) {
  double misfit = 0;
  for (const auto& [level, seconds] : wanted) {
    const int played = nearestLevel(levels, level), apart = decibelsApart(level, played);
    const double weight = seconds * std::pow(10, -std::min(level, played) / 40.0);
    misfit += weight * (apart > 1 ? apart * apart : 1e-3 * apart);
  }
  return misfit;
}

// Each level moves in turn to where it serves best.
std::vector<int> settled(std::vector<int> levels, const SecondsAtLevel& wanted) {
  for (int& level : levels) {
    if (level == WaveNeed::kNoSound) continue;
    std::pair best{misfitOf(levels, wanted), level};
    for (level = 0; level <= WaveNeed::kSoftestDecibels; ++level) {
      best = std::min(best, {misfitOf(levels, wanted), level});
    }
    level = best.second;
  }
  std::ranges::sort(levels);
  return levels;
}

std::vector<int> withAnotherLevel(const std::vector<int>& levels, const SecondsAtLevel& wanted) {
  std::vector<std::vector<int>> choices;
  for (const auto& entry : wanted) choices.emplace_back(levels).push_back(entry.first);
  return settled(
      std::ranges::min(choices, {}, [&](const auto& choice) { return misfitOf(choice, wanted); }),
      wanted);
}

// It takes the same steps as the instrument, all on one flat wave.
Instrument silentTwinOf(Instrument instrument) {
  instrument.waves = 1;
  instrument.harmonics.clear();
  instrument.noises.clear();
  for (auto* stage : {&instrument.attack, &instrument.sustain, &instrument.release}) {
    for (Instrument::Sweep& sweep : *stage) sweep.from = sweep.to = 0;
  }
  return instrument;
}

}  // namespace

WaveSets::WaveSets(std::vector<Instrument> instruments, const std::vector<WaveNeed>& needs,
                   WaveRoom room)
    : instruments_(std::move(instruments)), room_(room) {
  std::map<std::tuple<std::size_t, int, int>, double> seconds;
  for (const WaveNeed& need : needs)
    seconds[{need.instrument, need.key, decibelsDownOf(need)}] += need.seconds;
  for (const auto& [kind, total] : seconds) {
    const auto [instrument, key, level] = kind;
    totals_.push_back({instrument, key, total, false, level});
    if (sets_.empty() || sets_.back().instrument != instrument) sets_.push_back({instrument, key});
    sets_.back().highestKey = key;
  }
  thinToFit();
  const bool hasDynamics = std::ranges::any_of(totals_, &WaveNeed::decibelsDown);
  const int pagesKept = hasDynamics ? (room_.bytes / 0x100 - pages()) * 2 / 3 : 0;
  while (splitOne(pagesKept)) continue;
  chooseLevels();
  while (splitOne(0)) continue;
}

int WaveSets::harmonicsAt(int key) const {
  return static_cast<int>(room_.sampleRate / 2 / pitchFrequency(key));
}

int WaveSets::pagesOf(const Set& set, int level) const {
  return kInstrumentPages + (level == WaveNeed::kNoSound ? 1 : instruments_[set.instrument].waves);
}

int WaveSets::pagesOf(const Set& set) const {
  int pages = 0;
  for (int level : set.levels) pages += pagesOf(set, level);
  return pages;
}

int WaveSets::pages() const {
  int pages = 0;
  for (const Set& set : sets_) pages += pagesOf(set);
  return pages;
}

bool WaveSets::fits() const {
  const int left = room_.bytes - 0x100 * pages();
  return left > 0 && std::ssize(commands(0)) <= left;
}

void WaveSets::thinToFit() {
  const std::vector<Instrument> whole = instruments_;
  for (int most = Instrument::kMostWaves; most >= kFewestWaves && !fits(); --most) {
    for (const Set& set : sets_) {
      if (whole[set.instrument].waves <= most) continue;
      instruments_[set.instrument] = withFewerWaves(whole[set.instrument], most);
      thinned_ = true;
    }
  }
}

bool WaveSets::splitOne(int pagesKept) {
  double allSeconds = 0;
  for (const WaveNeed& total : totals_) allSeconds += total.seconds;
  std::vector<Set> best;
  double bestGain = kWorthASet;
  const int sparePages = room_.bytes / 0x100 - pages() - pagesKept;
  for (std::size_t index = 0; index < sets_.size(); ++index) {
    const Set& set = sets_[index];
    if (pagesOf(set) >= sparePages) continue;
    const Instrument& instrument = instruments_[set.instrument];
    const double share = shareUpTo(instrument, harmonicsAt(set.highestKey));
    double seconds = 0;
    for (const WaveNeed& total : totals_) {
      if (!serves(set, total)) continue;
      seconds += total.seconds;
      const double gain =
          seconds / allSeconds * (shareUpTo(instrument, harmonicsAt(total.key)) - share);
      if (gain <= bestGain) continue;
      bestGain = gain;
      best = sets_;
      best[index].lowestKey = total.key + 1;
      best.push_back({set.instrument, set.lowestKey, total.key, set.levels});
    }
  }
  if (best.empty()) return false;
  std::swap(sets_, best);
  if (fits()) return true;
  sets_ = std::move(best);
  return false;
}

// Each further copy goes to the set that gains most for the pages that it takes.
void WaveSets::chooseLevels() {
  constexpr double kWorthACopy = 0.01;  // of misfit
  std::vector<SecondsAtLevel> wanted(sets_.size());
  std::multimap<double, std::pair<std::size_t, std::vector<int>>, std::greater<>> offers;
  const auto offer = [&](std::size_t index) {
    Set larger = sets_[index];
    larger.levels = withAnotherLevel(larger.levels, wanted[index]);
    const double gain =
        misfitOf(sets_[index].levels, wanted[index]) - misfitOf(larger.levels, wanted[index]);
    if (gain < kWorthACopy) return;
    offers.insert({gain / (pagesOf(larger) - pagesOf(sets_[index])), {index, larger.levels}});
  };
  for (std::size_t index = 0; index < sets_.size(); ++index) {
    for (const WaveNeed& total : totals_) {
      if (serves(sets_[index], total)) wanted[index][total.decibelsDown] += total.seconds;
    }
    if (wanted[index].empty()) continue;
    sets_[index].levels = settled(sets_[index].levels, wanted[index]);
    offer(index);
  }
  while (!offers.empty()) {
    auto [index, levels] = offers.extract(offers.begin()).mapped();
    std::swap(sets_[index].levels, levels);
    if (fits()) {
      offer(index);
    } else {
      sets_[index].levels = std::move(levels);
    }
  }
}

// Of its loudest wave, as a part of a voice's range.
double WaveSets::amplitudeOf(const Set& set, int level, double gain) const {
  return gain * instruments_[set.instrument].level * std::pow(10, -level / 20.0);
}

// The 6502 builds no wave beyond a voice's range, so a louder one is boosted afterwards.
double WaveSets::builtGain(const Set& set, double gain) const {
  return std::min(1.0, amplitudeOf(set, set.levels.front(), gain)) /
         instruments_[set.instrument].level;
}

int WaveSets::factorOf(const Set& set, int level, double gain) const {
  const double built = builtGain(set, gain) * instruments_[set.instrument].level;
  return static_cast<int>(std::lround(kUnitFactor * amplitudeOf(set, level, gain) / built));
}

double WaveSets::mostGain() const {
  double loudest = 0;
  for (const Set& set : sets_) loudest = std::max(loudest, amplitudeOf(set, set.levels.front(), 1));
  return static_cast<double>(kLargestFactor) / kUnitFactor / loudest;
}

Bytes WaveSets::commands(int firstPage, double gain) const {
  Bytes commands;
  int page = firstPage;
  for (const Set& set : sets_) {
    const Instrument& instrument = instruments_[set.instrument];
    const int built = page + kInstrumentPages;
    appendWaves(commands, instrument, built, harmonicsAt(set.highestKey), builtGain(set, gain));
    page += pagesOf(set);
    // The loudest comes last, since it is made in the place of the waves that all are copied from.
    int copy = page;
    for (auto level = set.levels.rbegin(); level != set.levels.rend(); ++level) {
      copy -= pagesOf(set, *level);
      const int waves = copy + kInstrumentPages;
      if (*level == WaveNeed::kNoSound) {
        const Instrument twin = silentTwinOf(instrument);
        appendWaves(commands, twin, waves, 1, 0);
        appendInstrument(commands, twin, copy, waves, room_.tickSeconds);
      } else {
        appendCommand(commands, Do::boost,
                      {built, waves, instrument.waves, factorOf(set, *level, gain)});
        appendInstrument(commands, instrument, copy, waves, room_.tickSeconds);
      }
    }
  }
  return commands;
}

std::map<int, WaveCopy> WaveSets::copies(double gain) const {
  std::map<int, WaveCopy> copies;
  int page = 0;
  for (const Set& set : sets_) {
    const Instrument& instrument = instruments_[set.instrument];
    const WaveCopy built{
        stepsOfInstrument(instrument, room_.tickSeconds),
        peaksOfWaves(instrument, harmonicsAt(set.highestKey), builtGain(set, gain))};
    for (int level : set.levels) {
      WaveCopy& copy = copies[page] = built;
      for (double& peak : copy.peaks) peak = peak * factorOf(set, level, gain) / kUnitFactor;
      page += pagesOf(set, level);
    }
  }
  return copies;
}

WaveSets::Choice WaveSets::choose(const WaveNeed& need) const {
  int page = 0;
  for (const Set& set : sets_) {
    const int nearest = serves(set, need) ? nearestLevel(set.levels, decibelsDownOf(need)) : -1;
    for (int level : set.levels) {
      if (level == nearest) return {page, level};
      page += pagesOf(set, level);
    }
  }
  return {page};
}

int WaveSets::pageFor(const WaveNeed& need) const { return choose(need).page; }

int WaveSets::decibelsFor(const WaveNeed& need) const { return choose(need).decibelsDown; }

}  // namespace tone65
