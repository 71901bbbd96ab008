#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "studio/host.hpp"
#include "studio/performance.hpp"
#include "studio/synthesis/load_piece.hpp"

// The players: each turns a score into a Performance.
namespace tone65 {

struct PlayRequest {
  std::string input;  // a file of the host's, or the name of a bundled song or piece
  std::optional<std::string> player;
  std::optional<double> seconds;         // the performance stops there
  std::vector<std::string> instruments;  // as chooseInstruments takes them
  Arrangement arrangement;
  // The delayed player's. With another, its gain and stereo are left to whoever takes the sound.
  SynthesisSettings synthesis;
  std::optional<int> ringSectors;  // the delayed player's
  std::uint64_t seed = 0;
};

struct Player {
  std::string_view name;
  std::string_view summary;
  // Reads and fits the score, and tells the host what had to change. Throws Error.
  std::unique_ptr<Performance> (*perform)(const PlayRequest&, Host&) = nullptr;
  bool writesToDac = true;
  bool hasWaveforms = true;  // and so takes instruments
};

// Sorted by name.
std::span<const Player> players();
std::vector<std::string> playerNames();

// The one that is asked for, or whose settings are given, or else table-scan. Only the delayed
// player takes a piece or a sound disk. Throws UsageError if those disagree.
const Player& choosePlayer(const PlayRequest& request, bool isPieceOrDisk, const Host& host);

}  // namespace tone65
