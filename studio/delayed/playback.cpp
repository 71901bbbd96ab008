#include "studio/delayed/playback.hpp"

#include <fmt/core.h>

#include "emu/boards/audio12.hpp"
#include "roms/roms.hpp"

namespace tone65 {

Needs playbackNeeds(const SoundDiskSettings& format, int ringSectors, const MachineSetup& chosen) {
  Program player = roms::program(isFirstGeneration(chosen) ? "delayed-player-1" : "delayed-player");
  preset(player, "divider", dividerFor(format), 2);
  preset(player, "mode", format.channels == 2 ? Audio12::kStereo : 0);
  preset(player, "slots", ringSectors);
  return soundDiskNeeds(std::move(player), format, chosen);
}

Needs Playback::needs(const MachineSetup& chosen) const {
  if (isFirstGeneration(chosen)) checkFirstGeneration();
  return playbackNeeds(take_.format, ringSectors_, chosen);
}

void Playback::checkFirstGeneration() const {
  constexpr int kFirstGenerationGains = 8;
  const SoundDiskSettings& format = take_.format;
  if (format.channels == 2) throw Error({take_.name}, "the first-generation board is mono");
  if (format.gainSteps <= kFirstGenerationGains) return;
  throw Error({take_.name},
              fmt::format("the sound uses {} gain steps and the first-generation board has 8; "
                          "make it with 'disk sound {} 8'",
                          format.gainSteps, host_.nameOfSetting("gain-steps")));
}

// Until the ring and the FIFO are full, there is nothing to hear.
void Playback::cue(Guest& player) {
  constexpr double kLongestPriming = 60;
  changer_ = &player.changeDisks(take_.volumes);
  if (!player.runTo("rolling", kLongestPriming)) {
    throw Error("the player did not get as far as starting the sound");
  }
  changer_->lookAlsoEvery(player.machine().clock().fromSeconds(1));
  player.finishAt("finished");
}

Report Playback::report(const Guest& player, const Elapsed& elapsed) const {
  const std::int64_t retries = player.get("retries", 2);
  const std::int64_t lost = player.get("lostSectors", 2);
  const double rate = clockedRate(take_.format);
  Report report{
      .figures = {{"player", "delayed"}},
      .summary = fmt::format("{:.1f} s of delayed playback at {:.0f} Hz", elapsed.seconds, rate)};
  report.add(elapsed.figures())
      .add({{"sample_rate", rate},
            {"channels", take_.format.channels},
            {"volumes_played", changer_->volume()},
            {"retries", retries},
            {"lost_sectors", lost}})
      .add(take_.figures);
  if (hasMissedSamples(player.machine())) {
    report.messages.push_back({Severity::note,
                               {take_.name},
                               whyTooSlow(take_.format, ringSectors_, retries + lost > 0, host_)});
  }
  if (lost > 0) {
    report.messages.push_back(
        {Severity::warning,
         {take_.name},
         fmt::format("sectors that could not be read in time, and were replaced: {}", lost)});
  }
  return report;
}

}  // namespace tone65
