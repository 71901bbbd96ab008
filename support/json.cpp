#include "support/json.hpp"

#include <utility>

namespace tone65 {

Json::Json() = default;
Json::Json(bool flag) : value(flag) {}
Json::Json(std::int64_t number) : value(number) {}
Json::Json(double number) : value(number) {}
Json::Json(const char* text) : value(std::string(text)) {}
Json::Json(std::string text) : value(std::move(text)) {}
Json::Json(Array items) : value(std::move(items)) {}
Json::Json(Object members) : value(std::move(members)) {}

bool Json::isNull() const { return as<std::monostate>() && !opaque; }

const Json& Json::operator[](std::string_view key) const {
  static const Json kNull;
  if (const auto* members = as<Object>()) {
    for (const Member& member : *members) {
      if (member.key == key) return member.value;
    }
  }
  return kNull;
}

}  // namespace tone65
