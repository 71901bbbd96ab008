#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "app/analyze/analysis_plot.hpp"
#include "app/console.hpp"
#include "app/graphics/png.hpp"
#include "app/run/session.hpp"
#include "emu/audio/analysis.hpp"
#include "support/files.hpp"

namespace tone65::analyze {
namespace {

struct AnalyzeRequest {
  TuningRequest tuning;
  Controls controls;
  std::optional<std::string> output;
  std::optional<std::string> plot;
  std::optional<std::string> pitch;
  std::string window = "hamming";
  RunOptions run;
};

double hertzOfPitch(const std::string& text) {
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  const double hertz = hertzOfNote(text).value_or(*end == '\0' ? number : 0);
  if (hertz >= 16 && hertz <= 8000) return hertz;
  throw UsageError(
      fmt::format("--pitch {}: give a note such as A3, or hertz from 16 to 8000", text));
}

void checkOutputs(const AnalyzeRequest& request) {
  auto check = [&](const std::optional<std::string>& path, const char* option,
                   const char* extension) {
    if (!path || outputExtension(*path, extension) == extension) return;
    throw UsageError(fmt::format("{} {}: the name must end in {}", option, *path, extension));
  };
  if (!request.output && !request.plot && !request.run.json) {
    throw UsageError("give -o VOICE.toml, --plot OUT.png or --json");
  }
  check(request.output, "-o", ".toml");
  check(request.plot, "--plot", ".png");
}

void writeAnalysis(const AnalyzeRequest& request, const Analysis& analysis, const Tuning& tuning) {
  if (request.output) {
    if (analysis.harmonics.empty()) {
      throw Error({tuning.name}, "no harmonic is strong enough to make an instrument of");
    }
    Instrument instrument = instrumentOf(analysis, tuning);
    const std::string file = request.output->substr(request.output->rfind('/') + 1);
    instrument.name = file.substr(0, file.rfind('.'));
    writeFile(*request.output, writeInstrument(instrument));
  }
  if (request.plot) writePng(*request.plot, plotAnalysis(analysis, tuning));
}

void tellAnalysis(const AnalyzeRequest& request, const Analysis& analysis, const Tuning& tuning) {
  if (tuning.pitch) {
    const NearestNote note = nearestNote(*tuning.pitch);
    tell(fmt::format("Pitch {:.1f} Hz ({} {:+d} cents).", *tuning.pitch, note.name,
                     std::lround(note.cents)));
  }
  tell(fmt::format("Analysed {:.2f} s at rate index {} ({:.0f} Hz), speed {:.3f}, group {}.",
                   layout().slices * tuning.sliceSeconds(), tuning.rateIndex, tuning.sampleRate(),
                   tuning.speed(), tuning.periods));
  const std::size_t count = analysis.harmonics.size();
  announce(fmt::format("Wrote {}: {} harmonic{} in {} bytes of segments, at a tolerance of {}.",
                       request.output ? *request.output : *request.plot, count,
                       count == 1 ? "" : "s", analysis.segmentBytes, analysis.tolerance));
}

int analyzeSound(AnalyzeRequest& request) {
  checkOutputs(request);
  if (request.pitch) request.tuning.pitch = hertzOfPitch(*request.pitch);
  request.controls.hamming = request.window == "hamming";
  ConsoleHost host;
  const Recording recording = [&](int rate) { return SoundReader(request.tuning.name, {rate, 1}); };
  const Tuning tuning = tune(recording, request.tuning, request.controls.hamming, host);

  Analyzer analyzer(tuning, request.controls, host);
  Session session(request.run, analyzer);
  const Stop stop = session.run();
  if (stop != Stop::finished) return session.finish(stop);

  writeAnalysis(request, analyzer.analysis(), tuning);
  const Report result = session.engine().report();
  report(result.messages);
  if (!request.run.json) tellAnalysis(request, analyzer.analysis(), tuning);
  return session.finish(stop, result.figures);
}

void defineAnalyze(Command& command) {
  auto request = std::make_shared<AnalyzeRequest>();
  TuningRequest& tuning = request->tuning;
  command.option("input", "IN", tuning.name, "A sound file with one note or word").required();
  command.option("-o,--output", "VOICE.toml", request->output, "The instrument to write");
  command.option("--plot", "OUT.png", request->plot, "Draw the amplitudes and the segments");
  command.heading("Taking the sound in");
  command.option("--from", "S", tuning.fromSeconds, "Start listening at this time").between(0, 1e6);
  command
      .option("--rate-index", "N", tuning.rateIndex,
              "Sample every 48 + 7(N - 1) cycles, or 43 for 0, and leave the source as it is "
              "(default: tune both to the pitch)")
      .between(0, kSlowestRateIndex);
  command.option("--pitch", "NOTE|HZ", request->pitch, "The pitch, if it is found wrongly");
  command
      .option("--periods", "N", tuning.periods,
              "Of the note in a slice: more take in a longer sound, with fewer harmonics")
      .between(1, kMostPeriods);
  command.option("--gain", "DB", tuning.gainDecibels, "Amplify (default: to suit the sound's peak)")
      .between(-60, 60);
  command
      .option("--threshold", "N", tuning.threshold,
              "Wait for a sample above this, in 128ths (default 16)")
      .between(0, 127);
  command.heading("Analysis");
  command.option("--fft-window", "rect|hamming", request->window, "The window (default hamming)")
      .oneOf({"rect", "hamming"});
  command
      .option("--scale", "N", request->controls.scale,
              "Multiply the amplitudes by 2 to this power (default: the most that fits)")
      .between(0, 9);
  command.option("--bytes", "N", request->controls.bytes, "The most for the segments (default 200)")
      .between(10, 1280);
  command.heading("Machine");
  addBoardOptions(command, request->run);
  addResultOptions(command, request->run);
  command.action([request] { return analyzeSound(*request); });
}

const Catalog<Subcommand> kAnalyze({
    .name = "analyze",
    .summary = "Make an instrument from a recording, with the 6502's FFT analyzer",
    .example = "tone65 analyze note.wav -o voice.toml --plot voice.png",
    .define = defineAnalyze,
});

}  // namespace
}  // namespace tone65::analyze
