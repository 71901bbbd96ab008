#pragma once

#include <optional>
#include <string>
#include <vector>

#include "disks/disk.hpp"
#include "emu/core/controls.hpp"
#include "machines/machine.hpp"
#include "support/error.hpp"

// The host's files as a machine's disks and input signal.
namespace tone65 {

struct DiskImageChoice {
  std::string path;
  bool writeProtected = false;
};

// Each throws UsageError if the machine has no drive or ADC. The sound starts now, or did at
// `since`.
void insertImage(Machine& machine, int drive, const DiskImageChoice& disk);
void connectSound(Machine& machine, const std::string& path, std::optional<Cycles> since = {});
void connectSignal(Machine& machine, AnalogInput::Signal signal);

// As ImageBay's (emu/boards/image_bay.hpp), for all the machine's drives.
void saveImages(Machine& machine);
void finishImages(Machine& machine);
Diagnostics takeImageNotes(Machine& machine);

// Counted from 1; nothing beyond the machine's links. Throws Error if the file has changed.
std::optional<Disk> linkedVolume(Machine& machine, int volume);
FileLink linkTo(const std::string& path);
FileLink linkToSound(const std::string& path);

}  // namespace tone65
