#include "emu/boards/dsp_circuit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "emu/core/archive.hpp"

namespace tone65 {
namespace {

// The sample clock has a crystal of its own, so the DAC's steps fall between the 7720's cycles.
constexpr int kDacTicksPerCycle = 256;
constexpr int kCyclesPerSerialBit = 2;

// An eight-pole Butterworth, with two sections peaked to make up for the droop of a held sample.
AnalogFilter smoothingFilter(int rate) {
  AnalogFilter filter{butterworthLowPass(8, 0.45 * rate)};
  std::sort(filter.lowPass.begin(), filter.lowPass.end(), [](auto a, auto b) { return a.q < b.q; });
  for (int section : {1, 2}) {
    double& q = filter.lowPass[section].q;
    q = 1 / std::sqrt(1 / (q * q) - 1.0 / 3);
  }
  return filter;
}

}  // namespace

SoundLine::Setup DspCircuit::soundSetup(std::string name, int rate, int speed) {
  return {std::move(name), kDacTicksPerCycle * speed, smoothingFilter(rate)};
}

DspCircuit::DspCircuit(SoundLine& line, int rate, Random noise) : line_(line), rate_(rate) {
  for (Word& word : chip_.ram()) word = static_cast<Word>(noise.next());
}

void DspCircuit::load(const Block& block) {
  upd7720::Image rom = chip_.rom();
  rom.load(block);
  chip_.setRom(rom);
}

void DspCircuit::reset(Cycles /*now*/) {
  chip_.reset();
  state_.hasBegun = state_.takesInterrupts = state_.sendsOutput = false;
  state_.waitedAtTick = chip_.state().waited;
}

void DspCircuit::findTick() {
  tickTime_ = state_.tick * Upd7720::kClock.cycles * kDacTicksPerCycle / rate_;
}

void DspCircuit::watch(std::function<bool()> mayProceed) {
  mayProceed_ = std::move(mayProceed);
  onWatchChanged();
}

Processor::Halt DspCircuit::run(Cycles until) {
  processor_.isHaltRequested_ = false;  // one from outside a run was meant for another processor
  const Processor::Halt halt = runChip(until);
  latchDac();
  return halt;
}

Processor::Halt DspCircuit::runChip(Cycles until) {
  while (chip_.now() < until) {
    if (chip_.now() >= tickTime_ / kDacTicksPerCycle) {
      latchDac();
      tick();
      ++state_.tick;
      findTick();
    }
    if (!chip_.state().entering && !mayBeginInstruction()) return Processor::Halt::requested;
    const Upd7720::Halt halt = onInstruction || isWatched()
                                   ? traceInstruction()
                                   : chip_.run(std::min(until, tickTime_ / kDacTicksPerCycle));
    if (halt == Upd7720::Halt::request) onRequest();
    if (halt == Upd7720::Halt::output) noteOutput();
    if (halt != Upd7720::Halt::breakpoint) continue;
    chip_.ignoreBreakpointHere();
    return Processor::Halt::breakpoint;
  }
  return processor_.isHaltRequested_ ? Processor::Halt::requested : Processor::Halt::timeUp;
}

bool DspCircuit::mayBeginInstruction() {
  if (processor_.isWatched()) processor_.arrive();
  return !processor_.isHaltRequested_ && (!mayProceed_ || mayProceed_());
}

Upd7720::Halt DspCircuit::traceInstruction() {
  const Word address = chip_.pc();
  const Cycles began = chip_.now();
  const bool isEntering = chip_.state().entering > 0;
  const Upd7720::Halt halt = processor_.step();
  if (onInstruction && !isEntering && chip_.now() > began) onInstruction(address);
  return halt;
}

void DspCircuit::restTo(Cycles until) {
  chip_.rest(until);
  latchDac();
  state_.waitedAtTick = chip_.state().waited;
  state_.tick = (chip_.now() * rate_ + Upd7720::kClock.cycles - 1) / Upd7720::kClock.cycles;
  findTick();
}

void DspCircuit::latchDac() {
  if (state_.latchTime >= chip_.now() * kDacTicksPerCycle) return;
  line_.write(std::exchange(state_.latchTime, kNever), state_.shifted,
              static_cast<float>(state_.shifted) / 32768);
}

void DspCircuit::tick() {
  State& s = state_;
  const bool hasWaited = s.waitedAtTick != chip_.state().waited;
  s.waitedAtTick = chip_.state().waited;
  const Cycles spent = work() - std::exchange(s.workAtTick, work());
  const bool hasOutput = chip_.sorq();
  const bool wasSettingUp = !s.hasBegun;
  s.hasBegun = s.hasBegun || hasWaited || hasOutput;
  if (!s.hasBegun) return;

  if (hasOutput) sendToDac();
  const Beat beat = onTick();
  if (beat == Beat::held) {
    s.workAtOutput = work();
    return;
  }
  if (!wasSettingUp) s.worst = std::max(s.worst, spent);
  const bool interrupted = chip_.interrupt();
  s.takesInterrupts |= interrupted;
  if (missed() == 0) s.firstMissed = s.samples;
  s.lostInputs += beat == Beat::missed;
  s.lostInterrupts += s.takesInterrupts && !interrupted;
  s.lateOutputs += s.sendsOutput && !hasOutput && !hasWaited;
  ++s.samples;
}

// In 8-bit mode the byte is the top of the DAC's word.
void DspCircuit::sendToDac() {
  const int bits = chip_.outputBits();
  state_.shifted = static_cast<std::int16_t>(chip_.shiftOut(bits) << (16 - bits));
  state_.latchTime = tickTime_ + std::int64_t{bits} * kCyclesPerSerialBit * kDacTicksPerCycle;
}

void DspCircuit::noteOutput() {
  const Cycles spent = work() - std::exchange(state_.workAtOutput, work());
  if (std::exchange(state_.sendsOutput, true)) {
    state_.longestBetweenOutputs = std::max(state_.longestBetweenOutputs, spent);
  }
}

// One slip may show in each of the three ways, at different ticks.
std::int64_t DspCircuit::missed() const {
  return std::max({state_.lostInputs, state_.lostInterrupts, state_.lateOutputs});
}

// A program that falls behind fills whole sample periods, which hide how much it needs.
Cycles DspCircuit::worst() const {
  return std::max(state_.worst, missed() > 0 ? state_.longestBetweenOutputs : 0);
}

std::vector<Count> DspCircuit::counts() const {
  const Cycles budget = Upd7720::kClock.cycles / rate_;
  const Upd7720::Fault& returns = chip_.state().lostReturns;
  const Upd7720::Fault& branches = chip_.state().unknownBranches;
  std::vector<Count> all = {{"sample_rate", rate_},
                            {"samples", state_.samples},
                            {"instruction_budget", budget},
                            {"worst_instructions", worst()},
                            {"missed_samples", missed()}};
  if (missed() > 0) {
    all.back().failure = fmt::format(
        "the 7720 missed {} of {} samples, the first at number {}; at {} Hz it has {} "
        "instructions for each",
        missed(), state_.samples, state_.firstMissed, rate_, budget);
  }
  if (returns.count > 0) {
    all.push_back({"lost_returns", returns.count,
                   fmt::format("the 7720's RET at ${:03X} found no address: the stack holds {}",
                               returns.address, upd7720::kStackLevels)});
  }
  if (branches.count > 0) {
    all.push_back({"unknown_branches", branches.count,
                   fmt::format("the 7720 ran the word at ${:03X}, a jump with no known condition",
                               branches.address)});
  }
  return all;
}

std::string DspCircuit::summary() const {
  if (state_.samples == 0) return "";
  return fmt::format("{} samples at {} Hz; the worst took {} of {} instructions; {} missed.",
                     state_.samples, rate_, worst(), Upd7720::kClock.cycles / rate_,
                     missed() > 0 ? std::to_string(missed()) : "none");
}

void DspCircuit::serialize(Archive& archive) {
  chip_.serialize(archive);
  archive(state_);
  archive.requireWithin(state_.tick, 0, kNever / Upd7720::kClock.cycles / kDacTicksPerCycle);
  findTick();
  archive.requireWithin(tickTime_ / kDacTicksPerCycle - chip_.now(), -Archive::kLongestLag,
                        Archive::kLongestLag);
  for (Cycles count : {state_.workAtTick, state_.workAtOutput})
    archive.requireWithin(count, 0, chip_.now());
}

}  // namespace tone65
