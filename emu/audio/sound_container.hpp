#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "emu/audio/wav_writer.hpp"

// The kinds of sound file that can be written, and what each can hold.
namespace tone65 {

struct SoundContainer {
  std::string_view name;  // its extension, without the dot
  int code = 0;           // libsndfile's
  std::int64_t mostBytes = std::numeric_limits<std::int64_t>::max();
  int lossyCode = 0;  // libsndfile's encoding, if the file holds no samples as such
};

std::vector<std::string> soundContainerNames();

// By `name`, or if that is empty by the path's extension. Throws UsageError if there is none such,
// or it cannot hold the sound.
const SoundContainer& soundContainerFor(const std::string& path, std::string_view name, int rate,
                                        SampleFormat format);

}  // namespace tone65
