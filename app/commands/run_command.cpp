#include "app/lua/run_script.hpp"
#include "app/run/launcher.hpp"
#include "app/run/session.hpp"

namespace tone65 {
namespace {

struct RunArguments {
  std::vector<std::string> programs;
  std::optional<std::string> script;
  RunOptions options;
};

int performRun(RunArguments& arguments) {
  std::vector<Program> programs = loadPrograms(arguments.programs, arguments.options);
  if (arguments.script) return lua::runScript(*arguments.script, arguments.options, programs);
  Session session(arguments.options, programs);
  return session.finish(session.run());
}

void defineRun(Command& command) {
  auto arguments = std::make_shared<RunArguments>();
  RunOptions& options = arguments->options;
  command.option("PROGRAM", "", arguments->programs,
                 "Source, a tape or hex file, FILE@ADDR for raw bytes, or a bundled program");
  command.heading("Machine");
  addMachineOptions(command, options);
  command.heading("Input");
  addInputOptions(command, options);
  command.option("--script", "FILE.lua", arguments->script, "Work the machine from Lua, as m");
  command.heading("Limits (with any of them the run has no window and goes flat out)");
  addLimitOptions(command, options);
  command.heading("Output");
  command.option("--wav", "FILE", options.wav, "Record the sound");
  addSoundOptions(command, options);
  addResultOptions(command, options);
  command.action([arguments] { return performRun(*arguments); });
}

const Catalog<Subcommand> kRunEntry({"run", "Run a machine",
                                     "tone65 run tone.s --seconds 2 --wav tone.wav", defineRun});

}  // namespace
}  // namespace tone65
