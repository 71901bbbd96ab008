// An 8-bit successive-approximation ADC behind a preamplifier, like the Datel ADC-EH8B that Covitz
// and Ashcraft used. They do not say how it was addressed, so its one register is a reconstruction:
//
//   write  holds the input and starts a conversion, which takes 4 cycles
//   read   the result, with 128 for 0 V; during a conversion, the two bits a cycle found so far
//
// There is no filter. Not emulated: the converter's errors and noise.
#include <algorithm>
#include <cmath>

#include "emu/core/archive.hpp"
#include "emu/core/controls.hpp"
#include "machines/catalog.hpp"

namespace tone65 {
namespace {

class Adc8 : public Part, public Device, public AnalogInput {
 public:
  // With `cues`, an operator starts the signal afresh for each run of conversions.
  Adc8(const Machine& machine, double gain, bool cues)
      : machine_(machine), gain_(gain), cues_(cues) {}

  void connect(Signal signal) override {
    signal_ = std::move(signal);
    connected_ = machine_.now();
    delay_.reset();
  }

  Cycles delay() const override { return delay_.value_or(kNever); }

  void resumeDelay(Cycles start, Cycles delay) override {
    connected_ = start;
    if (delay != kNever) delay_ = delay;
  }

  Byte peek(Word /*address*/, Cycles now) const override {
    const Cycles bits = 2 * std::clamp<Cycles>(now - state_.started, 0, kConversionCycles);
    return lowByte(state_.code & 0xFF00 >> bits);
  }

  void write(Word /*address*/, Byte /*value*/, Cycles now) override {
    const Clock& clock = machine_.clock();
    if (cues_ && (!delay_ || clock.toSeconds(now - state_.started) > kPauseSeconds)) {
      delay_ = now - connected_;
    }
    const double level = signal_ ? gain_ * signal_(clock.toSeconds(now - delay_.value_or(0))) : 0;
    state_.code = lowByte(std::lround(std::clamp(128 * level, -128.0, 127.0)) + 128);
    state_.started = now;
  }

  void serialize(Archive& archive) override { archive(state_); }

 private:
  static constexpr Cycles kConversionCycles = 4;
  static constexpr double kPauseSeconds = 0.25;

  struct State {
    Cycles started = -kConversionCycles;
    Byte code = 128;

    template <class Archive>
    void serialize(Archive& archive, std::uint32_t /*version*/) {
      archive(started, code);
    }
  };

  const Machine& machine_;
  double gain_;
  bool cues_;
  Signal signal_;
  Cycles connected_ = 0;
  std::optional<Cycles> delay_;
  State state_;
};

void fitAdc8(Machine& machine, BoardSettings& settings) {
  const Word address = settings.address(0x1600);
  const double gain = std::pow(10, settings.number("gain", 0, -60, 60) / 20);
  const bool cues = settings.flag("cue", false);
  machine.mapDevice(address, address, machine.add<Adc8>(machine, gain, cues));
}

const Catalog<BoardType> kAdc8({
    .name = "adc8",
    .summary = "an 8-bit ADC with a preamplifier",
    .settings = "[@1600][,gain=DB][,cue=yes|no]",
    .machines = {"kim1"},
    .fit = fitAdc8,
});

}  // namespace
}  // namespace tone65
