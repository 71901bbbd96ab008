#include "studio/composing/ncc.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "roms/roms.hpp"
#include "support/symbols.hpp"

namespace tone65::ncc {
namespace {

struct Output {
  const char* player;  // and its card, if it has one
  const char* entry;   // where its music begins
};

// In the order of NCC's setting.
constexpr std::array<Output, 4> kOutputs{{{"speaker", "speaker::play"},
                                          {"apple-dac", "dac::play"},
                                          {"mountain", "mountain::play"},
                                          {"alf", "alf::play"}}};

const Output& outputFor(const std::string& player) {
  const auto* output = std::ranges::find(kOutputs, player, &Output::player);
  if (output == kOutputs.end()) throw UsageError("NCC cannot play on " + player);
  return *output;
}

Word valueOf(const std::string& symbol) {
  return resolveAddress(symbol, roms::program("ncc").symbols);
}

// Where the program holds the byte for `address`.
template <class SomeProgram>
auto* byteAt(SomeProgram& program, Word address) {
  const auto block = std::ranges::find_if(program.blocks, [&](const Block& some) {
    return some.address <= address && address < some.address + some.bytes.size();
  });
  return &block->bytes[address - block->address];
}

std::string textAt(const Machine& machine, Word address) {
  std::string characters;
  while (const Byte code = machine.peek(address++)) characters += static_cast<char>(code);
  return characters;
}

std::string complaintOf(const Guest& composer) {
  std::string reason = textAt(composer.machine(), composer.get("complaint", 2));
  const std::size_t named = reason.find(static_cast<char>(composer.valueOf("NAMED")));
  if (named != std::string::npos) {
    reason.replace(named, 1, textAt(composer.machine(), composer.valueOf("culprit")));
  }
  return reason;
}

}  // namespace

std::vector<std::string> playerNames() {
  std::vector<std::string> names;
  names.reserve(kOutputs.size());
  for (const Output& output : kOutputs) names.emplace_back(output.player);
  return names;
}

CanonSettings readSettings(const Text& text) {
  std::vector<std::string> suffixes(valueOf("CHORD_TYPES"));
  const Byte* suffix = byteAt(roms::program("ncc"), valueOf("chordTypes")) + sizeof(Word);
  for (std::string& name : suffixes) {
    name.assign(suffix, std::find(suffix, suffix + valueOf("SUFFIX_SIZE"), 0));
    suffix += valueOf("TYPE_SIZE");
  }
  return CanonSettings::read(text, suffixes);
}

Program program(const CanonSettings& settings) {
  Program program = roms::program("ncc");
  for (const auto& [symbol, bytes] : settings.values) {
    std::ranges::copy(bytes, byteAt(program, valueOf(symbol)));
  }
  return program;
}

void setPlayer(CanonSettings& settings, const std::string& player) {
  settings.values["device"] = {static_cast<Byte>(&outputFor(player) - kOutputs.data())};
}

Canon::Canon(CanonSettings settings, std::string settingsName, std::string player, bool plays)
    : settings_(std::move(settings)),
      settingsName_(std::move(settingsName)),
      player_(std::move(player)),
      plays_(plays) {
  setPlayer(settings_, player_);
}

Needs Canon::needs(const MachineSetup& /*chosen*/) const {
  Needs needs{.machine = "apple2", .program = program(settings_)};
  if (player_ != "speaker") needs.boards = {{player_}};
  needs.start = valueOf("unattended");
  return needs;
}

void Canon::cue(Guest& composer) {
  const auto runTo = [&](const char* symbol) {
    constexpr double kLongestSeconds = 3600;
    if (!composer.runTo(symbol, kLongestSeconds)) throw Error("NCC did not finish on this machine");
  };
  const Guest::Subscription refusal =
      composer.on("refused", [&] { throw Error({settingsName_}, complaintOf(composer)); });
  runTo("composed");
  composing_ = composer.machine().now();
  score_ = composer.read(composer.valueOf("MS_SCORE"), composer.get("MS_SCORE+MS_LENGTH", 2));
  if (plays_) runTo(outputFor(player_).entry);
  composer.cancel(refusal);
  composer.finishAt("finished");
}

Report Canon::report(const Guest& composer, const Elapsed& /*elapsed*/) const {
  const std::string& form = CanonSettings::forms().at(composer.get("form"));
  const std::int64_t seed = composer.get("seed", 4);
  const std::int64_t voices = composer.get("voices");
  const std::int64_t length = composer.get("pieceLength");
  return {
      .figures = {{"form", form},
                  {"seed", seed},
                  {"voices", voices},
                  {"measures", composer.get("measures")},
                  {"total_measures", length},
                  {"delay", composer.get("delayUsed")},
                  {"compose_cycles", composing_}},
      .summary = fmt::format("canon {} ({}), {} voices, {} measures", seed, form, voices, length)};
}

}  // namespace tone65::ncc
