#include "app/live/pacer.hpp"

#include <unistd.h>

#include <algorithm>

#include "app/console.hpp"

namespace tone65 {
namespace {

constexpr double kQueueSeconds = 0.030;
constexpr int kLongestWaitMilliseconds = 1000;  // for a device that has stopped taking sound
constexpr double kLongestCatchUpSeconds = 0.1;

void sleepFor(double seconds) { usleep(static_cast<useconds_t>(seconds * 1e6)); }

}  // namespace

Pacer::Pacer(Engine& engine, bool filter, const Finish& finish)
    : machine_(engine.machine()), mixedSeconds_(machine_.clock().toSeconds(machine_.now())) {
  if (machine_.sounds().empty()) return;
  tap_ = engine.tap({kLiveRate, filter});
  fader_ = Fader(finish.channels.value_or(tap_->channels()), finish.decibels);
  speaker_ = Speaker::open(fader_.channels());
}

std::span<const float> Pacer::mix() {
  if (!tap_) return {};
  std::span<const float> samples = fader_.apply(tap_->take(), tap_->channels());
  std::size_t channels = fader_.channels();
  for (std::size_t i = 0; i < samples.size(); i += channels) {
    recent_.push_back((samples[i] + samples[i + channels - 1]) / 2);
    mixedSeconds_ += 1.0 / kLiveRate;
  }
  recent_.erase(recent_.begin(), recent_.end() - kRecentSamples);
  return samples;
}

void Pacer::keepPace() {
  std::span<const float> samples = mix();
  if (speaker_) {
    followSpeaker(samples);
  } else {
    followClock();
  }
}

void Pacer::rush() {
  mix();
  rest();
}

void Pacer::rest() {
  if (flowing_ && speaker_) speaker_->hold(true);
  flowing_ = false;
}

void Pacer::followSpeaker(std::span<const float> samples) {
  if (flowing_ && speaker_->queuedSeconds() == 0) ++dropouts_;
  speaker_->play(samples);
  double unmixed = machine_.clock().toSeconds(machine_.now()) - mixedSeconds_;
  latency_ = std::max(latency_, unmixed + speaker_->queuedSeconds() + speaker_->deviceSeconds());

  double full = std::max(kQueueSeconds, 2 * speaker_->deviceSeconds());
  if (!flowing_ && speaker_->queuedSeconds() >= full) {
    flowing_ = true;
    speaker_->hold(false);
  }
  for (int waited = 0; speaker_->queuedSeconds() >= full; ++waited) {
    if (waited == kLongestWaitMilliseconds) {
      report({Severity::warning, {}, "the sound device has stopped; going on in silence"});
      speaker_.reset();
      return;
    }
    sleepFor(0.001);
  }
}

void Pacer::followClock() {
  double lead = hostSeconds() - machine_.clock().toSeconds(machine_.now());
  if (!flowing_ || lead > hostLead_ + kLongestCatchUpSeconds) hostLead_ = lead;
  flowing_ = true;
  if (lead < hostLead_) sleepFor(hostLead_ - lead);
}

void Pacer::drain() {
  if (!speaker_) return;
  speaker_->hold(false);
  sleepFor(speaker_->queuedSeconds() + speaker_->deviceSeconds());
}

Json::Object Pacer::figures() const {
  if (!speaker_) return {};
  return {{"latency", latency_}, {"dropouts", dropouts_}};
}

}  // namespace tone65
