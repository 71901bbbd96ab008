#pragma once

#include <string>

#include "machines/machine.hpp"

// The host's files as a machine's disks and input signal.
namespace tone65 {

struct DiskImageChoice {
  std::string path;
  bool writeProtected = false;
};

// Each throws UsageError if the machine has no drive or ADC. The sound starts now.
void insertDisk(Machine& machine, int drive, const DiskImageChoice& disk);
void connectSound(Machine& machine, const std::string& path);

}  // namespace tone65
