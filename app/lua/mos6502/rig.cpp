#include "app/lua/mos6502/rig.hpp"

#include <fmt/core.h>

#include "app/console.hpp"
#include "app/run/dsp_run.hpp"
#include "app/run/launcher.hpp"
#include "app/run/set_up.hpp"
#include "emu/core/controls.hpp"
#include "support/files.hpp"

namespace tone65::script {
namespace {

constexpr std::size_t kMostPrinted = 16 << 20;

RunOptions runOptionsOf(Script& script, const Value& name, const Value& given) {
  RunOptions options;
  if (!name.isNil()) options.machine = name.text("the machine's name");
  options.boards = given["boards"].texts("boards");
  for (const std::string& rom : given["roms"].texts("roms")) {
    options.roms.push_back(script.pathOf(rom));
  }
  if (!given["tty"].isNil()) options.tty = given["tty"].flag("tty");
  if (!given["baud"].isNil()) options.baud = given["baud"].integer("baud", 50, 19'200);
  if (!given["state"].isNil()) options.loadState = script.input(given["state"]);
  if (!given["seed"].isNil()) {
    options.seed = given["seed"].integer("seed", 0, std::int64_t{1} << 53);
  } else if (!options.loadState) {
    options.seed = script.settings().seed;
  }
  return options;
}

}  // namespace

std::shared_ptr<Rig> makeRig(Script& script, const Value& name, const Value& given) {
  if (name.as<Value::Table>() && given.isNil()) return makeRig(script, {}, name);
  given.options({"boards", "roms", "seed", "tty", "baud", "program", "state"});
  RunOptions options = runOptionsOf(script, name, given);
  if (given["program"].isNil()) {
    return std::make_shared<Rig>(script, powerOn(options), Program(), !options.loadState);
  }
  const std::string& wanted = given["program"].text("program");
  const Launcher* launcher =
      fileExists(script.pathOf(wanted)) ? nullptr : Catalog<Launcher>::find(wanted);
  Program program =
      launcher ? launcher->prepare(options) : programFromFiles(script, {{wanted}}, "6502");
  return std::make_shared<Rig>(script, setUpMachine(options, program), program, false);
}

Rig::Rig(Script& owner, std::unique_ptr<Machine> own, const Program& program, bool isBlank)
    : ownMachine_(std::move(own)),
      ownRunner_(*ownMachine_),
      script(owner),
      runner(*ownRunner_),
      machine(*ownMachine_),
      interrupter(runner),
      tracer_(machine),
      isBlank_(isBlank),
      isUnderWay_(!isBlank) {
  loaded.add(program);
  if (script.settings().coverage) tracer_.countRuns();
  if (isBlank && !machine.hasFirmware() && machine.setup().roms.empty()) {
    tracer_.watchForStrays([this](Word pc) {
      fail(Error(fmt::format("the CPU ran into ${:04X}, where nothing was loaded or stored", pc)));
    });
  }
  setTracing(true);
  runner.afterSlice([this, printer = machine.find<Printer>()] {
    script.settings().watchdog();
    if (!printer) return;
    if (printed.size() > kMostPrinted) printed.erase(0, printed.size() - kMostPrinted / 2);
    for (char c : printer->takePrinted()) {
      if (c != '\0' && c != '\x7F') printed += c;
    }
  });
}

Rig::Rig(Script& owner, Runner& lent, const Program& program, OnStop onStop)
    : script(owner),
      runner(lent),
      machine(lent.machine()),
      interrupter(runner),
      tracer_(machine),
      onStop_(std::move(onStop)) {
  loaded.add(program);
}

Rig::~Rig() {
  machine.cpu().removeObserver(tracer_);
  try {
    Rig::settle();
  } catch (const Error& error) {
    report(error.diagnostics());
  }
}

const Object::Class& Rig::classOf() const {
  static const Class kClass = [] {
    Class type{"machine"};
    addProcessorMethods(type);
    addControlMethods(type);
    return type;
  }();
  return kClass;
}

void Rig::settle() {
  handInCoverage();
  if (ownMachine_) machine.finish();
}

void Rig::handInCoverage() {
  if (tracer_.runs().empty()) return;
  script.settings().coverage->add(loaded.program(), tracer_.runs());
  tracer_.countRuns();
}

void Rig::skipBoot() {
  if (std::exchange(isBlank_, false)) machine.skipBoot();
}

void Rig::load(const Program& program) {
  if (program.entry) skipBoot();
  handInCoverage();
  for (const Block& block : program.blocks) {
    loadBlock(machine, block);
    for (std::size_t at = 0; at < block.bytes.size(); ++at) tracer_.noteWritten(block.address + at);
  }
  loaded.add(program);
  if (program.entry && !isUnderWay_) start(*program.entry);
}

void Rig::write(Word address, Byte value) {
  skipBoot();
  if (!machine.poke(address, value)) {
    throw Error(fmt::format("there is no RAM or device at ${:04X} to write to", address));
  }
  tracer_.noteWritten(address);
}

void Rig::start(Word address) {
  skipBoot();
  machine.start(address);
  isUnderWay_ = true;
}

void Rig::reset() {
  machine.reset();
  isUnderWay_ = true;
}

void Rig::makeReady() {
  if (!isUnderWay_) start(machine.cpu().registers().pc);
}

void Rig::setTracing(bool on) {
  refuseWhileRunning();
  on |= !tracer_.runs().empty();
  if (std::exchange(isTracing_, on) == on) return;
  if (on) return machine.cpu().addObserver(tracer_);
  machine.cpu().removeObserver(tracer_);
  tracer_.forget();
  tracer_.stopWatchingForStrays();
}

void Rig::refuseWhileRunning() const {
  if (isRunning_) throw Error("this cannot be done in a callback, while the machine is running");
}

void Rig::fail(const Error& error) {
  if (!failure_) failure_ = error;
  halt();
}

void Rig::rethrowFailure() {
  if (failure_) throw Error(*std::exchange(failure_, std::nullopt));
}

bool Rig::advance(Cycles until) {
  refuseWhileRunning();
  script.settings().watchdog();
  script.noteRunning(*this);
  isUnderWay_ = true;
  isBlank_ = false;
  struct Running {
    bool& flag;
    ~Running() { flag = false; }
  } running{isRunning_ = true};

  std::optional<Stop> stop = runner.advance(until);
  rethrowFailure();
  if (stop == Stop::jam) {
    Word pc = machine.cpu().registers().pc;
    throw Error(fmt::format("the CPU stopped on JAM opcode ${:02X} at {}", machine.peek(pc),
                            loaded.describe(pc)));
  }
  if (stop && stop != Stop::breakpoint) onStop_(*stop);
  return stop.has_value();
}

bool Rig::advanceTo(Word address, Cycles until) {
  Listening goal(runner, runner.atAddress(address, [this] { halt(); }));
  return advance(until);
}

Cycles Rig::durationOf(const Value& options) const {
  if (options["cycles"].isNil() == options["seconds"].isNil()) {
    throw Error("give the time as {seconds = ...} or as {cycles = ...}");
  }
  if (options["seconds"].isNil()) return options["cycles"].integer("cycles", 0, kMostCycles);
  return machine.clock().fromSeconds(options["seconds"].number("seconds", 0, 1e6));
}

Cycles Rig::limitOf(const Value& options) const {
  const Value& limit = options["limit"];
  return limit.isNil() ? script.settings().limit : limit.integer("limit", 1, kMostCycles);
}

void Rig::failAtLimit(const std::string& goal, Cycles limit) const {
  throw Error(fmt::format("{} within the limit of {} cycles; the CPU is at {}", goal, limit,
                          loaded.describe(machine.cpu().registers().pc)));
}

}  // namespace tone65::script
