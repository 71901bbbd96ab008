#include "disks/image.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "disks/apple/images.hpp"
#include "disks/image_codecs.hpp"
#include "support/descriptor.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

constexpr int kPollMicroseconds = 5000;

bool isFileAt(int descriptor, const std::string& path) {
  return FileIdentity::of(descriptor) == FileIdentity::of(path);
}

// False if another writer keeps it. A file system that has no locks is used without.
bool lock(int descriptor, double patienceSeconds) {
  for (double waited = 0; ::flock(descriptor, LOCK_EX | LOCK_NB) != 0;) {
    if (errno != EWOULDBLOCK && errno != EINTR) break;
    if (waited >= patienceSeconds) return false;
    ::usleep(kPollMicroseconds);
    waited += kPollMicroseconds * 1e-6;
  }
  return true;
}

}  // namespace

ImageKind imageKindFor(const std::string& path) {
  std::string extension = extensionOf(path);
  if (extension == ".imd") return ImageKind::imd;
  for (std::string_view raw : {".img", ".raw", ".dsk", ".bin"}) {
    if (extension == raw) return ImageKind::raw;
  }
  if (extension == ".do") return ImageKind::dosOrder;
  if (extension == ".po") return ImageKind::prodosOrder;
  if (extension == ".nib") return ImageKind::nib;
  if (extension == ".woz") return ImageKind::woz;
  throw UsageError({path},
                   "a disk image's name ends in .imd, or for a raw one .img, .raw, .dsk or .bin; "
                   "for the Apple II also in .do, .po, .nib or .woz");
}

Image decodeImage(ByteView bytes, const std::string& name, std::string_view rawFormat) {
  if (bytes.empty()) throw Error({name}, "this is not a disk image: the file is empty");
  if (isImd(bytes)) return decodeImd(bytes, name);
  bool isOrder = rawFormat == "dos" || rawFormat == "prodos";
  if (!isOrder && !rawFormat.empty()) return decodeRaw(bytes, name, rawFormat);
  if (std::optional<Image> image = apple::decodeImage(bytes, name, rawFormat)) return *image;
  return decodeRaw(bytes, name, {});
}

RawImage encodeImage(const Image& image, const std::string& name) {
  if (!apple::isAppleDisk(image.disk)) {
    if (image.kind == ImageKind::imd) return {encodeImd(image.disk)};
    if (image.kind == ImageKind::raw) return encodeRaw(image.disk, name);
  }
  return apple::encodeDisk(image, name);
}

Image readImage(const std::string& path, std::string_view rawFormat) {
  return decodeImage(readFile(path), path, rawFormat);
}

std::vector<std::string> writeImage(const std::string& path, const Disk& disk) {
  return writeImage(path, Image{disk, imageKindFor(path)});
}

std::vector<std::string> writeImage(const std::string& path, const Image& source) {
  RawImage image = encodeImage(source, path);
  AtomicFile file(path, AtomicFile::Role::whole);
  if (fileExists(path) && !isStreamOutput(path)) {
    WriteLock(path, kImagePatienceSeconds).shareWith(file);
  }
  file.commit(image.bytes);
  image.lostSectors.insert(image.lostSectors.end(), image.lostDetails.begin(),
                           image.lostDetails.end());
  return image.lostSectors;
}

// The lock is on the file itself, so that links to it share the lock and no litter is left. The
// writer before us may have replaced the file while we waited; then we queue for the new one.
WriteLock::WriteLock(std::string path, double patienceSeconds) : path_(std::move(path)) {
  if (isStreamInput(path_)) {
    throw Error({path_}, "changes cannot be written back to a pipe, so this image must be a file");
  }
  while (true) {
    descriptor_ = ::open(path_.c_str(), O_RDWR | O_CLOEXEC);
    if (descriptor_ < 0) {
      throw Error({path_}, "cannot open it for writing: " + lowerCase(std::strerror(errno)));
    }
    bool locked = lock(descriptor_, patienceSeconds);
    if (locked && isFileAt(descriptor_, path_)) return;
    ::close(descriptor_);
    if (!locked) {
      throw Error({path_},
                  "the image is in use: a running machine or another command has it open "
                  "for writing");
    }
  }
}

WriteLock::WriteLock(WriteLock&& other) noexcept
    : path_(std::move(other.path_)), descriptor_(std::exchange(other.descriptor_, -1)) {}

WriteLock& WriteLock::operator=(WriteLock&& other) noexcept {
  std::swap(path_, other.path_);
  std::swap(descriptor_, other.descriptor_);
  return *this;
}

WriteLock::~WriteLock() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void WriteLock::replace(ByteView bytes) {
  AtomicFile file(path_, AtomicFile::Role::update);
  file.write(bytes);
  shareWith(file);
  // The new file is locked before it takes the name, so no other writer can come between.
  Descriptor successor = Descriptor::copyOf(file.descriptor());
  lock(successor.number(), 0);
  file.commit();
  if (isFileAt(successor.number(), path_)) ::close(std::exchange(descriptor_, successor.release()));
}

void WriteLock::shareWith(AtomicFile& successor) const { successor.keepOpen(descriptor_); }

ImageFile::ImageFile(const std::string& path, double patienceSeconds, std::string_view rawFormat)
    : lock_(path, patienceSeconds) {
  const Bytes bytes = readFile(path);
  image_ = decodeImage(bytes, path, rawFormat);
  checksum_ = crc32(bytes);
  if (image_.damage.empty()) return;
  throw Error(
      {path},
      image_.damage[0].message +
          ", so it is not opened for writing; 'tone65 disk convert --salvage' makes a whole "
          "image of what is left");
}

void ImageFile::save(const Disk& disk) {
  if (disk == image_.disk) return;
  if (image_.woz.isProtected) throw Error({path()}, "the image is marked write-protected");
  Image image = image_;
  image.disk = disk;
  if (image.surface) apple::rewrite(*image.surface, disk);
  replace(std::move(image));
}

void ImageFile::save(const apple::Surface& surface) {
  Image image = image_;
  image.disk = apple::sectorsOf(surface);
  if (image.surface) image.surface = surface;
  replace(std::move(image));
}

void ImageFile::replace(Image image) {
  RawImage raw = encodeImage(image, path());
  if (!raw.lostSectors.empty()) {
    throw Error(
        {path()},
        fmt::format("a raw image cannot hold this disk, on which {}; use {} image",
                    raw.lostSectors[0], apple::isAppleDisk(image.disk) ? "a .woz" : "an .imd"));
  }
  // The lock binds only those who ask for it.
  if (!fileExists(path()) || crc32(readFile(path())) != checksum_) {
    throw Error({path()}, "another program has changed or removed the image since it was opened");
  }
  lock_.replace(raw.bytes);
  checksum_ = crc32(raw.bytes);
  image_ = std::move(image);
}

}  // namespace tone65
