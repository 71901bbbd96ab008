#include <fmt/core.h>

#include <algorithm>

#include "app/console.hpp"
#include "app/disk/commands.hpp"
#include "app/disk/program_disk.hpp"
#include "app/files/command_files.hpp"
#include "app/json.hpp"
#include "app/load_program.hpp"
#include "disks/codos/codos.hpp"
#include "disks/image_codecs.hpp"
#include "disks/sound/volume.hpp"
#include "disks/survey.hpp"
#include "roms/roms.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65::disk_commands {
namespace {

constexpr std::size_t kMostReported = 20;
constexpr Byte kIbmFiller = 0xE5;

Diagnostics about(const std::string& path, Severity severity,
                  const std::vector<std::string>& lines) {
  Diagnostics diagnostics;
  for (const std::string& line : lines) diagnostics.push_back({severity, {path}, line});
  return diagnostics;
}

Diagnostics shortened(Diagnostics diagnostics) {
  if (diagnostics.size() <= kMostReported) return diagnostics;
  std::size_t more = diagnostics.size() - kMostReported;
  diagnostics.resize(kMostReported);
  diagnostics.push_back({Severity::note, {}, fmt::format("and {} more", more)});
  return diagnostics;
}

std::vector<std::string> damageOf(const Image& image) {
  std::vector<std::string> faults;
  for (const Diagnostic& damage : image.damage) faults.push_back(damage.message);
  return faults;
}

Geometry geometryFor(const Options& options) {
  Geometry geometry;
  for (const DiskFormat& format : kDiskFormats) {
    if (format.name == options.format) geometry = format.geometry;
  }
  geometry.sides = options.sides;
  geometry.skew = options.skew.value_or(geometry.skew);
  geometry.interleave = options.interleave.value_or(geometry.interleave);
  if (geometry.sideSkew != 0) geometry.sideSkew = geometry.interleave;
  if (std::max(geometry.skew, geometry.interleave) >= geometry.sectors) {
    throw UsageError(fmt::format(
        "--skew and --interleave must be less than the {} sectors of a track", geometry.sectors));
  }
  return geometry;
}

std::string bootPath(const Options& options) {
  return fileExists(options.boot) ? options.boot : options.boot.substr(0, options.boot.rfind('@'));
}

Program bootProgram(const Options& options) {
  Program program = loadProgram(options.boot);
  if (options.start) program.entry = resolveAddress(*options.start, program.symbols);
  return program;
}

Disk newCodosDisk(const Options& options) {
  Disk disk = codos::newDisk(geometryFor(options),
                             hexWord(options.volumeNumber.value_or("0"), "--volume-number"));
  if (options.boot.empty()) return disk;
  codos::makeBootable(disk, roms::program("disk-loader"), bootProgram(options),
                      dateFor(options, bootPath(options)));
  return disk;
}

Disk newDosDisk(const Options& options) {
  if (options.sides != 1 || options.skew || options.interleave || options.volumeNumber) {
    throw UsageError("--sides, --skew, --interleave and --volume-number are for eight-inch disks");
  }
  if (options.boot.empty()) return dataDisk();
  bool isBundled = !options.start && !fileExists(options.boot) && roms::hasProgram(options.boot);
  return isBundled ? programDisk(options.boot) : bootDisk(bootProgram(options));
}

bool isNamelessStream(const std::string& path) {
  return isStreamOutput(path) && extensionOf(path).empty();
}

ImageKind kindToWrite(const std::string& path, const Disk& disk) {
  if (!isNamelessStream(path)) return imageKindFor(path);
  return apple::isAppleDisk(disk) ? ImageKind::dosOrder : ImageKind::imd;
}

bool namesAppleImage(const std::string& path) {
  if (isNamelessStream(path)) return false;
  ImageKind kind = imageKindFor(path);
  return (kind != ImageKind::imd && kind != ImageKind::raw) || extensionOf(path) == ".dsk";
}

Disk newDisk(const Options& options) {
  if (options.format == "codos") return newCodosDisk(options);
  if (options.format == "dos33") return newDosDisk(options);
  if (!options.boot.empty() || options.volumeNumber) {
    throw UsageError("--boot and --volume-number are for --format codos, and --boot for dos33");
  }
  if (options.format == "unformatted" && namesAppleImage(options.image)) {
    if (imageKindFor(options.image) >= ImageKind::nib) return apple::sectorsOf({});
    throw UsageError("only a .nib or .woz image holds an unformatted Apple II disk");
  }
  Geometry geometry = geometryFor(options);
  if (options.format == "unformatted") return Disk(geometry.cylinders, geometry.sides);
  return formatDisk(geometry, options.format == "sound" ? 0 : kIbmFiller);
}

// From this volume to the sound's end.
void checkSound(const std::string& path, Diagnostics& faults) {
  try {
    for (SoundVolume volume = readSoundVolume(path);; volume = readNextSoundVolume(volume)) {
      for (const std::string& fault : volume.faults) {
        faults.push_back({Severity::error, {volume.path}, fault});
      }
      if (volume.content.ends) return;
    }
  } catch (const Error& error) {
    faults.push_back(error.diagnostics().at(0));
  }
}

void checkSectors(const Disk& disk, const std::string& path, Diagnostics& faults) {
  for (const BadSector& bad : surveyDisk(disk).badSectors) {
    std::string fault = describe(bad.place) + " " + bad.fault;
    if (std::none_of(faults.begin(), faults.end(), [&](const Diagnostic& known) {
          return known.place.file == path && known.message.find(fault) != std::string::npos;
        })) {
      faults.push_back({Severity::error, {path}, fault});
    }
  }
}

bool namesImage(const std::string& path) {
  try {
    imageKindFor(path);
    return true;
  } catch (const UsageError&) {
    return false;
  }
}

}  // namespace

Word hexWord(const std::string& text, std::string_view option) {
  if (std::optional<Word> word = parseAddress(text)) return *word;
  throw UsageError(fmt::format("{}: '{}' is not a hex number from 0 to FFFF", option, text));
}

void reportRemark(const Image& image, const Options& options) {
  if (image.remark.empty()) return;
  report({Severity::note,
          {options.image},
          image.remark + (image.surface ? "" : "; --order overrides that")});
}

Image openImage(const Options& options) {
  Image image = readImage(options.image, options.rawFormat);
  reportRemark(image, options);
  return image;
}

std::string counted(std::size_t count, const std::string& noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

void reportSome(const Diagnostics& diagnostics) { report(shortened(diagnostics)); }

void requireSalvage(const Options& options, const std::string& path,
                    const std::vector<std::string>& faults) {
  if (faults.empty()) return;
  if (options.salvage) return reportSome(about(path, Severity::warning, faults));
  Diagnostics errors = shortened(about(path, Severity::error, faults));
  errors.push_back({Severity::note, {}, "--salvage writes what can be read"});
  throw Error(errors);
}

int create(const Options& given) {
  Options options = given;
  if (options.start && options.boot.empty()) throw UsageError("--start goes with --boot");
  if (options.format.empty()) options.format = namesAppleImage(options.image) ? "dos33" : "codos";
  Disk disk = newDisk(options);
  if (!options.force && fileExists(options.image) && !isStreamOutput(options.image)) {
    throw Error({options.image}, "the file exists; --force replaces it");
  }
  waiveObjections();
  writeImage(options.image, Image{disk, kindToWrite(options.image, disk)});
  if (options.json) {
    printJson({{"image", options.image}, {"format", options.format}, {"sides", options.sides}});
  }
  return 0;
}

int check(const Options& options) {
  Image image = openImage(options);
  Diagnostics faults;
  std::string checked = "its sectors, with no file system that tone65 knows";
  if (isSoundDisk(image.disk) && options.rawFormat.empty()) {
    checkSound(options.image, faults);
    checked = "the sound, to its end";
  } else {
    std::vector<std::string> lines = damageOf(image);
    if (std::unique_ptr<FileSystem> files = openFileSystem(image.disk)) {
      for (const std::string& fault : files->check()) lines.push_back(fault);
      checked = fmt::format("{} with {}", files->name(), counted(files->files().size(), "file"));
    }
    faults = about(options.image, Severity::error, lines);
  }
  checkSectors(image.disk, options.image, faults);

  report(faults);
  if (options.json) {
    Json::Array lines;
    for (const Diagnostic& fault : faults) {
      lines.emplace_back(Json::Object{{"image", fault.place.file}, {"message", fault.message}});
    }
    printJson({{"ok", faults.empty()}, {"faults", lines}});
  } else {
    printOut(fmt::format("{}: {} in {}\n", options.image,
                         faults.empty() ? "no faults" : counted(faults.size(), "fault"), checked));
  }
  return faults.empty() ? 0 : 1;
}

int convert(const Options& options) {
  const bool makesSound = isNamelessStream(options.output)
                              ? isSoundDisk(readImage(options.image, options.rawFormat).disk)
                              : !namesImage(options.output);
  if (makesSound) return decodeSound(options);
  if (options.sampleRate || options.stereo) {
    throw UsageError("--sample-rate and --stereo are for making a sound file");
  }
  Image image = openImage(options);
  std::vector<std::string> faults = damageOf(image);
  std::vector<std::string> dropped;
  Image converted = image;
  converted.kind = kindToWrite(options.output, image.disk);
  RawImage raw = encodeImage(converted, options.output);
  faults.insert(faults.end(), raw.lostSectors.begin(), raw.lostSectors.end());
  dropped.reserve(raw.lostDetails.size());
  for (const std::string& detail : raw.lostDetails) {
    dropped.push_back(detail + ", which a raw image does not keep");
  }
  requireSalvage(options, options.image, faults);
  reportSome(about(options.image, Severity::warning, dropped));
  writeImage(options.output, converted);
  if (options.json) {
    printJson({{"output", options.output}, {"faults", Json::Array(faults.begin(), faults.end())}});
  } else if (image.kind == ImageKind::raw && options.rawFormat.empty()) {
    tell(fmt::format("{}: taken for {} by its size; --raw-format chooses another", options.image,
                     image.rawFormat));
  }
  return 0;
}

}  // namespace tone65::disk_commands
