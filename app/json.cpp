#include "app/json.hpp"

#include <nlohmann/json.hpp>

#include <cstdio>

namespace tone65 {
namespace {

struct Converter {
  using Result = nlohmann::ordered_json;

  Result operator()(std::monostate) const { return nullptr; }
  Result operator()(const auto& scalar) const { return scalar; }

  Result operator()(const Json::Array& items) const {
    Result array = Result::array();
    for (const Json& item : items) array.push_back(std::visit(*this, item.value));
    return array;
  }

  Result operator()(const Json::Object& members) const {
    Result object = Result::object();
    for (const Json::Member& member : members) {
      object[member.key] = std::visit(*this, member.value.value);
    }
    return object;
  }
};

}  // namespace

void printJson(const Json::Object& object) {
  constexpr auto kReplaceBadUtf8 = nlohmann::ordered_json::error_handler_t::replace;
  std::puts(Converter{}(object).dump(-1, ' ', false, kReplaceBadUtf8).c_str());
}

}  // namespace tone65
