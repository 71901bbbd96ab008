#pragma once

#include <memory>
#include <vector>

#include "app/json.hpp"
#include "app/live/devices.hpp"
#include "app/media/finish.hpp"
#include "studio/engine.hpp"

namespace tone65 {

// Keeps a machine to real time and sends its sound to the speaker. The speaker's clock sets the
// pace, so its queue neither runs dry nor grows; with no speaker, the host's clock does.
class Pacer {
 public:
  static constexpr std::size_t kRecentSamples = 4096;

  Pacer(Engine& engine, bool filter, const Finish& finish = {});

  bool hasSpeaker() const { return speaker_ != nullptr; }

  // Call after each short step of the engine. keepPace waits until the machine may go on; rush is
  // silent and does not.
  void keepPace();
  void rush();

  // The machine is about to stand still for a while.
  void rest();

  // Waits until the last sound has been heard.
  void drain();

  // The latest sound, in mono at kLiveRate.
  const std::vector<float>& recent() const { return recent_; }

  // `latency` (the longest, in seconds) and `dropouts`, if there was a speaker.
  Json::Object figures() const;

 private:
  std::span<const float> mix();
  void followSpeaker(std::span<const float> samples);
  void followClock();

  Machine& machine_;
  std::unique_ptr<SoundTap> tap_;
  Fader fader_{1, 0};
  std::unique_ptr<Speaker> speaker_;
  std::vector<float> recent_ = std::vector<float>(kRecentSamples);
  double mixedSeconds_;  // the emulated time up to which sound has been mixed
  bool flowing_ = false;
  double hostLead_ = 0;  // the host's clock less emulated time
  double latency_ = 0;
  int dropouts_ = 0;
};

}  // namespace tone65
