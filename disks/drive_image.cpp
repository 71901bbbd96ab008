#include "disks/drive_image.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <utility>

#include "disks/image_codecs.hpp"
#include "support/file_ledger.hpp"
#include "support/files.hpp"

namespace tone65 {
namespace {

namespace fs = std::filesystem;

struct RescueImage {
  std::string_view extension;
  Bytes bytes;
};

// In a kind of image that loses nothing.
RescueImage rescueImageOf(const DriveImage::Content& content, const std::string& name) {
  const auto* surface = std::get_if<apple::Surface>(&content);
  if (!surface) return {".imd", encodeImd(std::get<Disk>(content))};
  Image image{.disk = apple::sectorsOf(*surface), .kind = ImageKind::dosOrder, .surface = *surface};
  RawImage sectors = encodeImage(image, name);
  const bool hadBits = extensionOf(name) == ".woz" || extensionOf(name) == ".nib";
  if (!hadBits && sectors.lostSectors.empty() && sectors.lostDetails.empty()) {
    return {".dsk", std::move(sectors.bytes)};
  }
  image.kind = ImageKind::woz;
  return {".woz", encodeImage(image, name).bytes};
}

bool isAnOutput(const std::string& path) {
  const FileLedger* ledger = FileLedger::current();
  return ledger && ledger->hasOutput(path);
}

std::vector<std::string> rescueFolders(const std::string& path) {
  std::error_code ignored;
  std::vector<std::string> folders;
  for (const fs::path& folder : {fs::path(path).parent_path(), fs::current_path(ignored),
                                 fs::temp_directory_path(ignored)}) {
    if (fs::is_directory(folder, ignored)) folders.push_back(folder);
  }
  return folders;
}

}  // namespace

DriveImage::DriveImage(ImageFile file)
    : file_(std::move(file)),
      link_{resolvedPath(file_->path()), file_->checksum()},
      name_(file_->path()),
      home_(link_.path) {}

DriveImage::DriveImage(FileLink former, const std::string& namesake, const Content& content)
    : link_(std::move(former)), name_(namesake), home_(namesake) {
  const std::vector<std::string> folders = rescueFolders(home_);
  rescuePath_ = unusedRescuePath(folders.empty() ? "." : folders.front(),
                                 rescueImageOf(content, name_).extension);
}

Diagnostics DriveImage::save(const Content& content) {
  const FileLedger atOnce(FileLedger::current());
  const bool hadFailed = !std::exchange(failures_, {}).empty();
  const std::string formerRescue = isRescued_ ? rescuePath_ : "";
  try {
    if (file_) {
      std::visit([this](const auto& disk) { file_->save(disk); }, content);
      link_.checksum = file_->checksum();
      return dropRescue();
    }
  } catch (const Error& error) {
    failures_ = error.diagnostics();
  }

  try {
    rescue(content);
  } catch (const Error& error) {
    failures_.push_back(
        {Severity::error,
         {name_},
         "the disk's last changes are in no file, since a rescue file failed too: " +
             error.cause()});
    if (hadFailed) return {};
    return {{Severity::warning, {name_}, "the disk's changes cannot be saved: " + error.cause()}};
  }
  const std::string where = "the disk, with all its changes, is kept in " + rescuePath_;
  Diagnostics news;
  if (rescuePath_ != formerRescue) {
    const std::string cause = file_ ? failures_.front().message + "; " : "";
    news.push_back({Severity::warning, {name_}, cause + where});
  }
  if (file_) failures_.push_back({Severity::note, {name_}, where});
  return news;
}

Diagnostics DriveImage::dropRescue() {
  if (!std::exchange(isRescued_, false)) return {};
  std::error_code ignored;
  fs::remove(rescuePath_, ignored);
  return {{Severity::note, {name_}, "the image is up to date again; " + rescuePath_ + " is gone"}};
}

void DriveImage::rescue(const Content& content) {
  const RescueImage image = rescueImageOf(content, name_);
  std::vector<std::string> paths;
  if (isRescued_ && extensionOf(rescuePath_) == image.extension) paths.push_back(rescuePath_);
  for (const std::string& folder : rescueFolders(home_)) {
    paths.push_back(unusedRescuePath(folder, image.extension));
  }
  Error failure("there is no folder to put it in");
  for (const std::string& path : paths) {
    try {
      AtomicFile(path, AtomicFile::Role::update).commit(image.bytes);
    } catch (const Error& error) {
      failure = error;
      continue;
    }
    if (path != rescuePath_) dropRescue();
    rescuePath_ = path;
    isRescued_ = true;
    if (!file_) link_ = {path, crc32(image.bytes)};
    return;
  }
  throw Error(failure);
}

std::string DriveImage::unusedRescuePath(const std::string& folder,
                                         std::string_view extension) const {
  constexpr std::size_t kLongestStem = 200;  // a name has 255 bytes
  const std::string stem = fs::path(name_).stem().string().substr(0, kLongestStem);
  for (int number = 1;; ++number) {
    const std::string name =
        fmt::format("{}-rescued{}{}", stem, number > 1 ? std::to_string(number) : "", extension);
    const fs::path path = fs::path(folder) / name;
    std::error_code absent;
    if (!fs::exists(fs::symlink_status(path, absent)) && !isAnOutput(path)) return path;
  }
}

}  // namespace tone65
