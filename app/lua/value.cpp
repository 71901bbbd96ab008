#include "app/lua/value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/error.hpp"
#include "support/strings.hpp"

namespace tone65::script {
namespace {

const Value kNil;

std::string inWords(const Value& value) {
  if (const auto* flag = value.as<bool>()) return *flag ? "true" : "false";
  if (const auto* number = value.as<std::int64_t>()) return std::to_string(*number);
  if (const auto* number = value.as<double>()) return fmt::format("{}", *number);
  if (const auto* text = value.as<std::string>()) return '"' + text->substr(0, 40) + '"';
  if (auto object = value.object<Object>()) return "a " + object->classOf().name;
  return value.isNil() ? "nil" : value.as<Function>() ? "a function" : "a table";
}

double numberOrNan(const Value& value) {
  if (const auto* number = value.as<std::int64_t>()) return static_cast<double>(*number);
  return value.as<double>() ? *value.as<double>() : std::nan("");
}

}  // namespace

Value::Value() = default;
Value::Value(bool flag) : content(flag) {}
Value::Value(std::int64_t number) : content(number) {}
Value::Value(double number) : content(number) {}
Value::Value(const char* text) : content(std::string(text)) {}
Value::Value(std::string text) : content(std::move(text)) {}
Value::Value(Table table) : content(std::move(table)) {}
Value::Value(Function function) : content(std::move(function)) {}
Value::Value(std::shared_ptr<Object> object) : content(std::move(object)) {}
Value::Value(const Value&) = default;
Value::Value(Value&&) noexcept = default;
Value& Value::operator=(const Value&) = default;
Value& Value::operator=(Value&&) noexcept = default;
Value::~Value() = default;

void Value::refuse(std::string_view what, std::string_view wanted) const {
  throw Error(fmt::format("{} must be {}, not {}", what, wanted, inWords(*this)));
}

bool Value::flag(std::string_view what) const {
  if (as<bool>()) return *as<bool>();
  double number = numberOrNan(*this);
  if (number != 0 && number != 1) refuse(what, "true or false");
  return number == 1;
}

std::int64_t Value::integer(std::string_view what, std::int64_t lowest,
                            std::int64_t highest) const {
  double number = numberOrNan(*this);
  if (number != std::floor(number) || number < static_cast<double>(lowest) ||
      number > static_cast<double>(highest)) {
    refuse(what, fmt::format("a whole number from {} to {}", lowest, highest));
  }
  return static_cast<std::int64_t>(number);
}

double Value::number(std::string_view what, double lowest, double highest) const {
  double number = numberOrNan(*this);
  if (std::isnan(number) || number < lowest || number > highest) {
    refuse(what, fmt::format("a number from {} to {}", lowest, highest));
  }
  return number;
}

const std::string& Value::text(std::string_view what) const {
  if (!as<std::string>()) refuse(what, "a string");
  return *as<std::string>();
}

std::vector<std::string> Value::texts(std::string_view what) const {
  if (isNil()) return {};
  const auto* list = as<Table>();
  if (!list) return {text(what)};
  if (!list->fields.empty()) throw Error(fmt::format("{} must be a list of strings", what));
  std::vector<std::string> all;
  for (const Value& item : list->items) all.push_back(item.text(what));
  return all;
}

const Function& Value::function(std::string_view what) const {
  if (!as<Function>()) refuse(what, "a function");
  return *as<Function>();
}

const Value& Value::options(std::initializer_list<std::string_view> keys) const {
  if (isNil()) return *this;
  auto names = [&] { return std::vector<std::string>(keys.begin(), keys.end()); };
  const auto* table = as<Table>();
  if (!table || !table->items.empty()) {
    refuse("the options", "named, as in {" + names().front() + " = ...}");
  }
  for (const Field& field : table->fields) {
    if (std::find(keys.begin(), keys.end(), field.key) != keys.end()) continue;
    throw Error(fmt::format("'{}' is not among the options ({}){}", field.key, join(names(), ", "),
                            suggestion(field.key, names())));
  }
  return *this;
}

const Value& Value::operator[](std::string_view key) const {
  if (const auto* table = as<Table>()) {
    for (const Field& field : table->fields) {
      if (field.key == key) return field.value;
    }
  }
  return kNil;
}

const Value& Arguments::operator[](std::size_t index) const {
  return index < values.size() ? values[index] : kNil;
}

std::string suggestion(std::string_view name, const std::vector<std::string>& candidates) {
  std::optional<std::string> close = closestName(name, candidates);
  return close ? "; did you mean '" + *close + "'?" : "";
}

}  // namespace tone65::script
