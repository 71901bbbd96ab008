#pragma once

#include <string>
#include <vector>

#include "app/play/play.hpp"

namespace tone65 {

// Records each input, and each score in an input that is a folder, into `folder`. One that fails
// does not stop the rest. Returns the exit status.
int recordAlbum(const std::vector<std::string>& inputs, const std::string& folder,
                const PlayJob& job, int atOnce);

bool isFolder(const std::string& path);

}  // namespace tone65
