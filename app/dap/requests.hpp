#pragma once

#include <nlohmann/json_fwd.hpp>

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "app/monitor/monitor.hpp"

namespace tone65::dap {

using Value = nlohmann::json;

// The requests that look at or change a machine without running it. Each takes the request's
// arguments and gives the body of its response.
class Requests {
 public:
  Requests(debug::Debugger& debugger, monitor::Monitor::Output console);

  // False if `command` is none of these.
  bool answer(const std::string& command, const Value& arguments, Value& body);

  void finish() { monitor_.finish(); }

  int firstLine = 1;  // as the editor counts

 private:
  // breakpoints.cpp
  Value setBreakpoints(const Value& arguments);
  Value setFunctionBreakpoints(const Value& arguments);
  Value setInstructionBreakpoints(const Value& arguments);
  Value dataBreakpointInfo(const Value& arguments);
  Value setDataBreakpoints(const Value& arguments);
  // `place` says where one breakpoint is, and may add to its entry in the response.
  Value replaceGroup(const std::string& group, const Value& arguments,
                     const std::function<debug::Breakpoint(const Value&, Value&)>& place);
  std::function<void()> logger(const std::string& message);

  // requests.cpp
  Value stackTrace(const Value& arguments);
  Value scopes(const Value& arguments);
  Value variables(const Value& arguments);
  Value setVariable(const Value& arguments);
  Value evaluate(const Value& arguments);
  Value readMemory(const Value& arguments);
  Value writeMemory(const Value& arguments);
  Value disassemble(const Value& arguments);
  Value source(const Value& arguments);
  Value sourceOf(int file) const;
  Value variableAt(const std::string& name, Word address);
  std::int64_t addressIn(const Value& arguments, const char* key);

  debug::Debugger& debugger_;
  monitor::Monitor::Output console_;
  std::string said_;  // by the monitor
  monitor::Monitor monitor_;
  std::map<std::string, std::vector<int>> groups_;
};

}  // namespace tone65::dap
