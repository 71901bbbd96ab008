#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "support/bytes.hpp"

// The sound block of Chamberlin's delayed-playback system: one page of memory, 170 samples.
//
//   byte 0        volume ID in the high four bits, gain in the low four
//   byte 1 + 3n   the low four bits of sample 2n above those of sample 2n + 1
//   byte 2 + 3n   the high eight bits of sample 2n
//   byte 3 + 3n   the high eight bits of sample 2n + 1
//
// Samples are two's complement. In stereo, even ones are left. Gain 0 is full scale and each step
// is 3 dB less. A block with ID 0 ends the sound and is not played; its byte 1 counts the samples
// of silence that fill out the block before it. docs/formats/sound-disks.md says what is
// reconstructed.
namespace tone65 {

constexpr std::size_t kSoundBlockBytes = 256;
constexpr std::size_t kSoundBlockSamples = 170;
constexpr int kSoundFullScale = 2048;
constexpr int kSoundGainSteps = 16;

// 10^(-3 gain / 20), the same on every host.
constexpr double soundGainFactor(int gain) {
  double factor = 1;
  for (int step = 0; step < gain; ++step) factor *= 0.70794578438413791;
  return factor;
}

// Volumes count from 1. Their IDs run from 1 to 15 and then start again at 1.
constexpr int soundVolumeId(int volume) { return (volume - 1) % 15 + 1; }

struct SoundBlock {
  int volumeId = 0;
  int gain = 0;
  std::array<std::int16_t, kSoundBlockSamples> samples{};  // -2048 to 2047

  // Takes the lowest of the first `gainSteps` gains at which the samples fit, and clips what does
  // not fit at all. Full scale is -1 to 1. Fewer than 170 samples are followed by silence.
  static SoundBlock quantize(std::span<const float> samples, int volumeId,
                             int gainSteps = kSoundGainSteps);
  std::array<float, kSoundBlockSamples> levels() const;

  static SoundBlock unpack(std::span<const Byte, kSoundBlockBytes> bytes);
  void pack(std::span<Byte, kSoundBlockBytes> bytes) const;

  bool operator==(const SoundBlock&) const = default;
};

}  // namespace tone65
