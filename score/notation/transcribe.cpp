#include "score/notation/transcribe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "score/notation/rhythm.hpp"
#include "score/notation/spelling.hpp"

namespace tone65::notation {
namespace {

constexpr int kMiddleC = 60;
constexpr std::size_t kVoicesOnAStaff = 4;
constexpr std::size_t kStavesOnAPage = 4;

// Sounds that start and end together, highest first.
struct Cluster {
  Tick start = 0;
  Tick end = 0;
  int top = 0;
  Chord chord;
};

using Strand = std::vector<Cluster>;

Strand clustersOf(std::vector<Sound> sounds) {
  std::stable_sort(sounds.begin(), sounds.end(), [](const Sound& a, const Sound& b) {
    return std::pair(a.start, b.key) < std::pair(b.start, a.key);
  });
  Strand clusters;
  std::map<std::pair<Tick, Tick>, std::size_t> known;
  for (const Sound& sound : sounds) {
    const auto [place, isNew] = known.try_emplace({sound.start, sound.end}, clusters.size());
    if (isNew) clusters.push_back({sound.start, sound.end, sound.key});
    Chord& chord = clusters[place->second].chord;
    if (sound.staccato) chord.ornaments = 1U << kStaccato;
    if (isNew || chord.heads.back().pitch != sound.pitch) chord.heads.push_back({sound.pitch});
  }
  return clusters;
}

// The free strand nearest in pitch takes it. With none free, the one that ends first is cut short.
void placeCluster(const Cluster& cluster, std::vector<Strand>& strands, Losses& losses) {
  const auto cost = [&](const Strand& strand) {
    return std::pair(std::max(strand.back().end, cluster.start),
                     std::abs(strand.back().top - cluster.top));
  };
  const auto best =
      std::min_element(strands.begin(), strands.end(),
                       [&](const Strand& a, const Strand& b) { return cost(a) < cost(b); });
  const bool free = best != strands.end() && best->back().end <= cluster.start;
  if (!free && strands.size() < kVoicesOnAStaff) return strands.push_back({cluster});
  Cluster& last = best->back();
  if (!free) losses.add("notes shortened for want of a fifth voice");
  if (last.start == cluster.start) {
    last.chord.heads.insert(last.chord.heads.end(), cluster.chord.heads.begin(),
                            cluster.chord.heads.end());
  } else {
    last.end = std::min(last.end, cluster.start);
    best->push_back(cluster);
  }
}

// Each passage of overlapping notes is dealt out by itself, and its highest strand is voice 1.
std::array<Strand, kVoicesOnAStaff> splitVoices(const Strand& clusters, Losses& losses) {
  const auto height = [](const Strand& strand) {
    double sum = 0;
    for (const Cluster& cluster : strand) sum += cluster.top;
    return sum / static_cast<double>(strand.size());
  };
  std::array<Strand, kVoicesOnAStaff> voices;
  for (auto next = clusters.begin(); next != clusters.end();) {
    std::vector<Strand> strands;
    for (Tick end = next->end; next != clusters.end() && next->start < end; ++next) {
      placeCluster(*next, strands, losses);
      end = std::max(end, next->end);
    }
    std::stable_sort(strands.begin(), strands.end(),
                     [&](const Strand& a, const Strand& b) { return height(a) > height(b); });
    for (std::size_t voice = 0; voice < strands.size(); ++voice) {
      voices.at(voice).insert(voices.at(voice).end(), strands[voice].begin(), strands[voice].end());
    }
  }
  return voices;
}

// A keyboard part: it plays chords, and much of it lies well on each side of middle C.
bool needsTwoStaves(const std::vector<Sound>& sounds) {
  std::size_t low = 0;
  std::size_t high = 0;
  std::size_t overlaps = 0;
  Tick end = 0;
  for (const Sound& sound : sounds) {
    low += sound.key < kMiddleC - 5 ? 1 : 0;
    high += sound.key > kMiddleC + 5 ? 1 : 0;
    overlaps += sound.start < end ? 1 : 0;
    end = std::max(end, sound.end);
  }
  return 10 * std::min({low, high, overlaps}) >= sounds.size();
}

class Transcriber {
 public:
  Transcriber(const Score& score, const std::string& name, const TranscribeOptions& options)
      : score_(score), name_(name), options_(options) {}

  Sheet run() {
    const std::vector<Sound> all = gatherParts();
    bars_ = findBars(score_, all, options_, name_, sheet_.warnings);
    std::vector<Grid> grids;
    grids.reserve(parts_.size());
    for (std::vector<Sound>& part : parts_) grids.emplace_back(bars_, part, options_.shortest);
    makeMeasures();
    findKeys(all);
    spell(parts_, keys_);
    const std::size_t wanted =
        parts_.size() + std::count_if(parts_.begin(), parts_.end(), needsTwoStaves);
    const bool maySplit = wanted <= kStavesOnAPage || parts_.size() > kStavesOnAPage;
    if ((maySplit ? wanted : parts_.size()) > kMostStaves) tooMany(kMostStaves, "staves");
    expressive_ = std::any_of(all.begin(), all.end(), [&](const Sound& sound) {
      return sound.velocity != all.front().velocity;
    });
    for (std::size_t part = 0; part < parts_.size(); ++part) addPart(part, grids[part], maySplit);
    for (Measure& measure : sheet_.measures) measure.sort();
    losses_.report(name_, "in notation: ", sheet_.warnings);
    return std::move(sheet_);
  }

 private:
  [[noreturn]] void tooMany(std::size_t limit, const char* what) const {
    throw Error({name_}, fmt::format("in notation, the score has more than {} {}", limit, what));
  }

  // Returns all the sounds. Parts go in the order of their channels.
  std::vector<Sound> gatherParts() {
    std::map<std::pair<int, int>, std::pair<Staff, std::vector<Sound>>> found;
    std::vector<Sound> all;
    for (const Note& note : score_.notes) {
      const ScorePart& part = score_.parts[note.part];
      if (part.drums) {
        losses_.add("drum notes left out");
        continue;
      }
      countWhatMoves(note);
      auto& [staff, sounds] = found[{part.channel, note.part}];
      if (sounds.empty()) staff = {part.name, note.program};
      all.push_back({writtenTime(score_, note.start), writtenTime(score_, note.end()), note.pitch,
                     note.velocity});
      sounds.push_back(all.back());
    }
    if (all.empty()) throw Error({name_}, "the score has no pitched notes to write down");
    for (auto& [order, part] : found) {
      instruments_.push_back(part.first);
      parts_.push_back(std::move(part.second));
    }
    return all;
  }

  void countWhatMoves(const Note& note) {
    static const Controls kSteady;
    const Controls* own = score_.controlsOf(note);
    const Controls& controls = own != nullptr ? *own : kSteady;
    const auto moves = [&](const Curve& curve) {
      const std::span<const Curve::Step> later = curve.stepsAfter(note.start);
      return !later.empty() && later.front().tick < note.end();
    };
    const auto acts = [&](const Curve& curve) { return curve.at(note.start) != 0 || moves(curve); };
    if (acts(controls.bend) || note.detune != 0) losses_.add("bends and tunings left out");
    if (acts(controls.modulation)) losses_.add("vibratos left out");
    if (moves(controls.volume) || moves(controls.expression)) losses_.add("swells left out");
    if (note.pedal > 0) losses_.add("notes that the pedal no longer holds");
  }

  double secondsAt(Tick time) const {
    return score_.tempo.seconds(time * score_.tempo.ticksPerQuarter() / kQuarter);
  }

  Tick originOf(std::size_t bar) const { return std::max<Tick>(bars_[bar].start, 0); }

  // Each measure gets its mean tempo, if that is new.
  void makeMeasures() {
    Tick last = 0;
    for (const std::vector<Sound>& part : parts_) {
      for (const Sound& sound : part) last = std::max(last, sound.end);
    }
    double tempo = 0;
    sheet_.measures.resize(barAt(bars_, last - 1) + 1);
    for (std::size_t index = 0; index < sheet_.measures.size(); ++index) {
      Measure& measure = sheet_.measures[index];
      const Bar& bar = bars_[index];
      measure.length = bar.end - originOf(index);
      if (index == 0 || bar.meter != bars_[index - 1].meter) measure.meter = bar.meter;
      const double mean = 1e6 * (secondsAt(bar.end) - secondsAt(originOf(index))) * kQuarter /
                          static_cast<double>(measure.length);
      if (mean < 1 || std::abs(mean - tempo) < 0.015 * mean) continue;
      tempo = mean;
      measure.marks.push_back({Mark::Kind::tempo, 0, 0, static_cast<int>(std::lround(mean))});
    }
    sheet_.measures.back().bar = BarLine::final;
  }

  // Sequencers write C major when nobody has told them, so that alone is doubted.
  void findKeys(const std::vector<Sound>& all) {
    keys_[0] = options_.sharps.value_or(0);
    if (options_.sharps) return;
    bool told = false;
    for (const KeySignature& key : score_.keys) {
      const Tick time = originOf(barAt(bars_, writtenTime(score_, key.tick)));
      keys_[time] = key.sharps;
      modes_[time] = key.minor ? "minor" : "";
      told |= key.sharps != 0;
    }
    const int guess = guessKey(all);
    const bool better =
        score_.keys.empty() ||
        4 * (soundsOutsideKey(all, 0) - 2 * soundsOutsideKey(all, guess)) > std::ssize(all) / 4;
    if (told || guess == 0 || !better) return;
    keys_ = {{0, guess}};
    modes_.clear();
    sheet_.warnings.push_back(
        {Severity::note,
         {name_},
         fmt::format("written with {} {}{}; --key changes that", std::abs(guess),
                     guess > 0 ? "sharp" : "flat", std::abs(guess) > 1 ? "s" : "")});
  }

  void addPart(std::size_t part, const Grid& grid, bool maySplit) {
    const std::vector<Sound>& sounds = parts_[part];
    const int top = static_cast<int>(sheet_.staves.size());
    std::array<std::vector<Sound>, 2> hands;
    const bool split = maySplit && needsTwoStaves(sounds);
    for (const Sound& sound : sounds)
      hands.at(split && sound.key < kMiddleC ? 1 : 0).push_back(sound);
    for (int hand = 0; hand < (split ? 2 : 1); ++hand) {
      sheet_.staves.push_back(instruments_[part]);
      sheet_.staves.back().joined = hand == 1;
      addClefs(top + hand, hands.at(hand));
      std::pair<int, std::string> last;
      for (const auto& [time, key] : keys_) {
        const std::size_t bar = barAt(bars_, time);
        const std::pair next(key, modes_[time]);
        if (bar >= sheet_.measures.size() || std::exchange(last, next) == next) continue;
        sheet_.measures[bar].marks.push_back({Mark::Kind::key, top + hand, 0, key, next.second});
      }
      const auto voices = splitVoices(clustersOf(hands.at(hand)), losses_);
      for (int voice = 0; voice < std::ssize(voices); ++voice) {
        addVoice({top + hand, voice}, voices.at(voice), grid);
      }
    }
    if (expressive_) addDynamics(top, sounds);
  }

  // The clefs that need fewest ledger lines in all, when each change has a price.
  void addClefs(int staff, const std::vector<Sound>& sounds) {
    constexpr int kPriceOfChange = 40;
    constexpr std::array kChoices{kTreble, kBass};
    std::vector<std::array<Tick, 2>> costs(sheet_.measures.size() + 1);
    for (const Sound& sound : sounds) {
      for (std::size_t choice = 0; choice < 2; ++choice) {
        const Tick beyond =
            std::max(std::abs(sound.pitch.step - middleStep(kChoices.at(choice))) - 5, 0);
        costs[barAt(bars_, sound.start)].at(choice) += beyond * beyond / 4 + (beyond > 0 ? 1 : 0);
      }
    }
    for (std::size_t bar = sheet_.measures.size(); bar-- > 0;) {
      for (std::size_t choice = 0; choice < 2; ++choice) {
        costs[bar].at(choice) +=
            std::min(costs[bar + 1].at(choice), costs[bar + 1].at(1 - choice) + kPriceOfChange);
      }
    }
    std::size_t choice = 0;
    for (std::size_t bar = 0; bar < sheet_.measures.size(); ++bar) {
      const bool change =
          costs[bar].at(1 - choice) + (bar > 0 ? kPriceOfChange : 0) < costs[bar].at(choice);
      if (change) choice = 1 - choice;
      if (change || bar == 0) {
        sheet_.measures[bar].marks.push_back({Mark::Kind::clef, staff, 0, kChoices.at(choice)});
      }
    }
  }

  void addDynamics(int top, const std::vector<Sound>& sounds) {
    constexpr int kNoticeable = 13;
    std::map<std::size_t, std::vector<const Sound*>> byBar;
    for (const Sound& sound : sounds) byBar[barAt(bars_, sound.start)].push_back(&sound);
    std::optional<int> level;
    for (const auto& [bar, some] : byBar) {
      int mean = 0;
      for (const Sound* sound : some) mean += sound->velocity;
      mean /= static_cast<int>(some.size());
      const int nearest = std::clamp<int>((mean - 7) / 16, kPpp, kFff);
      if (level && (level == nearest || std::abs(mean - velocityOf(*level)) < kNoticeable))
        continue;
      level = nearest;
      for (int staff = top; staff < std::ssize(sheet_.staves); ++staff) {
        sheet_.measures[bar].marks.push_back({Mark::Kind::dynamic, staff,
                                              some.front()->start - originOf(bar), nearest, "",
                                              staff > top});
      }
    }
  }

  // Only the first voice shows its rests, and is there when it has nothing to play.
  void addVoice(const Line& blank, const Strand& strand, const Grid& grid) {
    auto next = strand.begin();
    for (std::size_t index = 0; index < sheet_.measures.size(); ++index) {
      const Bar& bar = bars_[index];
      const Tick origin = originOf(index);
      Line line = blank;
      const auto restUntil = [&](Tick time) {
        line.append({.hidden = blank.voice > 0}, grid.values(bar, origin + line.end(), time, true));
      };
      for (; next != strand.end() && next->start < bar.end; ++next) {
        if (next->start > origin + line.end()) restUntil(next->start);
        Chord chord = next->chord;
        for (Head& head : chord.heads) head.tied = next->end > bar.end;
        line.append(chord,
                    grid.values(bar, origin + line.end(), std::min(next->end, bar.end), false));
        if (next->end > bar.end) break;
      }
      if (line.chords.empty() && blank.voice > 0) continue;
      if (line.chords.empty()) line.append({}, valuesFor(bar.end - origin));
      if (origin + line.end() < bar.end) restUntil(bar.end);
      for (const Chord& chord : line.chords)
        written_ += std::max<std::size_t>(chord.heads.size(), 1);
      if (written_ > kMostNotes) tooMany(kMostNotes, "notes and rests");
      sheet_.measures[index].lines.push_back(std::move(line));
    }
  }

  const Score& score_;
  const std::string& name_;
  TranscribeOptions options_;
  Sheet sheet_{.title = score_.title, .warnings = score_.warnings};
  std::vector<std::vector<Sound>> parts_;
  std::vector<Staff> instruments_;
  std::vector<Bar> bars_;
  std::map<Tick, int> keys_;
  std::map<Tick, std::string> modes_;
  Losses losses_;
  bool expressive_ = false;
  std::size_t written_ = 0;
};

}  // namespace

Sheet transcribe(const Score& score, const std::string& name, const TranscribeOptions& options) {
  return Transcriber(score, name, options).run();
}

}  // namespace tone65::notation
