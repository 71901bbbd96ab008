#include <fmt/core.h>

#include <utility>

#include "app/console.hpp"
#include "app/convert/output.hpp"
#include "app/run/launcher.hpp"
#include "app/run/session.hpp"
#include "studio/composing/ncc.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

struct CanonRequest {
  std::optional<std::string> file;
  std::vector<std::pair<std::string, std::string>> given;  // by key
  bool countermelody = false;
  bool accidentals = false;
  std::vector<std::string> outputs;
  std::string player = "mountain";
  RunOptions options;

  CanonSettings settings() const {
    CanonSettings all = file ? ncc::readSettings(readText(*file)) : CanonSettings();
    for (const auto& [key, value] : given) {
      try {
        all.set(key, value);
      } catch (const Error& error) {
        throw UsageError(fmt::format("--{} {}; not '{}'", key, error.cause(), value));
      }
    }
    if (countermelody) all.set("countermelody", "true");
    if (accidentals) all.set("accidentals", "true");
    return all;
  }

  // Gives the outputs that are scores, and leaves the sound to the session.
  std::vector<std::string> sortOutputs() {
    std::vector<std::string> scores;
    for (const std::string& path : outputs) {
      if (scoreFormatOf(path)) {
        scores.push_back(path);
      } else if (outputExtension(path, ".wav") != ".wav") {
        throw UsageError({path}, "the output must end in .wav, .mid, .musicxml, .mxl, .ms or .png");
      } else if (std::exchange(options.wav, path)) {
        throw UsageError({path}, "only one output may be a .wav");
      }
    }
    return scores;
  }

  int runUnattended(const CanonSettings& settings) {
    const std::vector<std::string> scores = sortOutputs();
    if (options.dacLog && player != "apple-dac") {
      throw UsageError(fmt::format("--dac-log: the {} player writes to no DAC", player));
    }
    options.aloud = outputs.empty() && !options.dacLog;
    const bool plays = options.aloud || options.wav || options.dacLog;
    ncc::Canon canon(settings, file.value_or(""), player, plays);
    Session session(options, canon);
    std::vector<std::string> files;
    for (const std::string& path : scores) {
      for (const std::string& page : writeManuscriptImage(canon.score(), {path})) {
        files.push_back(page);
      }
    }
    if (options.wav) files.push_back(*options.wav);

    const Stop stop = plays ? session.run() : Stop::finished;
    Report result = session.engine().report();
    result.add({{"files", Json::Array(files.begin(), files.end())}});
    const int status = session.finish(stop, result.figures);
    if (!options.json && !files.empty()) {
      announce(fmt::format("Wrote {}: {}.", join(files, ", "), result.summary));
    }
    return status;
  }

  int run() {
    if (!options.window) return runUnattended(settings());
    if (!outputs.empty()) throw UsageError("--window takes no -o: NCC saves to its own disk");
    CanonSettings chosen = settings();
    ncc::setPlayer(chosen, player);
    launch(*findLauncher("ncc"), options);
    Session session(options, {ncc::program(chosen)});
    return session.finish(session.run());
  }
};

void defineCanon(Command& command) {
  auto canon = std::make_shared<CanonRequest>();
  command.option("-o,--output", "OUT", canon->outputs,
                 "A .wav, .mid, .musicxml, .mxl, .ms or .png; may be repeated. Without it, aloud");
  command.option("--settings", "FILE.toml", canon->file,
                 "All that is below, and the transitions, rhythms and pitch distribution");
  command.flag("--window", canon->options.window, "Open NCC's own screen, with these settings");
  command.offerForce();
  command.flag("--json", canon->options.json, "Print the result as one JSON object");

  command.heading("The canon (these override the settings file)");
  const auto setting = [&](const std::string& key, const char* value, const std::string& help) {
    command.each(
        "--" + key, value,
        [canon, key](const std::string& text) { canon->given.emplace_back(key, text); }, help);
  };
  setting("form", "NAME", join(CanonSettings::forms(), ", ") + " (default round)");
  setting("voices", "N", "2 to 4 (default 2)");
  command.flag("--countermelody", canon->countermelody, "Add a free voice in the bass");
  setting("measures", "N", "The theme's length, 2 to 64 (default 8)");
  setting("seed", "N", "Decides the piece (default 1)");
  setting("meter", "N/D", "Such as 6/8 (default 4/4)");
  setting("key", "KEY", "A major key, such as G or Bb (default C)");
  setting("tempo", "N", "Quarter notes a minute (default 104)");
  setting("delay", "N", "Measures from one entry to the next");
  setting("interval", "N", "Semitones from one voice of a transposition to the next (default -5)");
  setting("step", "P", "In a permutation, measure i moves by P times i");
  setting("perturbation", "PERCENT", "The chance that a note leaves its chord (default 60)");
  command.flag("--accidentals", canon->accidentals, "Let perturbed notes leave the key too");
  setting("lowest", "NOTE", "Of the theme (default C4)");
  setting("highest", "NOTE", "Of the theme (default F5)");

  command.heading("Sound");
  command.option("--player", "NAME", canon->player, "What NCC plays it on (default mountain)")
      .oneOf(ncc::playerNames());
  addSoundOptions(command, canon->options);
  command.action([canon] { return canon->run(); });
}

const Catalog<Subcommand> kCanonEntry({
    .name = "canon",
    .summary = "Compose a canon with NCC, on an emulated Apple II",
    .example = "tone65 canon --form crab --measures 8 --seed 1 -o crab.wav",
    .define = defineCanon,
});

}  // namespace
}  // namespace tone65
