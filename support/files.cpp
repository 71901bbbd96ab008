#include "support/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>
#include <utility>

#include "support/error.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

[[noreturn]] void failWithErrno(const std::string& path, std::string_view verb) {
  std::string reason = lowerCase(std::strerror(errno));
  throw Error({path}, fmt::format("cannot {} it: {}", verb, reason));
}

std::string sizeInWords(std::size_t size) {
  if (size % (1 << 20) == 0) return fmt::format("{} MiB", size >> 20);
  return fmt::format("{} bytes", size);
}

}  // namespace

Bytes readFile(const std::string& path, std::size_t limit) {
  auto close = [](std::FILE* stream) { std::fclose(stream); };
  std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rbe"));
  if (!file) failWithErrno(path, "read");

  Bytes bytes;
  std::array<Byte, 65536> chunk;
  while (std::size_t count = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
    if (count > limit - bytes.size()) {
      throw Error({path}, fmt::format("the file is over the limit of {}", sizeInWords(limit)));
    }
    bytes.insert(bytes.end(), chunk.begin(), chunk.begin() + count);
  }
  if (std::ferror(file.get())) failWithErrno(path, "read");
  return bytes;
}

void writeFile(const std::string& path, ByteView bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

void writeFile(const std::string& path, std::string_view text) { writeFile(path, asBytes(text)); }

bool fileExists(const std::string& path) {
  struct stat status {};
  return ::stat(path.c_str(), &status) == 0 && !S_ISDIR(status.st_mode);
}

std::string extensionOf(std::string_view path) {
  return lowerCase(std::filesystem::path(path).extension().string());
}

void refuseToOverwrite(const std::string& input, const std::string& output) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(input, ignored) &&
      std::filesystem::equivalent(input, output, ignored)) {
    throw Error({output}, "this output would overwrite an input; give it another name");
  }
}

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)) {
  struct stat old {};
  bool exists = ::stat(path_.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail();
    return;
  }
  if (exists && ::access(path_.c_str(), W_OK) != 0) fail();

  // Through a symbolic link, it is the file behind it that is replaced.
  std::error_code unresolved;
  std::filesystem::path target = std::filesystem::canonical(path_, unresolved);
  // Absolute, since a program that embeds us may change its folder before the commit.
  if (unresolved) target = std::filesystem::absolute(path_, unresolved);
  if (unresolved) target = path_;
  target_ = target.string();

  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    temporary_ = target.parent_path() / fmt::format(".tone65-{}-{}.part", ::getpid(), attempt);
    descriptor_ = ::open(temporary_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0 && errno != EEXIST) fail();
  }
  if (exists) ::fchmod(descriptor_, old.st_mode & 0777);
}

AtomicFile::~AtomicFile() {
  if (descriptor_ < 0) return;
  ::close(descriptor_);
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void AtomicFile::write(ByteView bytes) {
  while (!bytes.empty()) {
    ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) bytes = bytes.subspan(written);
  }
}

void AtomicFile::commit() {
  if (!temporary_.empty()) {
    // The data must be on the disk before the old file goes, or a power cut could lose both.
    if (fileExists(target_) && ::fdatasync(descriptor_) != 0) fail();
    if (::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  }
  ::close(std::exchange(descriptor_, -1));
}

void AtomicFile::fail() const { failWithErrno(path_, "write"); }

}  // namespace tone65
