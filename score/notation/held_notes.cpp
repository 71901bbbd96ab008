#include "score/notation/held_notes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

namespace tone65::notation {
namespace {

constexpr double kFullExpression = 127;

std::vector<std::size_t> byStart(const Score& score) {
  std::vector<std::size_t> order(score.notes.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return score.notes[a].start < score.notes[b].start;
  });
  return order;
}

// `chord` is notes of one channel that overlap each other and no others.
void swellChord(Score& score, std::span<const std::size_t> chord, const Swells& swells,
                Curve& expression) {
  const Note first = score.notes[chord.front()];
  const bool together = std::all_of(chord.begin(), chord.end(), [&](std::size_t index) {
    const Note& note = score.notes[index];
    return swells.contains(index) && note.start == first.start && note.length == first.length &&
           note.velocity == first.velocity;
  });
  if (!together) return;
  const std::vector<Curve::Step>& steps = swells.at(chord.front());
  double peak = first.velocity;
  for (const Curve::Step& step : steps) peak = std::max(peak, step.value);
  const auto share = [&](double velocity) { return std::round(kFullExpression * velocity / peak); };
  expression.set(first.start, share(first.velocity));
  for (const Curve::Step& step : steps) {
    if (step.tick > first.start && step.tick < first.end())
      expression.set(step.tick, share(step.value));
  }
  expression.set(first.end(), kFullExpression);
  for (const std::size_t index : chord) {
    Note& note = score.notes[index];
    note.volume =
        static_cast<int>(std::lround(note.volume * share(note.velocity) / kFullExpression));
    note.velocity = static_cast<int>(peak);
  }
}

}  // namespace

bool canSwell(int program) {
  constexpr int kOrgans = 16, kGuitars = 24, kStrings = 40, kPizzicato = 45, kEnsembles = 48;
  constexpr int kOrchestraHit = 55, kEffects = 96, kBagpipe = 109, kPercussive = 112;
  const auto within = [&](int first, int end) { return program >= first && program < end; };
  return within(kOrgans, kGuitars) || within(kStrings, kPizzicato) ||
         (within(kEnsembles, kEffects) && program != kOrchestraHit) ||
         within(kBagpipe, kPercussive);
}

void applySwells(Score& score, const Swells& swells) {
  if (swells.empty()) return;
  std::map<std::pair<int, int>, std::vector<std::size_t>> channels;
  for (const std::size_t index : byStart(score)) {
    const ScorePart& part = score.parts[score.notes[index].part];
    channels[{part.port, part.channel}].push_back(index);
  }
  for (const auto& [channel, notes] : channels) {
    Controls controls{.volume = Curve(score.notes[notes.front()].volume)};
    for (auto first = notes.begin(), last = first; first != notes.end(); first = last) {
      ScoreTick end = score.notes[*first].end();
      for (; last != notes.end() && score.notes[*last].start < end; ++last)
        end = std::max(end, score.notes[*last].end());
      swellChord(score, {first, last}, swells, controls.expression);
    }
    if (controls.expression == Controls{}.expression) continue;
    for (ScorePart& part : score.parts) {
      if (std::pair(part.port, part.channel) == channel)
        part.controls = static_cast<int>(score.controls.size());
    }
    score.controls.push_back(controls);
  }
}

void applyPedals(Score& score, const std::map<int, Curve>& pedals) {
  if (pedals.empty()) return;
  std::map<std::pair<int, int>, Note*> ringing;  // by instrument and key
  for (const std::size_t index : byStart(score)) {
    Note& note = score.notes[index];
    const ScorePart& part = score.parts[note.part];
    const auto pedal = pedals.find(part.number);
    if (pedal == pedals.end() || part.drums) continue;
    if (Note* before = std::exchange(ringing[{pedal->first, note.pitch}], &note))
      before->pedal = std::clamp<ScoreTick>(note.start - before->end(), 0, before->pedal);
    if (pedal->second.at(note.end() - 1) == 0) continue;
    const std::span<const Curve::Step> lifts = pedal->second.stepsAfter(note.end() - 1);
    note.pedal = (lifts.empty() ? score.length : lifts.front().tick) - note.end();
  }
}

}  // namespace tone65::notation
