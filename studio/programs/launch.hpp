#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "disks/sound/stream.hpp"
#include "studio/host.hpp"
#include "studio/needs.hpp"

// The bundled programs that need a machine of their own, for a user who works them by hand.
namespace tone65 {

struct LaunchContext {
  MachineSetup chosen;
  std::optional<std::uint64_t> seed;  // if the user gave one
  // The format of the sound disk in the first drive, or else the usual one.
  std::function<SoundDiskSettings()> soundFormat = [] { return SoundDiskSettings(); };
};

struct Launcher {
  enum class DiskUse { none, keepsFiles, writesSound };

  std::string_view name;
  Needs (*needs)(const LaunchContext&, const Host&) = nullptr;
  DiskUse disk = DiskUse::none;
  const char* end =
      nullptr;  // the symbol at which its work is done, if it does not wait for a user
};

// Null for any other program.
const Launcher* findLauncher(std::string_view name);

}  // namespace tone65
