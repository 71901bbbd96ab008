#include "score/shortfall.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "score/inflection.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

constexpr double kSurveyGrain = 0.01;

struct Movement {
  double bend = 0;
  double vibrato = 0;
  double softest = 1;
  double loudest = 0;
};

std::string countOf(int count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace

Shortfall shortfallOfPlainPlaying(const Score& score, const Reduction& reduction) {
  std::map<std::size_t, Movement> movements;
  double loudest = 0;
  for (const std::vector<Tone>& line : reduction.voices) {
    for (const Tone& tone : line) {
      Movement& movement = movements[tone.note];
      for (const Inflection& at :
           inflectionsOf(score, score.notes[tone.note], tone.start, tone.end, kSurveyGrain)) {
        movement = {std::max(movement.bend, std::abs(at.bend)),
                    std::max(movement.vibrato, at.vibrato), std::min(movement.softest, at.loudness),
                    std::max(movement.loudest, at.loudness)};
      }
      loudest = std::max(loudest, movement.loudest);
    }
  }
  Shortfall shortfall{.drums = reduction.drums};
  for (const auto& [note, movement] : movements) {
    shortfall.bends += movement.bend > kAudibleSemitones;
    shortfall.vibratos += movement.vibrato > kAudibleSemitones;
    shortfall.swells += movement.loudest > kAudibleSwell * movement.softest;
    shortfall.dynamics += loudest > kAudibleDynamic * movement.loudest;
    shortfall.pans += std::abs(score.notes[note].pan - 64) > kAudiblePan;
  }
  return shortfall;
}

std::string describe(const Reduction& reduction, const VoiceLimits& limits) {
  return describe(reduction, limits, {.drums = reduction.drums});
}

std::string describe(const Reduction& reduction, const VoiceLimits& limits,
                     const Shortfall& shortfall) {
  std::vector<std::string> unfollowed;
  for (const auto& [count, what] : {std::pair{shortfall.bends, "bend or tuning"},
                                    {shortfall.vibratos, "vibrato"},
                                    {shortfall.swells, "swell"},
                                    {shortfall.dynamics, "softness"},
                                    {shortfall.pans, "pan"}}) {
    if (count == 0) continue;
    unfollowed.push_back(fmt::format("the {} of {}", what, countOf(count, "note")));
  }
  std::vector<std::string> clauses;
  if (reduction.dropped + reduction.shortened + reduction.moved > 0) {
    clauses.push_back(
        fmt::format("of {}, {} dropped and {} shortened to fit {}; {} moved by octaves into {}-{}",
                    countOf(reduction.notes, "note"), reduction.dropped, reduction.shortened,
                    countOf(limits.voices, "voice"), reduction.moved, pitchName(limits.lowest),
                    pitchName(limits.highest)));
  }
  if (reduction.silent > 0)
    clauses.push_back(countOf(reduction.silent, "note") + " at volume 0 left out");
  if (shortfall.drums > 0) clauses.push_back(countOf(shortfall.drums, "drum note") + " left out");
  if (!unfollowed.empty()) clauses.push_back("not followed: " + join(unfollowed, ", "));
  return join(clauses, "; ");
}

}  // namespace tone65
