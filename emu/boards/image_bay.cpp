#include "emu/boards/image_bay.hpp"

#include <algorithm>
#include <utility>

namespace tone65 {
namespace {

constexpr Cycles kPauseBeforeSaving = 700'000;
constexpr Cycles kLongestUnsaved = 5'000'000;

}  // namespace

const DriveImage* ImageBay::image(int drive) const {
  const std::optional<DriveImage>& image = slots_.at(drive).image;
  return image ? &*image : nullptr;
}

bool ImageBay::isImageBehind(int drive) const {
  if (!image(drive)) return false;
  return slots_[drive].isChanged() || isInMidSector(drive) || !image(drive)->isUpToDate();
}

void ImageBay::join(int drive, ImageFile file, bool isBehind) {
  slots_.at(drive) = {DriveImage(std::move(file)), isBehind ? 0 : kNever};
}

std::string ImageBay::orphan(int drive, FileLink former, const std::string& namesake) {
  slots_.at(drive) = {DriveImage(std::move(former), namesake, contentOf(drive))};
  return image(drive)->rescuePath();
}

void ImageBay::noteWrite(int drive, Cycles now) {
  Slot& slot = slots_[drive];
  slot.firstWrite = std::min(slot.firstWrite, now);
  slot.lastWrite = now;
}

void ImageBay::saveImagesIfDue(Cycles now) {
  for (int drive = 0; drive < kMostDrives; ++drive) {
    const Slot& slot = slots_[drive];
    if (!slot.isChanged()) continue;
    const bool isOverdue = now - slot.firstWrite >= kLongestUnsaved && !isInMidSector(drive);
    if (isOverdue || now - slot.lastWrite >= kPauseBeforeSaving) save(drive);
  }
}

void ImageBay::saveImages() {
  for (int drive = 0; drive < kMostDrives; ++drive) {
    if (slots_[drive].isChanged() && !isInMidSector(drive)) save(drive);
  }
}

void ImageBay::save(int drive) {
  Slot& slot = slots_[drive];
  if (!slot.image) return;
  for (Diagnostic& news : slot.image->save(contentOf(drive))) note(std::move(news));
  slot.firstWrite = kNever;
  slot.hasUntoldFailure = !slot.image->isUpToDate();
}

// What failed earlier gets a last try.
void ImageBay::settle(int drive) {
  Slot& slot = slots_[drive];
  if (slot.isChanged() || slot.hasUntoldFailure) save(drive);
  if (!std::exchange(slot.hasUntoldFailure, false)) return;
  const Diagnostics& failures = image(drive)->failures();
  failures_.insert(failures_.end(), failures.begin(), failures.end());
  // The error says as much.
  std::erase_if(notes_, [&](const Diagnostic& note) {
    return note.severity == Severity::warning && note.place.file == failures.front().place.file;
  });
}

void ImageBay::releaseImage(int drive) {
  Slot& slot = slots_.at(drive);
  slot.hasUntoldFailure = image(drive) && !image(drive)->isUpToDate();
  settle(drive);
  if (image(drive) && image(drive)->hasLostChanges()) throw Error(std::exchange(failures_, {}));
  if (!failures_.empty()) {
    note({Severity::warning, failures_.back().place, failures_.back().message});
  }
  slot = {};
}

void ImageBay::finishImages() {
  for (int drive = 0; drive < kMostDrives; ++drive) settle(drive);
  if (!failures_.empty()) throw Error(std::exchange(failures_, {}));
}

}  // namespace tone65
