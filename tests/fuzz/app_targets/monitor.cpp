#include "app/monitor/monitor.hpp"

#include <algorithm>

#include "asm/assembler.hpp"
#include "machines/catalog.hpp"
#include "roms/roms.hpp"
#include "studio/loading.hpp"
#include "support/strings.hpp"
#include "tests/fuzz/app_targets/program.hpp"
#include "tests/fuzz/target.hpp"

// The input is the monitor's commands. They work on a 6502, or on a 7720 after a line "#7720".
namespace tone65::fuzz {
namespace {

constexpr Cycles kLongestSession = 3000;

void takeCommands(ByteView input) {
  static const Program kFor6502 = assembleText(kDebuggedProgram, "main.s");
  const bool is7720 = asText(input).starts_with("#7720");
  const Program& program = is7720 ? roms::program("dsp-biquad") : kFor6502;
  const std::unique_ptr<Machine> machine = buildMachine({is7720 ? "7720" : "bare"});
  loadAndStart(*machine, program.blocks, program.entry);

  Runner runner(*machine);
  auto advance = [&](Cycles until) -> std::optional<Stop> {
    if (machine->now() >= kLongestSession) return Stop::closed;
    return runner.advance(std::min(until, kLongestSession));
  };
  const debug::SourceFiles files{
      .locate = [](const std::string& name) { return name; },
      .read = [](const std::string&) { return std::string(kDebuggedProgram); }};
  debug::Debugger debugger(runner, advance, machine->processor(), debug::SourceMap(program, files));
  monitor::Monitor monitor(debugger, [](const std::string&) {});

  for (std::string_view line : split(asText(input), '\n')) {
    // `print` names no file, so its expression may keep its slashes.
    const std::string command(line.starts_with("print ") ? line : confined(asBytes(line)));
    monitor.perform(command.empty() ? std::string(monitor.sequel()) : command);
  }
  monitor.finish();
}

const Catalog<Target> kMonitorTarget({"monitor", takeCommands});

}  // namespace
}  // namespace tone65::fuzz
