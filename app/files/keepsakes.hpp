#pragma once

#include <string>

#include "support/bytes.hpp"

namespace tone65 {

// Sources, scores and disks hold a user's own work. Only a file of the same kind may replace one,
// and only its equal may replace a source that was written by hand. Returns why `content` may not
// replace the file at `path`, or nothing.
std::string objectionToReplacing(const std::string& path, ByteView content);

}  // namespace tone65
