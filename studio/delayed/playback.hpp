#pragma once

#include <string>

#include "studio/delayed/equipment.hpp"
#include "studio/performance.hpp"

namespace tone65 {

// A sound on disks.
struct Take {
  std::string name;          // for messages
  SoundDiskSettings format;  // gainSteps is the number that it uses
  double seconds = 0;
  DiskChanger::Supply volumes;
  Json::Object figures;  // of how it was made
};

// The player that suits the audio board, set up for the format.
Needs playbackNeeds(const SoundDiskSettings& format, int ringSectors, const MachineSetup& chosen);

// The delayed-playback player streams a take from its volumes.
class Playback : public Performance {
 public:
  Playback(Take take, int ringSectors, Host& host)
      : take_(std::move(take)), ringSectors_(ringSectors), host_(host) {}

  Needs needs(const MachineSetup& chosen) const override;
  void cue(Guest& player) override;
  Report report(const Guest& player, const Elapsed& elapsed) const override;
  std::optional<double> seconds() const override { return take_.seconds; }

 private:
  void checkFirstGeneration() const;

  Take take_;
  int ringSectors_;
  Host& host_;
  DiskChanger* changer_ = nullptr;
};

}  // namespace tone65
