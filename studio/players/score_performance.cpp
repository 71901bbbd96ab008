#include "studio/players/score_performance.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "studio/music_files.hpp"
#include "studio/orchestra.hpp"
#include "studio/shortfall_figures.hpp"

namespace tone65 {

ScorePerformance::ScorePerformance(const Description& player, const PlayRequest& request,
                                   Host& host)
    : player_(player),
      host_(host),
      input_(request.input),
      score_(loadScore(request.input, request.seconds, host, request.arrangement)),
      chosenInstruments_(chooseInstruments(score_, request.instruments, host)),
      reduction_(reduce(score_, player.limits)),
      limit_(request.seconds) {
  if (reduction_.notes > reduction_.silent || (player.playsDrums && reduction_.drums > 0)) return;
  throw Error({input_}, reduction_.drums > 0
                            ? "the score has only drums, which this player leaves out"
                        : reduction_.silent > 0 ? "all the score's notes are at volume 0"
                                                : "the score has no notes");
}

void ScorePerformance::refit(const VoiceLimits& limits) {
  player_.limits = limits;
  reduction_ = reduce(score_, limits);
}

void ScorePerformance::note(std::string message) const {
  host_.note({Severity::note, {input_}, std::move(message)});
}

void ScorePerformance::cue(Guest& guest) {
  cueSong(guest);
  shortfall_ = shortfall();
  const std::string changes = describe(reduction_, player_.limits, shortfall_);
  if (!changes.empty()) note(changes);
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
                            {"drums", reduction_.drums},
                            {"silent", reduction_.silent}},
                .summary = fmt::format("{:.1f} s of {}", elapsed.seconds, player_.who)};
  return report.add(figuresOf(shortfall_))
      .add(ownFigures())
      .add(elapsed.figures())
      .add(songFigures());
}

std::optional<double> ScorePerformance::seconds() const {
  return std::min(score_.seconds(), limit_.value_or(score_.seconds()));
}

}  // namespace tone65
