#include "app/dap/requests.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <utility>

#include "app/monitor/views.hpp"
#include "support/error.hpp"
#include "support/strings.hpp"

namespace tone65::dap {
namespace {

enum Scope { kRegisters = 1, kFlags, kVariables };

constexpr int kMostInstructions = 10'000;
constexpr std::string_view kBase64 =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

std::string toBase64(const Bytes& bytes) {
  std::string text;
  for (std::size_t bit = 0; bit < bytes.size() * 8; bit += 6) {
    int pair = bytes[bit / 8] << 8 | (bit / 8 + 1 < bytes.size() ? bytes[bit / 8 + 1] : 0);
    text += kBase64[pair >> (10 - bit % 8) & 63];
  }
  text.resize((text.size() + 3) / 4 * 4, '=');
  return text;
}

Bytes fromBase64(std::string_view text) {
  Bytes bytes;
  unsigned bits = 0;
  int count = 0;
  for (char letter : text.substr(0, text.find('='))) {
    std::size_t value = kBase64.find(letter);
    if (value == kBase64.npos) throw Error("the data is not base64");
    bits = bits << 6 | value;
    if ((count += 6) >= 8) bytes.push_back(static_cast<Byte>(bits >> (count -= 8)));
  }
  return bytes;
}

std::string referenceTo(std::int64_t address) {
  return fmt::format("{}0x{:04X}", address < 0 ? "-" : "", std::abs(address));
}

}  // namespace

Requests::Requests(debug::Debugger& debugger, monitor::Monitor::Output console)
    : debugger_(debugger),
      console_(std::move(console)),
      monitor_(
          debugger, [this](const std::string& text) { said_ += text; }, false) {}

bool Requests::answer(const std::string& command, const Value& arguments, Value& body) {
  static const std::map<std::string, Value (Requests::*)(const Value&)> kHandlers = {
      {"setBreakpoints", &Requests::setBreakpoints},
      {"setFunctionBreakpoints", &Requests::setFunctionBreakpoints},
      {"setInstructionBreakpoints", &Requests::setInstructionBreakpoints},
      {"dataBreakpointInfo", &Requests::dataBreakpointInfo},
      {"setDataBreakpoints", &Requests::setDataBreakpoints},
      {"stackTrace", &Requests::stackTrace},
      {"scopes", &Requests::scopes},
      {"variables", &Requests::variables},
      {"setVariable", &Requests::setVariable},
      {"evaluate", &Requests::evaluate},
      {"readMemory", &Requests::readMemory},
      {"writeMemory", &Requests::writeMemory},
      {"disassemble", &Requests::disassemble},
      {"source", &Requests::source}};
  auto found = kHandlers.find(command);
  if (found != kHandlers.end()) body = (this->*found->second)(arguments);
  return found != kHandlers.end();
}

std::int64_t Requests::addressIn(const Value& arguments, const char* key) {
  return debugger_.address(arguments.at(key), 0x10000) + std::int64_t{arguments.value("offset", 0)};
}

Value Requests::sourceOf(int file) const {
  std::string name = debugger_.sources().program().files.at(file);
  std::string path = debugger_.sources().diskPath(file);
  if (path.empty()) return {{"name", name}, {"sourceReference", file + 1}};
  return {{"name", name.substr(name.rfind('/') + 1)}, {"path", path}};
}

Value Requests::source(const Value& arguments) {
  std::size_t file = arguments.at("sourceReference").get<std::size_t>() - 1;
  if (file >= debugger_.sources().program().files.size()) throw Error("there is no such source");
  return {{"content", join(debugger_.sources().lines(static_cast<int>(file)), "\n")}};
}

Value Requests::stackTrace(const Value& arguments) {
  std::vector<debug::StackEntry> entries = debugger_.backtrace();
  auto levels = arguments.value<std::size_t>("levels", 0);
  Value frames = Value::array();
  for (auto i = arguments.value<std::size_t>("startFrame", 0); i < entries.size(); ++i) {
    Value frame = {{"id", i},
                   {"name", entries[i].name},
                   {"line", 0},
                   {"column", 0},
                   {"instructionPointerReference", referenceTo(entries[i].pc)}};
    if (const std::optional<SourceLine>& line = entries[i].line) {
      frame["source"] = sourceOf(line->file);
      frame["line"] = line->line - 1 + firstLine;
      frame["column"] = 1;
    }
    frames.push_back(frame);
    if (frames.size() == levels) break;
  }
  return {{"stackFrames", frames}, {"totalFrames", entries.size()}};
}

Value Requests::scopes(const Value& /*arguments*/) {
  auto scope = [](const char* name, Scope reference) {
    return Value{{"name", name}, {"variablesReference", reference}, {"expensive", false}};
  };
  return {
      {"scopes",
       {scope("Registers", kRegisters), scope("Flags", kFlags), scope("Variables", kVariables)}}};
}

Value Requests::variableAt(const std::string& name, Word address) {
  return {{"name", name},
          {"value", monitor::valueText(debugger_.processor().read(0, address))},
          {"evaluateName", fmt::format("[{}]", name)},
          {"memoryReference", referenceTo(address)},
          {"variablesReference", 0}};
}

Value Requests::variables(const Value& arguments) {
  int scope = arguments.at("variablesReference");
  Processor::Snapshot now = debugger_.processor().snapshot();
  Value variables = Value::array();
  auto add = [&](const std::string& name, const std::string& value) {
    variables.push_back({{"name", name}, {"value", value}, {"variablesReference", 0}});
  };
  for (const Processor::Register& which : debugger_.processor().registers()) {
    if (scope == (which.isFlag() ? kFlags : kRegisters)) {
      add(std::string(which.name), monitor::registerText(which, now));
    }
  }
  if (scope == kRegisters) add("cycles", std::to_string(now.time));
  if (scope == kVariables) {
    for (const Symbol& symbol : debugger_.sources().dataLabels()) {
      if (symbol.value >= debugger_.processor().dataSpace().size) continue;
      variables.push_back(variableAt(symbol.name, static_cast<Word>(symbol.value)));
    }
  }
  return {{"variables", variables}};
}

Value Requests::setVariable(const Value& arguments) {
  std::string name = arguments.at("name");
  std::string text = arguments.at("value");
  // The editor offers what was shown, such as "$2A (42)", for editing.
  std::int64_t value =
      debugger_.compile(text.substr(0, text.starts_with('$') ? text.find(" (") : text.npos))();
  if (arguments.at("variablesReference") == kVariables) {
    Word address = debugger_.address(name, debugger_.processor().dataSpace().size);
    monitor_.perform(fmt::format("poke ${:X} {:X}", address, value));
    return variableAt(name, address);
  }
  const Processor::Register* which = debugger_.processor().findRegister(name);
  if (!which) throw Error(name + " cannot be changed");
  debugger_.setRegister(*which, value);
  return {{"value", monitor::registerText(*which, debugger_.processor().snapshot())}};
}

Value Requests::evaluate(const Value& arguments) {
  std::string text(trim(arguments.at("expression").get<std::string>()));
  // In the console a lone letter is a register or flag before it is a command's short name.
  if (arguments.value("context", "") == "repl" && text.size() > 1 &&
      monitor::Monitor::isCommand(text)) {
    said_.clear();
    monitor_.perform(text);
    return {{"result", said_.substr(0, said_.size() - 1)}, {"variablesReference", 0}};
  }
  std::int64_t value = debugger_.compile(text)();
  Value body = {{"result", monitor::valueText(value)}, {"variablesReference", 0}};
  if (value < 0 || value >= debugger_.processor().dataSpace().size) return body;
  body["memoryReference"] = referenceTo(value);
  if (std::optional<Symbol> symbol = debugger_.sources().symbol(text); symbol && symbol->isLabel) {
    int cell = debugger_.processor().read(0, static_cast<Word>(value));
    body["result"] = fmt::format("${:04X}, which holds {}", value, monitor::valueText(cell));
  }
  return body;
}

// Wide cells are shown with their low byte first.
Value Requests::readMemory(const Value& arguments) {
  const Processor::Space& space = debugger_.processor().dataSpace();
  int width = space.cellBytes;
  int offset = arguments.value("offset", 0);
  std::int64_t first = (addressIn(arguments, "memoryReference") - offset) * width + offset;
  std::int64_t end =
      std::min<std::int64_t>(first + arguments.at("count").get<int>(), space.size * width);
  first = std::max<std::int64_t>(first, 0);
  Bytes bytes;
  for (std::int64_t at = first; at < end; ++at) {
    bytes.push_back(lowByte(debugger_.processor().read(0, at / width) >> 8 * (at % width)));
  }
  return {{"address", referenceTo(first)}, {"data", toBase64(bytes)}};
}

Value Requests::writeMemory(const Value& arguments) {
  const Processor::Space& space = debugger_.processor().dataSpace();
  if (space.cellBytes != 1)
    throw Error("this memory is not of bytes; 'poke' in the console writes it");
  std::int64_t address = addressIn(arguments, "memoryReference");
  int written = 0;
  for (Byte value : fromBase64(arguments.at("data").get<std::string>())) {
    if (address < 0 || address >= space.size || !debugger_.processor().write(0, address, value)) {
      throw Error(referenceTo(address) + " cannot be written");
    }
    ++address;
    ++written;
  }
  return {{"bytesWritten", written}};
}

Value Requests::disassemble(const Value& arguments) {
  const debug::SourceMap& sources = debugger_.sources();
  std::int64_t address = addressIn(arguments, "memoryReference");
  int skip =
      std::clamp(arguments.value("instructionOffset", 0), -kMostInstructions, kMostInstructions);
  int count = std::min(arguments.at("instructionCount").get<int>(), kMostInstructions);
  auto isCode = [&](std::int64_t at) { return at >= 0 && at < debugger_.processor().codeSize(); };

  // Backwards, only the source can tell where instructions begin; elsewhere each cell gets a row.
  std::vector<std::int64_t> starts;
  for (std::int64_t at = address; std::ssize(starts) < -skip; starts.push_back(at)) {
    std::optional<Word> before = isCode(at) ? sources.statementBefore(at) : std::nullopt;
    at = before ? *before : at - 1;
  }
  std::reverse(starts.begin(), starts.end());
  for (std::int64_t at = address; std::ssize(starts) <= std::max(skip, 0) + count;) {
    starts.push_back(at);
    at += isCode(at) ? debugger_.decodeAt(at).size : 1;
  }

  Value rows = Value::array();
  for (int i = std::max(skip, 0); std::ssize(rows) < count; ++i) {
    Value row = {{"address", referenceTo(starts[i])}, {"instruction", "?"}};
    auto at = static_cast<Word>(starts[i]);
    debug::Decoded decoded = isCode(starts[i]) ? debugger_.decodeAt(at) : debug::Decoded{0};
    if (decoded.size == starts[i + 1] - starts[i]) {
      row["instruction"] = decoded.text;
      row["instructionBytes"] = decoded.code;
      if (!sources.label(at).empty()) row["symbol"] = sources.label(at);
      if (debug::LinePath path = sources.pathAt(at); !path.empty()) {
        row["location"] = sourceOf(path.back().file);
        row["line"] = path.back().line - 1 + firstLine;
      }
    }
    rows.push_back(row);
  }
  return {{"instructions", rows}};
}

}  // namespace tone65::dap
