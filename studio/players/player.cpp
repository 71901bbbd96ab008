#include "studio/players/player.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "studio/players/performers.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

constexpr auto kPlayers = std::to_array<Player>({
    {"alf", "nine square waves in stereo on an Apple II with an ALF MC1", performOnAlf, false,
     false},
    {"apple-dac", "the table-scan player's four voices on an Apple II with a DAC card",
     performOnAppleDac},
    {"delayed", "12-bit sound, synthesized onto floppy disks and streamed from them (1981)",
     performDelayed},
    {"dsp", "five voices with envelopes and velocity on a NEC 7720, in 16 bits at 32 kHz (1981)",
     performOnDsp},
    {"instrument", "four voices with envelopes and changing timbre, on a 32K KIM-1 (1981)",
     performWithInstruments},
    {"mountain",
     "sixteen voices with envelopes, in stereo, on an Apple II with a Mountain MusicSystem",
     performOnMountain, false},
    {"speaker", "one voice on an Apple II's own speaker", performOnSpeaker, false, false},
    {"table-scan", "four organ-like voices on a KIM-1 with a K-1002 DAC (1977)", performTableScan},
});

}  // namespace

std::span<const Player> players() { return kPlayers; }

std::vector<std::string> playerNames() {
  std::vector<std::string> names;
  names.reserve(kPlayers.size());
  for (const Player& player : kPlayers) names.emplace_back(player.name);
  return names;
}

const Player& choosePlayer(const PlayRequest& request, bool isPieceOrDisk) {
  std::optional<std::string> chosen = request.player;
  const auto insistOn = [&](const char* name) {
    if (chosen && *chosen != name) {
      throw UsageError(
          fmt::format("this input or option is for the {} player, not {}", name, *chosen));
    }
    chosen = name;
  };
  if (isPieceOrDisk || request.ringSectors || request.synthesis != SynthesisSettings{}) {
    insistOn("delayed");
  }
  if (!request.instruments.empty() && !chosen) chosen = "instrument";

  const std::string name = chosen.value_or("table-scan");
  const auto* player = std::ranges::find(kPlayers, name, &Player::name);
  if (player != kPlayers.end()) return *player;
  throw UsageError(
      fmt::format("there is no player '{}'; the players are {}", name, join(playerNames(), ", ")));
}

}  // namespace tone65
