#include "app/lua/values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/error.hpp"
#include "support/strings.hpp"

namespace tone65::lua {
namespace {

// The items of a table that has members too.
struct ItemsBesideMembers : Json::Opaque {
  Json::Array items;
};

std::string inWords(const Json& value) {
  if (const auto* flag = value.as<bool>()) return *flag ? "true" : "false";
  if (const auto* number = value.as<std::int64_t>()) return std::to_string(*number);
  if (const auto* number = value.as<double>()) return fmt::format("{}", *number);
  if (const auto* text = value.as<std::string>()) return '"' + text->substr(0, 40) + '"';
  if (const auto object = value.holding<Userdata>()) return "a " + object->classOf().name;
  return value.isNull() ? "nil" : "a table";
}

double numberOrNan(const Json& value) {
  if (const auto* number = value.as<std::int64_t>()) return static_cast<double>(*number);
  return value.as<double>() ? *value.as<double>() : std::nan("");
}

}  // namespace

const Json& Arguments::operator[](std::size_t index) const {
  static const Json kNil;
  return index < values.size() ? values[index] : kNil;
}

const Json& Arguments::options(std::size_t index,
                               std::initializer_list<std::string_view> keys) const {
  checkOptions((*this)[index], keys);
  return (*this)[index];
}

const Userdata::Class& Closure::classOf() const {
  static const Class kClass{"function"};
  return kClass;
}

Json makeFunction(Function function) { return std::make_shared<Closure>(std::move(function)); }

const Function* functionIn(const Json& value) {
  const std::shared_ptr<Closure> closure = value.holding<Closure>();
  return closure ? &closure->function : nullptr;
}

Json makeTable(Json::Array items, Json::Object members) {
  if (members.empty()) return items;
  Json table = std::move(members);
  if (!items.empty()) {
    auto beside = std::make_shared<ItemsBesideMembers>();
    beside->items = std::move(items);
    table.opaque = std::move(beside);
  }
  return table;
}

std::span<const Json> itemsOf(const Json& value) {
  if (const auto* items = value.as<Json::Array>()) return *items;
  if (const auto beside = value.holding<ItemsBesideMembers>()) return beside->items;
  return {};
}

std::span<const Json::Member> membersOf(const Json& value) {
  if (const auto* members = value.as<Json::Object>()) return *members;
  return {};
}

bool isTable(const Json& value) { return value.as<Json::Array>() || value.as<Json::Object>(); }
bool isList(const Json& value) { return isTable(value) && membersOf(value).empty(); }
bool isRecord(const Json& value) { return isTable(value) && itemsOf(value).empty(); }

void refuse(const Json& value, std::string_view what, std::string_view wanted) {
  throw Error(fmt::format("{} must be {}, not {}", what, wanted, inWords(value)));
}

bool toFlag(const Json& value, std::string_view what) {
  if (const auto* flag = value.as<bool>()) return *flag;
  const double number = numberOrNan(value);
  if (number != 0 && number != 1) refuse(value, what, "true or false");
  return number == 1;
}

std::int64_t toInteger(const Json& value, std::string_view what, std::int64_t lowest,
                       std::int64_t highest) {
  const double number = numberOrNan(value);
  if (number != std::floor(number) || number < static_cast<double>(lowest) ||
      number > static_cast<double>(highest)) {
    refuse(value, what, fmt::format("a whole number from {} to {}", lowest, highest));
  }
  return static_cast<std::int64_t>(number);
}

double toNumber(const Json& value, std::string_view what, double lowest, double highest) {
  const double number = numberOrNan(value);
  if (std::isnan(number) || number < lowest || number > highest) {
    refuse(value, what, fmt::format("a number from {} to {}", lowest, highest));
  }
  return number;
}

const std::string& toText(const Json& value, std::string_view what) {
  const auto* text = value.as<std::string>();
  if (!text) refuse(value, what, "a string");
  return *text;
}

std::vector<std::string> toTexts(const Json& value, std::string_view what) {
  if (value.isNull()) return {};
  if (!isTable(value)) return {toText(value, what)};
  if (!isList(value)) throw Error(fmt::format("{} must be a list of strings", what));
  std::vector<std::string> all;
  for (const Json& item : itemsOf(value)) all.push_back(toText(item, what));
  return all;
}

const Function& toFunction(const Json& value, std::string_view what) {
  const Function* function = functionIn(value);
  if (!function) refuse(value, what, "a function");
  return *function;
}

void checkOptions(const Json& options, std::initializer_list<std::string_view> keys) {
  if (options.isNull()) return;
  auto names = [&] { return std::vector<std::string>(keys.begin(), keys.end()); };
  if (!isRecord(options)) {
    refuse(options, "the options", "named, as in {" + names().front() + " = ...}");
  }
  for (const Json::Member& member : membersOf(options)) {
    if (std::find(keys.begin(), keys.end(), member.key) != keys.end()) continue;
    throw Error(fmt::format("'{}' is not among the options ({}){}", member.key, join(names(), ", "),
                            suggestion(member.key, names())));
  }
}

std::string suggestion(std::string_view name, const std::vector<std::string>& candidates) {
  std::optional<std::string> close = closestName(name, candidates);
  return close ? "; did you mean '" + *close + "'?" : "";
}

}  // namespace tone65::lua
