#include "support/input_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "support/file_ledger.hpp"
#include "support/files.hpp"

namespace tone65 {
namespace {

constexpr std::size_t kPreviewed = 4096;
constexpr std::size_t kReadAtOnce = 1 << 16;

[[noreturn]] void refuseLength(const std::string& path, const char* what, std::uint64_t limit) {
  const std::string size = limit % (1 << 30) == 0   ? fmt::format("{} GiB", limit >> 30)
                           : limit % (1 << 20) == 0 ? fmt::format("{} MiB", limit >> 20)
                                                    : fmt::format("{} bytes", limit);
  throw Error({path}, fmt::format("the {} is over the limit of {}", what, size));
}

std::string locationOf(const Descriptor& file) { return fmt::format("/dev/fd/{}", file.number()); }

Descriptor copyStream(const Descriptor& stream, const std::string& path, std::uint64_t limit,
                      InputFile::Preview preview) {
  Descriptor copy = Descriptor::scratch(path, limit <= kLargestInput);
  Bytes chunk(kReadAtOnce);
  std::uint64_t enough = UINT64_MAX;
  for (std::uint64_t total = 0; total < enough;) {
    const std::size_t wanted = preview ? kPreviewed - total : chunk.size();
    const std::size_t count =
        stream.readSome(std::span(chunk).first(std::min(wanted, enough - total)), path);
    if (count == 0) break;
    if ((total += count) > limit) refuseLength(path, "stream", limit);
    copy.write(ByteView(chunk).first(count), "the temporary copy of " + path);
    if (preview && total == kPreviewed) {
      enough = std::exchange(preview, {})(locationOf(copy)).value_or(enough);
    }
  }
  return copy;
}

}  // namespace

InputFile::InputFile(std::string path, std::uint64_t streamLimit, const Preview& preview)
    : path_(std::move(path)), location_(path_ == "-" ? "/dev/stdin" : path_) {
  const bool isStandard = location_ == "/dev/stdin";
  struct stat status {};
  if ((isStandard ? ::fstat(STDIN_FILENO, &status) : ::stat(path_.c_str(), &status)) != 0) {
    failWithErrno(path_, "read");
  }
  if (S_ISDIR(status.st_mode)) throw Error({path_}, "cannot read it: is a directory");
  const auto open = [&] {
    Descriptor file = isStandard ? Descriptor::copyOf(STDIN_FILENO)
                                 : Descriptor(::open(path_.c_str(), O_RDONLY | O_CLOEXEC));
    if (!file) failWithErrno(path_, "read");
    return file;
  };

  FileLedger* ledger = FileLedger::current();
  if (ledger && S_ISREG(status.st_mode)) ledger->noteInput(location_);
  if (S_ISREG(status.st_mode) && !isStandard) {
    file_ = std::make_shared<Descriptor>(open());
    return;
  }
  // A device such as /dev/zero has no end.
  if (S_ISCHR(status.st_mode)) streamLimit = std::min<std::uint64_t>(streamLimit, kLargestInput);
  std::shared_ptr<Descriptor>& copy =
      ledger ? ledger->copyOf({status.st_dev, status.st_ino}) : file_;
  if (!copy) copy = std::make_shared<Descriptor>(copyStream(open(), path_, streamLimit, preview));
  if (ledger) file_ = copy;
  location_ = locationOf(*file_);
}

std::uint64_t InputFile::size() const {
  struct stat status {};
  if (::fstat(file_->number(), &status) != 0) failWithErrno(path_, "read");
  return status.st_size;
}

Bytes InputFile::read(std::uint64_t offset, std::size_t count) const {
  Bytes bytes(count);
  std::size_t filled = 0;
  while (filled < count) {
    const ssize_t more = ::pread(file_->number(), &bytes[filled], count - filled,
                                 static_cast<off_t>(offset + filled));
    if (more == 0) break;
    if (more < 0 && errno != EINTR) failWithErrno(path_, "read");
    filled += std::max<ssize_t>(more, 0);
  }
  bytes.resize(filled);
  return bytes;
}

// The size is only a hint: the file may be growing, or be one that the system makes up.
Bytes InputFile::readAll(std::size_t limit) const {
  const std::uint64_t expected = size();
  if (expected > limit) refuseLength(path_, "file", limit);
  Bytes bytes = read(0, expected);
  for (Bytes more; !(more = read(bytes.size(), kPreviewed)).empty();) {
    if (more.size() > limit - bytes.size()) refuseLength(path_, "file", limit);
    bytes.insert(bytes.end(), more.begin(), more.end());
  }
  return bytes;
}

}  // namespace tone65
