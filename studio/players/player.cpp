#include "studio/players/player.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "studio/players/performers.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

constexpr auto kPlayers = std::to_array<Player>({
    {"alf", "nine square waves and drums, in stereo, on an Apple II with an ALF MC1", performOnAlf,
     false, false},
    {"apple-dac", "the table-scan player's four voices on an Apple II with a DAC card",
     performOnAppleDac},
    {"delayed", "12-bit sound, synthesized onto floppy disks and streamed from them (1981)",
     performDelayed},
    {"dsp", "five voices with envelopes and drums on a NEC 7720, in 16 bits at 32 kHz (1981)",
     performOnDsp},
    {"instrument", "four voices with envelopes and changing timbre, on a 32K KIM-1 (1981)",
     performWithInstruments},
    {"mountain", "sixteen voices and drums, in stereo, on an Apple II with a Mountain MusicSystem",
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

const Player& choosePlayer(const PlayRequest& request, bool isPieceOrDisk, const Host& host) {
  const SynthesisSettings& synthesis = request.synthesis;
  const bool suitsDelayed =
      isPieceOrDisk || request.ringSectors || synthesis != SynthesisSettings{};
  const std::string name = request.player.value_or(suitsDelayed                  ? "delayed"
                                                   : request.instruments.empty() ? "table-scan"
                                                                                 : "instrument");
  const auto* player = std::ranges::find(kPlayers, name, &Player::name);
  if (player == kPlayers.end()) {
    throw UsageError(fmt::format("there is no player '{}'; the players are {}", name,
                                 join(playerNames(), ", ")));
  }
  const std::string delayedOnly = isPieceOrDisk          ? "a piece or a sound disk"
                                  : request.ringSectors  ? host.nameOfSetting("buffer")
                                  : synthesis.orchestra  ? host.nameOfSetting("orchestra")
                                  : synthesis.sampleRate ? host.nameOfSetting("sample-rate")
                                                         : "";
  if (name != "delayed" && !delayedOnly.empty()) {
    throw UsageError(fmt::format("{} is for the delayed player, not {}", delayedOnly, name));
  }
  if (!request.instruments.empty() && !player->hasWaveforms) {
    throw UsageError(fmt::format("{}: the {} player has only square waves",
                                 host.nameOfSetting("instrument"), name));
  }
  return *player;
}

}  // namespace tone65
