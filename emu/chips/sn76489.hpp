#pragma once

#include <array>
#include <cstdint>

#include "emu/audio/sound_line.hpp"
#include "emu/core/part.hpp"

// The Texas Instruments SN76489: three square waves and a noise source, written a byte at a time.
//
//   1 CC 0 DDDD   the low bits of channel CC's divider; for channel 3, bit 2 picks white noise and
//                 bits 1-0 its rate: clock / 512, / 1024, / 2048, or channel 2's
//   1 CC 1 AAAA   its attenuation, in steps of 2 dB; 15 is off
//   0 x DDDDDD    the high bits of the divider last addressed, or another register anew
//
// A tone is clock / (32 * divider) Hz, and a divider of 0 counts as 1024. Not emulated: the READY
// pin, so no write is ever too soon; and the noise of a chip just powered, which starts silent
// here.
namespace tone65 {

class Sn76489 : public Part {
 public:
  // The six tones of two chips fit on one side of a recording.
  static constexpr double kLoudestChannel = 0.14;

  // The counters move once in `cyclesPerCount` CPU cycles: every 16 of the chip's own clock.
  Sn76489(SoundLine& line, int cyclesPerCount);

  void write(Byte value, Cycles now);

  void catchUp(Cycles now) override;
  void serialize(Archive& archive) override;

 private:
  static constexpr int kNoise = 3;
  static constexpr Byte kOff = 15;
  static constexpr Word kNoiseSeed = 0x4000;

  struct Channel {
    Word divider = 0;  // or the noise's control bits
    Byte attenuation = kOff;
    bool isHigh = false;
    Cycles nextFlip = 0;

    template <class Archive>
    void serialize(Archive& archive, std::uint32_t /*version*/) {
      archive(divider, attenuation, isHigh, nextFlip);
    }
  };

  struct State {
    std::array<Channel, 4> channels;
    Byte addressed = 0;
    Word shifter = kNoiseSeed;

    template <class Archive>
    void serialize(Archive& archive, std::uint32_t /*version*/) {
      archive(channels, addressed, shifter);
    }
  };

  Cycles halfPeriod(int channel) const;
  void flip(int channel);
  void output(Cycles now);

  SoundLine& line_;
  int cyclesPerCount_;
  std::array<float, 16> levels_{};
  State state_;
};

}  // namespace tone65
