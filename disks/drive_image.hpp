#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "disks/image.hpp"
#include "support/file_link.hpp"

namespace tone65 {

// Where the disk in a drive is kept. What its image cannot take goes to a rescue file: a new image,
// NAME-rescued, beside the old one or else wherever there is room.
class DriveImage {
 public:
  using Content = std::variant<Disk, apple::Surface>;

  explicit DriveImage(ImageFile file);
  // For a disk whose image has gone or changed. The rescue file is made at the first write, and is
  // named after `namesake`, an absolute path.
  DriveImage(FileLink former, const std::string& namesake, const Content& content);

  // Null if there is only the rescue file.
  const ImageFile* file() const { return file_ ? &*file_ : nullptr; }
  const std::string& rescuePath() const { return rescuePath_; }

  // The file that the disk belongs to, as it was last read or written.
  const FileLink& link() const { return link_; }
  // False after a failure, when that file lacks some of the disk's changes.
  bool isUpToDate() const { return failures_.empty(); }
  // Not even a rescue file has them.
  bool hasLostChanges() const {
    return !isUpToDate() && failures_.back().severity == Severity::error;
  }

  // Never throws, since the machine runs on. Returns what the user should hear at once.
  Diagnostics save(const Content& content);
  // Errors that say what went wrong, and where the changes are.
  const Diagnostics& failures() const { return failures_; }

 private:
  Diagnostics dropRescue();
  void rescue(const Content& content);
  std::string unusedRescuePath(const std::string& folder, std::string_view extension) const;

  std::optional<ImageFile> file_;
  FileLink link_;
  std::string name_;  // as the user gave it
  std::string home_;  // the same, absolute
  std::string rescuePath_;
  bool isRescued_ = false;
  Diagnostics failures_;
};

}  // namespace tone65
