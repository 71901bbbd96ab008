#include <fmt/core.h>

#include <memory>

#include "app/console.hpp"
#include "app/run/session.hpp"
#include "emu/audio/analysis.hpp"
#include "emu/audio/sound_file.hpp"
#include "studio/delayed/recorder.hpp"

namespace tone65 {
namespace {

struct RecordRequest {
  std::string input;
  std::string output;
  SoundDiskSettings format;
  int ringSectors = kMostRingSectors;
  std::optional<int> sensitivity;
  std::optional<double> seconds;
  RunOptions run;
};

double peakOfFile(const std::string& path) {
  SoundReader reader(path, {.channels = 1});
  LevelMeter meter;
  std::vector<float> chunk(1 << 14);
  while (std::size_t count = reader.read(chunk)) meter.add(std::span(chunk).first(count));
  return meter.level().peak;
}

int record(RecordRequest& request) {
  SoundSignal signal(request.input);
  SoundVolumeFiles files(request.output);
  const int sensitivity = request.sensitivity ? *request.sensitivity
                                              : Recorder::sensitivityFor(peakOfFile(request.input));
  ConsoleHost host;
  Recorder recorder(
      {request.input, request.output, request.format, request.ringSectors, sensitivity,
       request.seconds.value_or(signal.seconds())},
      [&](double seconds) { return signal.at(seconds); },
      [&](Disk disk) { files.add(std::move(disk), recorder.sampleRate(), 1); }, host);

  Session session(request.run, recorder);
  const Stop stop = session.run();
  if (stop != Stop::finished) return session.finish(stop);

  const std::vector<std::string> paths = files.commit();
  const Report result = session.engine().report();
  Json::Object figures = result.figures;
  figures.insert(figures.begin(), {"volumes", Json::Array(paths.begin(), paths.end())});
  const int status = session.finish(stop, figures);
  report(result.messages);
  if (!request.run.json) {
    announce(fmt::format("Wrote {}{}: {}.", paths[0], paths.size() > 1 ? " to " + paths.back() : "",
                         result.summary));
  }
  return status;
}

void defineRecord(Command& command) {
  auto request = std::make_shared<RecordRequest>();
  SoundDiskSettings& format = request->format;
  command.option("input", "IN", request->input, "A sound file: the signal at the ADC").required();
  command
      .option("-o,--output", "TAKE.imd", request->output, "Volume 1; TAKE-2.imd and so on follow")
      .required();
  command.option("--sample-rate", "HZ", format.sampleRate, "The ADC's rate (default 25000)")
      .between(kLowestSoundRate, kHighestSoundRate);
  command.option("--sides", "N", format.sides, "Of each disk (default 1)").between(1, 2);
  command.option("--skew", "N", format.skew, "Sectors that pass while the head steps (default 2)")
      .between(0, 7);
  command
      .option("--buffer", "K", request->ringSectors, "The ring buffer, in kilobytes (default 15)")
      .between(2, kMostRingSectors);
  command
      .option("--sensitivity", "STEPS", request->sensitivity,
              "Amplify by 3 dB a step, 0 to 15 (default: to suit the sound's peak)")
      .between(0, kSoundGainSteps - 1);
  command.option("--seconds", "S", request->seconds, "Record this long (default: the whole sound)")
      .between(0, 1e9);
  command.offerForce();
  command.heading("Machine");
  command.option("-m,--machine", "NAME", request->run.machine, "mtu130 (default) or kim1")
      .oneOf({"mtu130", "kim1"});
  addBoardOptions(command, request->run);
  command.flag("--json", request->run.json, "Print the result as one JSON object");
  command.action([request] { return record(*request); });
}

const Catalog<Subcommand> kRecord({
    .name = "record",
    .summary = "Record a sound onto floppy disks through the 12-bit audio board",
    .example = "tone65 record voice.wav -o take.imd",
    .define = defineRecord,
});

}  // namespace
}  // namespace tone65
