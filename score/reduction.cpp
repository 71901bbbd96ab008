#include "score/reduction.hpp"

#include <algorithm>
#include <array>
#include <bitset>
#include <cmath>
#include <limits>
#include <map>
#include <optional>
#include <utility>

#include "score/inflection.hpp"

namespace tone65 {
namespace {

constexpr double kLegatoOverlap = 0.045;  // a note this near its end yields to its part's next
constexpr double kWorthResuming = 0.1;    // a shorter remnant would be heard as a stray blip
constexpr double kLongestPedal = 4;       // by then a piano's string has died away
constexpr std::size_t kMostWaiting = 128;
constexpr int kSilent = -1;

struct Candidate {
  std::size_t index = 0;
  double start = 0;
  double release = 0;
  double end = 0;  // later than the release under the pedal
  int written = 0;
  int pitch = 0;
  int part = 0;
  double loudness = 0;
  int voice = kSilent;
  bool heard = false;
  bool missed = false;
};

using Candidates = std::vector<Candidate*>;

// Moves each time back to the first of its cluster, and returns those moments in order.
std::vector<double> snapToMoments(std::vector<Candidate>& notes, double grain) {
  std::vector<double*> times;
  for (Candidate& note : notes) times.insert(times.end(), {&note.start, &note.release, &note.end});
  std::sort(times.begin(), times.end(), [](const double* a, const double* b) { return *a < *b; });
  std::vector<double> moments;
  for (double* time : times) {
    if (moments.empty() || *time > moments.back() + grain) moments.push_back(*time);
    *time = moments.back();
  }
  return moments;
}

struct PartProfile {
  double pitchSum = 0;
  int count = 0;
  double busyUntil = 0;
  bool polyphonic = false;
  double tunefulness = 0;  // loud single notes above the bass register

  double meanPitch() const { return pitchSum / count; }
};

class Reducer {
 public:
  Reducer(const Score& score, const VoiceLimits& limits) : limits_(limits) {
    result_.voices.resize(limits.voices);
    result_.seconds = score.seconds();
    holders_.resize(limits.voices);
    gather(score);
  }

  Reduction run() {
    const std::vector<double> moments = snapToMoments(notes_, limits_.grain);
    profileParts();
    auto next = notes_.begin();
    for (double moment : moments) {
      now_ = moment;
      Candidates struck;
      for (; next != notes_.end() && next->start <= now_; ++next) struck.push_back(&*next);
      admit(struck);
      const Candidates chosen = choose();
      handOver(chosen);
      account(chosen);
    }
    for (const Candidate& note : notes_) {
      result_.dropped += !note.heard;
      result_.shortened += note.heard && note.missed;
      result_.moved += note.heard && note.pitch != note.written;
    }
    separateRepeats();
    return std::move(result_);
  }

 private:
  void gather(const Score& score) {
    const std::vector<double> loudnesses = peakLoudnesses(score);
    for (std::size_t index = 0; index < score.notes.size(); ++index) {
      const Note& note = score.notes[index];
      if (score.parts[note.part].drums) {
        ++result_.drums;
        continue;
      }
      ++result_.notes;
      if (loudnesses[index] == 0) {
        ++result_.silent;
        continue;
      }
      const double start = score.tempo.seconds(note.start);
      const double release =
          std::max(score.tempo.seconds(note.end()), start + limits_.grain + 1e-6);
      const double end = std::clamp(score.tempo.seconds(note.end() + note.pedal), release,
                                    release + kLongestPedal);
      notes_.push_back({index, start, release, end, note.pitch,
                        intoKeyRange(note.pitch, limits_.lowest, limits_.highest), note.part,
                        loudnesses[index]});
    }
  }

  // Finds the leading part. Single lines that are few enough each get a voice of their own.
  void profileParts() {
    std::map<int, PartProfile> profiles;
    for (const Candidate& note : notes_) {
      PartProfile& profile = profiles[note.part];
      const bool alone = note.start >= profile.busyUntil;
      const double weight = note.loudness * std::min(note.release - note.start, 0.5);
      if (note.written >= 55) profile.tunefulness += alone ? weight : -weight;
      profile.polyphonic |= !alone;
      profile.busyUntil = std::max(profile.busyUntil, note.end);
      profile.pitchSum += note.written;
      ++profile.count;
    }
    double best = 0;
    bool polyphonic = false;
    std::multimap<double, int> fromTheTop;
    for (const auto& [part, profile] : profiles) {
      if (profile.tunefulness > best) leadingPart_ = part;
      best = std::max(best, profile.tunefulness);
      polyphonic |= profile.polyphonic;
      fromTheTop.emplace(-profile.meanPitch(), part);
    }
    if (polyphonic || profiles.size() > holders_.size()) return;
    int voice = 0;
    for (const auto& [depth, part] : fromTheTop) {
      const bool isBass = voice > 0 && voice + 1 == static_cast<int>(profiles.size());
      ownVoices_[part] = isBass ? limits_.voices - 1 : voice;
      ++voice;
    }
  }

  void admit(const Candidates& struck) {
    std::erase_if(sounding_, [&](const Candidate* note) {
      const double left = note->end - now_;
      if (left <= 0) return true;
      return left < kLegatoOverlap && left < now_ - note->start &&
             std::any_of(struck.begin(), struck.end(),
                         [&](const Candidate* other) { return other->part == note->part; });
    });
    sounding_.insert(sounding_.end(), struck.begin(), struck.end());
    // A flood of notes must not make the work grow with its square: the oldest unvoiced ones go.
    std::size_t excess = sounding_.size() - std::min(sounding_.size(), kMostWaiting);
    std::erase_if(sounding_, [&](const Candidate* note) {
      if (excess == 0 || note->voice != kSilent) return false;
      --excess;
      return true;
    });
  }

  bool isFresh(const Candidate& note) const { return note.start == now_; }
  bool isKeyed(const Candidate& note) const { return note.release > now_; }

  bool mayEnter(const Candidate& note) const {
    return isFresh(note) || note.voice != kSilent || note.release - now_ >= kWorthResuming;
  }

  double worth(const Candidate& note) const {
    return note.loudness + (note.part == leadingPart_ ? 3 : 0) + (isFresh(note) ? 1 : 0) +
           (note.voice != kSilent ? 0.75 : 0) - (isKeyed(note) ? 0 : 4) + note.written * 1e-3;
  }

  Candidates choose() const {
    Candidates pool;
    std::copy_if(sounding_.begin(), sounding_.end(), std::back_inserter(pool),
                 [&](const Candidate* note) { return mayEnter(*note); });
    Candidates chosen;
    std::bitset<12> harmony;
    const auto takeBest = [&](auto rank) {
      if (pool.empty() || chosen.size() == holders_.size()) return false;
      Candidate* best = *std::max_element(pool.begin(), pool.end(),
                                          [&](auto* a, auto* b) { return rank(*a) < rank(*b); });
      chosen.push_back(best);
      harmony.set(best->pitch % 12);
      std::erase_if(pool, [&](const Candidate* note) {
        return note == best || (limits_.mergeUnisons && note->pitch == best->pitch);
      });
      return true;
    };
    // Among notes of one pitch, a new stroke beats an old one, and a voiced note a waiting one.
    const auto claim = [&](const Candidate& note) {
      return isFresh(note) ? 0.5 : note.voice != kSilent ? 0.25 : 0;
    };
    takeBest(
        [&](const Candidate& note) { return 200 * isKeyed(note) + note.written + claim(note); });
    takeBest([&](const Candidate& note) { return claim(note) - note.written; });
    while (takeBest([&](const Candidate& note) {
      return worth(note) + (harmony.test(note.pitch % 12) ? 0 : 2);
    })) {
    }
    return chosen;
  }

  // `chosen` starts with the melody and the bass.
  void handOver(const Candidates& chosen) {
    for (Candidate*& holder : holders_) {
      if (!holder || std::find(chosen.begin(), chosen.end(), holder) != chosen.end()) continue;
      result_.voices[holder->voice].back().end = now_;
      holder->voice = kSilent;
      holder = nullptr;
    }
    for (std::size_t rank = 0; rank < chosen.size(); ++rank) {
      Candidate& note = *chosen[rank];
      if (note.voice != kSilent) continue;
      note.voice = freeVoiceFor(note, rank);
      holders_[note.voice] = &note;
      result_.voices[note.voice].push_back({now_, note.end, note.pitch, note.index});
    }
  }

  int freeVoiceFor(const Candidate& note, std::size_t rank) const {
    if (!ownVoices_.empty()) return ownVoices_.at(note.part);
    const int bass = limits_.voices - 1;
    const bool low = note.written < 52;
    if (rank == 0 && !low && !holders_.front()) return 0;
    if ((rank == 1 || (rank == 0 && low)) && note.written < 60 && !holders_.back()) return bass;
    int best = 0;
    int least = std::numeric_limits<int>::max();
    for (int voice = 0; voice <= bass; ++voice) {
      if (holders_[voice]) continue;
      const std::vector<Tone>& line = result_.voices[voice];
      const int leap = line.empty() ? 12 : std::abs(line.back().pitch - note.pitch);
      const int cost = leap + (voice == bass ? 200 : voice == 0 ? 100 : 0);
      if (cost < least) best = voice;
      least = std::min(least, cost);
    }
    return best;
  }

  // A note counts as heard while any voice plays its pitch.
  void account(const Candidates& chosen) {
    for (Candidate* note : sounding_) {
      const bool heard = std::any_of(chosen.begin(), chosen.end(), [&](const Candidate* other) {
        return other == note || (limits_.mergeUnisons && other->pitch == note->pitch);
      });
      note->heard |= heard;
      note->missed |=
          !heard && isKeyed(*note) && (mayEnter(*note) || chosen.size() == holders_.size());
    }
  }

  // Without an envelope, only a silence tells two notes of one pitch from one long note.
  void separateRepeats() {
    std::map<std::size_t, double> strokes;
    for (const Candidate& note : notes_)
      strokes.emplace_hint(strokes.end(), note.index, note.start);
    std::vector<Tone*> tones;
    for (std::vector<Tone>& line : result_.voices) {
      for (Tone& tone : line) tones.push_back(&tone);
    }
    std::stable_sort(tones.begin(), tones.end(),
                     [](const Tone* a, const Tone* b) { return a->start < b->start; });
    std::array<Tone*, 128> latest{};
    for (Tone* tone : tones) {
      Tone* before = std::exchange(latest.at(tone->pitch), tone);
      if (!before || before->end > tone->start || strokes[tone->note] != tone->start) continue;
      const double gap = std::min(limits_.restrikeGap, (tone->start - before->start) / 3);
      before->end = std::min(before->end, tone->start - gap);
    }
  }

  VoiceLimits limits_;
  Reduction result_;
  std::vector<Candidate> notes_;
  std::optional<int> leadingPart_;
  std::map<int, int> ownVoices_;  // by part
  double now_ = 0;
  Candidates sounding_;
  Candidates holders_;  // by voice
};

}  // namespace

Reduction reduce(const Score& score, const VoiceLimits& limits) {
  return Reducer(score, limits).run();
}

}  // namespace tone65
