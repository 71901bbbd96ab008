#pragma once

#include <array>
#include <cstdint>

#include "emu/audio/sound_line.hpp"
#include "emu/boards/apple2/video.hpp"
#include "emu/core/bus.hpp"

// The Mountain Computer MusicSystem: two cards in neighbouring slots, with sixteen oscillators that
// read their waveforms from the Apple's RAM. While it plays it takes every second cycle.
//
//   First card   I/O + 0, 1    read: timer interrupt off, on
//                page          write: master volume; read: five bits of an oscillator's phase
//   Second card  I/O + 0, 1    write: DMA and sound off, on
//                page + 2k     oscillator k's step, high byte; the low is before it (k = 0: at 1F)
//                page + 20 + 2k, 21 + 2k    its waveform's page, and its amplitude
//
// Even oscillators sound on the left. Assumed: the interrupt's period and pulse, the output filter,
// and that the registers repeat every 64 bytes. Not emulated: the light pen.
namespace tone65::apple2 {

class Mountain : public Part, public Device, public CycleThief {
 public:
  static constexpr int kOscillators = 16;
  static constexpr int kSampleCycles = 2 * kOscillators;
  static constexpr Cycles kTimerCycles = Cycles{256} * kSampleCycles;

  struct Setup {
    int slot = 4;
    // Steps are scaled by this, for software tuned to another sample rate.
    double tuning = 1;
  };

  static SoundLine::Setup soundSetup(int side);

  Mountain(Bus& bus, const std::array<SoundLine*, 2>& sides, const Video& video, Setup setup);

  // Setup::tuning, as it is applied.
  double stepScale() const { return stepScale_ / 65536.0; }

  Byte peek(Word address, Cycles now) const override;
  Byte read(Word address, Cycles now) override;
  void write(Word address, Byte value, Cycles now) override;
  Hold holdAt(Cycles now) override;

  void reset(Cycles now) override;
  void serialize(Archive& archive) override;

 private:
  struct Oscillator {
    std::uint32_t phase = 0;  // the card's 16 bits are the high ones
    Word step = 0x40;
    Byte page = 0;
    Byte amplitude = 0;

    template <class Archive>
    void serialize(Archive& archive, std::uint32_t /*version*/) {
      archive(phase, step, page, amplitude);
    }
  };

  struct State {
    std::array<Oscillator, kOscillators> oscillators;
    std::array<std::int32_t, 2> sums{};
    Byte volume = 0;
    bool isPlaying = false;
    bool isPulsing = false;

    template <class Archive>
    void serialize(Archive& archive, std::uint32_t /*version*/) {
      archive(oscillators, sums, volume, isPlaying, isPulsing);
    }
  };

  void setRegister(int number, Byte value);
  void setPlaying(bool isPlaying, Cycles now);
  void setTimer(bool isOn, Cycles now);
  void onTimer(Cycles now);
  void output(Cycles now);

  Bus& bus_;
  std::array<SoundLine*, 2> sides_;
  const Video& video_;
  int slot_;
  std::uint32_t stepScale_;
  InterruptLine::Pin irq_;
  Alarm timer_;
  State state_;
};

}  // namespace tone65::apple2
