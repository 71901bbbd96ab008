#include "app/run/set_up.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/console.hpp"
#include "app/console_host.hpp"
#include "app/load_program.hpp"
#include "emu/core/controls.hpp"
#include "machines/catalog.hpp"
#include "machines/rejoining.hpp"
#include "machines/save_state.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

MachineSetup equipped(MachineSetup setup, const RunOptions& options) {
  for (const Needs& needs : options.needs) equip(setup, needs);
  equip(setup, {});
  return setup;
}

SavedState resume(const RunOptions& options) {
  SavedState state = decodeWholeState(readFile(*options.loadState), *options.loadState);
  const MachineSetup& saved = state.machine->setup();
  auto agree = [&](bool same, std::string_view option) {
    if (same) return;
    throw UsageError(fmt::format("{} differs from the set-up that {} holds; leave it out", option,
                                 *options.loadState));
  };
  agree(!options.machine || options.machine == saved.machine, "--machine");
  agree(options.boards.empty() || options.boards == saved.boards ||
            equipped(chosenSetup(options), options).boards == saved.boards,
        "--board");
  agree(!options.seed || static_cast<std::uint64_t>(*options.seed) == saved.seed, "--seed");
  agree(!options.tty || saved.teletype, "--tty");
  agree(!options.baud || options.baud == saved.baud, "--baud");
  // A state may come from anyone, so it alone does not decide which files are written.
  for (const std::string& board : saved.boards) {
    std::optional<std::string> path = BoardSettings(board).text("out");
    if (!path || !options.boards.empty()) continue;
    throw UsageError({*options.loadState},
                     fmt::format("this state would write {}; to allow that, add --board {}", *path,
                                 join(saved.boards, " --board ")));
  }
  for (const std::string& rom : options.roms) {
    for (const Block& block : loadProgram(rom).blocks) {
      agree(std::find(saved.roms.begin(), saved.roms.end(), block) != saved.roms.end(), "--rom");
    }
  }
  report(
      rejoinMedia(*state.machine, state.links, *options.loadState, {options.disks, options.input}));
  report(takeImageNotes(*state.machine));
  return state;
}

SavedState buildOrResume(const RunOptions& options) {
  if (options.loadState) return resume(options);
  return {buildMachine(equipped(chosenSetupWithRoms(options), options))};
}

Block parsePoke(const std::string& text, const Program& program) {
  auto refuse = [&](std::string_view cause) {
    throw UsageError(fmt::format("--poke {}: {}", text, cause));
  };
  std::size_t equals = text.find('=');
  if (equals == std::string::npos) refuse("write it as ADDR=HEXBYTES, such as 200=A90F");
  Block block{resolveAddress(text.substr(0, equals), program.symbols)};
  std::string digits = text.substr(equals + 1);
  std::erase_if(digits, [](char c) { return c == ' ' || c == ','; });
  if (digits.empty() || digits.size() % 2 != 0) refuse("each byte needs two hex digits");
  if (digits.find_first_not_of("0123456789abcdefABCDEF") != std::string::npos) {
    refuse("the bytes must be hex digits");
  }
  for (std::size_t i = 0; i < digits.size(); i += 2) {
    block.bytes.push_back(static_cast<Byte>(parseInteger(digits.substr(i, 2), 16).value_or(0)));
  }
  if (block.address + block.bytes.size() > 0x10000) refuse("the bytes run past FFFF");
  return block;
}

void connectInputs(Machine& machine, const RunOptions& options) {
  if (options.tty) requireControl<Printer>(machine, "teletype for --tty");
  if (!options.loadState) {
    int drive = 0;
    for (const DiskImageChoice& disk : options.disks) insertDisk(machine, drive++, disk);
    if (options.input) connectSound(machine, *options.input);
  }
  for (const std::string& text : options.typed) typeInto(machine, unescapeTyped(text));
}

void loadAndConnect(Machine& machine, const RunOptions& options, const Program& program) {
  std::vector<Block> blocks = program.blocks;
  for (const std::string& poke : options.pokes) blocks.push_back(parsePoke(poke, program));
  std::optional<Word> start;
  if (options.start) start = resolveAddress(*options.start, program.symbols);

  if (options.loadState) {
    for (const Block& block : blocks) machine.loadBlock(block);
    if (start) machine.start(*start);
  } else {
    ConsoleHost host;
    loadAndStart(machine, blocks, start ? start : entryOf(program, blocks, machine, host));
  }
  connectInputs(machine, options);
}

// `run` and scripts go on to their own limits, so a saved performance's end does not stop them.
std::unique_ptr<Engine> engineOf(SavedState state, Program program, const RunOptions& options,
                                 Host& host) {
  const bool goesOn = options.loadState && program.blocks.empty() && !options.start;
  auto engine = std::make_unique<Engine>(std::move(state.machine), std::move(program), host);
  if (goesOn) engine->resume(state.hostPart, *options.loadState);
  engine->guest().cancelFinish();
  return engine;
}

}  // namespace

MachineSetup chosenSetup(const RunOptions& options) {
  MachineSetup setup{.machine = lowerCase(options.machine.value_or("")), .boards = options.boards};
  setup.seed = options.seed.value_or(0);
  setup.teletype = options.tty;
  setup.baud = options.baud.value_or(setup.baud);
  return setup;
}

MachineSetup chosenSetupWithRoms(const RunOptions& options) {
  MachineSetup setup = chosenSetup(options);
  for (const std::string& rom : options.roms) {
    for (Block& block : loadProgram(rom).blocks) setup.roms.push_back(std::move(block));
  }
  return setup;
}

std::unique_ptr<Engine> powerOn(const RunOptions& options, Host& host) {
  return engineOf(buildOrResume(options), {}, options, host);
}

std::unique_ptr<Engine> setUpEngine(const RunOptions& options, Program program, Host& host) {
  SavedState state = buildOrResume(options);
  loadAndConnect(*state.machine, options, program);
  return engineOf(std::move(state), std::move(program), options, host);
}

void insertDisk(Machine& machine, int drive, const DiskImageChoice& disk) {
  insertImage(machine, drive, disk);
  report(takeImageNotes(machine));
}

std::string unescapeTyped(std::string_view text) {
  constexpr std::string_view kLetters = "rntbe\\";
  constexpr std::string_view kCodes = "\r\r\t\b\x1B\\";
  std::string keys;
  for (std::size_t i = 0; i < text.size(); ++i) {
    std::string_view rest = text.substr(i + 1);
    if (text[i] == '\n') {
      if (i == 0 || text[i - 1] != '\r') keys += '\r';
    } else if (text[i] != '\\' || rest.empty()) {
      keys += text[i];
    } else if (std::size_t found = kLetters.find(rest[0]); found != std::string_view::npos) {
      keys += kCodes[found];
      i += rest.starts_with("r\\n") ? 3 : 1;
    } else if (rest[0] == 'x') {
      std::optional<std::int64_t> code = parseInteger(rest.substr(1, 2), 16);
      if (rest.size() < 3 || !code || *code < 0)
        throw UsageError("--type: \\x needs two hex digits");
      keys += static_cast<char>(*code);
      i += 3;
    } else {
      keys += '\\';
    }
  }
  return keys;
}

void typeInto(Machine& machine, std::string_view text) {
  applyInput(machine, Typing{std::string(text)});
}

}  // namespace tone65
