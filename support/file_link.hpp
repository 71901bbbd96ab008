#pragma once

#include <cstdint>
#include <string>

namespace tone65 {

// How a save state remembers a file: where it was, and enough to tell whether it has changed.
struct FileLink {
  std::string path;  // absolute; empty for a pipe
  std::uint32_t checksum = 0;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(path, checksum);
  }
};

}  // namespace tone65
