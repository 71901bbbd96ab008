#pragma once

#include <string>
#include <vector>

#include "score/players/orchestra.hpp"
#include "score/score.hpp"
#include "studio/host.hpp"

// Which instrument plays which note.
namespace tone65 {

// Each choice is NAME, or WHO=NAME for a channel (3), a part (part2) or a part's name. A part's
// choice comes before its channel's. Drums, and notes that no choice covers, are left to the
// player. Warns of choices that nothing uses. Throws Error.
Orchestra chooseInstruments(const Score& score, const std::vector<std::string>& choices,
                            Host& host);

// Notes that were left to the player get the bundled instrument nearest to their program.
Orchestra withUsualInstruments(Orchestra orchestra, const Score& score);

}  // namespace tone65
