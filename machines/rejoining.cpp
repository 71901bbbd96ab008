#include "machines/rejoining.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "emu/boards/image_bay.hpp"
#include "support/descriptor.hpp"
#include "support/files.hpp"

namespace tone65 {
namespace {

namespace fs = std::filesystem;

std::string folderOfState(const std::string& path) {
  const bool hasNone = path.empty() || isStreamInput(path) || isStreamOutput(path);
  return hasNone ? "" : fs::path(resolvedPath(path)).parent_path().string();
}

std::optional<FileLink> tapeOf(const Machine& machine) {
  for (const std::string& board : machine.setup().boards) {
    const std::optional<std::string> path = BoardSettings(board).text("in");
    if (path && fileExists(*path) && !isStreamInput(*path)) return linkToSound(*path);
  }
  return std::nullopt;
}

class Rejoining {
 public:
  Rejoining(Machine& machine, const MediaLinks& saved, const std::string& statePath)
      : machine_(machine),
        saved_(saved),
        statePath_(statePath),
        folder_(folderOfState(statePath)) {}

  Diagnostics rejoin(const NamedMedia& named) {
    const int namedDrives = static_cast<int>(named.disks.size());
    for (int drive = 0; drive < namedDrives; ++drive) takeNamedImage(drive, named.disks[drive]);
    const std::vector<ImageBay*> bays = machine_.findAll<ImageBay>();
    for (int controller = 0; controller < std::ssize(bays); ++controller) {
      for (int drive = controller == 0 ? namedDrives : 0; drive < ImageBay::kMostDrives; ++drive) {
        if (!bays[controller]->holdsWritableDisk(drive)) continue;
        rejoinImage(*bays[controller], drive, imageLink(controller, drive));
      }
    }
    named.input ? takeNamedInput(*named.input) : rejoinInput();
    rejoinVolumes();
    if (const auto tape = saved_.tape ? tapeOf(machine_) : std::nullopt;
        tape && tape->checksum != saved_.tape->checksum) {
      warn(tape->path, "this is not the tape that was playing when the state was saved");
    }
    return std::move(warnings_);
  }

 private:
  void warn(const std::string& file, std::string message) {
    warnings_.push_back({Severity::warning, {file}, std::move(message)});
  }

  std::string locate(const FileLink& link) const {
    if (folder_.empty() || saved_.stateFolder.empty()) return link.path;
    const fs::path moved = folder_ / fs::path(link.path).lexically_relative(saved_.stateFolder);
    return fileExists(moved) ? resolvedPath(moved) : link.path;
  }

  // Why the file will not do, if it will not. A state may come from anyone, so it opens no device.
  template <class Check>
  static std::optional<std::string> objectionTo(const std::string& path, Check isUnchanged) {
    if (!fileExists(path) || isStreamInput(path)) return "has gone since the state was saved";
    try {
      if (isUnchanged()) return std::nullopt;
      return "has changed since the state was saved";
    } catch (const Error& error) {
      return fmt::format("cannot be used ({})", error.cause());
    }
  }

  const ImageLink* imageLink(int controller, int drive) const {
    for (const ImageLink& link : saved_.images) {
      if (link.controller == controller && link.drive == drive && !link.file.path.empty())
        return &link;
    }
    return nullptr;
  }

  static std::optional<std::string> join(ImageBay& bay, const ImageLink& link,
                                         const std::string& path) {
    return objectionTo(path, [&] {
      if (linkTo(path).checksum != link.file.checksum) return false;
      bay.join(link.drive, bay.openImage(path, 0), link.isBehind);
      return true;
    });
  }

  void takeNamedImage(int drive, const DiskImageChoice& disk) {
    auto* bay = machine_.find<ImageBay>();
    const ImageLink* link = imageLink(0, drive);
    const bool mayJoin = bay && link && bay->holdsWritableDisk(drive) && !disk.writeProtected;
    if (mayJoin && !join(*bay, *link, disk.path)) return;
    insertImage(machine_, drive, disk);
    if (mayJoin && linkTo(disk.path).checksum != link->file.checksum) {
      warn(disk.path, fmt::format("this is not the disk as it was in drive {} when the state was "
                                  "saved, so the machine finds its disk changed",
                                  drive));
    }
  }

  void rejoinImage(ImageBay& bay, int drive, const ImageLink* link) {
    const std::string state =
        statePath_.empty() || isStreamInput(statePath_) ? "state" : statePath_;
    const std::string path = link ? locate(link->file) : "";
    const std::optional<std::string> objection = link ? join(bay, *link, path) : "is not known";
    if (!objection) return;
    fs::path namesake = link ? path : resolvedPath(state);
    if (!link && drive > 0)
      namesake.replace_filename(fmt::format("{}-drive{}", namesake.stem().string(), drive));
    const std::string rescue = bay.orphan(drive, {path, link ? link->file.checksum : 0}, namesake);
    warn(link ? path : state, fmt::format("the image of drive {} {}; the machine has the state's "
                                          "copy of the disk, and any changes will go to {}",
                                          drive, *objection, rescue));
  }

  bool goOnWith(const std::string& path, const InputLink& input) {
    if (linkToSound(path).checksum != input.file.checksum) return false;
    connectSound(machine_, path, input.start);
    machine_.find<AnalogInput>()->resumeDelay(input.start, input.delay);
    return true;
  }

  void takeNamedInput(const std::string& path) {
    if (saved_.input && goOnWith(path, *saved_.input)) return;
    connectSound(machine_, path);
    if (!saved_.input) return;
    warn(path, "this is not the sound that was at the ADC when the state was saved");
  }

  void rejoinInput() {
    if (!saved_.input) return;
    const InputLink& input = *saved_.input;
    machine_.links().input = input;
    if (input.file.path.empty()) {
      return warn(statePath_,
                  "the ADC's input came from a pipe, so it is silent unless given again");
    }
    const std::string path = locate(input.file);
    const auto objection = objectionTo(path, [&] { return goOnWith(path, input); });
    if (objection) warn(path, fmt::format("the ADC's input {}, so it is silent", *objection));
  }

  void rejoinVolumes() {
    int faulty = 0;
    for (const FileLink& link : saved_.volumes) {
      const std::string path = locate(link);
      machine_.links().volumes.push_back({path, link.checksum});
      const auto objection =
          objectionTo(path, [&] { return linkTo(path).checksum == link.checksum; });
      if (objection && faulty++ == 0) warn(path, "this volume of the sound " + *objection);
    }
    if (faulty > 1) warn(statePath_, fmt::format("so have {} more volumes", faulty - 1));
  }

  Machine& machine_;
  const MediaLinks& saved_;
  const std::string& statePath_;
  fs::path folder_;
  Diagnostics warnings_;
};

}  // namespace

MediaLinks mediaLinksOf(Machine& machine, const std::string& statePath) {
  saveImages(machine);
  MediaLinks links = machine.links();
  if (const auto* adc = machine.find<AnalogInput>(); adc && links.input)
    links.input->delay = adc->delay();
  links.tape = tapeOf(machine);
  links.stateFolder = folderOfState(statePath);
  const std::vector<ImageBay*> bays = machine.findAll<ImageBay>();
  for (std::size_t controller = 0; controller < bays.size(); ++controller) {
    for (int drive = 0; drive < ImageBay::kMostDrives; ++drive) {
      const DriveImage* image = bays[controller]->image(drive);
      if (!image) continue;
      links.images.push_back({lowByte(controller), lowByte(drive), image->link(),
                              bays[controller]->isImageBehind(drive)});
    }
  }
  return links;
}

Diagnostics rejoinMedia(Machine& machine, const MediaLinks& saved, const std::string& statePath,
                        const NamedMedia& named) {
  return Rejoining(machine, saved, statePath).rejoin(named);
}

}  // namespace tone65
