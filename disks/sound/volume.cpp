#include "disks/sound/volume.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "disks/image.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

constexpr std::string_view kVersionKey = "tone65 sound disk";
constexpr int kVersion = 1;
constexpr double kRevolutionsPerSecond = 6;
constexpr std::size_t kSectorBytes = kSoundBlockBytes * kSoundBlocksPerSector;

// The value on the comment's line "KEY: VALUE".
std::optional<std::string_view> valueOf(const Disk& disk, std::string_view key) {
  for (std::string_view line : split(disk.comment, '\n')) {
    std::size_t colon = line.find(':');
    if (colon != line.npos && lowerCase(trim(line.substr(0, colon))) == key) {
      return trim(line.substr(colon + 1));
    }
  }
  return {};
}

std::size_t extensionStart(const std::string& path) {
  return path.size() - extensionOf(path).size();
}

// The path that volume 1 has, if `volume` goes by its proper name.
std::string firstPathOf(const SoundVolume& volume) {
  std::string suffix = fmt::format("-{}", volume.label.volume);
  std::string stem = volume.path.substr(0, extensionStart(volume.path));
  if (volume.label.volume == 1 || !stem.ends_with(suffix)) return volume.path;
  return stem.substr(0, stem.size() - suffix.size()) + volume.path.substr(stem.size());
}

class ContentReader {
 public:
  SoundContent read(const Disk& disk) {
    int sides = disk.track(0, 1).sectors.empty() ? 1 : 2;
    for (int index = 0; index < soundSectors(sides) && !content_.ends; ++index) {
      SectorPlace place = soundSectorPlace(index, sides);
      const Sector* sector = disk.track(place.cylinder, place.head).find(place.number);
      if (std::string fault = faultOf(sector, kSectorBytes); fault.empty()) {
        take(*sector, place);
      } else {
        conceal(describe(place) + " " + fault);
      }
    }
    return std::move(content_);
  }

 private:
  void take(const Sector& sector, const SectorPlace& place) {
    lastWasGood_ = true;
    for (std::size_t at = 0; at < kSectorBytes && !content_.ends; at += kSoundBlockBytes) {
      auto bytes = ByteView(sector.data).subspan(at).first<kSoundBlockBytes>();
      SoundBlock block = SoundBlock::unpack(bytes);
      if (content_.volumeId == 0) content_.volumeId = block.volumeId;
      if (block.volumeId == content_.volumeId && block.volumeId != 0) {
        content_.blocks.push_back(block);
        continue;
      }
      content_.ends = true;
      if (block.volumeId != 0) {
        content_.faults.push_back(fmt::format("{} has volume ID {} on a disk that starts with {}",
                                              describe(place), block.volumeId, content_.volumeId));
      } else if (bytes[1] < kSoundBlockSamples) {
        content_.padding = bytes[1];
      }
    }
  }

  void conceal(const std::string& fault) {
    content_.faults.push_back(fault);
    std::vector<SoundBlock>& blocks = content_.blocks;
    for (int i = 0; i < kSoundBlocksPerSector; ++i) {
      blocks.push_back(lastWasGood_ ? blocks[blocks.size() - kSoundBlocksPerSector] : SoundBlock{});
    }
    lastWasGood_ = false;
  }

  SoundContent content_;
  bool lastWasGood_ = false;
};

}  // namespace

double soundByteRate(int sampleRate, int channels) {
  return static_cast<double>(sampleRate) * channels * kSoundBlockBytes / kSoundBlockSamples;
}

double sustainedByteRate(int sides, int skew) {
  double perTrack = soundGeometry(sides).sectors;
  double revolutions = sides + (skew == 0 ? 1 : skew / perTrack);
  return sides * perTrack * kSectorBytes * kRevolutionsPerSecond / revolutions;
}

std::string SoundLabel::text() const {
  std::string text = fmt::format("{}: {}\nsample rate: {}\nchannels: {}\nvolume: {}\n", kVersionKey,
                                 kVersion, sampleRate, channels, volume);
  if (stamp) text += fmt::format("stamp: {}\n", *stamp);
  if (follows) text += fmt::format("follows: {}\n", *follows);
  return text;
}

std::optional<SoundLabel> SoundLabel::of(const Disk& disk, const std::string& path) {
  if (!valueOf(disk, kVersionKey)) return {};
  auto number = [&](std::string_view key, std::int64_t lowest, std::int64_t highest) {
    std::optional<std::int64_t> value = parseInteger(valueOf(disk, key).value_or(""));
    if (value && *value >= lowest && *value <= highest) return *value;
    throw Error({path}, fmt::format("the image's comment needs a line '{}: N' with N from {} to {}",
                                    key, lowest, highest));
  };
  if (std::int64_t version = number(kVersionKey, 1, INT32_MAX); version > kVersion) {
    throw Error({path}, fmt::format("this sound disk is of version {}, and this tone65 reads up to "
                                    "version {}; a newer tone65 is needed",
                                    version, kVersion));
  }
  SoundLabel label;
  label.sampleRate = number("sample rate", kLowestSoundRate, kHighestSoundRate);
  label.channels = number("channels", 1, 2);
  label.volume = number("volume", 1, kMostSoundVolumes);
  if (valueOf(disk, "stamp")) label.stamp = number("stamp", 0, UINT32_MAX);
  if (valueOf(disk, "follows")) label.follows = number("follows", 0, UINT32_MAX);
  return label;
}

bool isSoundDisk(const Disk& disk) {
  const std::vector<Sector>& sectors = disk.track(0, 0).sectors;
  auto belongs = [](const Sector& sector) {
    return sectorBytes(sector.id.sizeCode) == kSectorBytes &&
           sector.id.number < soundGeometry(1).sectors;
  };
  if (sectors.empty()) return valueOf(disk, kVersionKey).has_value();
  return std::all_of(sectors.begin(), sectors.end(), belongs);
}

std::string soundVolumePath(const std::string& firstPath, int volume) {
  return numberedPath(firstPath, volume);
}

SoundContent SoundContent::of(const Disk& disk) { return ContentReader().read(disk); }

SoundVolume readSoundVolume(const std::string& path) {
  Image image = readImage(path);
  if (!isSoundDisk(image.disk)) {
    throw Error({path}, "this is not a sound disk, which has sectors 0 to 7 of 1,024 bytes");
  }
  SoundVolume volume{path, std::move(image.disk)};
  volume.content = SoundContent::of(volume.disk);
  std::optional<SoundLabel> label = SoundLabel::of(volume.disk, path);
  volume.hasLabel = label.has_value();
  volume.label = label.value_or(SoundLabel{.volume = std::max(volume.content.volumeId, 1)});

  for (const Diagnostic& damage : image.damage) volume.faults.push_back(damage.message);
  const SoundContent& content = volume.content;
  volume.faults.insert(volume.faults.end(), content.faults.begin(), content.faults.end());
  if (content.volumeId != 0 && content.volumeId != soundVolumeId(volume.label.volume)) {
    volume.faults.push_back(
        fmt::format("the label says volume {}, but from track 0, sector 0 on "
                    "the blocks have volume ID {}",
                    volume.label.volume, content.volumeId));
  }
  return volume;
}

SoundVolume readFirstSoundVolume(const std::string& path) {
  SoundVolume volume = readSoundVolume(path);
  if (volume.label.volume == 1) return volume;
  std::string first = firstPathOf(volume);
  throw Error({path}, fmt::format("this is volume {} of its sound; start with volume 1{}",
                                  volume.label.volume, first == path ? "" : ", " + first));
}

SoundVolume readNextSoundVolume(const SoundVolume& previous) {
  int wanted = previous.label.volume + 1;
  std::string path = soundVolumePath(firstPathOf(previous), wanted);
  if (isStreamInput(previous.path)) {
    throw Error({previous.path}, "the sound goes on in a further volume, which a pipe cannot give");
  }
  if (!fileExists(path)) {
    throw Error({path}, fmt::format("volume {} is missing; the sound on {} goes on", wanted,
                                    previous.path));
  }
  SoundVolume next = readSoundVolume(path);
  int id = next.content.volumeId;
  if (!next.hasLabel && (id == 0 || id == soundVolumeId(wanted))) {
    next.label = {previous.label.sampleRate, previous.label.channels, wanted};
  }
  if (next.label.volume != wanted) {
    throw Error({path}, fmt::format("the volumes are out of order: this is volume {}, and volume "
                                    "{} is needed",
                                    next.label.volume, wanted));
  }
  const SoundLabel& before = previous.label;
  if (next.label.sampleRate != before.sampleRate || next.label.channels != before.channels ||
      (next.label.follows && before.stamp && next.label.follows != before.stamp)) {
    throw Error({path}, fmt::format("this is volume {} of another sound than the one on {}", wanted,
                                    previous.path));
  }
  return next;
}

}  // namespace tone65
