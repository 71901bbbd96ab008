#include "app/arranging_options.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/console.hpp"
#include "app/console_host.hpp"
#include "app/json.hpp"
#include "score/arranging/temperament.hpp"
#include "studio/music_files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

void printPartTable(const std::vector<PartSummary>& parts) {
  constexpr std::size_t kWidestColumn = 40;
  std::size_t names = 4;
  std::size_t sounds = 5;
  for (const PartSummary& part : parts) {
    names = std::clamp(part.name.size(), names, kWidestColumn);
    sounds = std::max(sounds, part.sound.size());
  }
  std::string table =
      fmt::format("Part  {:{}}  {:{}}  Channel  Notes  Range\n", "Name", names, "Sound", sounds);
  for (const PartSummary& part : parts) {
    std::string name = part.name;
    std::ranges::replace(name, '\n', ' ');
    table += fmt::format("{:4}  {:{}}  {:{}}  {:7}  {:5}", part.number, name, names, part.sound,
                         sounds, part.channel, part.notes);
    if (part.notes > 0 && !part.drums)
      table += fmt::format("  {}-{}", pitchName(part.lowest), pitchName(part.highest));
    table += '\n';
  }
  printOut(table);
}

}  // namespace

void addArrangingOptions(Command& command, Arrangement& arrangement, bool& listsParts) {
  command.heading("Arranging");
  command.flag("--parts", listsParts, "Only list the score's parts");
  command.option("--solo", "PARTS", arrangement.solo,
                 "Only these, by number or name, such as 1,3 or violin");
  command.option("--mute", "PARTS", arrangement.mute, "All but these");
  command
      .option("--transpose", "SEMITONES", arrangement.transpose,
              "Up, or down if below 0; drums stay")
      .between(-Arrangement::kMostSemitones, Arrangement::kMostSemitones);
  command.option("--tempo", "PERCENT", arrangement.tempo, "Of the score's own speed")
      .between(Arrangement::kSlowest, Arrangement::kFastest);
  command.option("--measures", "FROM-TO", arrangement.measures,
                 "Only these measures; the first, even an upbeat, is 1");
  command.option("--from", "SECONDS", arrangement.from, "Start this far into the music")
      .between(0, kLongestScoreSeconds);
  command.option("--tuning", "HZ", arrangement.tuning, "The pitch of A4 (default 440)")
      .between(Arrangement::kLowestA4, Arrangement::kHighestA4);
  command.option("--temperament", "NAME[:KEY]", arrangement.temperament,
                 join(temperamentNames(), ", "));
}

void printParts(const std::string& input, bool json) {
  ConsoleHost host;
  const Score score = loadScore(input, std::nullopt, host);
  const std::vector<PartSummary> parts = summarizeParts(score);
  if (!json) return printPartTable(parts);
  Json::Array rows;
  for (const PartSummary& part : parts) {
    const bool hasRange = part.notes > 0 && !part.drums;
    rows.emplace_back(Json::Object{{"number", part.number},
                                   {"name", part.name},
                                   {"sound", part.sound},
                                   {"channel", part.channel},
                                   {"drums", part.drums},
                                   {"notes", part.notes},
                                   {"lowest", hasRange ? Json(part.lowest) : Json()},
                                   {"highest", hasRange ? Json(part.highest) : Json()}});
  }
  printJson({{"title", score.title}, {"score_seconds", score.seconds()}, {"parts", rows}});
}

}  // namespace tone65
