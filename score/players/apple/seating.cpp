#include "score/players/apple/seating.hpp"

#include <algorithm>
#include <map>
#include <numbers>
#include <optional>
#include <set>

namespace tone65::apple {
namespace {

constexpr int kMostCopies = 4;
constexpr double kChangeOverSeconds = 0.012;  // silent, while an oscillator gets its next note
constexpr double kCutSeconds = 0.012;
constexpr double kShortestTail = 0.05;   // doubling must leave a release so long
constexpr double kLongestDoubled = 600;  // seconds; each copy of a note takes memory by its length
constexpr double kFaintSide = 0.1;

// A note is as loud wherever it is placed.
std::array<double, 2> sidesOf(const Note& note) {
  const double angle = (panOf(note) + 1) * std::numbers::pi / 4;
  if (std::sin(angle) < kFaintSide) return {1, 0};
  if (std::cos(angle) < kFaintSide) return {0, 1};
  return {std::cos(angle), std::sin(angle)};
}

void take(std::vector<Seat>& seats, const Seat& seat) {
  if (!seats.empty()) seats.back().until = seat.voicing->start;
  seats.push_back(seat);
}

double lastEndOf(const std::vector<Seat>& seats) {
  return seats.empty() ? -HUGE_VAL : seats.back().voicing->end();
}

// Nothing if a note would go short.
std::optional<Seating> seatAmply(const Score& score, const std::vector<Voicing>& voicings,
                                 int copies) {
  double loudest = 0;
  for (const Voicing& voicing : voicings) {
    if (copies > 1 && voicing.end() - voicing.start > kLongestDoubled) return std::nullopt;
    loudest =
        std::max(loudest, voicing.peak * std::ranges::max(sidesOf(score.notes[voicing.note])));
  }
  Seating seating{.copies = copies};
  for (const Voicing& voicing : voicings) {
    const auto isFree = [&](const std::vector<Seat>& seats) {
      return seats.empty() || std::min(lastEndOf(seats), seats.back().voicing->release +
                                                             kShortestTail) <= voicing.start;
    };
    for (const Side side : {kLeft, kRight}) {
      const double weight = sidesOf(score.notes[voicing.note]).at(side) * copies / loudest;
      if (weight == 0) continue;
      seating.headroom.add(side, voicing.amplitude, weight);
      const int count = std::max(1, static_cast<int>(std::ceil(weight * voicing.peak - 1e-9)));
      for (int copy = 0; copy < count; ++copy) {
        std::vector<Seat>* best = nullptr;
        for (int number = side; number < kOscillators; number += 2) {
          std::vector<Seat>& seats = seating.oscillators.at(number);
          if (isFree(seats) && (!best || lastEndOf(seats) < lastEndOf(*best))) best = &seats;
        }
        if (best == nullptr) return std::nullopt;
        take(*best, {&voicing, weight / count});
      }
    }
  }
  return seating;
}

class ScarceSeater {
 public:
  explicit ScarceSeater(const Score& score) : score_(score) {}

  void seat(const Voicing& voicing) {
    const Note& note = score_.notes[voicing.note];
    const std::array<double, 2> weights = sidesOf(note);
    const Side own = sideOf(note);
    const Side other = own == kLeft ? kRight : kLeft;
    std::vector<int> taken;
    for (const Side side : {own, other}) {
      const Offer offer = cheapest(side, voicing.start);
      // A note takes a side only from one that is clearly softer.
      if (weights.at(side) == 0 || offer.cost > voicing.peak * weights.at(side) / 2) continue;
      claim(offer.oscillator, {&voicing, weights.at(side)});
      taken.push_back(offer.oscillator);
    }
    if (taken.empty()) {
      Offer offer = cheapest(own, voicing.start);
      if (offer.cost == HUGE_VAL) offer = cheapest(other, voicing.start);
      claim(offer.oscillator, {&voicing, 1});
      taken.push_back(offer.oscillator);
    }
    if (taken.size() == 1) seating_.oscillators.at(taken[0]).back().weight = 1;
  }

  Seating finish() {
    std::map<const Voicing*, std::array<bool, 2>> heard;
    for (int number = 0; number < kOscillators; ++number) {
      for (const Seat& seat : seating_.oscillators.at(number)) {
        seating_.headroom.add(static_cast<Side>(number % 2), seat.amplitude(), 1);
        heard[seat.voicing].at(number % 2) = true;
      }
    }
    std::set<std::size_t> oneSided, misplaced;
    for (const auto& [voicing, sides] : heard) {
      if (sides[kLeft] && sides[kRight]) continue;
      const Note& note = score_.notes[voicing->note];
      if (std::ranges::min(sidesOf(note)) > 0) oneSided.insert(voicing->note);
      if (isMisplaced(note, sides[kLeft] ? -1 : 1)) misplaced.insert(voicing->note);
    }
    seating_.oneSided = static_cast<int>(oneSided.size());
    seating_.misplaced = static_cast<int>(misplaced.size());
    return std::move(seating_);
  }

 private:
  struct Offer {
    int oscillator = 0;
    double cost = HUGE_VAL;
  };

  // The oscillator on the other side that plays the same note.
  Seat* twinOf(int oscillator) {
    const Voicing* voicing = seating_.oscillators.at(oscillator).back().voicing;
    for (int number = 1 - oscillator % 2; number < kOscillators; number += 2) {
      std::vector<Seat>& seats = seating_.oscillators.at(number);
      if (!seats.empty() && seats.back().voicing == voicing) return &seats.back();
    }
    return nullptr;
  }

  // What would be lost. The longer an oscillator has been idle, the further below 0 it is.
  double costOf(int oscillator, double seconds) {
    const std::vector<Seat>& seats = seating_.oscillators.at(oscillator);
    if (lastEndOf(seats) <= seconds) return lastEndOf(seats) - seconds;
    const Seat& seat = seats.back();
    const Voicing& holder = *seat.voicing;
    const double left = seat.weight * valueAt(holder.amplitude, seconds);
    if (holder.release <= seconds) return left / 16;
    const Seat* twin = twinOf(oscillator);
    if (twin == nullptr) return HUGE_VAL;
    const bool isNew = seconds < holder.start + kShortestTail;
    return (isNew ? seat.weight * holder.peak : left) * seat.weight / twin->weight;
  }

  Offer cheapest(Side side, double seconds) {
    Offer best;
    for (int number = side; number < kOscillators; number += 2) {
      const double cost = costOf(number, seconds);
      if (cost < best.cost) best = {number, cost};
    }
    return best;
  }

  void claim(int oscillator, const Seat& seat) {
    std::vector<Seat>& seats = seating_.oscillators.at(oscillator);
    const double seconds = seat.voicing->start;
    Seat* twin =
        seats.empty() || seats.back().voicing->release <= seconds ? nullptr : twinOf(oscillator);
    if (twin != nullptr && seconds < twin->voicing->start + kShortestTail) {
      seats.pop_back();  // it is not worth starting
      twin->weight = 1;
    } else if (twin != nullptr) {
      twin->aloneFrom = seconds;
    }
    take(seats, seat);
  }

  const Score& score_;
  Seating seating_;
};

}  // namespace

Polyline Seat::amplitude() const {
  const double silentFrom = until - kChangeOverSeconds;
  Polyline weights{{0, weight}};
  if (aloneFrom != HUGE_VAL)
    weights = {{aloneFrom - kChangeOverSeconds - kCutSeconds, weight},
               {aloneFrom - kChangeOverSeconds, 1}};
  Polyline line = product(voicing->amplitude, weights);
  if (silentFrom >= voicing->end()) return line;
  const double length = std::max(silentFrom - voicing->start, (until - voicing->start) / 2);
  return fadedOut(line, voicing->start + length, std::min(kCutSeconds, length / 2));
}

Seating seatVoicings(const Score& score, const std::vector<Voicing>& voicings) {
  for (int copies = kMostCopies; copies > 0; --copies) {
    if (std::optional<Seating> seating = seatAmply(score, voicings, copies)) {
      return std::move(*seating);
    }
  }
  ScarceSeater seater(score);
  for (const Voicing& voicing : voicings) seater.seat(voicing);
  return seater.finish();
}

}  // namespace tone65::apple
