#pragma once

#include <optional>
#include <string>
#include <vector>

#include "studio/delayed/playback.hpp"

namespace tone65 {

struct TakeInFiles {
  Take take;
  std::vector<std::string> paths;
};

// Looks through all the volumes of a sound and reports their damage. Throws an Error that names one
// that is missing or out of order. The rate and channels are the label's, unless they are given.
TakeInFiles readTake(const std::string& firstPath, std::optional<int> sampleRate, bool stereo);

}  // namespace tone65
