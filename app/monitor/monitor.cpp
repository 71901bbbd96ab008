#include "app/monitor/monitor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "app/console.hpp"
#include "app/interrupt.hpp"
#include "app/monitor/views.hpp"
#include "app/run/set_up.hpp"
#include "support/error.hpp"
#include "support/strings.hpp"

namespace tone65::monitor {
namespace {

constexpr Cycles kMonitorSlice = 1 << 20;
constexpr std::size_t kTraceBuffer = 1 << 16;
constexpr int kLargestCount = 1'000'000;

// The text before and after the first `separator`, trimmed.
std::pair<std::string, std::string> cutAt(std::string_view text, std::string_view separator) {
  std::size_t at = std::min(text.find(separator), text.size());
  return {std::string(trim(text.substr(0, at))),
          std::string(trim(text.substr(std::min(at + separator.size(), text.size()))))};
}

std::vector<std::string> wordsOf(std::string_view text) {
  std::vector<std::string> words;
  for (std::string_view word : split(text, ' ')) {
    if (!word.empty()) words.emplace_back(word);
  }
  return words;
}

int countOf(const std::string& text, int otherwise) {
  if (text.empty()) return otherwise;
  std::optional<std::int64_t> count = parseInteger(text);
  if (!count || *count < 1 || *count > kLargestCount) {
    throw Error(fmt::format("'{}' is not a decimal number from 1 to {}", text, kLargestCount));
  }
  return static_cast<int>(*count);
}

}  // namespace

struct Monitor::Entry {
  std::string_view name;
  std::string_view brief;
  std::string_view arguments;
  std::string_view summary;
  void (*perform)(Monitor&, const std::string&);
};

const std::vector<Monitor::Entry>& Monitor::entries() {
  using M = Monitor&;
  using A = const std::string&;
  static const std::vector<Entry> kEntries = {
      {"continue", "c", "", "run until something stops it (Ctrl-C does)",
       [](M m, A) { m.move(debug::Motion::run, ""); }},
      {"step", "s", "[N]", "one line, into macros and calls",
       [](M m, A a) { m.move(debug::Motion::into, a); }},
      {"over", "n", "[N]", "one line, over macros, calls and interrupts",
       [](M m, A a) { m.move(debug::Motion::over, a); }},
      {"stepi", "si", "[N]", "one instruction",
       [](M m, A a) { m.move(debug::Motion::instruction, a); }},
      {"out", "finish", "", "out of this macro or routine",
       [](M m, A) { m.move(debug::Motion::out, ""); }},
      {"until", "u", "WHERE [if TEST]", "run to there", [](M m, A a) { m.until(a); }},
      {"break", "b", "WHERE [if TEST]", "stop at an address, a symbol or FILE:LINE",
       [](M m, A a) { m.add(m.breakpointAt(a)); }},
      {"watch", "w", "FROM[-TO] [if TEST]", "stop after a write there",
       [](M m, A a) { m.watch(a, false, true); }},
      {"rwatch", "", "FROM[-TO] [if TEST]", "stop after a read",
       [](M m, A a) { m.watch(a, true, false); }},
      {"awatch", "", "FROM[-TO] [if TEST]", "stop after either",
       [](M m, A a) { m.watch(a, true, true); }},
      {"breaks", "info", "", "list breakpoints and watchpoints",
       [](M m, A) { m.output_(breakpointsView(m.debugger_)); }},
      {"delete", "del", "[N...]", "remove those, or all", [](M m, A a) { m.remove(a); }},
      {"registers", "r", "", "show them", [](M m, A) { m.output_(registersView(m.debugger_)); }},
      {"backtrace", "bt", "", "the open calls, interrupts and macros",
       [](M m, A) { m.output_(backtraceView(m.debugger_)); }},
      {"memory", "m", "ADDR [N]", "show memory", [](M m, A a) { m.memory(a); }},
      {"disasm", "d", "[ADDR [N]]", "show instructions", [](M m, A a) { m.disassemble(a); }},
      {"list", "l", "[WHERE]", "show source", [](M m, A a) { m.list(a); }},
      {"print", "p", "EXPRESSION", "show its value",
       [](M m, A a) { m.output_(valueText(m.debugger_.compile(a)()) + "\n"); }},
      {"set", "", "REGISTER = EXPRESSION", "change a register or flag", [](M m, A a) { m.set(a); }},
      {"poke", "", "ADDR HEX...", "write memory, as the CPU would", [](M m, A a) { m.poke(a); }},
      {"trace", "t", "[N] | to FILE | off", "the last instructions; or log all from now on",
       [](M m, A a) { m.trace(a); }},
      {"profile", "", "[lines | clear]", "cycles by routine, or by instruction",
       [](M m, A a) { m.profile(a); }},
      {"type", "", "TEXT", "type on the machine (\\r is Return)",
       [](M m, A a) { typeInto(m.debugger_.machine(), unescapeTyped(a)); }},
      {"reset", "", "", "pull the reset line", [](M m, A) { m.debugger_.machine().reset(); }},
      {"help", "?", "", "this list", [](M m, A) { m.help(); }},
      {"quit", "q", "", "write the run's outputs and leave", [](M m, A) { m.hasQuit_ = true; }},
  };
  return kEntries;
}

const Monitor::Entry* Monitor::entryNamed(std::string_view name) {
  if (name == "next") name = "over";
  for (const Entry& entry : entries()) {
    if (entry.name == name || (!name.empty() && entry.brief == name)) return &entry;
  }
  return nullptr;
}

Monitor::Monitor(debug::Debugger& debugger, Output output, bool mayRun)
    : debugger_(debugger), output_(std::move(output)), mayRun_(mayRun) {}

// A trace is kept even if the session has ended in an error.
Monitor::~Monitor() {
  try {
    finish();
  } catch (const Error& error) {
    report(error.diagnostics());
  }
}

bool Monitor::isCommand(std::string_view line) {
  return entryNamed(lowerCase(cutAt(trim(line), " ").first)) != nullptr;
}

std::vector<std::string> Monitor::completions(std::string_view start, bool isFirstWord) const {
  std::vector<std::string> names;
  if (isFirstWord) {
    for (const Entry& entry : entries()) names.emplace_back(entry.name);
  } else {
    names = debugger_.sources().program().files;
    for (const Symbol& symbol : debugger_.sources().program().symbols) names.push_back(symbol.name);
  }
  std::erase_if(names, [&](const std::string& name) { return !name.starts_with(start); });
  return names;
}

void Monitor::perform(std::string_view line) {
  std::string spaced(trim(line));
  std::replace(spaced.begin(), spaced.end(), '\t', ' ');
  auto [name, arguments] = cutAt(spaced, " ");
  if (name.empty() || name[0] == '#' || name[0] == ';') return;
  sequel_.clear();
  const Entry* entry = entryNamed(lowerCase(name));
  if (!entry) {
    std::optional<std::string> near = closestName(name, completions("", true));
    throw Error(fmt::format("there is no command '{}'; {}", name,
                            near ? "did you mean '" + *near + "'?" : "'help' lists them"));
  }
  bool needsArguments = !entry->arguments.empty() && entry->arguments[0] != '[';
  if (arguments.empty() ? needsArguments : entry->arguments.empty()) {
    throw Error(
        std::string(trim(fmt::format("write it as: {} {}", entry->name, entry->arguments))));
  }
  entry->perform(*this, arguments);
  if (entry->arguments == "[N]") sequel_ = name;
}

void Monitor::move(debug::Motion motion, const std::string& count) {
  if (!mayRun_) throw Error("use the editor's own buttons to run and step");
  for (int left = countOf(count, 1); left > 0 && moveOnce(motion);) --left;
  output_(placeView(debugger_));
}

bool Monitor::moveOnce(debug::Motion motion) {
  debugger_.begin(motion);
  std::optional<debug::Pause> pause;
  while (!pause) pause = debugger_.advance(kMonitorSlice);
  if (pause->cause == debug::Pause::Cause::step) return true;
  hasQuit_ = pause->stop == Stop::closed || isTerminating();
  if (pause->breakpoints != std::vector{goal_}) output_(causeText(*pause) + "\n");
  return false;
}

debug::Breakpoint Monitor::breakpointAt(const std::string& arguments) {
  auto [where, test] = cutAt(arguments, " if ");
  debug::Breakpoint breakpoint;
  std::size_t colon = where.rfind(':');
  std::optional<std::int64_t> line =
      colon == where.npos ? std::nullopt : parseInteger(where.substr(colon + 1));
  if (line) {
    std::string file = where.substr(0, colon);
    debug::SourceMap::Found found =
        debugger_.sources().find(file, countOf(where.substr(colon + 1), 1));
    breakpoint.sites = found.sites;
    where = fmt::format("{}:{}", file, found.line);
  } else {
    breakpoint.sites = {{debugger_.address(where, debugger_.processor().codeSize())}};
  }
  std::size_t others = breakpoint.sites.size() - 1;
  breakpoint.description = fmt::format("{} at ${:04X}{}", where, breakpoint.sites[0].address,
                                       others ? fmt::format(" and {} more", others) : "");
  if (!test.empty()) {
    breakpoint.condition = debugger_.compile(test);
    breakpoint.description += " if " + test;
  }
  return breakpoint;
}

void Monitor::add(debug::Breakpoint breakpoint) {
  int id = debugger_.breakpoints().add(std::move(breakpoint));
  const debug::Breakpoint& added = debugger_.breakpoints().all().at(id);
  output_(
      fmt::format("{} {}: {}\n", added.watch ? "Watchpoint" : "Breakpoint", id, added.description));
}

void Monitor::watch(const std::string& arguments, bool reads, bool writes) {
  auto [range, test] = cutAt(arguments, " if ");
  auto [from, to] = cutAt(range, "-");
  int size = debugger_.processor().dataSpace().size;
  Word first = debugger_.address(from, size);
  Word last = to.empty() ? first : debugger_.address(to, size);
  if (last < first) throw Error(range + " ends before it begins");
  const char* what = !reads ? "writes to" : writes ? "reads and writes of" : "reads of";
  add({.description = fmt::format("{} {}", what, arguments),
       .watch = debug::Breakpoint::Watch{first, last, reads, writes},
       .condition = test.empty() ? debug::Expression() : debugger_.compile(test)});
}

void Monitor::until(const std::string& arguments) {
  debug::Breakpoint breakpoint = breakpointAt(arguments);
  if (!mayRun_) return move(debug::Motion::run, "");
  goal_ = debugger_.breakpoints().add(std::move(breakpoint));
  move(debug::Motion::run, "");
  debugger_.breakpoints().remove(goal_);
}

void Monitor::remove(const std::string& arguments) {
  for (const std::string& word : wordsOf(arguments)) {
    if (!debugger_.breakpoints().remove(countOf(word, 0)))
      throw Error("there is no breakpoint " + word);
  }
  if (arguments.empty()) debugger_.breakpoints().clear();
}

int Monitor::takeSpace(std::vector<std::string>& words) {
  const std::span<const Processor::Space> spaces = debugger_.processor().spaces();
  for (int space = 0; space < std::ssize(spaces) && words.size() > 1; ++space) {
    if (spaces[space].name != words.front()) continue;
    words.erase(words.begin());
    return space;
  }
  return 0;
}

void Monitor::memory(const std::string& arguments) {
  std::vector<std::string> words = wordsOf(arguments);
  int space = takeSpace(words);
  const Processor::Space& kind = debugger_.processor().spaces()[space];
  int first = debugger_.address(words[0], kind.size);
  int count = countOf(words.size() > 1 ? words[1] : "", 64);
  output_(memoryView(debugger_, space, first, count));
  sequel_ = fmt::format("memory {} ${:X} {}", kind.name, (first + count) % kind.size, count);
}

void Monitor::disassemble(const std::string& arguments) {
  auto [where, count] = cutAt(arguments, " ");
  Word address =
      debugger_.address(where.empty() ? "(pc)" : where, debugger_.processor().codeSize());
  output_(codeView(debugger_, address, countOf(count, 10)));
  sequel_ = fmt::format("disasm ${:X} {}", address, count);
}

void Monitor::list(const std::string& arguments) {
  std::optional<SourceLine> line = debugger_.backtrace().front().line;
  if (!arguments.empty()) {
    debug::SourceMap::Site site = breakpointAt(arguments).sites.front();
    debug::LinePath path = debugger_.sources().pathAt(site.address);
    line = path.empty() ? std::nullopt : std::optional(path[site.depth ? site.depth - 1 : 0]);
  }
  if (!line) throw Error("there is no source for that address; 'disasm' shows its instructions");
  output_(sourceView(debugger_, *line));
}

void Monitor::set(const std::string& arguments) {
  auto [name, value] = cutAt(arguments, arguments.find('=') == arguments.npos ? " " : "=");
  const Processor::Register* which = debugger_.processor().findRegister(lowerCase(name));
  if (!which) {
    throw Error(fmt::format("'{}' is not a register or flag; 'poke' writes memory", name));
  }
  debugger_.setRegister(*which, debugger_.compile(value)());
  output_(registersView(debugger_));
}

void Monitor::poke(const std::string& arguments) {
  std::vector<std::string> words = wordsOf(arguments);
  int space = takeSpace(words);
  const Processor::Space& kind = debugger_.processor().spaces()[space];
  int address = debugger_.address(words[0], kind.size);
  std::vector<int> values;
  for (std::size_t i = 1; i < words.size(); ++i) {
    std::optional<Word> value = parseAddress(words[i]);
    if (!value || *value >> 4 * kind.digits()) {
      throw Error(
          fmt::format("'{}' is not a value of up to {} hex digits", words[i], kind.digits()));
    }
    values.push_back(*value);
  }
  if (values.empty()) throw Error("write it as: poke ADDR HEX...");
  for (int value : values) {
    if (address >= kind.size || !debugger_.processor().write(space, address, value)) {
      throw Error(fmt::format("${:04X} cannot be written", address));
    }
    ++address;
  }
}

void Monitor::trace(const std::string& arguments) {
  auto [word, path] = cutAt(arguments, " ");
  if (word == "off") return finish();
  if (word != "to" || path.empty()) {
    for (const debug::Tracer::Step& step : debugger_.tracer().last(countOf(arguments, 20))) {
      output_(traceView(debugger_, step.before));
    }
    return;
  }
  finish();
  traceFile_ = std::make_unique<AtomicFile>(path);
  debugger_.tracer().onStep = [this](const Processor::Snapshot& snapshot) {
    traceText_ += traceView(debugger_, snapshot);
    if (traceText_.size() <= kTraceBuffer) return;
    traceFile_->write(asBytes(traceText_));
    traceText_.clear();
  };
}

void Monitor::finish() {
  debugger_.tracer().onStep = nullptr;
  if (std::unique_ptr<AtomicFile> file = std::move(traceFile_)) {
    file->write(asBytes(std::exchange(traceText_, std::string())));
    file->commit();
  }
}

void Monitor::profile(const std::string& arguments) {
  if (arguments == "clear") return debugger_.history().clearProfile();
  if (arguments == "lines") return output_(addressProfileView(debugger_));
  if (!arguments.empty()) throw Error("write it as: profile [lines | clear]");
  output_(routineProfileView(debugger_));
}

void Monitor::help() {
  for (const Entry& entry : entries()) {
    output_(fmt::format("{:30} {:7} {}\n", fmt::format("{} {}", entry.name, entry.arguments),
                        entry.brief, entry.summary));
  }
  output_(
      "Addresses are hex. In a TEST or EXPRESSION numbers are as in source: x == 10, [count] > "
      "$7F.\n"
      "Return steps again or shows more; Tab completes names.\n");
}

}  // namespace tone65::monitor
