#include "app/run/options.hpp"

#include "emu/audio/mixer.hpp"
#include "machines/catalog.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

constexpr double kMostSeconds = 1e9;

}  // namespace

void addMachineOptions(Command& command, RunOptions& options) {
  command.option("-m,--machine", "NAME", options.machine,
                 join(Catalog<MachineType>::names(), ", ") + " (default kim1)");
  addBoardOptions(command, options);
  command.option("--load-state", "FILE", options.loadState, "Resume a saved machine");
}

void addBoardOptions(Command& command, RunOptions& options) {
  command.option("--board", "NAME[@WHERE][,KEY=VALUE...]", options.boards,
                 "Add or set up a board; see 'tone65 list'");
  command.option("--rom", "FILE@ADDR", options.roms, "Lay a ROM image over our firmware");
  command.option("--seed", "N", options.seed,
                 "Decides power-on RAM and every other chance (default 0)");
}

void addInputOptions(Command& command, RunOptions& options) {
  command.option("--start", "ADDR", options.start, "Enter here, with S=FF and decimal mode off");
  command.option("--poke", "ADDR=HEXBYTES", options.pokes, "Store bytes after loading");
  command.option("--labels", "FILE", options.labels, "Take symbols from a VICE label file");
  auto insert = [&options](bool writeProtected) {
    return [&options, writeProtected](const std::string& path) {
      options.disks.push_back({path, writeProtected});
    };
  };
  command.each("--disk", "IMG", insert(false), "Put a disk in the next drive; changes are saved");
  command.each("--disk-ro", "IMG", insert(true), "The same, write-protected");
  command.option("--type", "TEXT", options.typed,
                 R"(Type it; \r is Return, \e Escape, \xHH any code)");
  command.option("--input", "SOUND", options.input, "The signal at the ADC");
  command.option("--sample-rate", "HZ", options.sampleRate,
                 "The 7720 machine's; else the program's SAMPLE_RATE, the input's, or 32000");
  command.flag("--tty", options.tty, "Join the machine's teletype to this terminal or to pipes");
  command.option("--baud", "N", options.baud, "The teletype's speed (default 2400)")
      .between(50, 19'200);
}

void addLimitOptions(Command& command, RunOptions& options) {
  command.option("--until", "ADDR", options.until, "Stop before the instruction there");
  command.option("--cycles", "N", options.cycles, "Stop after this many cycles")
      .between(0, kMostSeconds * 1e6);
  addDurationOptions(command, options);
}

void addDurationOptions(Command& command, RunOptions& options) {
  command.option("--seconds", "S", options.seconds, "Stop after this much emulated time")
      .between(0, kMostSeconds);
  command.flag("--window", options.window, "Show the machine, in real time, even with a limit");
}

void addSoundOptions(Command& command, RunOptions& options) {
  command.option("--rate", "HZ", options.rate, "The recording's sample rate (default 48000)")
      .between(Mixer::kLowestRate, Mixer::kHighestRate);
  command.option("--bits", "16|24|float", options.bits, "Its sample format (default 16)")
      .oneOf({"16", "24", "float"});
  command.option("--filter", "on|off", options.filter, "The board's analog filter (default on)")
      .oneOf({"on", "off"});
  command.option("--dac-log", "FILE.csv", options.dacLog,
                 "Log each DAC write: cycle,channel,value");
}

void addResultOptions(Command& command, RunOptions& options) {
  command.option("--screenshot", "FILE.png", options.screenshot, "The display at the stop");
  command.option("--dump", "FROM-TO=FILE", options.dumps, "Memory at the stop; TO is included");
  command.option("--save-state", "FILE", options.saveState, "The whole machine at the stop");
  command.offerForce();
  command.flag("--json", options.json, "Print the result as one JSON object");
}

}  // namespace tone65
