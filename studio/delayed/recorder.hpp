#pragma once

#include <string>

#include "emu/core/controls.hpp"
#include "studio/delayed/equipment.hpp"
#include "studio/performance.hpp"

namespace tone65 {

// The delayed-playback recorder takes a sound from the ADC onto blank disks.
class Recorder : public Performance {
 public:
  struct Settings {
    std::string input;   // for messages
    std::string output;  // likewise
    SoundDiskSettings format;
    int ringSectors = kMostRingSectors;
    int sensitivity = 0;  // in steps of 3 dB
    double seconds = 0;
  };

  // As an engineer would set it after a rehearsal, leaving room for the filter to ring.
  static int sensitivityFor(double peak);

  // The signal starts as the recorder does. Each volume goes to `collect` once it is complete.
  Recorder(Settings settings, AnalogInput::Signal signal, DiskChanger::Collect collect, Host& host);

  // The one nearest to the format's that the board can give.
  int sampleRate() const;

  Needs needs(const MachineSetup& chosen) const override;
  void cue(Guest& recorder) override;
  Report report(const Guest& recorder, const Elapsed& elapsed) const override;
  std::optional<double> seconds() const override { return settings_.seconds; }

 private:
  std::int64_t frames() const;

  Settings settings_;
  AnalogInput::Signal signal_;
  DiskChanger::Collect collect_;
  Host& host_;
  Guest::Subscription rolling_ = 0;
  std::int64_t clipped_ = 0;
};

}  // namespace tone65
