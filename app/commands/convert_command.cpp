#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "app/arranging_options.hpp"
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

struct Convert {
  std::string input;
  ScoreOutput output;
  std::optional<std::string> staves;
  Arrangement arrangement;
  bool listsParts = false;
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

  void selectStaves(notation::Sheet& sheet, const Host& host) const {
    if (!staves) return;
    std::vector<int> chosen;
    for (const std::string_view item : split(*staves, ',')) {
      for (auto [staff, end] = countedRange(item, "staves", sheet.staves.size(), host); staff < end;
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
    Music music = readMusic(bytes, input);
    const bool isHeard = std::holds_alternative<Score>(music);
    if (!isHeard && transcribes()) {
      throw UsageError({input}, "--meter, --upbeat, --key and --shortest are for MIDI and NOTRAN");
    }
    if (const auto setting = arrangement.anySettingOfSound();
        setting && format != ScoreFormat::midi) {
      throw UsageError(
          fmt::format("--{} is for MIDI output, since notation cannot hold it", *setting));
    }
    if (format != ScoreFormat::midi && !staves && !title && !arrangement.anySetting() &&
        notation::isManuscript(bytes)) {
      return writeManuscriptImage(bytes, output);
    }
    Arrangement rest = arrangement;
    if (isHeard && (format != ScoreFormat::midi || staves || transcribes())) {
      // Parts are the score's own, and measures those that are written down.
      const Arrangement first{.solo = std::exchange(rest.solo, {}),
                              .mute = std::exchange(rest.mute, {}),
                              .transpose = std::exchange(rest.transpose, {})};
      music = notation::transcribe(arrange(std::move(music), first, input, host), input, options);
    }
    if (title) std::visit([&](auto& piece) { piece.title = *title; }, music);
    if (auto* sheet = std::get_if<notation::Sheet>(&music)) {
      selectStaves(*sheet, host);
      if (format != ScoreFormat::midi) {
        report(sheet->warnings);
        arrange(*sheet, rest, input, host);
        return writeSheet(*sheet, output);
      }
    }
    writeFile(output.path, writeMidi(arrange(std::move(music), rest, input, host)));
    return {output.path};
  }

  int run() const {
    if (listsParts != output.path.empty()) {
      throw UsageError(listsParts ? "--parts only lists, so it takes no OUT" : "OUT is required");
    }
    if (staves && (!arrangement.solo.empty() || !arrangement.mute.empty())) {
      throw UsageError("--staves cannot be joined with --solo or --mute");
    }
    if (listsParts) {
      printParts(input, json);
      return 0;
    }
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
  command.option("output", "OUT", convert->output.path, "A .ms, .musicxml, .mxl, .mid or .png");
  command
      .option("--format", "NAME", convert->output.format,
              "ms, musicxml, mxl, mid or png, whatever the extension")
      .oneOf({"ms", "musicxml", "mxl", "mid", "png"});
  command.option("--staves", "LIST", convert->staves, "Only these staves, such as 1,3-4");
  command.option("--page", "N", convert->output.page, "Only this page of a .png").between(1, 1e6);
  command.option("--title", "TEXT", convert->title, "Another title");
  command.offerForce();
  command.flag("--json", convert->json, "Print the names of the files written");
  addArrangingOptions(command, convert->arrangement, convert->listsParts);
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
