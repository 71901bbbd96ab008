#pragma once

#include <memory>
#include <optional>
#include <string>

#include "app/lua/mos6502/interrupter.hpp"
#include "app/lua/mos6502/tracer.hpp"
#include "machines/runner.hpp"

namespace tone65::script {

// A 6502 machine as Lua holds it: one of its own, or the one that `run --script` lends it.
class Rig : public Subject {
 public:
  // Told of a stop that the script did not ask for, such as a limit of `run`. It throws.
  using OnStop = std::function<void(Stop)>;

  // A blank machine has had nothing loaded or started.
  Rig(Script& owner, std::unique_ptr<Machine> own, const Program& program, bool isBlank);
  Rig(Script& owner, Runner& lent, const Program& program, OnStop onStop);
  ~Rig() override;

  const Class& classOf() const override;
  std::optional<Value> field(std::string_view name) override;
  bool setField(std::string_view name, const Value& value) override;
  std::string lastInstructions() const override { return tracer_.lastInstructions(loaded); }
  void settle() override;

  // The first program with an entry is started, unless the machine is already under way.
  void load(const Program& program);
  void write(Word address, Byte value);
  void start(Word address);
  void reset();
  // Gives a machine that has never run a stack, and spares it the reset sequence.
  void makeReady();
  void setTracing(bool on);

  // Runs until that time (false) or until halt() is called (true). Throws if the CPU goes wrong.
  bool advance(Cycles until);
  bool advanceTo(Word address, Cycles until);
  void halt() { runner.stop(Stop::breakpoint); }
  // Makes advance() throw, for code that runs inside an instruction and so must not throw itself.
  void fail(const Error& error);
  void rethrowFailure();
  void refuseWhileRunning() const;

  // From options with `cycles` or `seconds`; from options with or without `limit`.
  Cycles durationOf(const Value& options) const;
  Cycles limitOf(const Value& options) const;
  [[noreturn]] void failAtLimit(const std::string& goal, Cycles limit) const;

 private:
  std::unique_ptr<Machine> ownMachine_;
  std::optional<Runner> ownRunner_;

 public:
  Script& script;
  Runner& runner;
  Machine& machine;
  Loaded loaded;
  Interrupter interrupter;
  std::string printed;  // by the teletype

 private:
  void skipBoot();
  void handInCoverage();

  Tracer tracer_;
  OnStop onStop_;
  std::optional<Error> failure_;
  bool isTracing_ = false;
  bool isRunning_ = false;
  bool isBlank_ = false;
  bool isUnderWay_ = true;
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

constexpr Cycles kMostCycles = 1'000'000'000'000;

// machine(name, options)
std::shared_ptr<Rig> makeRig(Script& script, const Value& name, const Value& given);

void addProcessorMethods(Object::Class& type);
void addControlMethods(Object::Class& type);

}  // namespace tone65::script
