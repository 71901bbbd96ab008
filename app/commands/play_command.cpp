#include <fmt/core.h>

#include <algorithm>

#include "app/arranging_options.hpp"
#include "app/console_host.hpp"
#include "app/play/album.hpp"
#include "app/play/workers.hpp"
#include "emu/audio/sound_container.hpp"
#include "studio/delayed/equipment.hpp"
#include "support/files.hpp"

namespace tone65 {
namespace {

// The first of the options that is given.
std::optional<std::string_view> firstGiven(
    std::initializer_list<std::pair<std::string_view, bool>> options) {
  const auto* given = std::ranges::find(options, true, &std::pair<std::string_view, bool>::second);
  return given == options.end() ? std::nullopt : std::optional(given->first);
}

struct Play {
  std::vector<std::string> inputs;
  PlayJob job;
  bool listsParts = false;
  bool mono = false;
  std::optional<int> jobs;

  int run() {
    if (listsParts) return listParts();
    if (mono && job.request.synthesis.stereo)
      throw UsageError("--mono and --stereo contradict each other");
    if (mono) job.run.finish.channels = 1;
    checkFinish();
    const std::optional<std::string>& output = job.run.wav;
    const bool isOne = inputs.size() == 1 && !isFolder(inputs.front());
    if (output && (output->ends_with('/') || isFolder(*output))) return recordAll(*output);
    if (!isOne && (!output || !extensionOf(*output).empty() || isStreamOutput(*output))) {
      throw UsageError(
          "several scores, or a folder of them, need -o FOLDER/; --format chooses the kind of "
          "file");
    }
    if (!isOne) return recordAll(*output);
    if (output)
      soundContainerFor(*output, job.run.format.value_or(""), job.run.rate,
                        sampleFormatNamed(job.run.bits));
    if (job.stems && isStreamOutput(output.value_or("")))
      throw UsageError("--stems writes several files, and a pipe can take only one");
    job.request.input = inputs.front();
    return play(job);
  }

  int listParts() const {
    if (inputs.size() > 1 || isFolder(inputs.front())) throw UsageError("--parts takes one score");
    if (job.run.wav) throw UsageError("--parts only lists, so it takes no -o");
    if (isPieceOrDisk(inputs.front()))
      throw UsageError("--parts is for scores, not pieces or disks");
    printParts(inputs.front(), job.run.json);
    return 0;
  }

  void checkFinish() const {
    const Finish& finish = job.run.finish;
    if (finish.normalize && finish.loudness)
      throw UsageError("--normalize and --loudness each set the level; give one");
    const auto option = firstGiven({{"--normalize", finish.normalize},
                                    {"--loudness", finish.loudness.has_value()},
                                    {"--fade", finish.fadeSeconds > 0},
                                    {"--stems", job.stems},
                                    {"--format", job.run.format.has_value()}});
    if (option && !job.run.wav)
      throw UsageError(fmt::format("{} is for a recording, so it needs -o", *option));
    if (job.stems && job.run.window) throw UsageError("--stems cannot be made in a --window");
  }

  // What is wrong with the command line is said once, and not for every score.
  int recordAll(const std::string& folder) const {
    const RunOptions& options = job.run;
    const auto option = firstGiven({{"--dac-log", options.dacLog.has_value()},
                                    {"--screenshot", options.screenshot.has_value()},
                                    {"--dump", !options.dumps.empty()},
                                    {"--save-state", options.saveState.has_value()},
                                    {"--window", options.window}});
    if (option)
      throw UsageError(fmt::format("{} is for one score and -o FILE, not for a folder", *option));
    soundContainerFor(folder, options.format.value_or("wav"), options.rate,
                      sampleFormatNamed(options.bits));
    choosePlayer(job.request, false, ConsoleHost());
    return recordAlbum(inputs, folder, job, jobs.value_or(coresAvailable()));
  }
};

void addFinishingOptions(Command& command, Play& play) {
  Finish& finish = play.job.run.finish;
  SynthesisSettings& synthesis = play.job.request.synthesis;
  command.heading("Finishing");
  command.option("--level", "DB", finish.decibels, "Make it louder, or softer if below 0")
      .between(-96, 96);
  command.flag("--normalize", finish.normalize, "Put the peak at -1 dBFS");
  command.option("--loudness", "LUFS", finish.loudness, "Make it this loud to the ear, such as -23")
      .between(-70, 0);
  command.option("--fade", "SECONDS", finish.fadeSeconds, "Fade out at the end")
      .between(0, kLongestScoreSeconds);
  command.flag("--mono", play.mono, "One channel");
  command.flag("--stereo", synthesis.stereo, "Two channels; without --player, it chooses delayed");
  command
      .option(
          "--gain", "DB", synthesis.gainDecibels,
          "As --level, but delayed applies it in the synthesis; without --player, it chooses that")
      .between(-96, 96);
  command.flag("--stems", play.job.stems, "Also write a file for each part, aligned with the mix");
  command
      .option("--format", "NAME", play.job.run.format,
              "wav, flac, ogg, opus, mp3 and others, whatever the extension")
      .oneOf(soundContainerNames());
  command
      .option("--jobs", "N", play.jobs,
              "Record so many scores at once (default: one for each core)")
      .between(1, 256);
}

void addDelayedPlayerOptions(Command& command, PlayRequest& request) {
  SynthesisSettings& synthesis = request.synthesis;
  command.heading("The delayed player");
  command.option("--buffer", "K", request.ringSectors, "The ring buffer, in kilobytes (default 15)")
      .between(2, kMostRingSectors);
  command
      .option("--sample-rate", "HZ", synthesis.sampleRate,
              "For synthesis, or in place of a disk's label")
      .between(kLowestSoundRate, kHighestSoundRate);
  command.option("--orchestra", "FILE.syn", synthesis.orchestra,
                 "In place of the bundled orchestra");
}

void definePlay(Command& command) {
  auto play = std::make_shared<Play>();
  PlayRequest& request = play->job.request;
  RunOptions& options = play->job.run;
  command
      .option("score", "SCORE", play->inputs,
              "MIDI, MusicXML, MANUSCRIPT or NOTRAN files, a folder of them, a bundled song, "
              "a sound disk, or a piece for synth")
      .required();
  command.option("-o,--output,--wav", "OUT.wav|FOLDER/", options.wav,
                 "Record, instead of playing aloud; also .flac, .ogg, .opus or .mp3");
  command
      .option(
          "--player", "NAME", request.player,
          "One of 'tone65 list players'; default table-scan, or the one whose options are given")
      .oneOf(playerNames());
  command.option("--instrument", "[WHO=]NAME", request.instruments,
                 "A TOML file or bundled instrument, for all notes or for a channel (3=), a part "
                 "(part2=) or a part's name");
  addBoardOptions(command, options);
  addDurationOptions(command, options);
  addSoundOptions(command, options);
  addResultOptions(command, options);
  addArrangingOptions(command, request.arrangement, play->listsParts);
  addFinishingOptions(command, *play);
  addDelayedPlayerOptions(command, request);
  command.action([play] { return play->run(); });
}

const Catalog<Subcommand> kPlayEntry({
    .name = "play",
    .summary = "Play scores on an emulated machine, aloud or to sound files",
    .example = "tone65 play star-spangled-banner -o anthem.wav",
    .define = definePlay,
});

}  // namespace
}  // namespace tone65
