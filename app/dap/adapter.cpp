#include "app/dap/adapter.hpp"

#include <nlohmann/json.hpp>
#include <unistd.h>

#include <utility>

#include "app/dap/channel.hpp"
#include "app/dap/requests.hpp"
#include "app/files/command_files.hpp"
#include "app/interrupt.hpp"
#include "app/monitor/launch.hpp"
#include "app/monitor/views.hpp"
#include "support/error.hpp"

namespace tone65::dap {
namespace {

using debug::Debugger;
using debug::Motion;
using debug::Pause;

constexpr int kThread = 1;
constexpr int kDeepestJson = 32;
constexpr int kWaitMilliseconds = 25;
constexpr Cycles kCyclesBetweenPolls = 50'000;

Value capabilities() {
  Value all;
  for (const char* name :
       {"ConfigurationDoneRequest", "FunctionBreakpoints", "ConditionalBreakpoints",
        "HitConditionalBreakpoints", "LogPoints", "DataBreakpoints", "InstructionBreakpoints",
        "EvaluateForHovers", "SetVariable", "ReadMemoryRequest", "WriteMemoryRequest",
        "DisassembleRequest", "SteppingGranularity", "TerminateRequest"}) {
    all[std::string("supports") + name] = true;
  }
  return all;
}

monitor::LaunchOptions launchOptions(const Value& arguments) {
  auto list = [&](const char* key) -> std::vector<std::string> {
    Value value = arguments.value(key, Value::array());
    return value.is_array() ? value : Value::array({value});
  };
  auto text = [&](const char* key) -> std::optional<std::string> {
    return arguments.contains(key) ? std::optional(arguments.value(key, "")) : std::nullopt;
  };
  if (std::optional<std::string> folder = text("cwd"); folder && chdir(folder->c_str()) != 0) {
    throw Error("the folder " + *folder + " cannot be entered");
  }
  monitor::LaunchOptions options{.programs = list("program"), .cpu = text("cpu")};
  RunOptions& run = options.run;
  run.machine = text("machine");
  run.boards = list("boards");
  run.roms = list("roms");
  run.loadState = text("loadState");
  run.start = text("start");
  run.pokes = list("pokes");
  run.labels = list("labels");
  for (const std::string& path : list("disks")) run.disks.push_back({path});
  run.typed = list("typed");
  run.input = text("input");
  run.wav = text("wav");
  run.tty = arguments.value("tty", false);
  run.window = arguments.value("window", false);
  if (arguments.contains("seed")) run.seed = arguments["seed"].get<std::int64_t>();
  return options;
}

class Adapter {
 public:
  explicit Adapter(Channel channel) : channel_(std::move(channel)) {}

  int serve() {
    while (!isDisconnected_ && isConnected()) {
      if (std::optional<Value> request = nextRequest(kWaitMilliseconds)) handle(*request);
    }
    return 0;
  }

 private:
  bool isConnected() const { return !channel_.hasEnded() && !isTerminating(); }

  std::optional<Value> nextRequest(int milliseconds) {
    std::optional<std::string> text = channel_.receive(milliseconds);
    if (!text) return std::nullopt;
    auto refuseDepth = [](int depth, Value::parse_event_t, Value&) {
      if (depth > kDeepestJson) throw Error("a message is nested more than 32 deep");
      return true;
    };
    Value message = Value::parse(*text, refuseDepth, false);
    if (!message.is_object()) throw Error("a message is not a JSON object");
    if (message["type"] != "request" || !message["command"].is_string()) return std::nullopt;
    if (!message["arguments"].is_object()) message["arguments"] = Value::object();
    if (!message["seq"].is_number()) message["seq"] = 0;
    return message;
  }

  void send(Value message) {
    message["seq"] = ++sequence_;
    channel_.send(message.dump(-1, ' ', false, Value::error_handler_t::replace));
  }

  void event(const char* name, const Value& body = Value::object()) {
    send({{"type", "event"}, {"event", name}, {"body", body}});
  }

  void output(const char* category, std::string_view text) {
    event("output", {{"category", category}, {"output", text}});
  }

  void respond(const Value& request, const Value& body = Value::object(),
               const std::string& failure = "") {
    Value response = {{"type", "response"},
                      {"request_seq", request["seq"]},
                      {"command", request["command"]},
                      {"success", failure.empty()},
                      {"body", body}};
    if (!failure.empty()) response["message"] = failure;
    send(response);
  }

  void handle(const Value& request) {
    try {
      dispatch(request, request["command"], request["arguments"]);
    } catch (const Error& error) {
      respond(request, Value::object(), error.cause());
    } catch (const Value::exception& error) {
      respond(request, Value::object(), std::string("the request is malformed: ") + error.what());
    }
  }

  void dispatch(const Value& request, const std::string& command, const Value& arguments) {
    if (command == "initialize") {
      firstLine_ = arguments.value("linesStartAt1", true) ? 1 : 0;
      respond(request, capabilities());
    } else if (command == "launch") {
      launch(request);
    } else if (command == "disconnect" || command == "terminate") {
      isDisconnected_ = command == "disconnect";
      hasFinished_ = true;
      // The editor may end this process on the answer, so the outputs are written first.
      if (debugger_) return void(farewell_ = request);
      respond(request);
    } else if (command == "threads") {
      respond(request, {{"threads", {{{"id", kThread}, {"name", "CPU"}}}}});
    } else if (command == "setExceptionBreakpoints") {
      respond(request);
    } else if (!debugger_) {
      throw Error("no program has been launched");
    } else if (Value body; requests_->answer(command, arguments, body)) {
      respond(request, body);
    } else {
      control(request, command, arguments.value("granularity", "") == "instruction");
    }
  }

  void control(const Value& request, const std::string& command, bool byInstruction) {
    if (command == "pause" || (command == "configurationDone" && stopsOnEntry_)) {
      debugger_->abandon();
      respond(request);
      return stopped({{"reason", command == "pause" ? "pause" : "entry"}});
    }
    const std::map<std::string, Motion> motions = {
        {"configurationDone", Motion::run},
        {"continue", Motion::run},
        {"next", byInstruction ? Motion::overInstruction : Motion::over},
        {"stepIn", byInstruction ? Motion::instruction : Motion::into},
        {"stepOut", Motion::out}};
    if (!motions.contains(command)) throw Error("tone65 has no '" + command + "' request");
    debugger_->begin(motions.at(command));
    isRunning_ = true;
    respond(request, {{"allThreadsContinued", true}});
  }

  void stopped(Value body) {
    isRunning_ = false;
    body["threadId"] = kThread;
    body["allThreadsStopped"] = true;
    event("stopped", body);
  }

  void report(const Pause& pause) {
    if (pause.stop == Stop::closed) {
      hasFinished_ = true;
      return;
    }
    constexpr std::array kReasons = {"step", "breakpoint", "data breakpoint", "exception"};
    Value body = {{"reason", kReasons.at(static_cast<std::size_t>(pause.cause))}};
    if (!pause.breakpoints.empty()) body["hitBreakpointIds"] = pause.breakpoints;
    if (pause.cause != Pause::Cause::step) body["text"] = monitor::causeText(pause);
    stopped(body);
  }

  void launch(const Value& request) {
    if (debugger_ || hasFinished_) throw Error("a program has been launched already");
    stopsOnEntry_ = request["arguments"].value("stopOnEntry", false);
    int status = 1;
    bool hasBegun = false;
    try {
      const auto serve = [&](Session& session, Debugger& debugger) {
        hasBegun = true;
        respond(request);
        serveLaunched(session, debugger);
      };
      status = withFiles({}, [&] {
        reserveStandardOutput("the protocol");
        return monitor::launch(launchOptions(request["arguments"]), serve);
      });
    } catch (const Error& error) {
      output("stderr", error.what());
      if (!hasBegun) throw;
    }
    debugger_ = nullptr;
    hasFinished_ = true;
    if (farewell_) respond(*farewell_);
    event("exited", {{"exitCode", status}});
    event("terminated");
  }

  void serveLaunched(Session& session, Debugger& debugger) {
    Requests requests(debugger, [this](const std::string& text) { output("console", text); });
    requests.firstLine = firstLine_;
    debugger_ = &debugger;
    requests_ = &requests;
    session.engine().onPrinted([this](std::string_view text) { output("stdout", text); });
    event("initialized");
    while (!hasFinished_ && isConnected()) {
      if (std::optional<Value> request = nextRequest(isRunning_ ? 0 : kWaitMilliseconds)) {
        handle(*request);
      } else if (!isRunning_) {
        hasFinished_ = !monitor::idle(session, debugger);
      }
      if (!isRunning_ || hasFinished_) continue;
      if (std::optional<Pause> pause = debugger.advance(kCyclesBetweenPolls)) report(*pause);
    }
    requests.finish();
  }

  Channel channel_;
  int sequence_ = 0;
  int firstLine_ = 1;
  Debugger* debugger_ = nullptr;  // these two while a program is launched
  Requests* requests_ = nullptr;
  std::optional<Value> farewell_;
  bool stopsOnEntry_ = false;
  bool isRunning_ = false;
  bool hasFinished_ = false;
  bool isDisconnected_ = false;
};

}  // namespace

int serveOn(int input, int output) { return Adapter(Channel(input, output)).serve(); }

int serve() {
  // Whatever else would go to standard output, such as a source's .out, must not break a frame.
  int output = dup(STDOUT_FILENO);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  return serveOn(STDIN_FILENO, output);
}

}  // namespace tone65::dap
