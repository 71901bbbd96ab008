#pragma once

#include <memory>
#include <optional>
#include <string>
#include <unordered_map>

#include "app/lua/script.hpp"
#include "debug/source_map.hpp"
#include "debug/tracer.hpp"
#include "studio/engine.hpp"

namespace tone65 {
class ImageBay;
class Session;
}  // namespace tone65

namespace tone65::lua {

constexpr Cycles kMostCycles = 1'000'000'000'000;

// A machine as Lua holds it. A subclass for each processor adds the methods that only it has.
class MachineHandle : public Userdata {
 public:
  // The machine is the handle's own, or else the one that `run --script` lends it.
  struct Origin {
    std::unique_ptr<Engine> own;
    bool isBlank = false;  // nothing has been loaded or started
    Session* lender = nullptr;
    // Told of a stop that the script did not ask for, such as a limit of the run. It throws.
    std::function<void(Stop)> onStop;

    Engine& engine() const;
    Machine& machine() const { return engine().machine(); }
  };

  ~MachineHandle() override;

  std::shared_ptr<MachineHandle> shared();
  Script& script() const { return script_; }
  Engine& engine() const { return origin_.engine(); }
  Runner& runner() const { return runner_; }
  Machine& machine() const { return runner_.machine(); }
  Processor& processor() const { return machine().processor(); }

  // Throws Error, naming `what`, if the machine has no such control.
  template <class Control>
  Control& require(std::string_view what) const {
    if (auto* control = machine().find<Control>()) return *control;
    throw Error("this " + machine().setup().machine + " has no " + std::string(what));
  }

  // By the teletype.
  const std::string& printed() const { return printed_; }
  void notePrinted(std::string_view text) { printed_ += text; }

  // For a failure's report; empty if nothing is known.
  virtual std::string lastInstructions() const = 0;
  // A test has ended: write disks back and hand in the coverage so far.
  void settle();
  // Wraps the class's methods, so that the disks are saved whenever the script is in charge again.
  static void saveDisksAfterEach(Class& type);

  // --- Programs and their names

  // m:load. Unless the processor has room for only one program, it is add().
  virtual void load(const Program& program) { add(program); }
  // The first program with an entry is started, unless the machine is already under way.
  void add(const Program& program);
  const debug::SourceMap& sources() const { return sources_; }

  // From a number, or a symbol with an optional offset. Throws Error from `limit` on.
  Word address(const Json& place, int limit = 0x10000);
  // The symbol as it was given, or else the address in hex.
  std::string nameOf(const Json& place);

  // --- Registers and memory

  std::optional<Json> field(std::string_view name) override;
  bool setField(std::string_view name, const Json& value) override;
  // The registers, the flags and the cycles since `start`.
  Json resultSince(Cycles start) const;

  void write(Word address, Word value);

  // --- Running

  void start(Word address);
  void reset();
  // Gives a machine that has never run a stack, and spares it the reset sequence.
  void makeReady();
  void setTracing(bool on);

  // Runs until that time (false) or until it is halted (true). Throws if the CPU goes wrong.
  bool advance(Cycles until);
  bool advanceTo(Word address, Cycles until);
  // Makes advance() throw, for code that runs inside an instruction and so must not throw itself.
  void fail(const Error& error);
  void rethrowFailure();
  void refuseWhileRunning() const;
  // Throws Error if the program has done what no working one does.
  virtual void refuseFaults() const {}

  // From options with `cycles` or `seconds`; from options with or without `limit`.
  Cycles durationOf(const Json& options) const;
  Cycles limitOf(const Json& options) const;
  [[noreturn]] void failAtLimit(const std::string& goal, Cycles limit) const;

 protected:
  MachineHandle(Script& script, Origin origin, const Program& program,
                debug::Tracer::Settings tracing);

  const debug::Tracer& tracer() const { return tracer_; }
  void forgetPrograms();

 private:
  void watchOwnMachine();
  void skipBoot();
  void handInCoverage();
  void halt() { runner_.stop(Stop::breakpoint); }
  // As "$0204 (tone.s:12)".
  std::string describePc() const;

  Script& script_;
  Origin origin_;
  Runner& runner_;
  debug::Tracer tracer_;
  debug::SourceMap sources_;
  std::unordered_map<std::string, Word> resolved_;
  std::string printed_;
  std::optional<Error> failure_;
  std::vector<ImageBay*> bays_;
  int openMethods_ = 0;
  bool isRunning_ = false;
  bool isUnderWay_;
};

// Removes a listener at the end of its scope.
class Listening {
 public:
  Listening(Runner& runner, Runner::Id id) : runner_(runner), id_(id) {}
  Listening(const Listening&) = delete;
  Listening& operator=(const Listening&) = delete;
  ~Listening() { runner_.remove(id_); }

 private:
  Runner& runner_;
  Runner::Id id_;
};

}  // namespace tone65::lua
