#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "app/command_line.hpp"
#include "app/console.hpp"
#include "app/console_host.hpp"
#include "app/convert/output.hpp"
#include "app/json.hpp"
#include "score/formats/formats.hpp"
#include "score/formats/manuscript.hpp"
#include "score/formats/midi.hpp"
#include "score/notation/transcribe.hpp"
#include "studio/bundled.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

// "3/4" as 3 and 4.
notation::TimeSignature noteFraction(const std::string& text, const char* option, int fewest) {
  const std::vector<std::string_view> terms = split(text, '/');
  const std::int64_t count = terms.size() == 2 ? parseInteger(terms[0]).value_or(-1)
                             : text == "0"     ? 0
                                               : -1;
  const std::int64_t value = terms.size() == 2 ? parseInteger(terms[1]).value_or(0) : 4;
  if (count < fewest || count > 99 || value < 1 || value > 32 ||
      !std::has_single_bit(unsigned(value))) {
    throw UsageError(
        fmt::format("{} takes {} to 99 over 1, 2, 4, 8, 16 or 32, such as 3/4; not '{}'", option,
                    fewest, text));
  }
  return {static_cast<int>(count), static_cast<int>(value)};
}

// "Bb" as -2, and "F#m" as 3.
int sharpsOfKey(const std::string& key) {
  constexpr std::string_view kFifths = "fcgdaeb";
  const std::string name = lowerCase(key);
  for (int fifths = -7; fifths <= 10; ++fifths) {
    const std::string tonic = kFifths[(fifths + 8) % 7] + std::string(fifths < -1  ? "b"
                                                                      : fifths > 5 ? "#"
                                                                                   : "");
    if (name == tonic && fifths <= 7) return fifths;
    if (name == tonic + "m" && fifths >= -4) return fifths - 3;
  }
  throw UsageError(fmt::format("--key takes a key such as G, Bb or F#m; not '{}'", key));
}

// "5", "5-8" or "5-", counted from 1, as a range from 0 that leaves out its end.
std::pair<int, int> countedRange(std::string_view text, const char* what, std::size_t count) {
  const std::vector<std::string_view> ends = split(text, '-');
  const auto total = static_cast<std::int64_t>(count);
  const std::int64_t first = ends.empty() ? 0 : parseInteger(ends.front()).value_or(0);
  const std::int64_t last = text.ends_with('-') ? std::max(total, first)
                            : ends.empty()      ? 0
                                                : parseInteger(ends.back()).value_or(0);
  if (ends.size() > 2 || first < 1 || last < first) {
    throw UsageError(
        fmt::format("--{} takes a number or a range such as 2-4; not '{}'", what, text));
  }
  if (first > total)
    throw Error(fmt::format("--{0} {1}: the score's {0} end at {2}", what, text, count));
  return {first - 1, std::min(last, total)};
}

struct Convert {
  std::string input;
  ScoreOutput output;
  std::optional<std::string> staves;
  std::optional<std::string> measures;
  std::optional<std::string> title;
  std::optional<std::string> meter;
  std::optional<std::string> upbeat;
  std::optional<std::string> key;
  std::optional<int> shortest;
  bool json = false;

  bool transcribes() const { return meter || upbeat || key || shortest; }

  notation::TranscribeOptions transcription() const {
    notation::TranscribeOptions options;
    if (meter) options.meter = noteFraction(*meter, "--meter", 1);
    if (upbeat) {
      const notation::TimeSignature length = noteFraction(*upbeat, "--upbeat", 0);
      options.upbeat = notation::kWhole * length.beats / length.beatValue;
    }
    if (key) options.sharps = sharpsOfKey(*key);
    if (shortest) options.shortest = notation::kWhole / *shortest;
    return options;
  }

  void select(notation::Sheet& sheet) const {
    if (title) sheet.title = *title;
    if (measures) {
      const auto [first, end] = countedRange(*measures, "measures", sheet.measures.size());
      sheet = notation::excerpt(sheet, first, end);
    }
    if (!staves) return;
    std::vector<int> chosen;
    for (const std::string_view item : split(*staves, ',')) {
      for (auto [staff, end] = countedRange(item, "staves", sheet.staves.size()); staff < end;
           ++staff) {
        if (std::find(chosen.begin(), chosen.end(), staff) == chosen.end()) chosen.push_back(staff);
      }
    }
    if (chosen.empty()) throw UsageError("--staves takes a list such as 1,3-4");
    notation::keepStaves(sheet, chosen);
  }

  std::vector<std::string> write() const {
    const ScoreFormat format = requireScoreFormat(output);
    if (output.page && format != ScoreFormat::pages) throw UsageError("--page is for a .png");
    const notation::TranscribeOptions options = transcription();
    ConsoleHost host;
    const Bytes bytes = kSongFiles.read(input, host);
    const bool whole = !staves && !measures && !title;
    Music music = readMusic(bytes, input);
    if (const Score* score = std::get_if<Score>(&music)) {
      if (format == ScoreFormat::midi && whole && !transcribes()) {
        report(score->warnings);
        writeFile(output.path, writeMidi(*score));
        return {output.path};
      }
      music = notation::transcribe(*score, input, options);
    } else if (transcribes()) {
      throw UsageError({input}, "--meter, --upbeat, --key and --shortest are for MIDI and NOTRAN");
    } else if (whole && notation::isManuscript(bytes)) {
      return writeManuscriptImage(bytes, output);
    }
    auto& sheet = std::get<notation::Sheet>(music);
    report(sheet.warnings);
    select(sheet);
    return writeSheet(sheet, output);
  }

  int run() const {
    const std::vector<std::string> files = write();
    if (json) {
      printJson({{"files", Json::Array(files.begin(), files.end())}});
    } else if (files.size() > 1) {
      announce(fmt::format("{} pages: {} to {}", files.size(), files.front(), files.back()));
    }
    return 0;
  }
};

void defineScoreConversion(Command& command) {
  auto convert = std::make_shared<Convert>();
  command
      .option("input", "IN", convert->input,
              "A MANUSCRIPT, MusicXML, MIDI or NOTRAN file, or a bundled song")
      .required();
  command.option("output", "OUT", convert->output.path, "A .ms, .musicxml, .mxl, .mid or .png")
      .required();
  command
      .option("--format", "NAME", convert->output.format,
              "ms, musicxml, mxl, mid or png, whatever the extension")
      .oneOf({"ms", "musicxml", "mxl", "mid", "png"});
  command.option("--staves", "LIST", convert->staves, "Only these staves, such as 1,3-4");
  command.option("--measures", "FROM-TO", convert->measures,
                 "Only these measures; the first, even an upbeat, is 1");
  command.option("--page", "N", convert->output.page, "Only this page of a .png").between(1, 1e6);
  command.option("--title", "TEXT", convert->title, "Another title");
  command.offerForce();
  command.flag("--json", convert->json, "Print the names of the files written");
  command.heading("Writing down MIDI and NOTRAN");
  command.option("--meter", "N/D", convert->meter, "Such as 6/8, instead of the file's or a guess");
  command.option("--upbeat", "N/D", convert->upbeat,
                 "The first measure's length, such as 1/4; 0 for a full one");
  command.option("--key", "KEY", convert->key,
                 "Such as G, Bb or F#m, instead of the file's or a guess");
  command.option("--shortest", "N", convert->shortest, "Round the rhythm to this value, such as 16")
      .oneOf({"4", "8", "16", "32", "64"});
  command.action([convert] { return convert->run(); });
}

const Catalog<Subcommand> kConvertEntry({
    .name = "convert",
    .summary = "Convert a score between MANUSCRIPT, MusicXML and MIDI, or draw its pages",
    .example = "tone65 convert bach-chorale chorale.musicxml",
    .define = defineScoreConversion,
});

}  // namespace
}  // namespace tone65
