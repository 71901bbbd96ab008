#pragma once

#include <optional>
#include <string>
#include <vector>

#include "machines/media.hpp"

// How a save state remembers a machine's files, and finds them again.
namespace tone65 {

// All the files that the machine is joined to now. `statePath` may be empty.
MediaLinks mediaLinksOf(Machine& machine, const std::string& statePath);

// What the user has named, in place of the state's own. The disks go in the first drives.
struct NamedMedia {
  std::vector<DiskImageChoice> disks;
  std::optional<std::string> input;
};

// Joins a resumed machine to its files. They are sought where they would be if they had moved with
// the state, and then where they were. Returns warnings of any that has gone or changed.
Diagnostics rejoinMedia(Machine& machine, const MediaLinks& saved, const std::string& statePath,
                        const NamedMedia& named);

}  // namespace tone65
