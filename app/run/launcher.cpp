#include "app/run/launcher.hpp"

#include <utility>

#include "app/console_host.hpp"
#include "app/disk/program_disk.hpp"
#include "app/load_program.hpp"
#include "app/run/set_up.hpp"
#include "disks/image.hpp"
#include "studio/delayed/equipment.hpp"
#include "support/files.hpp"

namespace tone65 {
namespace {

SoundDiskSettings formatInDrive0(const RunOptions& options) {
  if (options.disks.empty()) return {};
  const std::string& path = options.disks.front().path;
  return soundFormatOf(readImage(path).disk, path);
}

}  // namespace

Program launch(const Launcher& launcher, RunOptions& options) {
  if (launcher.disk == Launcher::DiskUse::writesSound &&
      (options.disks.empty() || options.disks.front().writeProtected)) {
    throw UsageError("this program writes to drive 0, so it needs --disk IMG");
  }
  if (launcher.disk == Launcher::DiskUse::keepsFiles && options.disks.empty()) {
    options.disks.push_back({userDisk(std::string(launcher.name))});
  }
  if (launcher.end && !options.until) options.until = launcher.end;
  const LaunchContext context{chosenSetup(options), options.seed,
                              [&options] { return formatInDrive0(options); }};
  return std::exchange(options.needs.emplace_back(launcher.needs(context, ConsoleHost())).program,
                       {});
}

std::vector<Program> loadPrograms(const std::vector<std::string>& names, RunOptions& options) {
  std::vector<Program> programs;
  for (const std::string& name : names) {
    const Launcher* launcher = fileExists(name) ? nullptr : findLauncher(name);
    const char* cpu = options.machine == "7720" ? "7720" : "6502";
    programs.push_back(launcher ? launch(*launcher, options) : loadProgram(name, "", cpu));
  }
  return programs;
}

}  // namespace tone65
