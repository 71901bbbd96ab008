#include "studio/delayed/recorder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "roms/roms.hpp"

namespace tone65 {
namespace {

std::int64_t samplesAtFullScale(const Disk& disk) {
  std::int64_t count = 0;
  for (const SoundBlock& block : SoundContent::of(disk).blocks) {
    count += std::count_if(block.samples.begin(), block.samples.end(), [](int sample) {
      return sample == -kSoundFullScale || sample == kSoundFullScale - 1;
    });
  }
  return count;
}

}  // namespace

int Recorder::sensitivityFor(double peak) {
  constexpr double kHeadroom = 1.25;
  int gain = 0;
  while (gain + 1 < kSoundGainSteps && peak * kHeadroom < soundGainFactor(gain + 1)) ++gain;
  return gain;
}

Recorder::Recorder(Settings settings, AnalogInput::Signal signal, DiskChanger::Collect collect,
                   Host& host)
    : settings_(std::move(settings)),
      signal_(std::move(signal)),
      collect_(std::move(collect)),
      host_(host) {}

int Recorder::sampleRate() const {
  return static_cast<int>(std::lround(clockedRate(settings_.format)));
}

std::int64_t Recorder::frames() const { return std::llround(settings_.seconds * sampleRate()); }

Needs Recorder::needs(const MachineSetup& chosen) const {
  if (isFirstGeneration(chosen)) throw UsageError("the first-generation board has no ADC");
  constexpr auto kBlock = static_cast<std::int64_t>(kSoundBlockSamples);
  const std::int64_t blocks = (frames() + kBlock - 1) / kBlock;
  requireFewEnoughVolumes(blocks * kBlock, settings_.format, settings_.input);

  Program recorder = roms::program("delayed-recorder");
  preset(recorder, "divider", dividerFor(settings_.format), 2);
  preset(recorder, "gain", settings_.sensitivity);
  preset(recorder, "blocks", blocks, 3);
  preset(recorder, "padding", blocks * kBlock - frames());
  preset(recorder, "slots", settings_.ringSectors);
  return soundDiskNeeds(std::move(recorder), settings_.format, chosen);
}

void Recorder::cue(Guest& recorder) {
  DiskChanger& changer = recorder.changeDisks(blankVolumes(settings_.format), [this](Disk disk) {
    clipped_ += samplesAtFullScale(disk);
    collect_(std::move(disk));
  });
  changer.lookAlsoEvery(recorder.machine().clock().fromSeconds(1));
  rolling_ = recorder.on("rolling", [this, &recorder] {
    Machine& machine = recorder.machine();
    const double began = machine.clock().toSeconds(machine.now());
    machine.find<AnalogInput>()->connect(
        [this, began](double seconds) { return signal_(seconds - began); });
    recorder.cancel(rolling_);
  });
  recorder.on("finished", [&changer] { changer.unload(); });
  recorder.finishAt("finished");
}

Report Recorder::report(const Guest& recorder, const Elapsed& /*elapsed*/) const {
  Report report{
      .figures = {{"frames", frames()},
                  {"sample_rate", sampleRate()},
                  {"sensitivity", settings_.sensitivity},
                  {"clipped_samples", clipped_}},
      .summary = fmt::format("{:.1f} s recorded at {} Hz", settings_.seconds, sampleRate())};
  if (hasMissedSamples(recorder.machine())) {
    report.messages.push_back({Severity::note,
                               {settings_.output},
                               whyTooSlow(settings_.format, settings_.ringSectors, false, host_)});
  }
  if (clipped_ > 0) {
    report.messages.push_back({Severity::warning,
                               {settings_.input},
                               fmt::format("{} samples reached the ADC's full scale", clipped_)});
  }
  return report;
}

}  // namespace tone65
