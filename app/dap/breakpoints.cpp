#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <utility>

#include "app/dap/requests.hpp"
#include "support/error.hpp"
#include "support/strings.hpp"

namespace tone65::dap {

using debug::Breakpoint;

Value Requests::replaceGroup(const std::string& group, const Value& arguments,
                             const std::function<Breakpoint(const Value&, Value&)>& place) {
  for (int id : std::exchange(groups_[group], {})) debugger_.breakpoints().remove(id);
  Value results = Value::array();
  for (const Value& wanted : arguments.value("breakpoints", Value::array())) {
    Value result = {{"verified", false}};
    try {
      Breakpoint breakpoint = place(wanted, result);
      if (std::string test = wanted.value("condition", ""); !test.empty()) {
        breakpoint.condition = debugger_.compile(test);
      }
      if (std::string hits = wanted.value("hitCondition", ""); !hits.empty()) {
        breakpoint.fromHit = debugger_.compile(hits.substr(hits.starts_with(">=") ? 2 : 0))();
      }
      if (std::string message = wanted.value("logMessage", ""); !message.empty()) {
        breakpoint.log = logger(message);
      }
      result["id"] =
          groups_[group].emplace_back(debugger_.breakpoints().add(std::move(breakpoint)));
      result["verified"] = true;
    } catch (const Error& error) {
      result["message"] = error.cause();
    }
    results.push_back(result);
  }
  return {{"breakpoints", results}};
}

// An expression in braces stands for its value.
std::function<void()> Requests::logger(const std::string& message) {
  std::vector<std::pair<std::string, debug::Expression>> pieces;
  std::size_t from = 0;
  for (std::size_t close; (close = message.find('}', from)) != message.npos; from = close + 1) {
    std::size_t open = message.find('{', from);
    if (open > close) throw Error("the log message has a '}' with no '{'");
    pieces.emplace_back(message.substr(from, open - from),
                        debugger_.compile(message.substr(open + 1, close - open - 1)));
  }
  return [this, pieces, rest = message.substr(from)] {
    std::string line;
    for (const auto& [text, value] : pieces) line += text + std::to_string(value());
    console_(line + rest + "\n");
  };
}

Value Requests::setBreakpoints(const Value& arguments) {
  const Value& source = arguments.at("source");
  std::string file = source.value("path", source.value("name", ""));
  return replaceGroup("in " + file, arguments, [&](const Value& wanted, Value& result) {
    auto line = static_cast<int>(wanted.at("line").get<unsigned>() + 1 - firstLine);
    debug::SourceMap::Found found = debugger_.sources().find(file, line);
    result["line"] = found.line - 1 + firstLine;
    return Breakpoint{fmt::format("{}:{}", file, found.line), found.sites};
  });
}

Value Requests::setFunctionBreakpoints(const Value& arguments) {
  return replaceGroup("functions", arguments, [&](const Value& wanted, Value& /*result*/) {
    std::string name = wanted.at("name");
    return Breakpoint{name, {{debugger_.address(name, debugger_.processor().codeSize())}}};
  });
}

Value Requests::setInstructionBreakpoints(const Value& arguments) {
  return replaceGroup("instructions", arguments, [&](const Value& wanted, Value& /*result*/) {
    std::string place = fmt::format("${:04X}", addressIn(wanted, "instructionReference"));
    return Breakpoint{place, {{debugger_.address(place, debugger_.processor().codeSize())}}};
  });
}

Value Requests::dataBreakpointInfo(const Value& arguments) {
  std::string name = arguments.at("name");
  std::optional<Symbol> symbol = debugger_.sources().symbol(name);
  std::optional<Word> address = symbol ? std::optional<Word>(symbol->value)
                                : name.starts_with('$') || name.starts_with("0x")
                                    ? parseAddress(name)
                                    : std::nullopt;
  if (!address) return {{"dataId", nullptr}, {"description", "only memory can be watched"}};
  return {{"dataId", fmt::format("${:04X}", *address)},
          {"description", name},
          {"accessTypes", {"read", "write", "readWrite"}}};
}

Value Requests::setDataBreakpoints(const Value& arguments) {
  return replaceGroup("data", arguments, [&](const Value& wanted, Value& /*result*/) {
    std::string place = wanted.at("dataId");
    std::string access = wanted.value("accessType", "write");
    Word address = debugger_.address(place, debugger_.processor().dataSpace().size);
    return Breakpoint{
        .description = access + " " + place,
        .watch = Breakpoint::Watch{address, address, access != "write", access != "read"}};
  });
}

}  // namespace tone65::dap
