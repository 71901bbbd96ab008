#include "app/lua/run_script.hpp"

#include <fmt/core.h>

#include "app/console.hpp"
#include "app/interrupt.hpp"
#include "app/lua/machines.hpp"
#include "app/run/session.hpp"
#include "support/files.hpp"

namespace tone65::lua {

int runScript(const std::string& path, RunOptions options, const std::vector<Program>& programs) {
  options.endsItself = !(options.hasLimit() || options.window || options.tty);
  readFile(path);  // so that it is known as an input before any output is opened
  Session session(options, programs);

  // Once the run has stopped, the script is unwound by errors that it cannot outlast.
  std::optional<Stop> stopped;
  bool isScriptRunning = true;
  auto watchdog = [&] {
    if (!isScriptRunning) return;
    if (!stopped && takeInterrupt()) stopped = Stop::interrupted;
    if (stopped) throw Error(fmt::format("the run stopped ({}) here", nameOf(*stopped)));
  };
  auto stopFor = [&](Stop reason) {
    stopped = reason;
    if (!isScriptRunning) session.runner().stop(reason);
    watchdog();
  };

  Script::Settings settings{
      .seed = options.seed.value_or(0), .printsToErrors = options.json, .watchdog = watchdog};
  Script script(path, settings);
  // As with --save-state, a checkpoint may replace the state that was resumed.
  if (options.loadState) FileLedger::current()->permit(*options.loadState);

  const std::shared_ptr<MachineHandle> handle =
      makeHandle(script, {.lender = &session, .onStop = stopFor}, session.program());
  session.engine().onPrinted([&](std::string_view text) {
    if (isScriptRunning) handle->notePrinted(text);
  });
  script.lua().set("m", script.adopt(handle));
  script.lua().define("stop", [&](const Arguments&) {
    stopFor(Stop::finished);
    return Json();
  });

  auto drive = [&]() -> std::optional<Stop> {
    try {
      script.runFile();
    } catch (const Error& error) {
      if (!stopped) throw Error(script.explain(error));
      if (stopped == Stop::cycles || stopped == Stop::seconds || stopped == Stop::until) {
        report({Severity::warning, error.diagnostics().front().place,
                fmt::format("--{} ended the run before the script's end", nameOf(*stopped))});
      }
    }
    isScriptRunning = false;
    script.settle();
    return !stopped && options.endsItself ? Stop::finished : stopped;
  };
  Stop stop = session.run(drive);
  handle->rethrowFailure();
  return session.finish(stop);
}

}  // namespace tone65::lua
