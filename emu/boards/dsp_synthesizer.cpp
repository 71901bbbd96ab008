#include "emu/boards/dsp_synthesizer.hpp"

#include "emu/core/archive.hpp"

namespace tone65 {
namespace {

enum SynthesizerPort {
  kAddressLow,
  kAddressHigh,
  kWordLow,
  kWordHigh,
  kDspControl,
  kMilliseconds,
  kDspData,
  kDspStatus,
};

constexpr Byte kDspRuns = 0x80;
constexpr Cycles kCyclesPerMillisecond = 1000;
// Four strobes of 250 ns, with as long between them.
constexpr Cycles kExchangeCycles = 7;

}  // namespace

DspSynthesizer::DspSynthesizer(Scheduler& scheduler, SoundLine& line, Random noise)
    : DspCircuit(line, kUsualRate, {noise.next()}), lockstep_(scheduler, [this](Cycles when) {
        advance(when);
        if (isWatched()) lockstep_.set(when + 1);
      }) {
  chip().setDmaDelay(kExchangeCycles);
  for (Word& word : state_.ram) word = static_cast<Word>(noise.next());
}

Byte DspSynthesizer::peek(Word address, Cycles now) const {
  const Word word = state_.ram[state_.address % kRamWords];
  switch (address % kRegisters) {
    case kAddressLow: return lowByte(state_.address);
    case kAddressHigh: return highByte(state_.address);
    case kWordLow: return lowByte(word);
    case kWordHigh: return highByte(word);
    case kDspControl: return state_.isRunning ? kDspRuns : 0;
    case kMilliseconds: return static_cast<Byte>(now / kCyclesPerMillisecond);
    case kDspData: return chip().peekData();
    default: return chip().readStatus();
  }
}

Byte DspSynthesizer::read(Word address, Cycles now) {
  const int port = address % kRegisters;
  if (port >= kDspData) advance(now);
  const Byte value = port == kDspData ? chip().readData() : peek(address, now);
  if (port == kWordHigh) ++state_.address;
  return value;
}

void DspSynthesizer::write(Word address, Byte value, Cycles now) {
  const int port = address % kRegisters;
  if (port >= kWordHigh) advance(now);
  switch (port) {
    case kAddressLow: state_.address = makeWord(value, highByte(state_.address)); break;
    case kAddressHigh: state_.address = makeWord(lowByte(state_.address), value); break;
    case kWordLow: state_.lowLatch = value; break;
    case kWordHigh:
      state_.ram[state_.address++ % kRamWords] = makeWord(state_.lowLatch, value);
      break;
    case kDspControl:
      state_.isRunning = value & kDspRuns;
      if (!state_.isRunning) DspCircuit::reset(now);
      break;
    case kDspData: chip().writeData(value); break;
    default: break;
  }
}

void DspSynthesizer::advance(Cycles now) {
  now_ = now;
  if (!state_.isRunning) {
    restTo(now * kSpeed);
  } else if (!hasBroken_) {
    hasBroken_ = !runTo(now * kSpeed);
  }
}

void DspSynthesizer::onRequest() {
  if (!chip().state().drq) return;  // the 6502 has answered it
  const Byte low = chip().readData();
  const Word word = state_.ram[makeWord(low, chip().readData()) % kRamWords];
  chip().writeData(lowByte(word));
  chip().writeData(highByte(word));
}

void DspSynthesizer::onWatchChanged() {
  if (isWatched()) lockstep_.set(now_ + 1);
}

void DspSynthesizer::reset(Cycles now) { write(kDspControl, 0, now); }

void DspSynthesizer::catchUp(Cycles now) {
  advance(now);
  hasBroken_ = false;
}

void DspSynthesizer::serialize(Archive& archive) {
  DspCircuit::serialize(archive);
  archive(state_, now_);
  archive.require(state_.ram.size() == kRamWords);
  archive.requirePast(chip().now() / kSpeed);
  archive.requireNotOverdue(chip().now() / kSpeed);
}

}  // namespace tone65
