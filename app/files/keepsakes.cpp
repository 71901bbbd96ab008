#include "app/files/keepsakes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "app/files/sources.hpp"
#include "disks/apple/images.hpp"
#include "disks/file_system.hpp"
#include "disks/sound/volume.hpp"
#include "score/formats/manuscript.hpp"
#include "score/formats/midi.hpp"
#include "support/descriptor.hpp"
#include "support/files.hpp"

namespace tone65 {
namespace {

constexpr std::string_view kSourceByHand = "a source file";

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
  const bool isNamedSo = hasExtension(path, {".img", ".dsk", ".do", ".po", ".nib"});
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

// These are long, and their first bytes tell enough.
bool isRecording(const std::string& path) {
  constexpr std::array kMarks = {"RIFF", "RF64", "riff", "fLaC",  "OggS",
                                 "ID3",  ".snd", "caff", "cycle,"};
  const Bytes head = peekAtFile(path, 12);
  return std::ranges::any_of(kMarks,
                             [&](const char* mark) { return asText(head).starts_with(mark); }) ||
         asText(head).find("AIF", 8) == 8;
}

// Empty for anything that is cheap to make again.
std::string kindOf(const std::string& path, ByteView bytes) {
  if (bytes.empty()) return "";
  if (std::string disk = kindOfDisk(path, bytes); !disk.empty()) return disk;
  const auto holds = [&](const char* text) {
    return asText(bytes).find(text) != std::string::npos;
  };
  if (hasExtension(path, {".xml"}) && holds("<score-")) return "a score";
  const bool isScore = isMidi(bytes) || notation::isManuscript(bytes);
  if (isScore ? hasExtension(path, {".mid", ".midi", ".ms"})
              : hasExtension(path, {".musicxml", ".mxl"}))
    return "a score";
  if (hasExtension(path, {".toml"}) && holds("=")) {
    return holds("[[harmonic]]") ? "an instrument" : "a settings file";
  }
  switch (sourceKindOf(path, bytes)) {
    case SourceKind::byHand: return std::string(kSourceByHand);
    case SourceKind::disassembly: return "a disassembly";
    case SourceKind::orchestra: return "a compiled orchestra";
    case SourceKind::none: break;
  }
  return "";
}

}  // namespace

std::string objectionToReplacing(const std::string& path, ByteView content) {
  if (isRecording(path)) return "";
  const Bytes old = peekAtFile(path);
  // A link may have another extension than the file behind it.
  std::string kind = kindOf(path, old);
  if (kind.empty()) kind = kindOf(resolvedPath(path), old);
  if (kind.empty() || std::ranges::equal(old, content)) return "";
  if (kind != kSourceByHand && kind == kindOf(path, content)) return "";
  return fmt::format("this output would overwrite {}; give it another name", kind);
}

}  // namespace tone65
