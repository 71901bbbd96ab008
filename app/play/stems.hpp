#pragma once

#include "app/run/options.hpp"
#include "studio/players/player.hpp"

namespace tone65 {

// Checks the names of the stems, which lie beside the recording: OUT-1-Violin.wav and so on. The
// result plays the score once for each part, with the others silenced, at the recording's level
// and length. Throws Error.
RunOptions::AfterRecording prepareStems(const Player& player, const PlayRequest& request,
                                        const RunOptions& options);

}  // namespace tone65
