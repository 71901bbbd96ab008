#pragma once

#include <optional>
#include <string>
#include <vector>

#include "score/notation/sheet.hpp"
#include "support/bytes.hpp"

// Writes music in the format that a path's extension names: .mid, .musicxml, .mxl, .ms or .png.
// Each function returns the files that it wrote, since pages after the first are OUT-2.png and so
// on. They report what the format cannot hold, and throw Error.
namespace tone65 {

enum class ScoreFormat { midi, musicXml, compressedMusicXml, manuscript, pages };

std::optional<ScoreFormat> scoreFormatOf(const std::string& path);

struct ScoreOutput {
  std::string path;
  std::optional<int> page;            // the only one to draw, from 1
  std::optional<std::string> format;  // an extension without its dot, in place of the path's
};

// Throws a UsageError that lists the extensions.
ScoreFormat requireScoreFormat(const ScoreOutput& output);

std::vector<std::string> writeSheet(const notation::Sheet& sheet, const ScoreOutput& output);

// From the bytes of a MANUSCRIPT file, which .ms and .png take as they are.
std::vector<std::string> writeManuscriptImage(ByteView image, const ScoreOutput& output);

}  // namespace tone65
