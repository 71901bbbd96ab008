#include "score/formats/toml_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/strings.hpp"

namespace tone65 {
namespace {

constexpr std::size_t kLargestTomlFile = 1 << 20;
constexpr int kMostKeyParts = 64;

// The end of the comment or string that starts here, or `at` itself if none does.
std::size_t endOfText(std::string_view content, std::size_t at) {
  const char mark = content[at];
  if (mark == '#') return std::min(content.find('\n', at), content.size());
  if (mark != '"' && mark != '\'') return at;
  const std::string triple(3, mark);
  const std::string_view quotes =
      content.substr(at, content.substr(at).starts_with(triple) ? triple.size() : 1);
  at += quotes.size();
  while (at < content.size() && !content.substr(at).starts_with(quotes)) {
    at += mark == '"' && content[at] == '\\' ? 2 : 1;
  }
  // A long string may end in quotes of its own.
  return std::min(quotes.size() == 1 ? at + 1 : content.find_first_not_of(mark, at),
                  content.size());
}

// Outside comments and strings, where TOML has no use for a no-break space.
std::string withPlainSpacesBetweenTexts(std::string_view content) {
  std::string plain;
  for (std::size_t at = 0; at < content.size();) {
    const std::size_t start = std::min(content.find_first_of("#\"'", at), content.size());
    plain += withPlainSpaces(content.substr(at, start - at));
    at = start < content.size() ? endOfText(content, start) : start;
    plain += content.substr(start, at - start);
  }
  return plain;
}

}  // namespace

TomlFile::TomlFile(const Text& text, std::string_view kind, int version) : text_(text) {
  if (text_.content.size() > kLargestTomlFile) {
    throw Error({text_.name}, fmt::format("{} may be 1 MB at most", kind));
  }
  refuseDeepKeys();
  try {
    root_ = toml::parse(withPlainSpacesBetweenTexts(text_.content));
  } catch (const toml::parse_error& error) {
    throw Error(placeOf(error.source()), fmt::format("bad TOML: {}", error.description()));
  }
  if (!root_.contains("version")) {
    throw Error({text_.name}, fmt::format("this is not {}: it has no 'version'", kind));
  }
  if (const int given = whole(root_, "version", 1, 9999); given != version) {
    refuse(*root_.get("version"),
           fmt::format("the file is of version {}, and this tone65 reads {}", given, version));
  }
}

// The parser limits the nesting of brackets, but recurses on a.b.c... without bound.
void TomlFile::refuseDeepKeys() const {
  int dots = 0;
  for (std::size_t at = 0; at < text_.content.size();
       at = std::max(at + 1, endOfText(text_.content, at))) {
    const char c = text_.content[at];
    if (c == '\n' || c == ',') dots = 0;
    if (c == '.' && text_.content[at + 1] != '.' && ++dots > kMostKeyParts) {
      throw Error(text_.placeOf(at), fmt::format("a key may have {} parts", kMostKeyParts));
    }
  }
}

// The parser counts columns in characters.
Place TomlFile::placeOf(const toml::source_region& region) const {
  const std::string& content = text_.content;
  std::size_t at = 0;
  for (auto line = region.begin.line; line > 1 && at < content.size(); ++at) {
    if (content[at] == '\n') --line;
  }
  for (auto column = region.begin.column; column > 1 && at < content.size();) {
    if ((content[++at] & 0xC0) != 0x80) --column;
  }
  return text_.placeOf(at);
}

void TomlFile::refuse(const toml::node& node, const std::string& cause) const {
  throw Error(placeOf(node.source()), cause);
}

const toml::table& TomlFile::tableOf(const toml::node& node,
                                     const std::vector<std::string>& keys) const {
  if (!node.is_table()) refuse(node, "expected a table with the keys " + join(keys, ", "));
  for (const auto& [key, value] : *node.as_table()) {
    if (std::ranges::find(keys, key.str()) != keys.end()) continue;
    const std::optional<std::string> meant = closestName(key.str(), keys);
    throw Error(placeOf(key.source()),
                fmt::format("unknown key '{}'; {}", key.str(),
                            meant ? "did you mean '" + *meant + "'?"
                                  : "the keys here are " + join(keys, ", ")));
  }
  return *node.as_table();
}

const toml::node& TomlFile::needed(const toml::table& table, std::string_view key) const {
  if (!table.contains(key)) refuse(table, fmt::format("'{}' is missing", key));
  return *table.get(key);
}

double TomlFile::inRange(const toml::node& node, std::string_view what, double lowest,
                         double highest, bool isWhole) const {
  const std::optional<double> value = node.value<double>();
  if (!value || !(*value >= lowest && *value <= highest) || (isWhole && !node.is_integer())) {
    refuse(node, fmt::format("{} must be a {}number from {} to {}", what, isWhole ? "whole " : "",
                             lowest, highest));
  }
  return *value;
}

double TomlFile::number(const toml::table& table, std::string_view key, double lowest,
                        double highest, bool isWhole) const {
  return inRange(needed(table, key), fmt::format("'{}'", key), lowest, highest, isWhole);
}

int TomlFile::whole(const toml::table& table, std::string_view key, int lowest, int highest) const {
  return static_cast<int>(number(table, key, lowest, highest, true));
}

std::vector<const toml::node*> TomlFile::items(const toml::table& table, std::string_view key,
                                               std::size_t most) const {
  const toml::node* node = table.get(key);
  if (!node) return {};
  if (!node->is_array()) return {node};
  std::vector<const toml::node*> nodes;
  for (const toml::node& item : *node->as_array()) {
    if (nodes.size() == most) refuse(item, fmt::format("'{}' may have {} items", key, most));
    nodes.push_back(&item);
  }
  return nodes;
}

}  // namespace tone65
