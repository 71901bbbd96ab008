#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "app/console_host.hpp"
#include "app/interrupt.hpp"
#include "app/json.hpp"
#include "app/run/options.hpp"
#include "studio/engine.hpp"

namespace tone65 {

class Outputs;

// The command line's caller of an Engine: it owns the loop, and with it the limits, the pace,
// Ctrl-C, the output files and the exit status.
//
//   Session session(options, {program});
//   return session.finish(session.run());
//
// A debugger or script calls advance() in place of run(); limits, Ctrl-C and recording
// work the same. Without finish(), no output file is left, but disks are still saved.
class Session {
 public:
  Session(RunOptions options, const std::vector<Program>& programs);
  // What comes before its cue is not recorded, paced or counted against the limits.
  Session(RunOptions options, Performance& performance);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  Engine& engine() { return *engine_; }
  Machine& machine() { return engine_->machine(); }
  Runner& runner() { return engine_->runner(); }

  // All that was loaded, with its symbols and source lines.
  const Program& program() const { return engine_->guest().program(); }

  // As Engine::advance, at the pace that the run calls for: flat out, or in real time.
  std::optional<Stop> advance(Cycles until);

  // Advances the machine itself, as a script does. If it gives no stop, the run goes on after it.
  using Driver = std::function<std::optional<Stop>()>;

  // Runs to a stop: in the window, aloud, on the terminal or flat out, as the options say.
  Stop run(const Driver& driver = {});
  bool usesWindow() const;

  // The machine may now stand still for a long while, so its disks are saved.
  void rest();

  // Writes the outputs and the result, with `extra` keys in --json. Returns the exit status.
  int finish(Stop stop, Json::Object extra = {});

 private:
  void begin(std::unique_ptr<Engine> engine);
  Stop runLive(const std::function<Stop()>& drive);
  Stop runToStop();
  Stop runOnTerminal();
  std::string progress() const;

  RunOptions options_;
  ConsoleHost host_;
  InterruptGuard interruptGuard_;
  std::unique_ptr<Engine> engine_;
  std::unique_ptr<Outputs> outputs_;
  Cycles step_ = 1 << 15;
  std::function<void()> afterStep_;  // a live run waits here for the speaker, or for its user
  Json::Object liveFigures_;
};

// Runs a performance to its end, aloud or into the outputs, and reports it. Returns the exit
// status.
int perform(Performance& performance, const RunOptions& options);

}  // namespace tone65
