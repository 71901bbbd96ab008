#include "emu/audio/sound_container.hpp"

#include <fmt/core.h>
#include <sndfile.h>

#include <algorithm>
#include <array>

#include "support/error.hpp"
#include "support/file_names.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

// What a 32-bit size field can count, less room for the header.
constexpr std::int64_t kUnsignedSize = (std::int64_t{1} << 32) - 4096;
constexpr std::int64_t kSignedSize = (std::int64_t{1} << 31) - 4096;

constexpr auto kContainers = std::to_array<SoundContainer>({
    {"wav", SF_FORMAT_WAV, kUnsignedSize},
    {"flac", SF_FORMAT_FLAC},
    {.name = "ogg", .code = SF_FORMAT_OGG, .lossyCode = SF_FORMAT_VORBIS},
    {.name = "opus", .code = SF_FORMAT_OGG, .lossyCode = SF_FORMAT_OPUS},
    {.name = "mp3", .code = SF_FORMAT_MPEG, .lossyCode = SF_FORMAT_MPEG_LAYER_III},
    {"aiff", SF_FORMAT_AIFF, kSignedSize},
    {"aif", SF_FORMAT_AIFF, kSignedSize},
    {"au", SF_FORMAT_AU, kSignedSize},
    {"caf", SF_FORMAT_CAF},
    {"w64", SF_FORMAT_W64},
    {"rf64", SF_FORMAT_RF64},
});

void requireRate(const std::string& path, std::string_view kind, int rate,
                 std::initializer_list<int> rates) {
  if (std::ranges::count(rates, rate) > 0) return;
  std::vector<std::string> names;
  for (const int one : rates) names.push_back(std::to_string(one));
  throw UsageError({path}, fmt::format("{} has no rate of {} Hz; its rates are {}", kind, rate,
                                       join(names, ", ")));
}

void checkContainer(const SoundContainer& container, const std::string& path, int rate,
                    SampleFormat format) {
  if (container.code == SF_FORMAT_FLAC && format == SampleFormat::float32) {
    throw UsageError({path}, "FLAC cannot hold float samples; use 16 or 24 bits, or .wav");
  }
  if (container.code == SF_FORMAT_FLAC && rate > UINT16_MAX && rate % 10 != 0) {
    throw UsageError({path}, fmt::format("above 65535 Hz, FLAC's rates are multiples of 10, and "
                                         "{} is none; use another rate, or .wav",
                                         rate));
  }
  if (container.lossyCode != 0 && format != SampleFormat::int16) {
    throw UsageError({path}, fmt::format(".{} has no choice of bits; for 24, use .flac or .wav",
                                         container.name));
  }
  if (container.lossyCode == SF_FORMAT_OPUS) {
    requireRate(path, "Opus", rate, {8000, 12000, 16000, 24000, 48000});
  }
  if (container.code == SF_FORMAT_MPEG) {
    requireRate(path, "MP3", rate, {8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000});
  }
}

}  // namespace

std::vector<std::string> soundContainerNames() {
  std::vector<std::string> names;
  names.reserve(kContainers.size());
  for (const SoundContainer& container : kContainers) names.emplace_back(container.name);
  return names;
}

const SoundContainer& soundContainerFor(const std::string& path, std::string_view name, int rate,
                                        SampleFormat format) {
  const std::string extension = name.empty() ? extensionOf(path) : "." + std::string(name);
  const std::string wanted = extension.empty() ? "wav" : extension.substr(1);
  const auto* container = std::ranges::find(kContainers, wanted, &SoundContainer::name);
  if (container == kContainers.end()) {
    throw UsageError({path}, fmt::format("cannot write sound as '{}'; use .{}", extension,
                                         join(soundContainerNames(), ", .")));
  }
  checkContainer(*container, path, rate, format);
  return *container;
}

}  // namespace tone65
