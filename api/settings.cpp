#include "api/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "support/error.hpp"
#include "support/strings.hpp"

namespace tone65::api {
namespace {

[[noreturn]] void refuseValue(const std::string& key, const std::string& value,
                              const std::string& wanted) {
  throw UsageError(fmt::format("the setting '{}' is '{}', not {}", key, value, wanted));
}

}  // namespace

Settings::Settings(const char* const* list) {
  for (; list && *list; ++list) {
    const std::string_view setting = *list;
    const std::size_t equals = setting.find('=');
    given_.emplace_back(setting.substr(0, equals),
                        equals == setting.npos ? "on" : setting.substr(equals + 1));
  }
}

std::vector<std::string> Settings::texts(const std::string& key) {
  known_.push_back(key);
  std::vector<std::string> values;
  for (const auto& [some, value] : given_) {
    if (some == key) values.push_back(value);
  }
  return values;
}

std::vector<std::pair<std::string, bool>> Settings::textsOfEither(const std::string& first,
                                                                  const std::string& second) {
  known_.insert(known_.end(), {first, second});
  std::vector<std::pair<std::string, bool>> values;
  for (const auto& [key, value] : given_) {
    if (key == first || key == second) values.emplace_back(value, key == second);
  }
  return values;
}

std::optional<std::string> Settings::text(const std::string& key) {
  const std::vector<std::string> values = texts(key);
  return values.empty() ? std::nullopt : std::optional(values.back());
}

std::optional<std::int64_t> Settings::integer(const std::string& key, std::int64_t lowest,
                                              std::int64_t highest) {
  const std::optional<std::string> given = text(key);
  if (!given) return std::nullopt;
  const std::optional<std::int64_t> value = parseInteger(*given);
  if (value && *value >= lowest && *value <= highest) return value;
  refuseValue(key, *given, fmt::format("a whole number from {} to {}", lowest, highest));
}

std::optional<double> Settings::number(const std::string& key, double lowest, double highest) {
  const std::optional<std::string> given = text(key);
  if (!given) return std::nullopt;
  char* end = nullptr;
  const double value = std::strtod(given->c_str(), &end);
  if (!given->empty() && *end == '\0' && value >= lowest && value <= highest) return value;
  refuseValue(key, *given, fmt::format("a number from {} to {}", lowest, highest));
}

bool Settings::flag(const std::string& key, bool usual) {
  const std::string value = text(key).value_or(usual ? "on" : "off");
  if (value == "on" || value == "yes") return true;
  if (value == "off" || value == "no") return false;
  refuseValue(key, value, "on or off");
}

void Settings::refuseUnknown() const {
  for (const auto& [key, value] : given_) {
    if (std::ranges::count(known_, key) > 0) continue;
    throw UsageError(
        fmt::format("there is no setting '{}' here; there are {}", key, join(known_, ", ")));
  }
}

}  // namespace tone65::api
