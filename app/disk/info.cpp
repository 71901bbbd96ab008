#include <fmt/core.h>

#include <algorithm>

#include "app/console.hpp"
#include "app/disk/commands.hpp"
#include "app/disk/layout_picture.hpp"
#include "app/graphics/png.hpp"
#include "app/json.hpp"
#include "disks/apple/dos33.hpp"
#include "disks/sound/volume.hpp"
#include "disks/survey.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65::disk_commands {
namespace {

// The same facts, for people and for programs.
struct Report {
  void line(std::string_view heading, std::string words) {
    std::replace_if(
        words.begin(), words.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
    text += fmt::format("{:<13}{}\n", heading, words);
  }

  void add(const Json::Object& members) { json.insert(json.end(), members.begin(), members.end()); }

  std::string text;
  Json::Object json;
};

Json orNull(const std::optional<int>& number) { return number ? Json(*number) : Json(); }

Json::Object toJson(const SectorPlace& place) {
  return {{"track", place.cylinder}, {"side", place.head}, {"sector", place.number}};
}

const char* nameOf(Recording recording) {
  return recording == Recording::fm ? "FM" : recording == Recording::mfm ? "MFM" : "GCR";
}

// In the order of ImageKind.
constexpr const char* kKindKeys[] = {"imd", "raw", "do", "po", "nib", "woz"};

std::string imageInWords(const Image& image, const Options& options) {
  switch (image.kind) {
    case ImageKind::imd: return "ImageDisk";
    case ImageKind::raw:
      return fmt::format("raw, taken for {}{}", image.rawFormat,
                         options.rawFormat.empty() ? " by its size" : "");
    case ImageKind::nib: return "Apple II nibbles";
    case ImageKind::woz:
      return fmt::format("WOZ {}{}", image.woz.version,
                         image.woz.isProtected ? ", write-protected" : "");
    default:
      return fmt::format("Apple II sectors in {} order, {}",
                         image.kind == ImageKind::dosOrder ? "DOS" : "ProDOS",
                         image.orderFrom == "option" ? "as --order says"
                                                     : fmt::format("by its {}", image.orderFrom));
  }
}

std::string inWords(const TrackLayout& layout) {
  if (layout.numbers.empty()) return "unformatted";
  std::vector<std::string> sizes;
  sizes.reserve(layout.sizes.size());
  for (std::size_t size : layout.sizes) sizes.push_back(std::to_string(size));
  return fmt::format("{} at {} kbit/s, {} of {} bytes, numbered {}", nameOf(layout.recording),
                     layout.rate / (layout.recording == Recording::fm ? 2 : 1),
                     counted(layout.numbers.size(), "sector"), join(sizes, " or "),
                     describeRanges(layout.numbers));
}

void reportImage(const Image& image, const Options& options, Report& out) {
  bool isRaw = image.kind == ImageKind::raw;
  out.line("Image", imageInWords(image, options));
  for (std::string_view line : split(image.disk.comment, '\n')) {
    if (!line.empty())
      out.line(line.data() == image.disk.comment.data() ? "Comment" : "", std::string(line));
  }
  Json::Array damage;
  for (const Diagnostic& each : image.damage) damage.emplace_back(each.message);
  out.add({{"kind", kKindKeys[static_cast<int>(image.kind)]},
           {"order_from", image.orderFrom.empty() ? Json() : Json(std::string(image.orderFrom))},
           {"raw_format", isRaw ? Json(std::string(image.rawFormat)) : Json()},
           {"comment", image.disk.comment},
           {"damage", damage}});
}

void reportGeometry(const Disk& disk, const Survey& survey, Report& out) {
  out.line("Geometry", fmt::format("{}, {}, {} bytes", counted(disk.cylinders(), "cylinder"),
                                   counted(disk.sides(), "side"), survey.bytes));
  Json::Array groups;
  for (const TrackGroup& group : survey.groups) {
    const TrackLayout& layout = group.layout;
    out.line(groups.empty() ? "Tracks" : "",
             fmt::format("{}{}: {}", describeRanges(group.cylinders),
                         disk.sides() == 1 ? "" : fmt::format(" of side {}", group.head),
                         inWords(layout)));
    groups.emplace_back(Json::Object{
        {"side", group.head},
        {"cylinders", Json::Array(group.cylinders.begin(), group.cylinders.end())},
        {"recording", layout.numbers.empty() ? Json() : Json(nameOf(layout.recording))},
        {"rate", layout.rate},
        {"sector_numbers", Json::Array(layout.numbers.begin(), layout.numbers.end())},
        {"sector_sizes", Json::Array(layout.sizes.begin(), layout.sizes.end())}});
  }
  if (survey.interleave) out.line("Interleave", std::to_string(*survey.interleave));
  if (survey.skew) out.line("Skew", std::to_string(*survey.skew));
  const TrackLayout& usual = survey.usualLayout;
  out.add({{"cylinders", disk.cylinders()},
           {"sides", disk.sides()},
           {"sectors", usual.numbers.size()},
           {"sector_size", usual.sizes.size() == 1 ? Json(usual.sizes[0]) : Json()},
           {"bytes", survey.bytes},
           {"interleave", orNull(survey.interleave)},
           {"skew", orNull(survey.skew)},
           {"tracks", groups}});
}

void reportPlaces(std::string_view heading, const char* key, const std::vector<SectorPlace>& places,
                  Report& out) {
  Json::Array list;
  for (const SectorPlace& place : places) list.emplace_back(toJson(place));
  out.add({{key, list}});
  if (places.empty()) return;
  out.line(heading,
           fmt::format("{}, from {}", counted(places.size(), "sector"), describe(places[0])));
}

void reportOddSectors(const Survey& survey, Report& out) {
  out.line("Bad sectors",
           survey.badSectors.empty() ? "none" : std::to_string(survey.badSectors.size()));
  Json::Array bad;
  for (const BadSector& sector : survey.badSectors) {
    out.line("", describe(sector.place) + " " + sector.fault);
    Json::Object entry = toJson(sector.place);
    entry.push_back({"fault", sector.fault});
    bad.emplace_back(entry);
  }
  out.add({{"bad_sectors", bad}});
  reportPlaces("Deleted data", "deleted_sectors", survey.deletedSectors, out);
  reportPlaces("Foreign IDs", "foreign_sectors", survey.foreignSectors, out);
}

void reportFiles(const FileSystem& files, Report& out) {
  VolumeSummary summary = files.summary();
  std::size_t count = files.files().size();
  bool isDos = files.name() == dos33::kName;
  std::string number =
      isDos ? std::to_string(summary.number) : fmt::format("{:04X}", summary.number);
  out.line("Contents",
           fmt::format("{} volume {}, {}, {} bytes free in blocks of {}", files.name(), number,
                       counted(count, "file"), summary.freeBytes, summary.blockBytes));
  out.add({{"contents", isDos ? "dos33" : lowerCase(files.name())},
           {"volume_number", summary.number},
           {"files", count},
           {"free_bytes", summary.freeBytes}});
}

void reportSound(const Disk& disk, const Survey& survey, const std::string& path, Report& out) {
  SoundContent content = SoundContent::of(disk);
  std::optional<SoundLabel> given = SoundLabel::of(disk, path);
  SoundLabel label = given.value_or(SoundLabel{.volume = std::max(content.volumeId, 1)});
  std::size_t samples = content.blocks.size() * kSoundBlockSamples;
  std::size_t frames = (samples - std::min<std::size_t>(samples, content.padding)) / label.channels;
  double seconds = static_cast<double>(frames) / label.sampleRate;
  double needed = soundByteRate(label.sampleRate, label.channels);
  double sustained = sustainedByteRate(disk.sides(), survey.skew.value_or(0));
  out.line("Contents",
           fmt::format("sound, volume {}{}: {:.2f} s at {} Hz {}{}", label.volume,
                       content.ends ? " (the last)" : " (more follow)", seconds, label.sampleRate,
                       label.channels == 2 ? "stereo" : "mono", given ? "" : " (assumed)"));
  out.line("Data rate",
           fmt::format("needs {:.0f} bytes/s; the layout gives up to {:.0f}", needed, sustained));
  out.add({{"contents", "sound"},
           {"volume", label.volume},
           {"last_volume", content.ends},
           {"sample_rate", given ? Json(label.sampleRate) : Json()},
           {"channels", given ? Json(label.channels) : Json()},
           {"seconds", seconds},
           {"needed_byte_rate", needed},
           {"sustained_byte_rate", sustained}});
}

}  // namespace

int info(const Options& options) {
  if (!options.output.empty() && outputExtension(options.output, ".png") != ".png") {
    throw UsageError({options.output}, "the picture's name must end in .png");
  }
  Image image = readImage(options.image, options.rawFormat);
  report(image.damage);
  Survey survey = surveyDisk(image.disk);
  std::unique_ptr<FileSystem> files = openFileSystem(image.disk);

  Report out;
  reportImage(image, options, out);
  reportGeometry(image.disk, survey, out);
  reportOddSectors(survey, out);
  if (files) {
    reportFiles(*files, out);
  } else if (isSoundDisk(image.disk)) {
    reportSound(image.disk, survey, options.image, out);
  } else {
    out.line("Contents", "no file system that tone65 knows");
    out.add({{"contents", Json()}});
  }
  if (!options.output.empty()) {
    std::string title = options.image.substr(options.image.rfind('/') + 1);
    writePng(options.output, drawLayout(image.disk, survey, files.get(), title));
  }
  if (options.json) {
    printJson(out.json);
  } else {
    printOut(out.text);
  }
  return 0;
}

}  // namespace tone65::disk_commands
