#include <fmt/core.h>

#include <cmath>

#include "app/console.hpp"
#include "app/disk/commands.hpp"
#include "app/json.hpp"
#include "disks/sound/stream.hpp"
#include "emu/audio/sound_file.hpp"
#include "emu/audio/wav_writer.hpp"
#include "support/files.hpp"

namespace tone65::disk_commands {
namespace {

constexpr std::size_t kChunkSamples = 16384;

void warn(const std::string& path, const std::string& message) {
  report({Severity::warning, {path}, message});
}

void warnIfTooFast(const std::string& path, const SoundDiskSettings& settings) {
  double needed = soundByteRate(settings.sampleRate, settings.channels);
  double given = sustainedByteRate(settings.sides, settings.skew);
  if (needed <= given) return;
  warn(path,
       fmt::format("the sound needs {:.0f} bytes/s, and {} with a skew of {} can give {:.0f}; "
                   "played from a drive, it will have gaps",
                   needed, counted(settings.sides, "side"), settings.skew, given));
}

}  // namespace

int encodeSound(const Options& options) {
  SoundDiskSettings settings{
      .channels = options.stereo ? 2 : 1, .sides = options.sides, .gainSteps = options.gainSteps};
  settings.sampleRate = options.sampleRate.value_or(settings.sampleRate / settings.channels);
  settings.skew = options.skew.value_or(settings.skew);
  SoundReader reader(options.input, {settings.sampleRate, settings.channels});
  SoundDiskWriter writer(options.output, settings);

  auto factor = static_cast<float>(std::pow(10, options.gain / 20));
  std::vector<float> chunk(kChunkSamples);
  std::int64_t frames = 0;
  auto seconds = [&] { return static_cast<double>(frames) / settings.sampleRate; };
  std::optional<Progress> progress(std::in_place);
  while (std::size_t count = reader.read(chunk)) {
    for (float& level : chunk) level *= factor;
    writer.write(std::span(chunk).first(count * settings.channels));
    frames += count;
    progress->show(fmt::format("{:.0f} of {:.0f} s", seconds(), reader.seconds()));
  }
  progress.reset();
  std::vector<std::string> paths = writer.commit();

  if (writer.clippedSamples() > 0) {
    warn(options.input, fmt::format("clipped {} beyond full scale; --gain lowers the level",
                                    counted(writer.clippedSamples(), "sample")));
  }
  warnIfTooFast(options.output, settings);
  std::string leftOver = soundVolumePath(options.output, static_cast<int>(paths.size()) + 1);
  if (fileExists(leftOver))
    report({Severity::note, {leftOver}, "this is not part of the new sound"});
  if (options.json) {
    printJson({{"volumes", Json::Array(paths.begin(), paths.end())},
               {"seconds", seconds()},
               {"frames", frames},
               {"sample_rate", settings.sampleRate},
               {"channels", settings.channels},
               {"clipped_samples", writer.clippedSamples()}});
  } else {
    announce(fmt::format("{}{}: {:.2f} s, {} Hz {}, on {}", paths[0],
                         paths.size() > 1 ? " to " + paths.back() : "", seconds(),
                         settings.sampleRate, options.stereo ? "stereo" : "mono",
                         counted(paths.size(), "volume")));
  }
  return 0;
}

int decodeSound(const Options& options) {
  if (extensionOf(options.output) != ".wav" &&
      !isSoundDisk(readImage(options.image, options.rawFormat).disk)) {
    imageKindFor(options.output);  // throws: the user was most likely after another image
  }
  SoundVolume first =
      options.salvage ? readSoundVolume(options.image) : readFirstSoundVolume(options.image);
  int channels = options.stereo ? 2 : first.label.channels;
  int rate = options.sampleRate.value_or(first.label.sampleRate / (first.hasLabel ? 1 : channels));
  if (!first.hasLabel && !options.sampleRate) {
    warn(options.image, fmt::format("the image does not give its sample rate, so {} Hz {} is "
                                    "assumed; --sample-rate and --stereo say otherwise",
                                    rate, channels == 2 ? "stereo" : "mono"));
  }
  WavWriter writer(options.output, rate, channels, sampleFormatNamed(options.bits));
  auto seconds = [&] { return static_cast<double>(writer.frames()) / rate; };
  Diagnostics faults;
  try {
    Progress progress;
    faults =
        decodeSoundDisks(std::move(first), options.salvage, [&](std::span<const float> levels) {
          writer.write(levels.first(levels.size() - levels.size() % channels));
          progress.show(fmt::format("{:.0f} s", seconds()));
        });
  } catch (const Error& error) {
    Diagnostics errors = error.diagnostics();
    if (errors.at(0).place.file == options.output) throw;
    errors.push_back({Severity::note, {}, "--salvage writes what can be read"});
    throw Error(errors);
  }
  writer.commit();
  reportSome(faults);
  if (options.json) {
    Json::Array lines;
    for (const Diagnostic& fault : faults) lines.emplace_back(fault.message);
    printJson({{"output", options.output},
               {"seconds", seconds()},
               {"frames", writer.frames()},
               {"sample_rate", rate},
               {"channels", channels},
               {"faults", lines}});
  }
  return 0;
}

}  // namespace tone65::disk_commands
