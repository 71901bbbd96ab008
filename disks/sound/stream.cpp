#include "disks/sound/stream.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "disks/image_codecs.hpp"
#include "support/files.hpp"

namespace tone65 {
namespace {

bool holdsVolume(const std::string& path, int volume) {
  try {
    std::optional<SoundLabel> label =
        SoundLabel::of(decodeImage(peekAtFile(path), path).disk, path);
    return label && label->volume == volume;
  } catch (const Error&) {
    return false;
  }
}

std::uint32_t checksumOf(const Disk& disk, std::uint32_t sum) {
  for (int index = 0; index < soundSectors(disk.sides()); ++index) {
    SectorPlace place = soundSectorPlace(index, disk.sides());
    const Sector* sector = disk.track(place.cylinder, place.head).find(place.number);
    if (sector) sum = crc32(sector->data, sum);
  }
  return sum;
}

}  // namespace

SoundVolumeFiles::SoundVolumeFiles(std::string firstPath) : firstPath_(std::move(firstPath)) {
  if (outputExtension(firstPath_, ".imd") != ".imd") {
    throw UsageError({firstPath_},
                     "a sound disk's name ends in .imd, since only that kind of image "
                     "keeps the skew and the sample rate");
  }
  checkOutput(firstPath_, encodeImd(formatDisk(soundGeometry(1))));
}

SoundVolumeFiles::~SoundVolumeFiles() = default;

void SoundVolumeFiles::add(Disk disk, int sampleRate, int channels) {
  int volume = count() + 1;
  if (volume > kMostSoundVolumes) {
    throw Error({firstPath_}, fmt::format("the sound needs over {} volumes", kMostSoundVolumes));
  }
  std::string path = soundVolumePath(firstPath_, volume);
  if (volume > 1 && isStreamOutput(firstPath_)) {
    throw Error({firstPath_}, "the sound needs more than one volume, and a pipe can take only one");
  }
  if (volume > 1 && fileExists(path) && !holdsVolume(path, volume)) {
    refuseUnlessForced(path, fmt::format("volume {} would overwrite this file, which is something "
                                         "else; move it or choose another name",
                                         volume));
  }
  SoundLabel label{sampleRate, channels, volume, checksumOf(disk, stamp_.value_or(0)), stamp_};
  stamp_ = label.stamp;
  disk.comment = label.text();
  files_.push_back(std::make_unique<AtomicFile>(path, AtomicFile::Role::whole));
  files_.back()->fill(encodeImd(disk));
}

std::vector<std::string> SoundVolumeFiles::commit() {
  std::vector<std::string> paths;
  paths.reserve(files_.size());
  for (const auto& file : files_) paths.push_back(file->path());
  auto lock = [](const std::string& path) -> std::optional<WriteLock> {
    if (!fileExists(path) || isStreamOutput(path)) return {};
    return WriteLock(path, kImagePatienceSeconds);
  };
  // An image in use is found before any is replaced; holding every lock would take too many files.
  for (const std::string& path : paths) lock(path);
  for (const auto& file : files_) {
    if (const std::optional<WriteLock> held = lock(file->path())) held->shareWith(*file);
    file->commit();
  }
  return paths;
}

SoundDiskWriter::SoundDiskWriter(std::string firstPath, const SoundDiskSettings& settings)
    : settings_(settings),
      files_(std::move(firstPath)),
      disk_(formatDisk(soundGeometry(settings.sides, settings.skew))) {}

void SoundDiskWriter::write(std::span<const float> samples) {
  for (float level : samples) {
    if (std::abs(level) > 1) ++clipped_;
    pending_.push_back(level);
    if (pending_.size() == kSoundBlockSamples) writeBlock();
  }
}

std::vector<std::string> SoundDiskWriter::commit() {
  std::size_t padding = pending_.empty() ? 0 : kSoundBlockSamples - pending_.size();
  if (padding > 0) writeBlock();
  nextBlock()[1] = padding;
  files_.add(std::move(disk_), settings_.sampleRate, settings_.channels);
  return files_.commit();
}

void SoundDiskWriter::writeBlock() {
  std::span<Byte, kSoundBlockBytes> bytes = nextBlock();
  SoundBlock::quantize(pending_, soundVolumeId(files_.count() + 1), settings_.gainSteps)
      .pack(bytes);
  pending_.clear();
}

std::span<Byte, kSoundBlockBytes> SoundDiskWriter::nextBlock() {
  if (blocksOnDisk_ == soundSectors(settings_.sides) * kSoundBlocksPerSector) {
    files_.add(std::move(disk_), settings_.sampleRate, settings_.channels);
    disk_ = formatDisk(soundGeometry(settings_.sides, settings_.skew));
    blocksOnDisk_ = 0;
  }
  int block = blocksOnDisk_++;
  SectorPlace place = soundSectorPlace(block / kSoundBlocksPerSector, settings_.sides);
  std::span<Byte> data = disk_.editTrack(place.cylinder, place.head).find(place.number)->data;
  return data.subspan(block % kSoundBlocksPerSector * kSoundBlockBytes).first<kSoundBlockBytes>();
}

Diagnostics decodeSoundDisks(SoundVolume first, bool salvage,
                             const std::function<void(std::span<const float>)>& write) {
  Diagnostics warnings;
  auto complain = [&](Diagnostic diagnostic) {
    if (!salvage) throw Error(diagnostic.place, diagnostic.message);
    diagnostic.severity = Severity::warning;
    warnings.push_back(std::move(diagnostic));
  };
  // A volume is held back until the next is read, since that may end with nothing but the count
  // of this one's padding.
  for (std::optional<SoundVolume> volume = std::move(first); volume;) {
    for (const std::string& fault : volume->faults)
      complain({.place = {volume->path}, .message = fault});
    std::optional<SoundVolume> next;
    try {
      if (!volume->content.ends) next = readNextSoundVolume(*volume);
    } catch (const Error& error) {
      complain(error.diagnostics().at(0));
    }
    int padding =
        next && next->content.blocks.empty() ? next->content.padding : volume->content.padding;
    padding -= padding % volume->label.channels;
    const std::vector<SoundBlock>& blocks = volume->content.blocks;
    for (const SoundBlock& block : blocks) {
      std::array<float, kSoundBlockSamples> levels = block.levels();
      write(std::span(levels).first(levels.size() - (&block == &blocks.back() ? padding : 0)));
    }
    volume = std::move(next);
  }
  return warnings;
}

}  // namespace tone65
