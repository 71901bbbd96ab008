#pragma once

#include "disks/disk.hpp"
#include "machines/machine.hpp"

namespace tone65::fuzz {

// From a line that names a machine and then its boards, with spaces between.
MachineSetup setupOf(ByteView line);

// One track with one sector, which keeps a state short.
Disk smallDisk();

// Runs on through any JAM, and then asks for what a run reports.
void runAndLook(Machine& machine, Cycles length);

// Reads and writes random registers of every device, with a short run after each.
void touchDevices(Machine& machine, Random& random, int accesses);

// A little of both, the same each time, for a machine that a target has built.
void exerciseBriefly(Machine& machine);

}  // namespace tone65::fuzz
