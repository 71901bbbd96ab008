#include <fmt/core.h>

#include "app/media/take.hpp"
#include "app/run/session.hpp"
#include "app/synth/synthesize.hpp"
#include "disks/image_codecs.hpp"
#include "studio/players/player.hpp"
#include "support/files.hpp"

namespace tone65 {
namespace {

bool namesDiskImage(const std::string& path) {
  const std::string extension = extensionOf(path);
  if (extension.empty() && isStreamInput(path)) return isImd(readFile(path));
  return extension == ".imd" || extension == ".img" || extension == ".raw" || extension == ".dsk";
}

// Its sound comes from disk images, or from a synthesis that shows its progress.
int playDelayed(const PlayRequest& request, RunOptions options, Host& host) {
  const SynthesisSettings& settings = request.synthesis;
  const int ringSectors = request.ringSectors.value_or(kMostRingSectors);
  if (!namesDiskImage(request.input)) {
    return synthesize({.input = request.input,
                       .settings = settings,
                       .instruments = request.instruments,
                       .ringSectors = ringSectors,
                       .run = options});
  }
  if (settings.orchestra || settings.gainDecibels) {
    throw UsageError("--orchestra and --gain are for scores, not disks");
  }
  TakeInFiles disks = readTake(request.input, settings.sampleRate, settings.stereo);
  const bool mayBeSaved = options.saveState || options.window;
  if (mayBeSaved &&
      std::ssize(disks.paths) * disks.take.format.sides > DiskChanger::kMostSavedSides) {
    options.volumes = disks.paths;
  }
  Playback playback(std::move(disks.take), ringSectors, host);
  return perform(playback, options);
}

int play(PlayRequest request, RunOptions options) {
  ConsoleHost host;
  request.seconds = options.seconds;
  options.aloud = !options.wav && !options.dacLog;
  const std::string& input = request.input;
  const bool isPiece =
      namesPiece(input, host) || (isStreamInput(input) && holdsPiece(readFile(input)));
  const Player& player = choosePlayer(request, isPiece || namesDiskImage(input));
  if (options.dacLog && !player.writesToDac) {
    throw UsageError(fmt::format("--dac-log: the {} player writes to no DAC", player.name));
  }
  if (!request.instruments.empty() && !player.hasWaveforms) {
    throw UsageError(fmt::format("--instrument: the {} player has only square waves", player.name));
  }
  if (player.name == "delayed") return playDelayed(request, options, host);

  const std::unique_ptr<Performance> performance = player.perform(request, host);
  return perform(*performance, options);
}

void addPlayerOptions(Command& command, PlayRequest& request) {
  SynthesisSettings& synthesis = request.synthesis;
  command.heading("The delayed player");
  command.option("--buffer", "K", request.ringSectors, "The ring buffer, in kilobytes (default 15)")
      .between(2, kMostRingSectors);
  command
      .option("--sample-rate", "HZ", synthesis.sampleRate,
              "For synthesis, or in place of a disk's label")
      .between(kLowestSoundRate, kHighestSoundRate);
  command.flag("--stereo", synthesis.stereo, "Synthesize two channels; or the disk has two");
  command.option("--orchestra", "FILE.syn", synthesis.orchestra,
                 "In place of the bundled orchestra");
  command.option("--gain", "DB", synthesis.gainDecibels, "Change the level of the synthesis")
      .between(-96, 96);
  command.heading("The instrument player");
  command.each(
      "--instrument", "[N=]NAME",
      [&request](const std::string& text) { request.instruments.push_back(text); },
      "A TOML file or bundled instrument, for all notes or for MIDI channel or NOTRAN voice N");
}

void definePlay(Command& command) {
  auto request = std::make_shared<PlayRequest>();
  auto options = std::make_shared<RunOptions>();
  command
      .option("score", "SCORE", request->input,
              "A MIDI, MusicXML, MANUSCRIPT or NOTRAN file, a bundled song, a sound disk, "
              "or a piece for synth")
      .required();
  command.option("-o,--output,--wav", "OUT.wav", options->wav, "Record, instead of playing aloud");
  command
      .option(
          "--player", "NAME", request->player,
          "One of 'tone65 list players'; default table-scan, or the one whose options are given")
      .oneOf(playerNames());
  addBoardOptions(command, *options);
  addDurationOptions(command, *options);
  addSoundOptions(command, *options);
  addResultOptions(command, *options);
  addPlayerOptions(command, *request);
  command.action([request, options] { return play(*request, *options); });
}

const Catalog<Subcommand> kPlayEntry({
    .name = "play",
    .summary = "Play a score on an emulated machine, aloud or to a WAV file",
    .example = "tone65 play star-spangled-banner -o anthem.wav",
    .define = definePlay,
});

}  // namespace
}  // namespace tone65
