#include "debug/debugger.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "support/error.hpp"
#include "support/strings.hpp"
#include "support/symbols.hpp"

namespace tone65::debug {

Debugger::Debugger(Runner& runner, Advance advance, Processor& processor, SourceMap sources)
    : runner_(runner),
      advance_(std::move(advance)),
      processor_(processor),
      instructions_(instructionSetOf(processor)),
      sources_(std::move(sources)),
      tracer_(processor, {.length = kInstructionsKept}),
      history_(processor),
      calls_(processor, history_),
      breakpoints_(processor, [this](int id) { onReached(id); }),
      depth_(sources_.depthOnArrival(processor.pc())) {
  tracer_.setOn(true);
  processor_.addObserver(*this);
}

Debugger::~Debugger() { processor_.removeObserver(*this); }

Expression Debugger::compile(std::string_view text) const {
  return compileExpression(text, processor_, sources_);
}

Word Debugger::address(const std::string& text, int limit) const {
  std::int64_t value = 0;
  try {
    value = resolveAddress(text, sources_.program().symbols);
  } catch (const UsageError&) {
    value = compile(text)();
  }
  if (value < 0 || value >= limit) {
    throw Error(fmt::format("{} is not an address from 0 to {:X}", text, limit - 1));
  }
  return static_cast<Word>(value);
}

void Debugger::setRegister(const Processor::Register& which, std::int64_t value) {
  if (value > which.mask() || value < -(which.mask() + 1) / 2) {
    throw Error(fmt::format("{} does not fit in {}", value, which.name));
  }
  processor_.set(which, static_cast<Word>(value));
  if (which.isProgramCounter()) depth_ = sources_.depthOnArrival(processor_.pc());
}

// Any constant may share a value with a zero-page address, so only labels name those.
Decoded Debugger::decode(Word address, std::uint32_t code) const {
  return instructions_.decode(address, code,
                              [this](Word named) { return sources_.label(named, named > 0xFF); });
}

void Debugger::begin(Motion motion) {
  LinePath path = sources_.pathAt(processor_.pc());
  bool atMacroCall = depth_ < path.size();
  std::size_t frames = history_.frames().size();
  std::size_t inside = 0;
  if (motion == Motion::over && atMacroCall) inside = depth_;
  if (motion == Motion::out && depth_ > 1) inside = depth_ - 1;
  if (motion == Motion::out && inside == 0) {
    if (frames == 1) throw Error("no call is open, so there is none to step out of");
    --frames;
  }
  bool followsCalls = motion == Motion::instruction || motion == Motion::into;
  motion_ = motion;
  frameLimit_ = followsCalls ? std::numeric_limits<std::size_t>::max() : frames;
  within_.assign(path.begin(), path.begin() + static_cast<std::ptrdiff_t>(inside));
  hasMoved_ = false;
  entersMacro_ = motion == Motion::into && atMacroCall;
  if (motion != Motion::run) pausedAt_ = processor_.now();
}

std::optional<Pause> Debugger::advance(Cycles cycles) {
  if (std::exchange(entersMacro_, false)) {
    ++depth_;
    return Pause{};
  }
  Cycles end = machine().now() + cycles;
  for (;;) {
    std::optional<Stop> stop = advance_(end);
    calls_.settle(processor_.snapshot());
    history_.passTo(processor_.now());
    if (stop && stop != Stop::breakpoint) return paused({Pause::Cause::machine, {}, "", *stop});

    Pause pause{Pause::Cause::watchpoint};
    for (const auto& [id, detail] : std::exchange(touched_, {})) {
      if (!breakpoints_.hit(id)) continue;
      pause.breakpoints.push_back(id);
      pause.detail = detail;
    }
    if (!pause.breakpoints.empty()) return paused(pause);
    if (!reached_.empty()) return paused({Pause::Cause::breakpoint, reached_});
    if (hasArrived()) return paused({});
    if (machine().now() >= end) return std::nullopt;
  }
}

bool Debugger::hasArrived() const {
  std::size_t frames = history_.frames().size();
  if (motion_ == Motion::run || !hasMoved_ || frames > frameLimit_) return false;
  if (within_.empty() || frames < frameLimit_) return true;
  LinePath path = sources_.pathAt(processor_.pc());
  return path.size() <= within_.size() || !std::equal(within_.begin(), within_.end(), path.begin());
}

Pause Debugger::paused(Pause pause) {
  abandon();
  for (int id : pause.breakpoints) {
    const Breakpoint& breakpoint = breakpoints_.all().at(id);
    for (const SourceMap::Site& site : breakpoint.sites) {
      if (site.address == processor_.pc() && site.depth > 0) depth_ = site.depth;
    }
  }
  return pause;
}

void Debugger::abandon() {
  const Word pc = processor_.pc();
  bool byInstruction = motion_ == Motion::instruction || motion_ == Motion::overInstruction;
  depth_ = byInstruction ? sources_.pathAt(pc).size() : sources_.depthOnArrival(pc);
  pausedAt_ = processor_.now();
  motion_ = Motion::run;
  reached_.clear();
  touched_.clear();
}

std::optional<Stop> Debugger::idle() {
  pausedAt_ = processor_.now();
  return advance_(machine().now());
}

std::vector<StackEntry> Debugger::backtrace() const {
  std::vector<StackEntry> entries;
  Word pc = processor_.pc();
  const std::vector<History::Frame>& frames = history_.frames();
  for (auto frame = frames.rbegin(); frame != frames.rend(); pc = frame++->caller) {
    LinePath path = sources_.pathAt(pc);
    if (frame == frames.rbegin()) path.resize(std::min(depth_, path.size()));
    for (; path.size() > 1; path.pop_back()) {
      std::string call = sources_.textOf(path[path.size() - 2]);
      call = trim(std::string_view(call).substr(0, call.find(';')));
      entries.push_back({"(macro) " + call, pc, path.back()});
    }
    std::string name = sources_.nearLabel(frame->routine);
    if (name.empty()) name = fmt::format("${:04X}", frame->routine);
    if (frame->isInterrupt) name += " (interrupt)";
    entries.push_back({name, pc, path.empty() ? std::nullopt : std::optional(path.front())});
  }
  return entries;
}

void Debugger::onInstruction(const Processor::Snapshot& before) {
  const Flow flow = instructions_.flowOf(before.code);
  calls_.follow(before, flow);
  history_.arriveAt(before.pc(), before.time);
  if (motion_ == Motion::run) return;
  bool isOwn = history_.frames().size() <= frameLimit_;
  hasMoved_ |= isOwn || motion_ == Motion::out;
  if (isOwn || flow == Flow::mayReturn) halt();
}

void Debugger::onEntry(Processor::Entry entry, const Processor::Snapshot& before) {
  calls_.follow(before, entry == Processor::Entry::reset ? Flow::reset : Flow::interrupt);
  if (motion_ != Motion::instruction && motion_ != Motion::into) return;
  hasMoved_ = true;
  halt();
}

void Debugger::onAccess(Word address, Word value, bool isWrite) {
  for (const auto& [id, breakpoint] : breakpoints_.all()) {
    if (!breakpoint.watch || !breakpoint.watch->covers(address, isWrite)) continue;
    const std::vector<Tracer::Step> last = tracer_.last(1);
    touched_[id] =
        fmt::format("${:04X} {} ${:02X} {} ${:04X}", last.empty() ? 0 : last[0].before.pc(),
                    isWrite ? "wrote" : "read", value, isWrite ? "to" : "from", address);
    halt();
  }
}

// A board's processor also runs between runs, to catch up with a poke or a reset.
void Debugger::halt() {
  processor_.requestHalt();
  runner_.stop(Stop::breakpoint);
}

// The stop waits for the runner's listeners, so that a run whose goal is this address reaches it.
void Debugger::onReached(int id) {
  if (processor_.now() == pausedAt_ || !breakpoints_.hit(id)) return;
  reached_.push_back(id);
  for (Processor* each : machine().processors()) each->requestHalt();
  runner_.atTime(0, [&runner = runner_] { runner.stop(Stop::breakpoint); });
}

}  // namespace tone65::debug
