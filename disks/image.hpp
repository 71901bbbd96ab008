#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "disks/apple_surface.hpp"
#include "disks/disk.hpp"
#include "support/error.hpp"

// Disks in files. The same disk always gives the same bytes. Failures throw Error.
namespace tone65 {

class AtomicFile;

enum class ImageKind { imd, raw, dosOrder, prodosOrder, nib, woz };

// What a WOZ image has besides its tracks, to be written back.
struct WozDetails {
  int version = 2;
  bool isProtected = false;
  Bytes info;
  Bytes meta;
};

struct Image {
  Disk disk;
  ImageKind kind = ImageKind::imd;
  std::string_view rawFormat;  // the format (disks/formats.hpp) that a raw image was taken for
  Diagnostics damage;          // warnings: where the file breaks off or stops making sense

  // For the Apple II's kinds.
  std::optional<apple::Surface> surface;  // the bits, if the image has them
  WozDetails woz;
  std::string_view orderFrom;  // what decided the order of sectors: "contents", "name" or "option"
  std::string remark;          // anything that would surprise the user
};

// By its extension; throws UsageError for one that is no image's. A raw image of an Apple II disk
// is in DOS order.
ImageKind imageKindFor(const std::string& path);

// ImageDisk and WOZ are known by their content, and the others by their size unless `rawFormat` is
// given. That may also be the order of an Apple II disk's sectors, "dos" or "prodos".
// A damaged image gives what can be read of it.
Image decodeImage(ByteView bytes, const std::string& name, std::string_view rawFormat = {});

// Needs no lock, since writers replace the file in one step. This is all a read-only disk needs.
Image readImage(const std::string& path, std::string_view rawFormat = {});

// How long a writer waits for another to finish.
constexpr double kImagePatienceSeconds = 5;

// Makes or replaces a file, of the kind that its extension names. Returns what that kind of image
// could not hold, such as the marks on bad sectors in a raw one.
std::vector<std::string> writeImage(const std::string& path, const Disk& disk);
std::vector<std::string> writeImage(const std::string& path, const Image& source);  // in its kind

// The sole right to replace a file, among all tone65 processes. It dies with its process.
class WriteLock {
 public:
  WriteLock(std::string path, double patienceSeconds);
  WriteLock(WriteLock&& other) noexcept;
  WriteLock& operator=(WriteLock&& other) noexcept;
  ~WriteLock();

  const std::string& path() const { return path_; }

  // Atomically, and keeps the lock.
  void replace(ByteView bytes);
  // The lock then lasts until that file has taken this one's place.
  void shareWith(AtomicFile& successor) const;

 private:
  std::string path_;
  int descriptor_ = -1;
};

// An image opened for writing. While this lives, other writers wait and then give up.
class ImageFile {
 public:
  // Refuses a damaged image, since writing it back would drop the part that was not understood.
  explicit ImageFile(const std::string& path, double patienceSeconds = kImagePatienceSeconds,
                     std::string_view rawFormat = {});

  const std::string& path() const { return lock_.path(); }

  // As opened or last saved.
  const Disk& disk() const { return image_.disk; }
  const Image& image() const { return image_; }
  std::uint32_t checksum() const { return checksum_; }  // the file's CRC-32

  // Writes the disk back in the image's own kind, unless nothing has changed. Throws if a raw image
  // can no longer hold the disk's sectors, or if another program has changed the file.
  void save(const Disk& disk);
  void save(const apple::Surface& surface);

 private:
  void replace(Image image);

  WriteLock lock_;
  Image image_;
  std::uint32_t checksum_ = 0;
};

}  // namespace tone65
