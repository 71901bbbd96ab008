#include <fmt/core.h>

#include <memory>

#include "app/command_line.hpp"
#include "app/console.hpp"
#include "app/graphics/png.hpp"
#include "app/inspect/inspection.hpp"
#include "app/inspect/log_reader.hpp"
#include "support/files.hpp"

namespace tone65 {
namespace {

struct Options {
  inspect::Request request;
  std::optional<std::string> plot;
  bool json = false;
};

int performInspect(Options options) {
  inspect::Request& request = options.request;
  if (!(request.fromSeconds.value_or(0) < request.toSeconds.value_or(HUGE_VAL))) {
    throw UsageError("--to must be later than --from");
  }
  if (options.plot) {
    if (outputExtension(*options.plot, ".png") != ".png")
      throw UsageError("the plot's name must end in .png");
    request.withViews = true;
  }

  inspect::Inspection inspection = inspect::inspectFile(request);
  if (options.plot) writePng(*options.plot, inspect::plotOf(inspection));
  if (options.json) {
    printJson(inspect::jsonOf(inspection));
    return 0;
  }
  for (const inspect::Finding& finding : inspect::findingsOf(inspection)) {
    printOut(fmt::format("{:<9} {}\n", finding.label, finding.text));
  }
  return 0;
}

void defineInspect(Command& command) {
  constexpr double kLatest = 1e9;
  auto options = std::make_shared<Options>();
  inspect::Request& request = options->request;
  command.option("file", "FILE", request.path, "A sound file, or a DAC log (.csv)").required();
  command.option("-o,--output", "PLOT.png", options->plot,
                 "Draw waveform, spectrogram and spectrum");
  command.option("--from", "SECONDS", request.fromSeconds, "Start at this time")
      .between(0, kLatest);
  command.option("--to", "SECONDS", request.toSeconds, "End at this time").between(0, kLatest);
  command
      .option("--channel", "N", request.channel,
              "Counted from 0; default: a sound's mean, or a log's busiest")
      .between(0, inspect::LogReader::kChannels - 1);
  command.option("--clock", "HZ", request.clockHertz, "A log's cycles in a second; default 1000000")
      .between(1e3, 1e9);
  command.offerForce();
  command.flag("--json", options->json, "Print the measurements as JSON");
  command.action([options] { return performInspect(*options); });
}

const Catalog<Subcommand> kInspectEntry({
    .name = "inspect",
    .summary = "Measure pitch, level, noise and write timing, and plot them",
    .example = "tone65 inspect song.wav --from 1 --to 3 -o song.png",
    .define = defineInspect,
});

}  // namespace
}  // namespace tone65
