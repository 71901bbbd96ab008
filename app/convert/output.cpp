#include "app/convert/output.hpp"

#include <fmt/core.h>

#include <map>

#include "app/console.hpp"
#include "app/console_host.hpp"
#include "app/graphics/png.hpp"
#include "score/formats/manuscript.hpp"
#include "score/formats/midi.hpp"
#include "score/musicxml/musicxml.hpp"
#include "score/notation/perform.hpp"
#include "studio/notation/pages.hpp"
#include "support/files.hpp"

namespace tone65 {
namespace {

// Nothing is written until every page is drawn.
std::vector<std::string> writePages(const std::vector<Bytes>& volumes, const ScoreOutput& output) {
  std::vector<Bytes> pages;
  ConsoleHost host;
  Progress progress;
  for (const Bytes& volume : volumes) {
    if (output.page && std::ssize(pages) >= *output.page) break;
    progress.show(fmt::format("{} pages drawn", pages.size()));
    for (const Picture& page : manuscript::drawPages(volume, host))
      pages.push_back(encodePng(page));
  }
  if (output.page && *output.page > std::ssize(pages)) {
    throw Error({output.path},
                fmt::format("there is no page {}: the last is {}", *output.page, pages.size()));
  }
  if (output.page) pages = {pages[*output.page - 1]};
  const std::size_t dot = output.path.rfind('.');
  std::vector<std::string> paths;
  for (const Bytes& page : pages) {
    std::string path = output.path;
    if (!paths.empty()) path.insert(dot, fmt::format("-{}", paths.size() + 1));
    writeFile(path, page);
    paths.push_back(path);
  }
  return paths;
}

Bytes encodeSheet(const notation::Sheet& sheet, const std::string& path, Diagnostics& messages) {
  const ScoreFormat format = requireScoreFormat(path);
  if (format == ScoreFormat::midi) return writeMidi(notation::perform(sheet, path));
  if (format == ScoreFormat::manuscript) return notation::writeManuscript(sheet, path, messages);
  const std::string xml = notation::writeMusicXml(sheet, path, messages);
  return format == ScoreFormat::musicXml ? Bytes(xml.begin(), xml.end())
                                         : notation::compressMusicXml(xml);
}

}  // namespace

std::optional<ScoreFormat> scoreFormatOf(const std::string& path) {
  static const std::map<std::string, ScoreFormat> kFormats{
      {".mid", ScoreFormat::midi},
      {".midi", ScoreFormat::midi},
      {".musicxml", ScoreFormat::musicXml},
      {".xml", ScoreFormat::musicXml},
      {".mxl", ScoreFormat::compressedMusicXml},
      {".ms", ScoreFormat::manuscript},
      {".png", ScoreFormat::pages}};
  const auto format = kFormats.find(extensionOf(path));
  return format == kFormats.end() ? std::nullopt : std::optional(format->second);
}

ScoreFormat requireScoreFormat(const std::string& path) {
  if (const std::optional<ScoreFormat> format = scoreFormatOf(path)) return *format;
  throw UsageError({path},
                   fmt::format("the output must end in .ms, .mid, .musicxml, .mxl or .png{}",
                               extensionOf(path) == ".wav" ? "; tone65 play -o makes sound" : ""));
}

std::vector<std::string> writeSheet(const notation::Sheet& sheet, const ScoreOutput& output) {
  Diagnostics messages;
  if (requireScoreFormat(output.path) == ScoreFormat::pages) {
    const std::vector<Bytes> volumes =
        notation::writeManuscriptVolumes(sheet, output.path, messages);
    report(messages);
    return writePages(volumes, output);
  }
  const Bytes bytes = encodeSheet(sheet, output.path, messages);
  report(messages);
  writeFile(output.path, bytes);
  return {output.path};
}

std::vector<std::string> writeManuscriptImage(ByteView image, const ScoreOutput& output) {
  const notation::Sheet sheet = notation::readManuscript(image, output.path);
  const ScoreFormat format = requireScoreFormat(output.path);
  if (format == ScoreFormat::manuscript) {
    writeFile(output.path, image);
    return {output.path};
  }
  if (format == ScoreFormat::pages && image.size() <= notation::kEditorBytes) {
    return writePages({Bytes(image.begin(), image.end())}, output);
  }
  return writeSheet(sheet, output);
}

}  // namespace tone65
