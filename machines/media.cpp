#include "machines/media.hpp"

#include <fmt/core.h>

#include <array>
#include <memory>

#include "emu/audio/sound_file.hpp"
#include "emu/boards/dsp_codec.hpp"
#include "emu/boards/image_bay.hpp"
#include "support/files.hpp"
#include "support/input_file.hpp"

namespace tone65 {
namespace {

// For a converter that takes a file's own samples, one by one.
class SampleFeed {
 public:
  SampleFeed(const std::string& path, int rate) : reader_(path, {rate, 1}) {}

  float at(double seconds) {
    const std::int64_t index = std::llround(seconds * reader_.rate());
    if (index < 0 || index >= reader_.frames()) return 0;
    for (; index >= end_; end_ += std::ssize(buffer_)) {
      buffer_.fill(0);
      reader_.read(buffer_);
    }
    return buffer_[index % buffer_.size()];
  }

 private:
  SoundReader reader_;
  std::array<float, 4096> buffer_{};
  std::int64_t end_ = 0;
};

}  // namespace

// A sound may run to gigabytes, so beyond 64 MiB its checksum is of pieces from all along it.
FileLink linkToSound(const std::string& path) {
  constexpr std::uint64_t kPieces = 1024;
  constexpr std::size_t kPieceSize = 1 << 16;
  const InputFile file = openSoundInput(path);
  const std::uint64_t stride = std::max<std::uint64_t>(file.size() / kPieces, kPieceSize);
  auto checksum = static_cast<std::uint32_t>(file.size());
  for (std::uint64_t at = 0; at < file.size(); at += stride) {
    checksum = crc32(file.read(at, kPieceSize), checksum);
  }
  return {isStreamInput(path) ? "" : resolvedPath(path), checksum};
}

void connectSound(Machine& machine, const std::string& path, std::optional<Cycles> since) {
  const Cycles start = since.value_or(machine.now());
  if (auto* codec = machine.find<DspCodec>()) {
    connectSignal(machine, [feed = std::make_shared<SampleFeed>(path, codec->rate())](
                               double seconds) { return feed->at(seconds); });
  } else {
    requireControl<AnalogInput>(machine, "ADC");
    connectSignal(machine, [signal = std::make_shared<SoundSignal>(path),
                            began = machine.clock().toSeconds(start)](double seconds) {
      return signal->at(seconds - began);
    });
  }
  machine.links().input = {linkToSound(path), start};
}

void insertImage(Machine& machine, int drive, const DiskImageChoice& disk) {
  requireControl<DiskBay>(machine, "disk drive (-m mtu130 and -m apple2 have drives)")
      .insertImage(drive, disk.path, disk.writeProtected, machine.now());
}

void connectSignal(Machine& machine, AnalogInput::Signal signal) {
  AnalogInput* codec = machine.find<DspCodec>();
  (codec ? *codec : requireControl<AnalogInput>(machine, "ADC")).connect(std::move(signal));
  machine.links().input.reset();
}

void saveImages(Machine& machine) {
  for (ImageBay* bay : machine.findAll<ImageBay>()) bay->saveImages();
}

void finishImages(Machine& machine) {
  for (ImageBay* bay : machine.findAll<ImageBay>()) bay->finishImages();
}

Diagnostics takeImageNotes(Machine& machine) {
  Diagnostics notes;
  for (ImageBay* bay : machine.findAll<ImageBay>()) {
    for (Diagnostic& note : bay->takeNotes()) notes.push_back(std::move(note));
  }
  return notes;
}

FileLink linkTo(const std::string& path) { return {resolvedPath(path), crc32(readFile(path))}; }

std::optional<Disk> linkedVolume(Machine& machine, int volume) {
  const std::vector<FileLink>& links = machine.links().volumes;
  if (volume < 1 || volume > std::ssize(links)) return std::nullopt;
  const FileLink& link = links[volume - 1];
  const Bytes bytes = isStreamInput(link.path) ? Bytes() : readFile(link.path);
  if (crc32(bytes) == link.checksum) return decodeImage(bytes, link.path).disk;
  throw Error({link.path}, fmt::format("volume {} has changed since the state was saved", volume));
}

}  // namespace tone65
