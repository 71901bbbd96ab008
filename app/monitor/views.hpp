#pragma once

#include <string>

#include "debug/debugger.hpp"

// The debugger's state as text. What has several lines ends in a line end.
namespace tone65::monitor {

std::string registerText(const Processor::Register& which, const Processor::Snapshot& snapshot);
std::string valueText(std::int64_t value);
std::string causeText(const debug::Pause& pause);

std::string registersView(debug::Debugger& debugger);
// The source line, the next instruction and the registers.
std::string placeView(debug::Debugger& debugger);
std::string traceView(debug::Debugger& debugger, const Processor::Snapshot& snapshot);
std::string backtraceView(debug::Debugger& debugger);
std::string breakpointsView(debug::Debugger& debugger);
std::string memoryView(debug::Debugger& debugger, int space, int first, int count);
// Leaves `address` after the last instruction shown.
std::string codeView(debug::Debugger& debugger, Word& address, int count);
std::string sourceView(debug::Debugger& debugger, SourceLine middle);
std::string routineProfileView(debug::Debugger& debugger);
std::string addressProfileView(debug::Debugger& debugger);

}  // namespace tone65::monitor
