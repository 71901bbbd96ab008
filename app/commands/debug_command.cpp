#include "app/console.hpp"
#include "app/monitor/launch.hpp"
#include "app/monitor/prompt.hpp"
#include "app/monitor/views.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace tone65 {
namespace {

void monitorOnTerminal(Session& session, debug::Debugger& debugger) {
  bool isInLine = false;
  auto print = [&isInLine](std::string_view text) {
    printRaw(text);
    isInLine = !text.ends_with('\n');
  };
  monitor::Monitor commands(
      debugger, [&](const std::string& text) { print(printable(isInLine ? "\n" + text : text)); });
  session.engine().onPrinted(print);
  print(printable(monitor::placeView(debugger)));
  monitor::takeCommands(commands, [&] { return monitor::idle(session, debugger); });
  commands.finish();
}

void defineDebug(Command& command) {
  auto options = std::make_shared<monitor::LaunchOptions>();
  RunOptions& run = options->run;
  command.option("PROGRAM", "", options->programs, "As for 'tone65 run'");
  command.heading("Machine");
  addMachineOptions(command, run);
  command.option("--cpu", "NAME", options->cpu, "The processor to follow, on a machine with two")
      .oneOf({"6502", "7720"});
  command.heading("Input");
  addInputOptions(command, run);
  command.heading("Limits (each stops the machine once, as a breakpoint does)");
  addLimitOptions(command, run);
  command.heading("Output (written on leaving)");
  command.option("--wav", "FILE", run.wav, "Record the sound");
  addSoundOptions(command, run);
  addResultOptions(command, run);
  command.action([options] {
    if (options->run.json)
      throw UsageError("debug has no --json: standard output is the monitor's");
    return monitor::launch(*options, monitorOnTerminal);
  });
}

const Catalog<Subcommand> kDebugEntry({"debug", "Step through a program in a monitor",
                                       "tone65 debug tone.s", defineDebug});

}  // namespace
}  // namespace tone65
