#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "app/json.hpp"
#include "app/run/interrupt.hpp"
#include "app/run/options.hpp"
#include "machines/runner.hpp"

namespace tone65 {

class Outputs;

// One run of a machine, from the command line's options to the files and the exit status:
//
//   Session session(options, {program});
//   session.runner().atAddress(done, [&] { session.runner().stop(Stop::finished); });
//   return session.finish(session.run());
//
// A debugger or script calls advance() in place of run(); limits, Ctrl-C and recording
// work the same. Without finish(), no output file is left.
class Session {
 public:
  // Runs the machine through a program's preparations, which are not recorded, paced or counted
  // against the limits.
  using Prelude = std::function<void(Runner&)>;

  Session(RunOptions options, const std::vector<Program>& programs, const Prelude& prelude = {});
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  const RunOptions& options() const { return options_; }
  Machine& machine() { return *machine_; }
  Runner& runner() { return runner_; }

  // All that was loaded, with its symbols and source lines.
  const Program& program() const { return program_; }

  // What the teletype has printed, without padding. Only the last 8 MB are sure to be kept.
  const std::string& printed() const { return printed_; }
  void onPrinted(std::function<void(std::string_view)> listener);

  // As Runner::advance, at the pace that the run calls for: flat out, or in real time.
  std::optional<Stop> advance(Cycles until) { return runner_.advance(until); }

  // Advances the machine itself, as a script does. If it gives no stop, the run goes on after it.
  using Driver = std::function<std::optional<Stop>()>;

  // Runs to a stop: in the window, aloud, on the terminal or flat out, as the options say.
  Stop run(const Driver& driver = {});
  bool usesWindow() const;

  // Writes the outputs and the result, with `extra` keys in --json. Returns the exit status.
  int finish(Stop stop, Json::Object extra = {});

 private:
  void setLimits();
  void collectPrinted();
  Stop runLive(const std::function<Stop()>& drive);
  Stop runToStop();
  Stop runOnTerminal();

  RunOptions options_;
  Program program_;
  std::unique_ptr<Machine> machine_;
  Runner runner_;
  Cycles startTime_ = 0;
  InterruptGuard interruptGuard_;
  std::unique_ptr<Outputs> outputs_;
  Json::Object liveFigures_;
  std::string printed_;
  std::vector<std::function<void(std::string_view)>> printListeners_;
};

}  // namespace tone65
