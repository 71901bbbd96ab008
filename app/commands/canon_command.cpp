#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "app/canon/ncc.hpp"
#include "app/console.hpp"
#include "app/convert/output.hpp"
#include "app/run/session.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

struct CanonDevice {
  const char* name;   // of its player, and its card if it has one
  const char* entry;  // where its music begins
};

// In the order of NCC's setting.
constexpr std::array<CanonDevice, 4> kCanonDevices{{{"speaker", "speaker::play"},
                                                    {"apple-dac", "dac::play"},
                                                    {"mountain", "mountain::play"},
                                                    {"alf", "alf::play"}}};

constexpr double kLongestComposingSeconds = 3600;

// Reads what NCC has left in memory.
class CanonMemory {
 public:
  explicit CanonMemory(const Machine& machine) : machine_(machine) {}

  std::int64_t number(const char* symbol, int size = 1) const {
    std::int64_t value = 0;
    while (size-- > 0) value = value << 8 | machine_.peek(ncc::address(symbol) + size);
    return value;
  }

  Bytes score() const {
    const Word start = ncc::address("MS_SCORE");
    const Word length = start + ncc::address("MS_LENGTH");
    Bytes bytes(makeWord(machine_.peek(length), machine_.peek(length + 1)));
    for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = machine_.peek(start + i);
    return bytes;
  }

  std::string complaint() const {
    std::string reason = text(number("complaint", 2));
    const std::size_t named = reason.find(static_cast<char>(ncc::address("NAMED")));
    if (named != std::string::npos) reason.replace(named, 1, text(ncc::address("culprit")));
    return reason;
  }

 private:
  std::string text(Word at) const {
    std::string characters;
    while (const Byte code = machine_.peek(at++)) characters += static_cast<char>(code);
    return characters;
  }

  const Machine& machine_;
};

struct Canon {
  std::optional<std::string> file;
  std::vector<std::pair<std::string, std::string>> given;  // by key
  bool countermelody = false;
  bool accidentals = false;
  std::vector<std::string> outputs;
  std::string player = "mountain";
  RunOptions options;

  const CanonDevice& device() const {
    return *std::ranges::find(kCanonDevices, player, &CanonDevice::name);
  }

  CanonSettings settings() const {
    CanonSettings all = file ? ncc::readSettings(*file) : CanonSettings();
    for (const auto& [key, value] : given) {
      try {
        all.set(key, value);
      } catch (const Error& error) {
        throw UsageError(fmt::format("--{} {}; not '{}'", key, error.cause(), value));
      }
    }
    if (countermelody) all.set("countermelody", "true");
    if (accidentals) all.set("accidentals", "true");
    all.values["device"] = {static_cast<Byte>(&device() - kCanonDevices.data())};
    return all;
  }

  // Gives the outputs that are scores, and leaves the sound to the session.
  std::vector<std::string> sortOutputs() {
    std::vector<std::string> scores;
    for (const std::string& path : outputs) {
      if (file) refuseToOverwrite(*file, path);
      if (scoreFormatOf(path)) {
        scores.push_back(path);
      } else if (extensionOf(path) != ".wav") {
        throw UsageError({path}, "the output must end in .wav, .mid, .musicxml, .mxl, .ms or .png");
      } else if (std::exchange(options.wav, path)) {
        throw UsageError({path}, "only one output may be a .wav");
      }
    }
    return scores;
  }

  // Runs NCC to the symbol, or throws its reason for not getting there.
  void runTo(Runner& runner, const char* symbol) const {
    Machine& machine = runner.machine();
    const auto stop = [&] { runner.stop(Stop::until); };
    const std::array stops{runner.atAddress(ncc::address(symbol), stop),
                           runner.atAddress(ncc::address("refused"), stop)};
    runner.advance(machine.now() + machine.clock().fromSeconds(kLongestComposingSeconds));
    for (const Runner::Id id : stops) runner.remove(id);
    if (machine.pc() == ncc::address("refused")) {
      throw Error({file.value_or("")}, CanonMemory(machine).complaint());
    }
    if (machine.pc() != ncc::address(symbol)) throw Error("NCC did not finish on this machine");
  }

  int runUnattended(const CanonSettings& settings) {
    const std::vector<std::string> scores = sortOutputs();
    if (options.dacLog && player != "apple-dac") {
      throw UsageError(fmt::format("--dac-log: the {} player writes to no DAC", player));
    }
    options.machine = "apple2";
    if (player != "speaker") options.boards = {player};
    options.endsItself = true;
    options.aloud = outputs.empty() && !options.dacLog;
    const bool plays = options.aloud || options.wav || options.dacLog;
    Program program = ncc::program(settings);
    program.entry = ncc::address("unattended");

    Cycles composing = 0;
    Session session(options, {program}, [&](Runner& runner) {
      runTo(runner, "composed");
      composing = runner.machine().now();
      if (plays) runTo(runner, device().entry);
    });
    const CanonMemory memory(session.machine());
    std::vector<std::string> files;
    for (const std::string& path : scores) {
      for (const std::string& page : writeManuscriptImage(memory.score(), {path})) {
        files.push_back(page);
      }
    }
    if (options.wav) files.push_back(*options.wav);

    Runner& runner = session.runner();
    runner.atAddress(ncc::address("finished"), [&] { runner.stop(Stop::finished); });
    const Stop stop = plays ? session.run() : Stop::finished;
    const std::string& form = CanonSettings::forms().at(memory.number("form"));
    const int status = session.finish(stop, {{"form", form},
                                             {"seed", memory.number("seed", 4)},
                                             {"voices", memory.number("voices")},
                                             {"measures", memory.number("measures")},
                                             {"total_measures", memory.number("pieceLength")},
                                             {"delay", memory.number("delayUsed")},
                                             {"compose_cycles", composing},
                                             {"files", Json::Array(files.begin(), files.end())}});
    if (!options.json && !files.empty()) {
      tell(fmt::format("Wrote {}: canon {} ({}), {} voices, {} measures.", join(files, ", "),
                       memory.number("seed", 4), form, memory.number("voices"),
                       memory.number("pieceLength")));
    }
    return status;
  }

  int run() {
    if (file) options.sourceFiles.push_back(*file);
    if (!options.window) return runUnattended(settings());
    if (!outputs.empty()) throw UsageError("--window takes no -o: NCC saves to its own disk");
    const Program program = ncc::launch(settings(), options);
    Session session(options, {program});
    return session.finish(session.run());
  }
};

void defineCanon(Command& command) {
  auto canon = std::make_shared<Canon>();
  command.option("-o,--output", "OUT", canon->outputs,
                 "A .wav, .mid, .musicxml, .mxl, .ms or .png; may be repeated. Without it, aloud");
  command.option("--settings", "FILE.toml", canon->file,
                 "All that is below, and the transitions, rhythms and pitch distribution");
  command.flag("--window", canon->options.window, "Open NCC's own screen, with these settings");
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
  std::vector<std::string> players;
  players.reserve(kCanonDevices.size());
  for (const CanonDevice& device : kCanonDevices) players.emplace_back(device.name);
  command.option("--player", "NAME", canon->player, "What NCC plays it on (default mountain)")
      .oneOf(players);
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
