#pragma once

#include <vector>

#include "emu/boards/dsp_circuit.hpp"
#include "emu/core/scheduler.hpp"

// Levine's synthesizer of 1981: a 7720 with a 32 kHz sample clock, a serial DAC, and 32K words of
// RAM that it reads by DMA. The registers and the DMA exchange are a reconstruction.
//
//   +0 +1  the address in the board's RAM, low byte first
//   +2 +3  the word there; +3 completes a write, and a read or write of it steps the address
//   +4     bit 7 lets the 7720 run; while it is 0, the 7720 is held in reset
//   +5     read: milliseconds, counted from the sample clock
//   +6 +7  the 7720's data register, and (read) its status
//
// DMA: on DRQ the board reads DR as an address and writes that word of the RAM back, in time for
// the eighth instruction after the one that asked. Not emulated: the moment of each of the four
// bytes; all move at the end.
namespace tone65 {

class DspSynthesizer : public DspCircuit, public Device {
 public:
  static constexpr int kRegisters = 8;
  static constexpr int kRamWords = 0x8000;
  static constexpr int kSpeed = 4;  // the 7720's cycles in one of a 1 MHz 6502's

  DspSynthesizer(Scheduler& scheduler, SoundLine& line, Random noise);

  Byte peek(Word address, Cycles now) const override;
  Byte read(Word address, Cycles now) override;
  void write(Word address, Byte value, Cycles now) override;

  void reset(Cycles now) override;
  void catchUp(Cycles now) override;
  void serialize(Archive& archive) override;

 private:
  struct State {
    std::vector<Word> ram = std::vector<Word>(kRamWords);
    Word address = 0;
    Byte lowLatch = 0;
    bool isRunning = false;

    template <class Cereal>
    void serialize(Cereal& archive, std::uint32_t /*version*/) {
      for (Word& word : ram) archive(word);
      archive(address, lowLatch, isRunning);
    }
  };

  void advance(Cycles now);
  void onRequest() override;
  void onWatchChanged() override;

  State state_;
  Alarm lockstep_;
  Cycles now_ = 0;
  bool hasBroken_ = false;  // in this slice, so the 7720 stays where it is
};

}  // namespace tone65
