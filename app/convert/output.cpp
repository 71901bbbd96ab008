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

// The user does not name the later pages, so they are marked to tell them from the user's files.
std::string markOfPage(int number) { return fmt::format("tone65 page {}.", number); }

bool isEarlierPage(const std::string& first, int number) {
  const Bytes old = peekAtFile(numberedPath(first, number));
  return fileExists(first) && asText(old).find(markOfPage(number)) != std::string_view::npos;
}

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
  if (pages.size() > 1 && isStreamOutput(output.path)) {
    throw Error({output.path},
                fmt::format("there are {} pages, and a pipe can take only one; --page chooses it",
                            pages.size()));
  }
  std::vector<std::string> paths;
  for (const Bytes& page : pages) {
    const int number = output.page.value_or(static_cast<int>(paths.size()) + 1);
    const Bytes marked = number > 1 ? withPngComment(page, markOfPage(number)) : page;
    const std::string path = paths.empty() ? output.path : numberedPath(output.path, number);
    if (!paths.empty() && fileExists(path)) {
      const Bytes old = peekAtFile(path);
      if (old != page && old != marked && !isEarlierPage(output.path, number)) {
        refuseUnlessForced(path, fmt::format("page {} would overwrite this file, which is "
                                             "something else; move it or choose another name",
                                             number));
      }
    }
    writeFile(path, marked);
    paths.push_back(path);
  }
  const int next = static_cast<int>(paths.size()) + 1;
  if (!output.page && isEarlierPage(output.path, next)) {
    report({Severity::note, {numberedPath(output.path, next)}, "this is not one of the new pages"});
  }
  return paths;
}

Bytes encodeSheet(const notation::Sheet& sheet, const ScoreOutput& output, Diagnostics& messages) {
  const std::string& path = output.path;
  const ScoreFormat format = requireScoreFormat(output);
  if (format == ScoreFormat::midi) {
    notation::reportUnplayed(sheet, notation::playingOrder(sheet, path), path, messages);
    return writeMidi(notation::perform(sheet, path));
  }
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

ScoreFormat requireScoreFormat(const ScoreOutput& output) {
  const std::string& path = output.path;
  if (const auto format = scoreFormatOf(output.format ? "as." + *output.format : path))
    return *format;
  if (isStreamOutput(path)) {
    throw UsageError({path}, "this output has no extension to go by; --format says what to write");
  }
  throw UsageError({path},
                   fmt::format("the output must end in .ms, .mid, .musicxml, .mxl or .png{}",
                               extensionOf(path) == ".wav" ? "; tone65 play -o makes sound" : ""));
}

std::vector<std::string> writeSheet(const notation::Sheet& sheet, const ScoreOutput& output) {
  Diagnostics messages;
  if (requireScoreFormat(output) == ScoreFormat::pages) {
    const std::vector<Bytes> volumes =
        notation::writeManuscriptVolumes(sheet, output.path, messages);
    report(messages);
    return writePages(volumes, output);
  }
  const Bytes bytes = encodeSheet(sheet, output, messages);
  report(messages);
  writeFile(output.path, bytes);
  return {output.path};
}

std::vector<std::string> writeManuscriptImage(ByteView image, const ScoreOutput& output) {
  const notation::Sheet sheet = notation::readManuscript(image, output.path);
  const ScoreFormat format = requireScoreFormat(output);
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
