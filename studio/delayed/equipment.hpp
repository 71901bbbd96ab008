#pragma once

#include <string>

#include "disks/sound/stream.hpp"
#include "studio/disk_changer.hpp"
#include "studio/host.hpp"
#include "studio/needs.hpp"

// The machine that the sound-disk programs run on.
namespace tone65 {

constexpr int kMostRingSectors = 15;

bool isFirstGeneration(const MachineSetup& chosen);

// From its label, or else the usual one. `name` is for messages.
SoundDiskSettings soundFormatOf(const Disk& disk, const std::string& name);

// Fast drives for a skew of 1.
Board drivesFor(const SoundDiskSettings& format);

// An MTU-130 with those drives, and the filter at 0.4 of the sample rate. Throws UsageError if the
// user has moved a board.
Needs soundDiskNeeds(Program program, const SoundDiskSettings& format, const MachineSetup& chosen);

// The audio board's divider that comes nearest to the format's rate, and the rate that it gives.
int dividerFor(const SoundDiskSettings& format);
double clockedRate(const SoundDiskSettings& format);

// Blank disks for a program that includes roms/lib/sound_writer.inc.
DiskChanger::Supply blankVolumes(const SoundDiskSettings& format);

// Throws an Error about `name` if that many samples do not fit on all the volumes there can be.
void requireFewEnoughVolumes(std::int64_t samples, const SoundDiskSettings& format,
                             const std::string& name);

bool hasMissedSamples(const Machine& machine);

// Why the disks fell behind the sample clock.
std::string whyTooSlow(const SoundDiskSettings& format, int ringSectors, bool hadErrors,
                       const Host& host);

}  // namespace tone65
