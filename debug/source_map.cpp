#include "debug/source_map.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <climits>
#include <utility>

#include "roms/roms.hpp"
#include "support/error.hpp"
#include "support/strings.hpp"

namespace tone65::debug {
namespace {

constexpr int kFarthestFromLabel = 255;
constexpr std::string_view kBundled = "roms/";

// Of several names for one address, a label beats a constant, and a short name a long one.
bool isBetterName(const Symbol& one, const Symbol& other) {
  return std::pair(!one.isLabel, one.name.size()) < std::pair(!other.isLabel, other.name.size());
}

}  // namespace

SourceMap::SourceMap(Program program, SourceFiles files)
    : program_(std::make_shared<Program>(std::move(program))),
      files_(std::move(files)),
      statements_(*program_) {
  for (const Symbol& symbol : program_->symbols) {
    if (symbol.value < 0 || symbol.value > 0xFFFF) continue;
    const Symbol*& best = names_[static_cast<Word>(symbol.value)];
    if (!best || isBetterName(symbol, *best)) best = &symbol;
  }
}

LinePath SourceMap::pathAt(Word address) const {
  const Statement* statement = statements_.at(address);
  return statement ? LinePath(statement->lines.rbegin(), statement->lines.rend()) : LinePath();
}

std::size_t SourceMap::sharedWithPrevious(Word address) const {
  LinePath here = pathAt(address);
  LinePath before = pathAt(address - 1);
  return std::mismatch(here.begin(), here.end(), before.begin(), before.end()).first - here.begin();
}

std::size_t SourceMap::depthOnArrival(Word address) const {
  return std::min(sharedWithPrevious(address) + 1, pathAt(address).size());
}

std::string SourceMap::locate(const std::string& name) const {
  return files_.locate ? files_.locate(name) : "";
}

std::vector<int> SourceMap::filesNamed(const std::string& name) const {
  std::vector<int> exact;
  std::vector<int> byEnding;
  std::string real = locate(name);
  for (int file = 0; file < std::ssize(program_->files); ++file) {
    const std::string& known = program_->files[file];
    if (known == name || (!real.empty() && diskPath(file) == real)) exact.push_back(file);
    if (known.ends_with("/" + name)) byEnding.push_back(file);
  }
  return exact.empty() ? byEnding : exact;
}

SourceMap::Found SourceMap::find(const std::string& file, int line) const {
  std::vector<int> files = filesNamed(file);
  if (files.empty()) throw Error(file + " is not a source of this program");
  Found found{INT_MAX};
  for (const auto& [address, statement] : statements_.all()) {
    if (!statement->isCode) continue;
    LinePath path = pathAt(address);
    for (std::size_t depth = 1; depth <= path.size(); ++depth) {
      const SourceLine& at = path[depth - 1];
      if (at.line < line || at.line > found.line) continue;
      if (std::find(files.begin(), files.end(), at.file) == files.end()) continue;
      if (depth < path.size() && sharedWithPrevious(address) >= depth) continue;
      if (at.line < found.line) found = {at.line};
      found.sites.push_back({address, depth});
    }
  }
  if (found.sites.empty()) throw Error(fmt::format("{} has no code from line {} on", file, line));
  return found;
}

std::string SourceMap::label(Word address, bool constants) const {
  auto found = names_.find(address);
  return found != names_.end() && (constants || found->second->isLabel) ? found->second->name : "";
}

std::string SourceMap::nearLabel(Word address) const {
  for (auto at = names_.upper_bound(address); at != names_.begin();) {
    --at;
    int distance = address - at->first;
    if (distance > kFarthestFromLabel) break;
    if (!at->second->isLabel) continue;
    return distance ? fmt::format("{}+{:X}", at->second->name, distance) : at->second->name;
  }
  return "";
}

std::string SourceMap::firstLabel(Word address) const {
  for (const Symbol& symbol : program_->symbols) {
    if (symbol.isLabel && symbol.value == address) return symbol.name;
  }
  return "";
}

std::optional<Symbol> SourceMap::symbol(std::string_view name) const {
  if (name.starts_with("::")) name.remove_prefix(2);
  std::string ending = "::" + std::string(name);
  std::vector<const Symbol*> inScopes;
  for (const Symbol& symbol : program_->symbols) {
    if (symbol.name == name) return symbol;
    if (symbol.name.ends_with(ending)) inScopes.push_back(&symbol);
  }
  if (inScopes.size() > 1) {
    throw Error(fmt::format("'{}' could be {} or {}", name, inScopes[0]->name, inScopes[1]->name));
  }
  return inScopes.empty() ? std::nullopt : std::optional(*inScopes.front());
}

std::vector<Symbol> SourceMap::dataLabels() const {
  std::vector<Symbol> labels;
  for (const auto& [address, symbol] : names_) {
    const Statement* statement = statements_.at(address);
    bool isCode = statement && statement->address == address && statement->isCode;
    if (symbol->isLabel && !isCode) labels.push_back(*symbol);
  }
  return labels;
}

std::optional<Word> SourceMap::statementBefore(Word address) const {
  const Statement* before = address > 0 ? statements_.at(address - 1) : nullptr;
  if (!before || !before->isCode || before->address + before->size != address) return std::nullopt;
  return before->address;
}

std::string SourceMap::diskPath(int file) const { return locate(program_->files.at(file)); }

const std::vector<std::string>& SourceMap::lines(int file) const {
  auto [entry, isNew] = lines_.try_emplace(file);
  if (!isNew) return entry->second;
  const std::string& name = program_->files.at(file);
  std::string text;
  if (!diskPath(file).empty()) {
    text = files_.read(name);
  } else if (name.starts_with(kBundled)) {
    text = roms::find(name.substr(kBundled.size())).value_or("");
  }
  for (std::string_view line : split(text, '\n')) entry->second.emplace_back(line);
  return entry->second;
}

std::string SourceMap::textOf(SourceLine line) const {
  const std::vector<std::string>& all = lines(line.file);
  return line.line >= 1 && line.line <= std::ssize(all) ? all[line.line - 1] : "";
}

}  // namespace tone65::debug
