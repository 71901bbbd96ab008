#include "app/run/result.hpp"

#include <fmt/core.h>

#include "app/console.hpp"
#include "app/json.hpp"
#include "studio/result.hpp"

namespace tone65 {
namespace {

void describeInWords(const Engine& engine, Stop stop) {
  const Machine& machine = engine.machine();
  if (!engine.printed().empty() && !engine.printed().ends_with('\n')) tell("");
  tell(fmt::format("Stopped ({}) after {} cycles, {:.3f} s: {}", nameOf(stop), machine.now(),
                   machine.clock().toSeconds(machine.now()),
                   machine.processor().describeRegisters()));
}

}  // namespace

int reportResult(const Engine& engine, const RunOptions& options, Stop stop, Json::Object extra) {
  if (options.json) {
    printJson(figuresOf(engine, stop, std::move(extra)));
  } else {
    if (!options.endsItself) describeInWords(engine, stop);
    for (const Processor* processor : engine.machine().processors()) {
      const std::string summary = processor->summary();
      if (!summary.empty()) tell(fmt::format("{}: {}", processor->name(), summary));
    }
  }
  Diagnostics failures = failuresOf(engine, stop);
  if (options.until && (stop == Stop::cycles || stop == Stop::seconds)) {
    failures.insert(failures.begin(),
                    {Severity::error,
                     {},
                     fmt::format("the --{} limit came before --until {}; the CPU was at ${:04X}",
                                 nameOf(stop), *options.until, engine.machine().pc())});
  }
  report(failures);
  if (stop == Stop::interrupted) return kInterruptedStatus;
  return failures.empty() ? 0 : 1;
}

}  // namespace tone65
