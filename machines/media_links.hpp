#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "emu/core/time.hpp"
#include "support/file_link.hpp"

namespace tone65 {

struct ImageLink {
  std::uint8_t controller = 0;
  std::uint8_t drive = 0;
  FileLink file;
  bool isBehind = false;  // the disk has changes that the file lacks

  template <class Archive>
  void serialize(Archive& archive) {
    archive(controller, drive, file, isBehind);
  }
};

struct InputLink {
  FileLink file;
  Cycles start = 0;
  Cycles delay = kNever;  // as AnalogInput has it

  template <class Archive>
  void serialize(Archive& archive) {
    archive(file, start, delay);
  }
};

// The files that a machine is joined to, as a save state records them.
struct MediaLinks {
  std::string stateFolder;  // empty if it is not known
  std::vector<ImageLink> images;
  std::optional<InputLink> input;
  std::optional<FileLink> tape;   // a board's in=
  std::vector<FileLink> volumes;  // of a take that is too long for a state to hold

  bool isEmpty() const { return images.empty() && !input && !tape && volumes.empty(); }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(stateFolder, images, input, tape, volumes);
  }
};

}  // namespace tone65
