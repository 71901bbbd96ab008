#pragma once

#include <array>
#include <optional>
#include <string>
#include <utility>

#include "disks/drive_image.hpp"
#include "emu/core/controls.hpp"

namespace tone65 {

// What every disk controller does to keep its disks' image files up to date. An image is written
// once the machine has paused in its writing, and every few seconds if it does not pause.
class ImageBay : public DiskBay {
 public:
  static constexpr int kMostDrives = 4;

  // For whenever the machine may stand still for a while. It does not throw.
  void saveImages();
  // The same, but throws Error if an image has been left without some of its disk's changes.
  void finishImages();

  // What the user has yet to hear about the images.
  Diagnostics takeNotes() { return std::exchange(notes_, {}); }

  // --- For save states, which hold the disks themselves

  virtual bool holdsWritableDisk(int drive) const = 0;
  const DriveImage* image(int drive) const;
  bool isImageBehind(int drive) const;

  // Gives the disk that is in the drive an image, with no effect on the machine.
  void join(int drive, ImageFile file, bool isBehind);
  // The same for one whose image is not to be had. Returns the name of the rescue file.
  std::string orphan(int drive, FileLink former, const std::string& namesake);
  virtual ImageFile openImage(const std::string& path, double patienceSeconds) const = 0;

 protected:
  virtual DriveImage::Content contentOf(int drive) const = 0;
  virtual bool isInMidSector(int /*drive*/) const { return false; }

  void noteWrite(int drive, Cycles now);
  void saveImagesIfDue(Cycles now);
  // Before the disk leaves. Throws Error if its changes are in no file at all.
  void releaseImage(int drive);
  void forgetImages() { slots_ = {}; }
  void note(Diagnostic diagnostic) { notes_.push_back(std::move(diagnostic)); }

 private:
  struct Slot {
    std::optional<DriveImage> image;
    Cycles firstWrite = kNever;  // of those that have not been saved
    Cycles lastWrite = 0;
    bool hasUntoldFailure = false;

    bool isChanged() const { return image && firstWrite != kNever; }
  };

  void save(int drive);
  void settle(int drive);

  std::array<Slot, kMostDrives> slots_;
  Diagnostics notes_;
  Diagnostics failures_;
};

}  // namespace tone65
