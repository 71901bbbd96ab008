#include "score/players/apple/phase_keeper.hpp"

#include <algorithm>
#include <cmath>

namespace tone65::apple {
namespace {

constexpr double kTurn = 0x10000;
constexpr double kNearEnough = 0.0015;  // 2.6 cents
constexpr double kTurnTakingSeconds = 0.016;

}  // namespace

void PhaseKeeper::tune(Job& job, const std::vector<Point>& course, bool isDrum) {
  const auto cueAt = [&](double seconds) { job.cues.push_back({seconds, setup_.code}); };
  const double start = course.front().seconds;
  cueAt(start - kPreparationSeconds);  // a step that only brings the phase round
  cueAt(start - kPreparationSeconds / 2);

  std::vector<Stretch> ideal;
  for (std::size_t at = 0; at < course.size(); ++at) {
    const auto [seconds, hertz] = course[at];
    const double exact = hertz / setup_.sampleRate * kTurn;
    const bool takesTurns = !isDrum && std::abs(exact - std::round(exact)) > kNearEnough * exact;
    Stretch stretch{(seconds + kLeadInSeconds) * setup_.sampleRate,
                    takesTurns ? exact : std::round(exact)};
    if (at == 0) {
      stretch.phase = isDrum ? 0 : stretch.step * stretch.sample;
    } else {
      stretch.phase =
          ideal.back().phase + ideal.back().step * (stretch.sample - ideal.back().sample);
      cueAt(seconds);
    }
    ideal.push_back(stretch);

    const bool isLast = at + 1 == course.size();
    const double span = (isLast ? job.levels.back() : course[at + 1]).seconds - seconds;
    const int turns = static_cast<int>(span / kTurnTakingSeconds);
    if (takesTurns) {
      for (int turn = 1; turn < turns; ++turn) cueAt(seconds + span * turn / turns);
    } else if (!isLast && turns > 1) {
      // The next cue may come late. A short stretch can make up for that, but a long one cannot.
      cueAt(seconds + span - kTurnTakingSeconds);
    }
  }
  job.settle = [this, ideal = std::move(ideal)](std::vector<Cue>& cues) { settle(cues, ideal); };
}

void PhaseKeeper::settle(std::vector<Cue>& cues, const std::vector<Stretch>& ideal) {
  std::vector<Cue*> steps;
  for (Cue& cue : cues) {
    if (cue.code == setup_.code) steps.push_back(&cue);
  }
  const auto sampleOf = [&](const Cue* cue) {
    return static_cast<double>(cue->cycle) / setup_.sampleCycles;
  };
  const auto phaseAt = [](const Stretch& stretch, double sample) {
    return stretch.phase + stretch.step * (sample - stretch.sample);
  };
  const double turn = kTurn / setup_.stepScale;
  for (std::size_t at = 0; at < steps.size(); ++at) {
    const double sample = sampleOf(steps[at]);
    double phase = phaseAt(actual_, sample);
    double step = ideal.back().step;
    if (at + 1 < steps.size()) {
      const double next = sampleOf(steps[at + 1]);
      const auto after =
          std::ranges::upper_bound(ideal.begin() + 1, ideal.end(), next, {}, &Stretch::sample);
      const double goal = phaseAt(*(after - 1), next);
      if (at == 0) phase += turn * std::floor((goal - phase) / turn);
      step = (goal - phase) / (next - sample);
    }
    actual_ = {sample, std::clamp(std::round(step), 0.0, kTurn - 1), phase};
    steps[at]->value = static_cast<int>(actual_.step);
  }
}

}  // namespace tone65::apple
