#include <fmt/core.h>

#include <map>
#include <optional>

#include "app/play/player.hpp"

namespace tone65 {
namespace {

struct Play {
  PlayRequest request;
  std::optional<std::string> chosen;
  std::map<std::string, std::unique_ptr<Player>> players;

  int run() {
    for (const auto& [name, player] : players) {
      if (!player->claims(request)) continue;
      if (chosen && *chosen != name) {
        throw UsageError(
            fmt::format("this input or option is for the {} player, not {}", name, *chosen));
      }
      chosen = name;
    }
    RunOptions& options = request.run;
    options.endsItself = true;
    options.aloud = !options.wav && !options.dacLog;
    options.sourceFiles.push_back(request.input);
    return players.at(chosen.value_or("table-scan"))->play(request);
  }
};

void definePlay(Command& command) {
  auto play = std::make_shared<Play>();
  RunOptions& options = play->request.run;
  command
      .option("score", "SCORE", play->request.input,
              "A MIDI, MusicXML, MANUSCRIPT or NOTRAN file, a bundled song, a sound disk, "
              "or a piece for synth")
      .required();
  command.option("-o,--output,--wav", "OUT.wav", options.wav, "Record, instead of playing aloud");
  command
      .option(
          "--player", "NAME", play->chosen,
          "One of 'tone65 list players'; default table-scan, or the one whose options are given")
      .oneOf(Catalog<PlayerType>::names());
  addBoardOptions(command, options);
  addDurationOptions(command, options);
  addSoundOptions(command, options);
  addResultOptions(command, options);
  for (const PlayerType& type : Catalog<PlayerType>::all()) {
    command.heading(fmt::format("The {} player", type.name));
    play->players.emplace(type.name, type.make()).first->second->addOptions(command);
  }
  command.action([play] { return play->run(); });
}

const Catalog<Subcommand> kPlayEntry({
    .name = "play",
    .summary = "Play a score on an emulated machine, aloud or to a WAV file",
    .example = "tone65 play star-spangled-banner -o anthem.wav",
    .define = definePlay,
});

}  // namespace
}  // namespace tone65
