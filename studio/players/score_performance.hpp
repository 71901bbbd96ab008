#pragma once

#include <string>
#include <string_view>

#include "score/players/orchestra.hpp"
#include "score/shortfall.hpp"
#include "studio/players/player.hpp"

namespace tone65 {

// What the real-time players share: the score, fitted to their voices, and the figures about it.
class ScorePerformance : public Performance {
 public:
  struct Description {
    std::string_view name;
    std::string_view who;  // completes "3.5 s of"
    VoiceLimits limits;
    bool playsDrums = false;
  };

  void cue(Guest& guest) final;
  Report report(const Guest& guest, const Elapsed& elapsed) const final;
  std::string title() const final { return score_.title; }
  std::optional<double> seconds() const final;

 protected:
  // Reads the score and the instruments. Throws Error if there is nothing to play.
  ScorePerformance(const Description& player, const PlayRequest& request, Host& host);

  // For a player whose voices depend on the score. The host is told the cost after the cue.
  void refit(const VoiceLimits& limits);

  // Loads the song and runs to its first sample.
  virtual void cueSong(Guest& guest) = 0;

  // Asked once, after cueSong.
  virtual Shortfall shortfall() const { return shortfallOfPlainPlaying(score_, reduction_); }

  // Of its tables, and of whatever only this player has.
  virtual Json::Object songFigures() const = 0;
  virtual Json::Object ownFigures() const { return {}; }

  const Score& score() const { return score_; }
  const Reduction& reduction() const { return reduction_; }
  const Orchestra& chosenInstruments() const { return chosenInstruments_; }
  Host& host() const { return host_; }
  void note(std::string message) const;  // about the score

 private:
  Description player_;
  Host& host_;
  std::string input_;
  Score score_;
  Orchestra chosenInstruments_;
  Reduction reduction_;
  Shortfall shortfall_;
  std::optional<double> limit_;
};

}  // namespace tone65
