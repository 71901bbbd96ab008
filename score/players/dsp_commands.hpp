#pragma once

#include <cstdint>
#include <vector>

#include "support/bytes.hpp"

// What the 7720 synthesizer's voices are to do, as commands for roms/programs/dsp-synth.
namespace tone65 {

class DspCommands {
 public:
  using Time = std::int64_t;  // milliseconds

  static constexpr Time kFullRamp = 8;  // the 7720 takes this long to cross its range of levels
  static constexpr double kHighestHertz = 15'900;

  // Each voice's commands must come in order of time. Those that change nothing are left out.
  void setWave(Time time, int voice, Byte wave);
  void setPitch(Time time, int voice, double hertz, bool isNoise);

  struct Ramp {
    Time start = 0;
    Time length = 0;
    double from = 0;
    double to = 0;
    bool isSilenced = false;
  };
  void addRamp(int voice, const Ramp& ramp);

  // After `opening`, in parts of at most `room` bytes. Levels are scaled so that the loudest moment
  // nearly fills the DAC.
  std::vector<Bytes> write(Bytes opening, Time end, std::size_t room);

 private:
  struct Command {
    Time time = 0;
    Byte code = 0;              // with the voice
    std::uint32_t operand = 0;  // for a ramp, an index into ramps_
  };

  void addIfNew(const Command& command, Command& last);
  double loudestMoment() const;

  std::vector<Command> commands_;
  std::vector<Ramp> ramps_;
  Command lastWave_;
  Command lastPitch_;
};

}  // namespace tone65
