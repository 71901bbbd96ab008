#include "machines/setup.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "support/error.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

std::vector<std::string> splitAtCommas(std::string_view text) {
  std::vector<std::string> parts(1);
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != ',' || text.substr(i, 2) == ",,") {
      parts.back() += text[i];
      if (text[i] == ',') ++i;
    } else {
      parts.emplace_back();
    }
  }
  return parts;
}

}  // namespace

BoardSettings::BoardSettings(std::string_view text) {
  std::vector<std::string> parts = splitAtCommas(text);
  std::size_t at = parts[0].find('@');
  name_ = lowerCase(trim(parts[0].substr(0, at)));
  if (at != std::string::npos) where_ = parts[0].substr(at + 1);
  for (const std::string& part : std::span(parts).subspan(1)) {
    std::size_t equals = part.find('=');
    const bool followsFile =
        !settings_.empty() && (settings_.back().key == "in" || settings_.back().key == "out");
    if (followsFile && equals == std::string::npos) {
      settings_.back().value += "," + part;
      continue;
    }
    settings_.push_back({lowerCase(trim(part.substr(0, equals))),
                         equals == std::string::npos ? "yes" : part.substr(equals + 1)});
  }
}

std::optional<std::string> BoardSettings::where() {
  takesPlace_ = true;
  return where_;
}

Word BoardSettings::address(Word usual) {
  if (!where()) return usual;
  std::optional<Word> address = parseAddress(*where_);
  if (!address) refuse(fmt::format("'{}' is not a hex address", *where_));
  return *address;
}

std::optional<std::string> BoardSettings::text(const std::string& key) {
  knownKeys_.push_back(key);
  std::optional<std::string> last;
  for (const Setting& setting : settings_) {
    if (setting.key == key) last = setting.value;
  }
  return last;
}

std::string BoardSettings::choice(const std::string& key, const std::vector<std::string>& choices) {
  std::string value = lowerCase(text(key).value_or(choices.front()));
  if (std::find(choices.begin(), choices.end(), value) == choices.end()) {
    refuse(fmt::format("{} is '{}', not one of {}", key, value, join(choices, ", ")));
  }
  return value;
}

std::int64_t BoardSettings::integer(const std::string& key, std::int64_t usual, std::int64_t lowest,
                                    std::int64_t highest) {
  std::optional<std::string> given = text(key);
  if (!given) return usual;
  std::optional<std::int64_t> value = parseInteger(*given);
  if (!value || *value < lowest || *value > highest) {
    refuse(
        fmt::format("{} is '{}', not a whole number from {} to {}", key, *given, lowest, highest));
  }
  return *value;
}

double BoardSettings::number(const std::string& key, double usual, double lowest, double highest) {
  std::optional<std::string> given = text(key);
  if (!given) return usual;
  char* end = nullptr;
  double value = std::strtod(given->c_str(), &end);
  if (given->empty() || *end != '\0' || !(value >= lowest && value <= highest)) {
    refuse(fmt::format("{} is '{}', not a number from {} to {}", key, *given, lowest, highest));
  }
  return value;
}

bool BoardSettings::flag(const std::string& key, bool usual) {
  std::string value = lowerCase(text(key).value_or(usual ? "yes" : "no"));
  if (value == "yes" || value == "on" || value == "true" || value == "1") return true;
  if (value == "no" || value == "off" || value == "false" || value == "0") return false;
  refuse(fmt::format("{} is '{}', not yes or no", key, value));
}

void BoardSettings::refuseUnknown() const {
  if (where_ && !takesPlace_) refuse("it has a fixed place, so takes no '@'");
  for (const Setting& setting : settings_) {
    if (std::find(knownKeys_.begin(), knownKeys_.end(), setting.key) == knownKeys_.end()) {
      refuse(
          fmt::format("there is no setting '{}'; it has {}", setting.key, join(knownKeys_, ", ")));
    }
  }
}

void BoardSettings::refuse(const std::string& cause) const {
  throw UsageError(fmt::format("--board {}: {}", name_, cause));
}

}  // namespace tone65
