#include "app/lua/machine_handle.hpp"

#include <fmt/core.h>

#include <utility>

#include "app/console.hpp"
#include "app/lua/programs.hpp"
#include "app/run/session.hpp"
#include "emu/boards/image_bay.hpp"
#include "emu/core/controls.hpp"

namespace tone65::lua {
namespace {

constexpr std::size_t kMostPrinted = 16 << 20;

Json valueOf(const Processor::Register& which, const Processor::Snapshot& snapshot) {
  return which.isFlag() ? Json(which.in(snapshot) != 0) : Json(which.in(snapshot));
}

}  // namespace

Engine& MachineHandle::Origin::engine() const { return own ? *own : lender->engine(); }

MachineHandle::MachineHandle(Script& script, Origin origin, const Program& program,
                             debug::Tracer::Settings tracing)
    : script_(script),
      origin_(std::move(origin)),
      runner_(engine().runner()),
      tracer_(processor(), tracing),
      sources_(overlay({}, program)),
      bays_(machine().findAll<ImageBay>()),
      isUnderWay_(!origin_.isBlank) {
  if (origin_.own) watchOwnMachine();
}

MachineHandle::~MachineHandle() {
  try {
    settle();
  } catch (const Error& error) {
    report(error.diagnostics());
  }
}

void MachineHandle::watchOwnMachine() {
  if (script_.settings().coverage) tracer_.countRuns();
  if (origin_.isBlank && !machine().hasFirmware() && machine().setup().roms.empty()) {
    tracer_.watchForStrays([this](Word pc) {
      fail(Error(fmt::format("the CPU ran into ${:04X}, where nothing was loaded or stored", pc)));
    });
  }
  tracer_.setOn(true);
  runner_.afterSlice([this] { script_.settings().watchdog(); });
  engine().onPrinted([this](std::string_view text) {
    if (printed_.size() > kMostPrinted) printed_.erase(0, printed_.size() - kMostPrinted / 2);
    printed_ += text;
  });
}

std::shared_ptr<MachineHandle> MachineHandle::shared() {
  return std::static_pointer_cast<MachineHandle>(shared_from_this());
}

void MachineHandle::settle() {
  handInCoverage();
  if (origin_.own) machine().finish();
}

void MachineHandle::saveDisksAfterEach(Class& type) {
  struct Open {
    MachineHandle& handle;
    ~Open() {
      if (--handle.openMethods_ > 0) return;
      for (ImageBay* bay : handle.bays_) {
        bay->saveImages();
        report(bay->takeNotes());
      }
    }
  };
  for (auto& [name, method] : type.methods) {
    method = [inner = std::move(method)](Userdata& self, const Arguments& arguments) {
      const Open open{static_cast<MachineHandle&>(self)};
      ++open.handle.openMethods_;
      return inner(self, arguments);
    };
  }
}

void MachineHandle::handInCoverage() {
  if (tracer_.runs().empty()) return;
  script_.settings().coverage->add(sources_.program(), tracer_.runs());
  tracer_.countRuns();
}

void MachineHandle::skipBoot() {
  if (std::exchange(origin_.isBlank, false)) machine().skipBoot();
}

void MachineHandle::add(const Program& program) {
  if (program.entry) skipBoot();
  handInCoverage();
  for (const Block& block : program.blocks) {
    machine().loadBlock(block);
    for (std::size_t at = 0; at < block.bytes.size(); ++at) tracer_.noteWritten(block.address + at);
  }
  sources_ = debug::SourceMap(overlay(sources_.program(), program));
  resolved_.clear();
  if (program.entry && !isUnderWay_) start(*program.entry);
}

void MachineHandle::forgetPrograms() {
  handInCoverage();
  sources_ = debug::SourceMap();
  resolved_.clear();
}

Word MachineHandle::address(const Json& place, int limit) {
  Word found = 0;
  if (const auto* text = place.as<std::string>(); !text) {
    found = toInteger(place, "an address that is not a symbol", 0, 0xFFFF);
  } else if (const auto known = resolved_.find(*text); known != resolved_.end()) {
    found = known->second;
  } else {
    found = addressNamed(*text, sources_.program().symbols);
    resolved_[*text] = found;
  }
  if (found >= limit) refuse(place, "the address", fmt::format("less than {}", limit));
  return found;
}

std::string MachineHandle::nameOf(const Json& place) {
  const auto* text = place.as<std::string>();
  return text ? *text : fmt::format("${:04X}", address(place));
}

std::string MachineHandle::describePc() const {
  const Word pc = processor().pc();
  const std::string source = fileAndLine(sources_.placeAt(pc));
  return fmt::format("${:04X}{}", pc, source.empty() ? "" : " (" + source + ")");
}

std::optional<Json> MachineHandle::field(std::string_view name) {
  if (const Processor::Register* which = processor().findRegister(name)) {
    return valueOf(*which, processor().snapshot());
  }
  if (name == "cycles") return machine().now();
  if (name == "seconds") return machine().clock().toSeconds(machine().now());
  if (name == "clock") return machine().clock().hertz();
  if (name == "name") return machine().setup().machine;
  return std::nullopt;
}

bool MachineHandle::setField(std::string_view name, const Json& value) {
  makeReady();
  const Processor::Register* which = processor().findRegister(name);
  if (!which || !which->isWritable) return false;
  const int values = which->mask() + 1;
  // A register that is not made of bytes points into a memory of its size.
  const bool isPointer = which->isProgramCounter() || which->bits % 8 != 0;
  processor().set(*which, which->isFlag() ? toFlag(value, name)
                          : isPointer     ? address(value, values)
                                          : toInteger(value, name, -values / 2, values - 1));
  return true;
}

Json MachineHandle::resultSince(Cycles start) const {
  refuseFaults();
  const Processor::Snapshot now = processor().snapshot();
  Json::Object result;
  result.reserve(processor().registers().size() + 1);
  for (const Processor::Register& which : processor().registers()) {
    result.push_back({std::string(which.name), valueOf(which, now)});
  }
  result.push_back({"cycles", now.time - start});
  return result;
}

void MachineHandle::write(Word address, Word value) {
  skipBoot();
  if (!processor().write(0, address, value)) {
    throw Error(fmt::format("there is no RAM or device at ${:04X} to write to", address));
  }
  tracer_.noteWritten(address);
}

void MachineHandle::start(Word address) {
  skipBoot();
  machine().start(address);
  isUnderWay_ = true;
}

void MachineHandle::reset() {
  machine().reset();
  isUnderWay_ = true;
}

void MachineHandle::makeReady() {
  if (!isUnderWay_) start(processor().pc());
}

void MachineHandle::setTracing(bool on) {
  refuseWhileRunning();
  tracer_.setOn(on || !tracer_.runs().empty());
}

void MachineHandle::refuseWhileRunning() const {
  if (isRunning_) throw Error("this cannot be done in a callback, while the machine is running");
}

void MachineHandle::fail(const Error& error) {
  if (!failure_) failure_ = error;
  halt();
}

void MachineHandle::rethrowFailure() {
  if (std::optional<Error> failure = std::exchange(failure_, std::nullopt)) throw Error(*failure);
}

bool MachineHandle::advance(Cycles until) {
  refuseWhileRunning();
  script_.settings().watchdog();
  script_.noteRunning(*this);
  isUnderWay_ = true;
  origin_.isBlank = false;
  struct Running {
    bool& flag;
    ~Running() { flag = false; }
  } running{isRunning_ = true};

  const std::optional<Stop> stop =
      origin_.lender ? origin_.lender->advance(until) : runner_.advance(until);
  rethrowFailure();
  if (stop == Stop::jam) {
    throw Error(fmt::format("the CPU stopped on JAM opcode ${:02X} at {}",
                            lowByte(processor().snapshot().code), describePc()));
  }
  if (stop && stop != Stop::breakpoint) origin_.onStop(*stop);
  return stop.has_value();
}

bool MachineHandle::advanceTo(Word address, Cycles until) {
  Listening goal(runner_, runner_.atAddress(address, [this] { halt(); }));
  return advance(until);
}

Cycles MachineHandle::durationOf(const Json& options) const {
  if (options["cycles"].isNull() == options["seconds"].isNull()) {
    throw Error("give the time as {seconds = ...} or as {cycles = ...}");
  }
  if (options["seconds"].isNull()) return toInteger(options["cycles"], "cycles", 0, kMostCycles);
  return machine().clock().fromSeconds(toNumber(options["seconds"], "seconds", 0, 1e6));
}

Cycles MachineHandle::limitOf(const Json& options) const {
  const Json& limit = options["limit"];
  return limit.isNull() ? script_.settings().limit : toInteger(limit, "limit", 1, kMostCycles);
}

void MachineHandle::failAtLimit(const std::string& goal, Cycles limit) const {
  throw Error(
      fmt::format("{} within the limit of {} cycles; the CPU is at {}", goal, limit, describePc()));
}

}  // namespace tone65::lua
