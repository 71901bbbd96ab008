#include <algorithm>

#include "disks/apple/dos33.hpp"
#include "disks/apple/images.hpp"
#include "disks/file_system.hpp"
#include "disks/sound/stream.hpp"
#include "disks/survey.hpp"
#include "tests/fuzz/target.hpp"

namespace tone65::fuzz {
namespace {

void useFiles(Disk& disk) {
  constexpr std::size_t kMostFiles = 3;
  const std::unique_ptr<FileSystem> system = openFileSystem(disk);
  if (!system) return;
  attempt([&] { system->summary(); });
  attempt([&] { system->check(); });
  std::vector<FileEntry> files = system->files();
  files.resize(std::min(files.size(), kMostFiles));
  for (const FileEntry& file : files) {
    attempt([&] { system->decodeText(system->read(file.name).bytes); });
    attempt([&] { system->setLocked(file.name, false); });
  }
  if (!files.empty()) attempt([&] { system->remove(files[0].name); });

  const Bytes content = system->encodeText(std::string(700, 'A'));
  const std::string name = system->completeName("NEW", content);
  system->add(name, content, {}, {.type = 'T'});
  system->read(name);
}

// A second ImageDisk header begins the next volume.
void playVolumes(ByteView input) {
  const std::size_t second = std::min(asText(input).find("IMD ", 1), input.size());
  if (second < input.size()) scratchFile("take-2.imd", input.subspan(second));
  decodeSoundDisks(readFirstSoundVolume(scratchFile("take.imd", input.first(second))),
                   input.size() % 2 == 0, [](std::span<const float>) {});
}

// ImageDisk, and a raw image that begins with the input.
void readEightInch(ByteView input) {
  Bytes bytes(input.begin(), input.end());
  if (!isImd(input) && input.size() % 2 == 0) bytes.resize(codosGeometry(1).bytes());
  Image image = decodeImage(bytes, "input.img");
  attempt([&] { useFiles(image.disk); });
  if (isSoundDisk(image.disk)) attempt([&] { playVolumes(input); });
  switch (input.size() % 3) {
    case 0: surveyDisk(image.disk); break;
    case 1: encodeImd(image.disk); break;
    default: encodeRaw(image.disk, "output.img"); break;
  }
}

bool isNibbles(ByteView input) { return asText(input).starts_with("\xFF\xFF"); }

// WOZ stands for itself. Of the large images without a signature, the input is the part that
// matters: the first track of a .nib, if it begins with a gap, or else a .dsk from the catalog on.
Bytes appleImageOf(ByteView input) {
  constexpr std::size_t kNibBytes = 232'960;
  constexpr std::size_t kTrackBytes = apple::kSectors * apple::kSectorBytes;
  constexpr std::size_t kCatalogTrack = 17;
  Bytes bytes(input.begin(), input.end());
  if (apple::isWoz(input)) return bytes;
  if (isNibbles(input)) {
    bytes.resize(kNibBytes);
    return bytes;
  }
  bytes.insert(bytes.begin(), kCatalogTrack * kTrackBytes, 0);
  bytes.resize(apple::kTracks * kTrackBytes);
  return bytes;
}

// Decoding the other 34 tracks of a .nib is slow and shows little, so few inputs get them.
Image decodeApple(ByteView input) {
  if (!isNibbles(input) || crc32(input) % 128 == 0) {
    return decodeImage(appleImageOf(input), "input.dsk");
  }
  apple::BitTrack track;
  for (Byte nibble : input) track.append(nibble);
  apple::Surface surface;
  surface.add(0, std::move(track));
  return {.disk = apple::sectorsOf(surface), .kind = ImageKind::nib, .surface = surface};
}

void readApple(ByteView input) {
  dos33::fromDosHeader(input);
  if (dos33::fromAppleSingle(input)) return;
  Image image = decodeApple(input);
  attempt([&] { useFiles(image.disk); });
  if (image.surface) apple::rewrite(*image.surface, image.disk);
  encodeImage(image, "output.dsk");
}

const Catalog<Target> kDisksTarget({"disks", readEightInch});
const Catalog<Target> kAppleTarget({"apple-disks", readApple});

}  // namespace
}  // namespace tone65::fuzz
