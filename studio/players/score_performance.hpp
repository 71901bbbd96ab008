#pragma once

#include <string>
#include <string_view>

#include "score/reduction.hpp"
#include "studio/players/player.hpp"

namespace tone65 {

// What the real-time players share: the score, fitted to their voices, and the figures about it.
class ScorePerformance : public Performance {
 public:
  struct Description {
    std::string_view name;
    std::string_view who;  // completes "3.5 s of"
    VoiceLimits limits;
  };

  void cue(Guest& guest) final;
  Report report(const Guest& guest, const Elapsed& elapsed) const final;
  std::optional<double> seconds() const final;

 protected:
  // Tells the host what had to change. Throws Error if nothing is left to play.
  ScorePerformance(const Description& player, Score score, const PlayRequest& request, Host& host);

  // Loads the song and runs to its first sample.
  virtual void cueSong(Guest& guest) = 0;

  // Of its tables, and of whatever only this player has.
  virtual Json::Object songFigures() const = 0;
  virtual Json::Object ownFigures() const { return {}; }

  const Score& score() const { return score_; }
  const Reduction& reduction() const { return reduction_; }

 private:
  Description player_;
  Score score_;
  Reduction reduction_;
  std::optional<double> limit_;
};

}  // namespace tone65
