#include "app/files/keepsakes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "disks/apple/images.hpp"
#include "disks/file_system.hpp"
#include "disks/sound/volume.hpp"
#include "score/formats/manuscript.hpp"
#include "score/formats/midi.hpp"
#include "support/descriptor.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace tone65 {
namespace {

constexpr std::string_view kSourceByHand = "a source file";

bool endsInOneOf(const std::string& path, std::initializer_list<std::string_view> extensions) {
  return std::ranges::count(extensions, extensionOf(path)) > 0;
}

bool isUnformatted(const Disk& disk) {
  for (int cylinder = 0; cylinder < disk.cylinders(); ++cylinder) {
    for (const int head : {0, 1}) {
      const std::vector<Sector>& sectors = disk.track(cylinder, head).sectors;
      if (std::ranges::any_of(sectors, &Sector::isGood)) return false;
    }
  }
  return true;
}

std::string kindOfDisk(const std::string& path, ByteView bytes) {
  const bool saysItIsOne = isImd(bytes) || apple::isWoz(bytes);
  const bool isNamedSo = endsInOneOf(path, {".img", ".dsk", ".do", ".po", ".nib"});
  if (!saysItIsOne && !isNamedSo && !endsInOneOf(path, {".bin", ".raw"})) return "";
  try {
    Image image = decodeImage(bytes, path);
    if (const auto files = openFileSystem(image.disk))
      return fmt::format("a {} disk", files->name());
    if (!saysItIsOne && !isNamedSo) return "";
    if (isSoundDisk(image.disk)) {
      const int volume = SoundLabel::of(image.disk, path).value_or(SoundLabel()).volume;
      return volume > 1 ? fmt::format("volume {} of a sound", volume) : "a sound disk";
    }
    // Bits that are in no sector of ours may still be a protected program.
    if (apple::isAppleDisk(image.disk)) {
      return image.surface && image.surface->tracks.empty() ? "" : "an Apple II disk";
    }
    return isUnformatted(image.disk) && image.damage.empty() ? "" : "an eight-inch disk";
  } catch (const Error&) {
    return saysItIsOne ? "a damaged disk image" : "";
  }
}

std::string kindOfSource(const std::string& path, ByteView bytes) {
  std::string text;
  try {
    text = decodeText(bytes, path).content;
  } catch (const Error&) {
    return "";
  }
  const bool isOf7720 =
      text.starts_with("        .setcpu \"7720\"\n\n        .code\n        .org $000\n") &&
      text.find("  ; 000  ") != text.npos;
  if (isOf7720 || text.starts_with("; Comments give the address")) return "a disassembly";
  if (text.starts_with("; An orchestra, compiled by tone65")) return "a compiled orchestra";
  return std::string(kSourceByHand);
}

// Empty for anything that is cheap to make again.
std::string kindOf(const std::string& path, ByteView bytes) {
  if (bytes.empty()) return "";
  if (std::string disk = kindOfDisk(path, bytes); !disk.empty()) return disk;
  const bool isMusicXml =
      endsInOneOf(path, {".musicxml", ".mxl"}) ||
      (endsInOneOf(path, {".xml"}) && asText(bytes).find("<score-") != std::string::npos);
  if (isMusicXml || isMidi(bytes) || notation::isManuscript(bytes)) return "a score";
  if (endsInOneOf(path, {".toml"})) return "an instrument or settings file";
  const bool isNamedAsSource =
      endsInOneOf(path, {".s", ".asm", ".a65", ".ca65", ".s65", ".inc", ".mac", ".src", ".cfg",
                         ".lua", ".syn", ".not", ".c", ".h"});
  return isNamedAsSource ? kindOfSource(path, bytes) : "";
}

}  // namespace

std::string objectionToReplacing(const std::string& path, ByteView content) {
  const Bytes old = peekAtFile(path);
  // A link may have another extension than the file behind it.
  std::string kind = kindOf(path, old);
  if (kind.empty()) kind = kindOf(resolvedPath(path), old);
  if (kind.empty() || std::ranges::equal(old, content)) return "";
  if (kind != kSourceByHand && kind == kindOf(path, content)) return "";
  return fmt::format("this output would overwrite {}; give it another name", kind);
}

}  // namespace tone65
