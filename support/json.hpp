#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace tone65 {

// A value of the kinds that JSON has, for figures, results and the values of scripts.
struct Json {
  using Array = std::vector<Json>;
  struct Member;
  using Object = std::vector<Member>;  // printed in this order

  // What a script can hold and JSON cannot, such as a function. It is never printed.
  struct Opaque {
    virtual ~Opaque() = default;
  };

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
  template <std::derived_from<Opaque> Kind>
  Json(std::shared_ptr<Kind> held);

  // Null unless the value is of that kind.
  template <class Kind>
  const Kind* as() const;
  template <std::derived_from<Opaque> Kind>
  std::shared_ptr<Kind> holding() const;
  bool isNull() const;

  // A null value unless this is an object with that member.
  const Json& operator[](std::string_view key) const;

  std::variant<std::monostate, bool, std::int64_t, double, std::string, Array, Object> value;
  std::shared_ptr<Opaque> opaque;
};

struct Json::Member {
  std::string key;
  Json value;
};

template <std::integral Integer>
Json::Json(Integer number) : Json(static_cast<std::int64_t>(number)) {}

template <std::derived_from<Json::Opaque> Kind>
Json::Json(std::shared_ptr<Kind> held) : opaque(std::move(held)) {}

template <class Kind>
const Kind* Json::as() const {
  return std::get_if<Kind>(&value);
}

template <std::derived_from<Json::Opaque> Kind>
std::shared_ptr<Kind> Json::holding() const {
  return std::dynamic_pointer_cast<Kind>(opaque);
}

}  // namespace tone65
