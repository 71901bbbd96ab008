#include "studio/delayed/equipment.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "disks/survey.hpp"
#include "emu/boards/audio12.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

constexpr double kCutoffShare = 0.4;  // the paper's 10 kHz at 25 kHz

BoardSettings settingsOf(const MachineSetup& chosen, std::string_view board) {
  return chosenBoard(chosen, board).value_or(BoardSettings(board));
}

}  // namespace

bool isFirstGeneration(const MachineSetup& chosen) {
  return settingsOf(chosen, "audio12").integer("generation", 2, 1, 2) == 1;
}

SoundDiskSettings soundFormatOf(const Disk& disk, const std::string& name) {
  const SoundLabel label = SoundLabel::of(disk, name).value_or(SoundLabel{});
  return {label.sampleRate, label.channels, disk.sides(), surveyDisk(disk).skew.value_or(0)};
}

Board drivesFor(const SoundDiskSettings& format) {
  return {"k1013", {{"drive", format.skew == 1 ? "fast" : "standard"}}};
}

Needs soundDiskNeeds(Program program, const SoundDiskSettings& format, const MachineSetup& chosen) {
  BoardSettings audio = settingsOf(chosen, "audio12");
  BoardSettings disk = settingsOf(chosen, "k1013");
  auto isAt = [&](const char* key, const char* usual) {
    return parseAddress(disk.text(key).value_or(usual)) == parseAddress(usual);
  };
  if (!audio.flag("fitted", true) || audio.address(0xBF00) != 0xBF00 || !isAt("user", "C000") ||
      !isAt("system", "E000")) {
    throw UsageError("the sound-disk programs need audio12 at BF00, and k1013 at C000 and E000");
  }
  const std::int64_t cutoff = std::llround(kCutoffShare * format.sampleRate);
  return {isFirstGeneration(chosen) ? "kim1" : "mtu130",
          {drivesFor(format), {"audio12", {{"cutoff", cutoff}, {"stereo", format.channels == 2}}}},
          std::move(program)};
}

int dividerFor(const SoundDiskSettings& format) {
  double ticks = static_cast<double>(Audio12::kCrystalHertz) / format.channels / format.sampleRate;
  return static_cast<int>(std::lround(ticks));
}

double clockedRate(const SoundDiskSettings& format) {
  return static_cast<double>(Audio12::kCrystalHertz) / format.channels / dividerFor(format);
}

DiskChanger::Supply blankVolumes(const SoundDiskSettings& format) {
  return [geometry = soundGeometry(format.sides, format.skew)](int /*volume*/) {
    return formatDisk(geometry);
  };
}

void requireFewEnoughVolumes(std::int64_t samples, const SoundDiskSettings& format,
                             const std::string& name) {
  const std::int64_t perVolume = std::int64_t{soundSectors(format.sides)} * kSoundBlocksPerSector *
                                 std::int64_t{kSoundBlockSamples};
  if (samples < perVolume * kMostSoundVolumes) return;
  throw Error({name}, fmt::format("the sound needs over {} volumes", kMostSoundVolumes));
}

std::string whyTooSlow(const SoundDiskSettings& format, int ringSectors, bool hadErrors,
                       const Host& host) {
  double needed = soundByteRate(format.sampleRate, format.channels);
  double given = sustainedByteRate(format.sides, format.skew);
  if (needed > given) {
    return fmt::format(
        "the sound needs {:.0f} bytes/s, and {} disks with a skew of {} sustain only {:.0f}",
        needed, format.sides == 2 ? "two-sided" : "one-sided", format.skew, given);
  }
  if (ringSectors < kMostRingSectors) {
    return fmt::format(
        "a buffer of {}K does not last while the disk turns once more or the drives change; "
        "{} {} is the most",
        ringSectors, host.nameOfSetting("buffer"), kMostRingSectors);
  }
  if (hadErrors) return "disk errors cost more turns of the disk than the buffer could cover";
  return fmt::format(
      "the sound needs {:.0f} of the {:.0f} bytes/s that these disks give at best, and the drives "
      "lost too many turns; a skew of {} leaves them {:.0f} ms to step and settle",
      needed, given, format.skew, 19.2 * format.skew);
}

bool hasMissedSamples(const Machine& machine) {
  std::vector<Count> counts = machine.counts();
  return std::any_of(counts.begin(), counts.end(), [](const Count& count) {
    return count.value > 0 && (count.key == "underruns" || count.key == "overruns");
  });
}

}  // namespace tone65
