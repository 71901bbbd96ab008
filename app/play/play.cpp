#include "app/play/play.hpp"

#include <fmt/core.h>

#include "app/media/take.hpp"
#include "app/play/stems.hpp"
#include "app/run/session.hpp"
#include "app/synth/synthesize.hpp"
#include "disks/image_codecs.hpp"
#include "support/files.hpp"

namespace tone65 {
namespace {

bool namesDiskImage(const std::string& path) {
  const std::string extension = extensionOf(path);
  if (extension.empty() && isStreamInput(path)) return isImd(readFile(path));
  return extension == ".imd" || extension == ".img" || extension == ".raw" || extension == ".dsk";
}

int playDisks(const PlayRequest& request, RunOptions options, Host& host) {
  const SynthesisSettings& settings = request.synthesis;
  if (settings.gainDecibels) {
    throw UsageError("--gain is for scores, not disks; --level changes a disk's sound");
  }
  const std::string_view setting = settings.orchestra ? "orchestra"
                                   : !request.instruments.empty()
                                       ? "instrument"
                                       : request.arrangement.anySetting().value_or("");
  if (!setting.empty()) throw UsageError(fmt::format("--{} is for scores, not disks", setting));
  TakeInFiles disks = readTake(request.input, settings.sampleRate, settings.stereo);
  const bool mayBeSaved = options.saveState || options.window;
  if (mayBeSaved &&
      std::ssize(disks.paths) * disks.take.format.sides > DiskChanger::kMostSavedSides) {
    options.volumes = disks.paths;
  }
  Playback playback(std::move(disks.take), request.ringSectors.value_or(kMostRingSectors), host);
  return perform(playback, options);
}

}  // namespace

bool isPieceOrDisk(const std::string& input) {
  return namesPiece(input, ConsoleHost()) ||
         (isStreamInput(input) && holdsPiece(readFile(input))) || namesDiskImage(input);
}

int play(PlayJob job) {
  ConsoleHost host;
  auto& [request, options, stems] = job;
  request.seconds = options.seconds;
  request.seed = options.seed.value_or(0);
  const std::string file = request.input.substr(request.input.rfind('/') + 1);
  if (!isStreamInput(request.input))
    options.title = file.substr(0, file.size() - extensionOf(file).size());
  options.aloud = !options.wav && !options.dacLog;
  const bool hasParts = !isPieceOrDisk(request.input);
  const Player& player = choosePlayer(request, !hasParts, host);
  if (options.dacLog && !player.writesToDac) {
    throw UsageError(fmt::format("--dac-log: the {} player writes to no DAC", player.name));
  }
  if (stems && !hasParts) throw UsageError("--stems is for scores, not pieces or disks");
  if (player.name != "delayed") {
    options.finish.decibels += request.synthesis.gainDecibels.value_or(0);
    if (request.synthesis.stereo) options.finish.channels = 2;
  }
  if (stems) options.afterRecording = prepareStems(player, request, options);

  if (player.name != "delayed") return perform(*player.perform(request, host), options);
  if (namesDiskImage(request.input)) return playDisks(request, options, host);
  // Unlike the player's own, this synthesis shows its progress.
  return synthesize({.input = request.input,
                     .settings = request.synthesis,
                     .instruments = request.instruments,
                     .arrangement = request.arrangement,
                     .ringSectors = request.ringSectors.value_or(kMostRingSectors),
                     .run = options});
}

}  // namespace tone65
