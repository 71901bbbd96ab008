#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "app/console.hpp"
#include "app/delayed/disk_changer.hpp"
#include "app/delayed/rig.hpp"
#include "app/load_program.hpp"
#include "app/run/session.hpp"
#include "emu/audio/analysis.hpp"
#include "emu/audio/sound_file.hpp"
#include "emu/core/controls.hpp"
#include "roms/roms.hpp"
#include "support/files.hpp"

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

// As an engineer would set it after a rehearsal, leaving room for the filter to ring.
int sensitivityFor(const std::string& path) {
  constexpr double kHeadroom = 1.25;
  SoundReader reader(path, {.channels = 1});
  LevelMeter meter;
  std::vector<float> chunk(1 << 14);
  while (std::size_t count = reader.read(chunk)) meter.add(std::span(chunk).first(count));
  int gain = 0;
  while (gain + 1 < kSoundGainSteps && meter.level().peak * kHeadroom < soundGainFactor(gain + 1)) {
    ++gain;
  }
  return gain;
}

std::int64_t samplesAtFullScale(const Disk& disk) {
  std::int64_t count = 0;
  for (const SoundBlock& block : SoundContent::of(disk).blocks) {
    count += std::count_if(block.samples.begin(), block.samples.end(), [](int sample) {
      return sample == -kSoundFullScale || sample == kSoundFullScale - 1;
    });
  }
  return count;
}

Program recorderFor(const RecordRequest& request, std::int64_t frames, int sensitivity) {
  constexpr auto kBlock = static_cast<std::int64_t>(kSoundBlockSamples);
  std::int64_t blocks = (frames + kBlock - 1) / kBlock;
  std::int64_t perVolume = std::int64_t{soundSectors(request.format.sides)} * kSoundBlocksPerSector;
  if (blocks >= perVolume * kMostSoundVolumes) {
    throw Error({request.input}, fmt::format("the sound needs over {} volumes", kMostSoundVolumes));
  }
  Program recorder = roms::program("delayed-recorder");
  setVariable(recorder, "divider", dividerFor(request.format), 2);
  setVariable(recorder, "gain", sensitivity);
  setVariable(recorder, "blocks", blocks, 3);
  setVariable(recorder, "padding", blocks * kBlock - frames);
  setVariable(recorder, "slots", request.ringSectors);
  return recorder;
}

// The sound starts as the recorder does.
void cueSignal(Runner& runner, const Program& recorder, SoundSignal& signal) {
  auto listener = std::make_shared<Runner::Id>();
  *listener = runner.atAddress(resolveAddress("rolling", recorder.symbols), [&, listener] {
    Machine& machine = runner.machine();
    double began = machine.clock().toSeconds(machine.now());
    machine.find<AnalogInput>()->connect(
        [&signal, began](double seconds) { return signal.at(seconds - began); });
    runner.remove(*listener);
  });
}

int record(RecordRequest& request) {
  RunOptions& options = request.run;
  if (isFirstGeneration(options)) throw UsageError("the first-generation board has no ADC");
  refuseToOverwrite(request.input, request.output);
  SoundVolumeFiles files(request.output);
  SoundSignal signal(request.input);
  const int sensitivity =
      request.sensitivity ? *request.sensitivity : sensitivityFor(request.input);
  const double seconds = request.seconds.value_or(signal.seconds());
  const auto rate = static_cast<int>(std::lround(clockedRate(request.format)));
  const std::int64_t frames = std::llround(seconds * rate);
  const Program recorder = recorderFor(request, frames, sensitivity);

  equipForSound(options, request.format);
  options.endsItself = true;
  options.expectedSeconds = seconds;
  options.sourceFiles = {request.input, request.output};
  Session session(options, {recorder});
  std::int64_t clipped = 0;
  BlankVolumes blanks(session.runner(), recorder, request.format, [&](Disk disk) {
    clipped += samplesAtFullScale(disk);
    files.add(std::move(disk), rate, 1);
  });
  cueSignal(session.runner(), recorder, signal);
  stopAtFinished(session.runner(), recorder);
  const Stop stop = session.run();
  if (stop != Stop::finished) return session.finish(stop);

  blanks.unload();
  const std::vector<std::string> paths = files.commit();
  const int status = session.finish(stop, {{"volumes", Json::Array(paths.begin(), paths.end())},
                                           {"frames", frames},
                                           {"sample_rate", rate},
                                           {"sensitivity", sensitivity},
                                           {"clipped_samples", clipped}});
  if (hasMissedSamples(session.machine())) {
    report({Severity::note, {paths[0]}, whyTooSlow(request.format, request.ringSectors, false)});
  }
  if (clipped > 0) {
    report({Severity::warning,
            {request.input},
            fmt::format("{} samples reached the ADC's full scale", clipped)});
  }
  if (!options.json) {
    tell(fmt::format("Wrote {}{}: {:.1f} s recorded at {} Hz.", paths[0],
                     paths.size() > 1 ? " to " + paths.back() : "", seconds, rate));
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
