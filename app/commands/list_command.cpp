#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "app/command_line.hpp"
#include "app/console.hpp"
#include "app/console_host.hpp"
#include "app/json.hpp"
#include "machines/catalog.hpp"
#include "roms/roms.hpp"
#include "score/formats/formats.hpp"
#include "studio/bundled.hpp"
#include "studio/players/player.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

struct Listed {
  std::string name;
  std::string summary;
  std::string detail;  // a second line
  Json::Object more;
};

Json::Array jsonNames(const std::vector<std::string>& names) {
  return {names.begin(), names.end()};
}

std::vector<Listed> listMachines() {
  std::vector<Listed> rows;
  for (const MachineType& type : Catalog<MachineType>::all()) {
    rows.push_back({type.name,
                    type.summary,
                    type.usualBoards.empty() ? "" : "with " + join(type.usualBoards, ", "),
                    {{"boards", jsonNames(type.usualBoards)}}});
  }
  return rows;
}

std::vector<Listed> listBoards() {
  std::vector<Listed> rows;
  for (const BoardType& type : Catalog<BoardType>::all()) {
    rows.push_back({type.name,
                    type.summary,
                    fmt::format("{}{} on {}", type.name, type.settings, join(type.machines, ", ")),
                    {{"settings", type.settings}, {"machines", jsonNames(type.machines)}}});
  }
  return rows;
}

std::vector<Listed> listPrograms() {
  std::vector<Listed> rows;
  for (const std::string& name : roms::programNames("programs")) {
    rows.push_back({name, roms::description(name)});
  }
  return rows;
}

std::vector<Listed> listPlayers() {
  std::vector<Listed> rows;
  for (const Player& player : players()) {
    rows.push_back({std::string(player.name), std::string(player.summary)});
  }
  return rows;
}

std::vector<Listed> listSongs() {
  std::vector<Listed> rows;
  for (const std::string& name : kSongFiles.names()) {
    rows.push_back({name, readScore(kSongFiles.readBundled(name), name).title});
  }
  return rows;
}

std::vector<Listed> listPieces() {
  std::vector<Listed> rows;
  ConsoleHost host;
  for (const std::string& name : kPieceFiles.names()) {
    rows.push_back({name, titleOfBundledPiece(name, host)});
  }
  return rows;
}

std::vector<Listed> listInstruments() {
  std::vector<Listed> rows;
  for (const std::string& path : roms::files("instruments")) {
    std::size_t start = path.rfind('/') + 1;
    std::string_view text = roms::file(path);
    std::string_view comment =
        text.starts_with('#') ? text.substr(1, text.find_first_of(".:\n") - 1) : "";
    rows.push_back({path.substr(start, path.rfind('.') - start), std::string(trim(comment))});
  }
  return rows;
}

struct ListTopic {
  std::string name;
  std::string use;
  std::vector<Listed> (*rows)();
};

std::vector<ListTopic> listTopics() {
  return {{"machines", "tone65 run -m NAME", listMachines},
          {"boards", "tone65 run --board NAME", listBoards},
          {"programs", "tone65 run NAME", listPrograms},
          {"players", "tone65 play SCORE --player NAME", listPlayers},
          {"songs", "tone65 play NAME", listSongs},
          {"instruments", "tone65 play SCORE --instrument NAME", listInstruments},
          {"pieces", "tone65 synth NAME -o OUT.wav", listPieces}};
}

std::string topicAsText(const ListTopic& topic) {
  std::vector<Listed> rows = topic.rows();
  std::size_t width = 0;
  for (const Listed& row : rows) width = std::max(width, row.name.size());
  std::string text = fmt::format("{}{} ({})\n", upperCase(topic.name.substr(0, 1)),
                                 topic.name.substr(1), topic.use);
  for (const Listed& row : rows) {
    text += fmt::format("  {:{}}  {}\n", row.name, width, row.summary);
    if (!row.detail.empty()) text += fmt::format("  {:{}}    {}\n", "", width, row.detail);
  }
  return text;
}

Json::Array topicAsJson(const ListTopic& topic) {
  Json::Array items;
  for (const Listed& row : topic.rows()) {
    Json::Object item = {{"name", row.name}, {"summary", row.summary}};
    item.insert(item.end(), row.more.begin(), row.more.end());
    items.emplace_back(std::move(item));
  }
  return items;
}

void defineListing(Command& command) {
  auto what = std::make_shared<std::optional<std::string>>();
  auto json = std::make_shared<bool>();
  std::vector<std::string> names;
  for (const ListTopic& topic : listTopics()) names.push_back(topic.name);
  command.option("WHAT", "", *what, "Only these: " + join(names, ", ")).oneOf(names);
  command.flag("--json", *json, "Print one JSON object");
  command.action([what, json] {
    Json::Object object;
    std::vector<std::string> sections;
    for (const ListTopic& topic : listTopics()) {
      if (what->value_or(topic.name) != topic.name) continue;
      object.push_back({topic.name, topicAsJson(topic)});
      sections.push_back(topicAsText(topic));
    }
    *json ? printJson(object) : printOut(join(sections, "\n"));
    return 0;
  });
}

const Catalog<Subcommand> kListEntry({"list", "Name the machines, boards and all that is bundled",
                                      "tone65 list songs", defineListing});

}  // namespace
}  // namespace tone65
