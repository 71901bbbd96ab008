#pragma once

#include <array>
#include <map>
#include <optional>

#include "support/bytes.hpp"

// The set-up of a General MIDI, GM2, Roland GS or Yamaha XG sound module: which channels are drums,
// and how each is tuned. Channels count 16 for each port.
namespace tone65::midi {

class Module {
 public:
  // `message` follows the F0. Returns whether it was understood.
  bool receive(int port, ByteView message);
  static bool isReset(ByteView message);

  void selectBank(int channel, int bank);
  // The 14-bit value of a registered parameter. Returns whether it is one of tuning.
  bool tune(int channel, int parameter, int value);

  bool isDrums(int channel) const;
  double volume() const { return volume_; }  // 0 to 1

  struct Tuned {
    int key = 0;
    double detune = 0;  // semitones
  };
  Tuned tuned(int channel, int key) const;

 private:
  enum class Standard { unknown, gm, gm2, gs, xg };

  struct Part {
    std::optional<bool> drumsByMode;
    std::optional<bool> drumsByBank;
    int coarse = 0;  // semitones, as all below
    int keyShift = 0;
    double fine = 0;
    std::array<double, 12> scale{};
    int tuningProgram = 0;
  };

  static std::optional<Standard> standardSetBy(ByteView message);
  bool receiveUniversal(int port, ByteView message);
  bool receiveScale(int port, ByteView data, std::size_t bytesAStep);
  void tuneKey(int program, int key, ByteView pitch);
  bool writeGs(int port, int address, int value);
  bool writeXg(int port, int address, int value);
  void setTuneNibble(int index, int value);

  Standard standard_ = Standard::unknown;
  std::map<int, Part> parts_;
  std::map<std::pair<int, int>, double> keyPitches_;  // by tuning program and key
  double volume_ = 1;
  int coarse_ = 0;
  double fine_ = 0;
  int tuneNibbles_ = 0x0400;
};

}  // namespace tone65::midi
