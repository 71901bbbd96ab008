#include "studio/players/score_performance.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tone65 {

ScorePerformance::ScorePerformance(const Description& player, Score score,
                                   const PlayRequest& request, Host& host)
    : player_(player),
      score_(std::move(score)),
      reduction_(reduce(score_, player.limits)),
      limit_(request.seconds) {
  if (reduction_.notes == 0) {
    throw Error({request.input}, reduction_.drums > 0
                                     ? "the score has only drums, which this player leaves out"
                                     : "the score has no notes");
  }
  const std::string changes = describe(reduction_, player.limits);
  if (!changes.empty()) host.note({Severity::note, {request.input}, changes});
}

void ScorePerformance::cue(Guest& guest) {
  cueSong(guest);
  const Machine& machine = guest.machine();
  if (limit_) guest.stopAt(machine.now() + machine.clock().fromSeconds(*limit_));
}

Report ScorePerformance::report(const Guest& /*guest*/, const Elapsed& elapsed) const {
  Report report{.figures = {{"player", std::string(player_.name)},
                            {"title", score_.title},
                            {"score_seconds", score_.seconds()},
                            {"notes", reduction_.notes},
                            {"dropped", reduction_.dropped},
                            {"shortened", reduction_.shortened},
                            {"moved", reduction_.moved},
                            {"drums", reduction_.drums}},
                .summary = fmt::format("{:.1f} s of {}", elapsed.seconds, player_.who)};
  return report.add(ownFigures()).add(elapsed.figures()).add(songFigures());
}

std::optional<double> ScorePerformance::seconds() const {
  return std::min(score_.seconds(), limit_.value_or(score_.seconds()));
}

}  // namespace tone65
