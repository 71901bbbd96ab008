#include "app/monitor/views.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "support/strings.hpp"

namespace tone65::monitor {
namespace {

constexpr int kLinesAround = 5;
constexpr std::size_t kHottestShown = 20;

std::string registersText(debug::Debugger& debugger, const Processor::Snapshot& snapshot) {
  std::string registers;
  std::string flags;
  for (const Processor::Register& which : debugger.processor().registers()) {
    if (which.isProgramCounter()) continue;
    if (!which.isFlag()) {
      registers +=
          fmt::format("{}={} ", upperCase(which.name), registerText(which, snapshot).substr(1));
    } else if (which.name.size() == 1) {
      flags += which.in(snapshot) ? upperCase(which.name) : std::string(which.name);
    } else if (which.in(snapshot)) {
      flags += (flags.empty() ? "" : ",") + upperCase(which.name);
    }
  }
  return fmt::format("{}{}  cycle {}", registers, flags, snapshot.time);
}

std::string instructionRow(Word address, const debug::Decoded& decoded) {
  return fmt::format("{:04X}  {:8}  {}", address, decoded.code, decoded.text);
}

std::string fileAndLine(const debug::Debugger& debugger, SourceLine line) {
  return fmt::format("{}:{}", debugger.sources().program().files.at(line.file), line.line);
}

double percent(Cycles part, Cycles whole) {
  return whole ? 100.0 * static_cast<double>(part) / static_cast<double>(whole) : 0;
}

Cycles profiledCycles(debug::Debugger& debugger) {
  const std::vector<Cycles>& cycles = debugger.history().cyclesByAddress();
  return std::accumulate(cycles.begin(), cycles.end(), Cycles{0});
}

}  // namespace

std::string registerText(const Processor::Register& which, const Processor::Snapshot& snapshot) {
  return fmt::format("{}{:0{}X}", which.isFlag() ? "" : "$", which.in(snapshot), which.digits());
}

std::string valueText(std::int64_t value) {
  if (value < 0) return std::to_string(value);
  return fmt::format("${:0{}X} ({})", value, value > 0xFF ? 4 : 2, value);
}

std::string causeText(const debug::Pause& pause) {
  switch (pause.cause) {
    case debug::Pause::Cause::step: return "";
    case debug::Pause::Cause::breakpoint:
      return fmt::format("Breakpoint {}", pause.breakpoints.front());
    case debug::Pause::Cause::watchpoint:
      return fmt::format("Watchpoint {}: {}", pause.breakpoints.back(), pause.detail);
    case debug::Pause::Cause::machine: break;
  }
  return pause.stop == Stop::jam ? "The CPU stopped on a JAM opcode"
                                 : fmt::format("Stopped ({})", nameOf(pause.stop));
}

std::string registersView(debug::Debugger& debugger) {
  Processor::Snapshot now = debugger.processor().snapshot();
  return fmt::format("PC={:04X} {}\n", now.pc(), registersText(debugger, now));
}

std::string placeView(debug::Debugger& debugger) {
  std::string view;
  if (std::optional<SourceLine> line = debugger.backtrace().front().line) {
    view = fmt::format("{}: {}\n", fileAndLine(debugger, *line),
                       trim(debugger.sources().textOf(*line)));
  }
  return view + traceView(debugger, debugger.processor().snapshot());
}

std::string traceView(debug::Debugger& debugger, const Processor::Snapshot& snapshot) {
  debug::Decoded decoded = debugger.decode(snapshot.pc(), snapshot.code);
  return fmt::format("{:38}  {}\n", instructionRow(snapshot.pc(), decoded),
                     registersText(debugger, snapshot));
}

std::string backtraceView(debug::Debugger& debugger) {
  std::string view;
  int number = 0;
  for (const debug::StackEntry& entry : debugger.backtrace()) {
    view += fmt::format("#{:<2} {:04X}  {}{}\n", number++, entry.pc, entry.name,
                        entry.line ? " at " + fileAndLine(debugger, *entry.line) : "");
  }
  return view;
}

std::string breakpointsView(debug::Debugger& debugger) {
  std::string view;
  for (const auto& [id, breakpoint] : debugger.breakpoints().all()) {
    view += fmt::format("{:<3} {} (hits: {})\n", id, breakpoint.description, breakpoint.hits);
  }
  return view.empty() ? "There are no breakpoints or watchpoints\n" : view;
}

std::string memoryView(debug::Debugger& debugger, int space, int first, int count) {
  const Processor::Space& kind = debugger.processor().spaces()[space];
  int perRow = kind.cellBytes == 1 ? 16 : 8;
  int end = std::min(first + count, kind.size);
  std::string view;
  for (int row = first; row < end; row += perRow) {
    std::string cells;
    std::string letters;
    for (int address = row; address < std::min(row + perRow, end); ++address) {
      int value = debugger.processor().read(space, static_cast<Word>(address));
      cells += fmt::format(" {:0{}X}", value, kind.digits());
      letters += (value & 0x7F) >= ' ' && (value & 0x7F) < 0x7F ? char(value & 0x7F) : '.';
    }
    view += kind.cellBytes == 1 ? fmt::format("{:04X} {:48}  {}\n", row, cells, letters)
                                : fmt::format("{:04X} {}\n", row, cells);
  }
  return view;
}

std::string codeView(debug::Debugger& debugger, Word& address, int count) {
  std::string view;
  for (int i = 0; i < count; ++i) {
    std::string label = debugger.sources().label(address);
    if (!label.empty()) view += label + ":\n";
    debug::Decoded decoded = debugger.decodeAt(address);
    view += fmt::format("{} {}\n", address == debugger.processor().pc() ? '>' : ' ',
                        instructionRow(address, decoded));
    address = (address + decoded.size) % debugger.processor().codeSize();
  }
  return view;
}

std::string sourceView(debug::Debugger& debugger, SourceLine middle) {
  std::optional<SourceLine> here = debugger.backtrace().front().line;
  int last = static_cast<int>(debugger.sources().lines(middle.file).size());
  std::string view;
  for (int number = std::max(1, middle.line - kLinesAround);
       number <= std::min(last, middle.line + kLinesAround); ++number) {
    SourceLine line{middle.file, number};
    view += fmt::format("{} {:4}  {}\n", line == here ? '>' : ' ', number,
                        debugger.sources().textOf(line));
  }
  return view;
}

std::string routineProfileView(debug::Debugger& debugger) {
  std::map<Word, debug::History::Cost> costs = debugger.history().routines();
  std::vector<std::pair<Word, debug::History::Cost>> rows(costs.begin(), costs.end());
  std::stable_sort(rows.begin(), rows.end(), [](const auto& one, const auto& other) {
    return one.second.own > other.second.own;
  });
  Cycles all = profiledCycles(debugger);
  std::string view = "  own cycles       %  with callees     calls    per call  routine\n";
  for (const auto& [routine, cost] : rows) {
    std::string name = debugger.sources().nearLabel(routine);
    view += fmt::format(
        "{:12}  {:6.1f}  {:12}  {:8}  {:>10}  {}\n", cost.own, percent(cost.own, all), cost.total,
        cost.calls, cost.calls ? fmt::format("{:.1f}", percent(cost.total, cost.calls) / 100) : "-",
        name.empty() ? fmt::format("${:04X}", routine) : name);
  }
  return view;
}

std::string addressProfileView(debug::Debugger& debugger) {
  const std::vector<Cycles>& cycles = debugger.history().cyclesByAddress();
  std::vector<Word> addresses;
  for (std::size_t address = 0; address < cycles.size(); ++address) {
    if (cycles[address] > 0) addresses.push_back(static_cast<Word>(address));
  }
  std::stable_sort(addresses.begin(), addresses.end(),
                   [&](Word one, Word other) { return cycles[one] > cycles[other]; });
  addresses.resize(std::min(addresses.size(), kHottestShown));
  Cycles all = profiledCycles(debugger);
  std::string view = "      cycles       %  instruction\n";
  for (Word address : addresses) {
    debug::LinePath path = debugger.sources().pathAt(address);
    view += fmt::format(
        "{:12}  {:6.1f}  {:38}  {}\n", cycles[address], percent(cycles[address], all),
        instructionRow(address, debugger.decodeAt(address)),
        path.empty() ? debugger.sources().nearLabel(address) : fileAndLine(debugger, path.back()));
  }
  return view;
}

}  // namespace tone65::monitor
