#include "studio/programs/launch.hpp"

#include <algorithm>
#include <array>

#include "roms/roms.hpp"
#include "studio/analysis/analyzer.hpp"
#include "studio/composing/ncc.hpp"
#include "studio/delayed/playback.hpp"
#include "studio/notation/pages.hpp"
#include "studio/players/player_needs.hpp"

namespace tone65 {
namespace {

using Context = const LaunchContext&;
using DiskUse = Launcher::DiskUse;

Needs launchAnalyzer(Context context, const Host& host) {
  return analyze::analyzerNeeds(context.chosen, host);
}

Needs launchManuscript(Context, const Host&) {
  return manuscript::screenNeeds(roms::program("manuscript"));
}

Needs launchNcc(Context context, const Host&) {
  CanonSettings settings;
  if (context.seed) settings.set("seed", std::to_string(static_cast<std::uint32_t>(*context.seed)));
  return manuscript::screenNeeds(ncc::program(settings));
}

Needs launchPlayback(Context context, const Host&) {
  return playbackNeeds(context.soundFormat(), kMostRingSectors, context.chosen);
}

Needs launchFirstPlayback(Context context, const Host&) {
  const Board firstGeneration{"audio12", {{"generation", 1}}};
  MachineSetup chosen = context.chosen;
  equip(chosen, {.boards = {firstGeneration}});
  Needs needs = playbackNeeds(context.soundFormat(), kMostRingSectors, chosen);
  needs.boards.insert(needs.boards.begin(), firstGeneration);
  return needs;
}

Needs launchRecorder(Context context, const Host&) {
  return soundDiskNeeds(roms::program("delayed-recorder"), {.skew = context.soundFormat().skew},
                        context.chosen);
}

Needs launchFormatter(Context, const Host&) {
  return {"mtu130", {{"k1013"}}, roms::program("sound-formatter")};
}

constexpr auto kLaunchers = std::to_array<Launcher>({
    {"alf-player", [](Context c, const Host&) { return applePlayerNeeds("alf", c.chosen); }},
    {"alf-sequencer", [](Context c, const Host&) { return appleSequencerNeeds("alf", c.chosen); }},
    {"analyzer", launchAnalyzer},
    {"apple-dac-player",
     [](Context c, const Host&) { return applePlayerNeeds("apple-dac", c.chosen); }},
    {"delayed-player", launchPlayback},
    {"delayed-player-1", launchFirstPlayback},
    {"delayed-recorder", launchRecorder, DiskUse::writesSound},
    {"dsp-synth", [](Context, const Host&) { return dspPlayerNeeds(); }},
    {"manuscript", launchManuscript, DiskUse::keepsFiles},
    {"mountain-player",
     [](Context c, const Host&) { return applePlayerNeeds("mountain", c.chosen); }},
    {"mountain-sequencer",
     [](Context c, const Host&) { return appleSequencerNeeds("mountain", c.chosen); }},
    {"ncc", launchNcc, DiskUse::keepsFiles},
    {"sound-formatter", launchFormatter, DiskUse::writesSound, "finished"},
    {"speaker-player",
     [](Context c, const Host&) { return applePlayerNeeds("speaker", c.chosen); }},
    {"speaker-sequencer",
     [](Context c, const Host&) { return appleSequencerNeeds("speaker", c.chosen); }},
});

}  // namespace

const Launcher* findLauncher(std::string_view name) {
  const auto* launcher = std::ranges::find(kLaunchers, name, &Launcher::name);
  return launcher == kLaunchers.end() ? nullptr : launcher;
}

}  // namespace tone65
