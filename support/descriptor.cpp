#include "support/descriptor.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "support/error.hpp"
#include "support/litter.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

constexpr std::size_t kCopiedAtOnce = 1 << 16;
constexpr int kMostLinks = 40;

// Another program may have left a shared pipe in the mode in which it does not wait.
bool mayTryAgain(int descriptor, short event) {
  if (errno != EAGAIN) return errno == EINTR;
  pollfd ready{descriptor, event, 0};
  ::poll(&ready, 1, -1);
  return true;
}

}  // namespace

void failWithErrno(const std::string& name, std::string_view verb) {
  const std::string reason = lowerCase(std::strerror(errno));
  throw Error({name}, fmt::format("cannot {} it: {}", verb, reason));
}

Descriptor::~Descriptor() {
  if (number_ >= 0) ::close(number_);
}

Descriptor Descriptor::copyOf(int number) {
  return Descriptor(::fcntl(number, F_DUPFD_CLOEXEC, 0));
}

Descriptor Descriptor::scratch(const std::string& name, bool inMemory) {
  if (!inMemory) {
    const char* folder = std::getenv("TMPDIR");
    std::string path = fmt::format("{}/tone65-XXXXXX", folder && *folder ? folder : "/tmp");
    const Uninterrupted section;
    if (Descriptor file{::mkostemp(path.data(), O_CLOEXEC)}) {
      ::unlink(path.c_str());
      return file;
    }
  }
  Descriptor file(::memfd_create("tone65", MFD_CLOEXEC));
  if (!file) failWithErrno(name, "make a temporary copy of");
  return file;
}

std::size_t Descriptor::readSome(std::span<Byte> bytes, const std::string& name) const {
  for (;;) {
    const ssize_t count = ::read(number_, bytes.data(), bytes.size());
    if (count >= 0) return count;
    if (!mayTryAgain(number_, POLLIN)) failWithErrno(name, "read");
  }
}

void Descriptor::write(ByteView bytes, const std::string& name) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(number_, bytes.data(), bytes.size());
    if (written < 0 && !mayTryAgain(number_, POLLOUT)) failWithErrno(name, "write");
    if (written > 0) bytes = bytes.subspan(written);
  }
}

std::int64_t Descriptor::append(const Descriptor& source, const std::string& name) const {
  Bytes chunk(kCopiedAtOnce);
  std::int64_t total = 0;
  while (const std::size_t count = source.readSome(chunk, name)) {
    write(ByteView(chunk).first(count), name);
    total += static_cast<std::int64_t>(count);
  }
  return total;
}

void Descriptor::close(const std::string& name) {
  if (number_ >= 0 && ::close(release()) != 0 && errno != EINTR) failWithErrno(name, "write");
}

std::optional<FileIdentity> FileIdentity::of(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) == 0) return FileIdentity{status.st_dev, status.st_ino};
  const std::filesystem::path target = resolvedPath(path);
  if (::stat(target.parent_path().c_str(), &status) != 0) return std::nullopt;
  return FileIdentity{status.st_dev, status.st_ino, target.filename()};
}

std::optional<FileIdentity> FileIdentity::of(int descriptor) {
  struct stat status {};
  if (::fstat(descriptor, &status) != 0) return std::nullopt;
  return FileIdentity{status.st_dev, status.st_ino};
}

std::string resolvedPath(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code failure;
  fs::path target = fs::absolute(path, failure);
  if (failure) return path;
  for (int links = 0; links < kMostLinks; ++links) {
    const fs::path next = fs::read_symlink(target, failure);
    if (failure) break;
    target = target.parent_path() / next;
  }
  const fs::path folder = fs::canonical(target.parent_path(), failure);
  return failure ? target : folder / target.filename();
}

}  // namespace tone65
