#include "studio/result.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "emu/core/controls.hpp"
#include "support/statement_map.hpp"

namespace tone65 {
namespace {

struct JsonConverter {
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

Json::Object figuresOf(const Engine& engine, std::optional<Stop> stop, Json::Object more) {
  Machine& machine = engine.machine();
  Json::Object figures = {{"cycles", machine.now()},
                          {"seconds", machine.clock().toSeconds(machine.now())},
                          {"stop", stop ? Json(std::string(nameOf(*stop))) : Json()}};
  const Processor& processor = machine.processor();
  for (const Processor::Register& each : processor.registers()) {
    if (!each.isFlag()) figures.push_back({std::string(each.name), processor.get(each)});
  }
  if (machine.find<Printer>()) figures.push_back({"terminal", engine.printed()});
  if (auto* digits = machine.find<Digits>()) {
    figures.push_back({"display", digits->text(machine.now())});
  }
  for (const Count& count : machine.counts()) figures.push_back({count.key, count.value});
  for (Json::Member& member : more) {
    std::erase_if(figures, [&](const Json::Member& own) { return own.key == member.key; });
    figures.push_back(std::move(member));
  }
  return figures;
}

Diagnostics failuresOf(const Engine& engine, std::optional<Stop> stop) {
  const Machine& machine = engine.machine();
  Diagnostics failures;
  if (stop == Stop::jam) {
    const Word pc = machine.pc();
    failures.push_back(
        {Severity::error, StatementMap(engine.guest().program()).placeAt(pc),
         fmt::format("the CPU stopped on JAM opcode ${:02X} at ${:04X}", machine.peek(pc), pc)});
  }
  for (const Count& count : machine.counts()) {
    if (!count.failure.empty()) failures.push_back({Severity::error, {}, count.failure});
  }
  return failures;
}

std::string jsonText(const Json::Object& object) {
  constexpr auto kReplaceBadUtf8 = nlohmann::ordered_json::error_handler_t::replace;
  return JsonConverter{}(object).dump(-1, ' ', false, kReplaceBadUtf8);
}

}  // namespace tone65
