#pragma once

#include <concepts>
#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace tone65 {

// A value of the kinds that JSON has, for figures and results.
struct Json {
  using Array = std::vector<Json>;
  struct Member;
  using Object = std::vector<Member>;  // printed in this order

  Json();
  Json(bool flag);
  template <std::integral Integer>
  Json(Integer number);
  Json(std::int64_t number);
  Json(double number);
  Json(const char* text);
  Json(std::string text);
  Json(Array items);
  Json(Object members);

  std::variant<std::monostate, bool, std::int64_t, double, std::string, Array, Object> value;
};

struct Json::Member {
  std::string key;
  Json value;
};

template <std::integral Integer>
Json::Json(Integer number) : Json(static_cast<std::int64_t>(number)) {}

}  // namespace tone65
