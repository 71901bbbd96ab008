#include "app/media/take.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/console.hpp"
#include "disks/image.hpp"
#include "disks/survey.hpp"

namespace tone65 {
namespace {

constexpr std::size_t kMostFaultsShown = 10;

int gainStepsUsed(const SoundContent& content) {
  int steps = 1;
  for (const SoundBlock& block : content.blocks) {
    if (block.samples != SoundBlock{}.samples) steps = std::max(steps, block.gain + 1);
  }
  return steps;
}

}  // namespace

TakeInFiles readTake(const std::string& firstPath, std::optional<int> sampleRate, bool stereo) {
  SoundVolume volume = readFirstSoundVolume(firstPath);
  Take take{firstPath};
  SoundDiskSettings& format = take.format;
  format.channels = stereo ? 2 : volume.label.channels;
  format.sampleRate =
      sampleRate.value_or(volume.label.sampleRate / (volume.hasLabel ? 1 : format.channels));
  format.sides = volume.disk.sides();
  format.skew = surveyDisk(volume.disk).skew.value_or(0);
  format.gainSteps = 1;
  if (!volume.hasLabel && !sampleRate) {
    report({Severity::warning,
            {firstPath},
            fmt::format("the image has no label, so it is played at {} Hz; --sample-rate and "
                        "--stereo say otherwise",
                        format.sampleRate)});
  }

  std::vector<std::string> paths;
  std::size_t faults = 0;
  for (;; volume = readNextSoundVolume(volume)) {
    paths.push_back(volume.path);
    for (const std::string& fault : volume.faults) {
      if (++faults <= kMostFaultsShown) report({Severity::warning, {volume.path}, fault});
    }
    format.gainSteps = std::max(format.gainSteps, gainStepsUsed(volume.content));
    take.seconds += static_cast<double>(volume.content.blocks.size() * kSoundBlockSamples) /
                    format.channels / format.sampleRate;
    if (volume.content.ends) break;
  }
  take.volumes = [paths](int number) {
    return number <= std::ssize(paths) ? std::optional(readImage(paths[number - 1]).disk)
                                       : std::nullopt;
  };
  return {std::move(take), std::move(paths)};
}

}  // namespace tone65
