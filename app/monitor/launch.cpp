#include "app/monitor/launch.hpp"

#include <algorithm>
#include <filesystem>

#include "app/run/launcher.hpp"
#include "roms/roms.hpp"
#include "support/error.hpp"
#include "support/file_ledger.hpp"
#include "support/files.hpp"
#include "support/text.hpp"
#include "support/upd7720.hpp"

namespace tone65::monitor {
namespace {

Processor& processorNamed(const Machine& machine, const std::optional<std::string>& name) {
  if (!name) return machine.processor();
  if (Processor* found = machine.findProcessor(*name)) return *found;
  const char* remedy = name == "7720" ? "; use -m 7720 or --board dsp" : "";
  throw UsageError("this machine has no " + *name + remedy);
}

// A session keeps the names and lines only of the machine's own processor.
Program programOnBoard(const std::vector<Program>& programs) {
  auto own = std::find_if(programs.begin(), programs.end(), upd7720::isProgram);
  return own != programs.end() ? *own : roms::program("dsp-voices");
}

debug::SourceFiles filesOnDisk() {
  return {.locate =
              [](const std::string& name) {
                std::error_code missing;
                if (isStreamInput(name)) return name;
                return std::filesystem::canonical(name, missing).string();
              },
          .read = [](const std::string& name) { return readText(name).content; }};
}

}  // namespace

int launch(LaunchOptions options, const std::function<void(Session&, debug::Debugger&)>& use) {
  std::vector<Program> programs = loadPrograms(options.programs, options.run);
  options.run.endsItself = true;
  Session session(options.run, programs);
  Processor& processor = processorNamed(session.machine(), options.cpu);
  const bool isOnBoard = &processor != &session.machine().processor();
  debug::Debugger debugger(
      session.runner(), [&](Cycles until) { return session.advance(until); }, processor,
      debug::SourceMap(isOnBoard ? programOnBoard(programs) : session.program(), filesOnDisk()));
  return session.finish(session.run([&] {
    const FileLedger atOnce(FileLedger::current());
    use(session, debugger);
    return Stop::closed;
  }));
}

bool idle(Session& session, debug::Debugger& debugger) {
  session.rest();
  return !session.usesWindow() || debugger.idle() != Stop::closed;
}

}  // namespace tone65::monitor
