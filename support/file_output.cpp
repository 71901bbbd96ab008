#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>

#include "support/litter.hpp"
#include "support/pending_output.hpp"
#include "support/strings.hpp"

// A file is written under a hidden name beside its own, and then renamed. Where that would cost it
// its other hard links or its owner, the finished content is copied into the old file.
namespace tone65 {
namespace {

constexpr std::size_t kLargestAttribute = 1 << 16;
constexpr mode_t kModeBits = 07777;

// Access lists are among these. One that cannot be set is no reason to lose the output.
void copyAttributes(const std::string& from, int to) {
  std::string names(kLargestAttribute, '\0');
  names.resize(std::max<ssize_t>(::listxattr(from.c_str(), names.data(), names.size()), 0));
  Bytes value(kLargestAttribute);
  for (const std::string_view each : split(names, '\0')) {
    const std::string name(each);
    const ssize_t size = ::getxattr(from.c_str(), name.c_str(), value.data(), value.size());
    if (size >= 0) ::fsetxattr(to, name.c_str(), value.data(), size, 0);
  }
}

class FileOutput : public PendingOutput {
 public:
  explicit FileOutput(const std::string& path) : PendingOutput(path), target_(resolvedPath(path)) {
    struct stat old {};
    existed_ = ::stat(path.c_str(), &old) == 0;
    if (existed_ && S_ISDIR(old.st_mode)) throw Error({path}, "cannot write it: is a directory");
    if (existed_ ? ::access(path.c_str(), W_OK) != 0 : errno != ENOENT || path.empty()) fail();
    file_ = createHidden(fresh_, existed_ ? 0600 : 0666);
    if (!existed_) return;
    struct stat made {};
    ::fstat(file_.number(), &made);
    const bool keepsOwner = (made.st_uid == old.st_uid && made.st_gid == old.st_gid) ||
                            ::fchown(file_.number(), old.st_uid, old.st_gid) == 0;
    isCopiedIn_ = old.st_nlink > 1 || !keepsOwner;
    if (isCopiedIn_) return;
    copyAttributes(target_, file_.number());
    ::fchmod(file_.number(), old.st_mode & kModeBits);
  }

  void write(ByteView bytes) override { file_.write(bytes, path()); }
  int seekableDescriptor() override { return file_.number(); }

  // The data must be on the disk before the old file goes, or a power cut could lose both.
  void finish() override {
    if (existed_ && ::fdatasync(file_.number()) != 0) fail();
    file_.close(path());
  }

  bool isStream() const override { return false; }

  void publish(bool mayBeUndone) override {
    if (existed_ && (mayBeUndone || isCopiedIn_)) setOldAside();
    if (isCopiedIn_) {
      isChanged_ = true;
      return copy(fresh_->path(), openTarget());
    }
    if (::rename(fresh_->path().c_str(), target_.c_str()) != 0) fail();
    fresh_->spare();
    isChanged_ = true;
  }

  void undo() override {
    if (!std::exchange(isChanged_, false)) return;
    if (!old_) return void(::unlink(target_.c_str()));
    try {
      if (isCopiedIn_) return copy(old_->path(), openTarget());
      if (::rename(old_->path().c_str(), target_.c_str()) != 0) fail();
    } catch (const Error&) {
      old_->spare();
      throw Error({path()}, "it could not be put back as it was; the old file is " + old_->path());
    }
  }

 private:
  [[noreturn]] void fail() const { failWithErrno(path(), "write"); }

  std::string hiddenName() const {
    static std::atomic<unsigned> count = 0;
    return fmt::format("{}.tone65-{}-{}.part", target_.substr(0, target_.rfind('/') + 1),
                       ::getpid(), count++);
  }

  Descriptor createHidden(std::optional<Litter>& litter, mode_t mode) const {
    const Uninterrupted section;
    for (;;) {
      const std::string name = hiddenName();
      if (Descriptor file{::open(name.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode)}) {
        litter.emplace(name);
        return file;
      }
      if (errno != EEXIST) fail();
    }
  }

  void setOldAside() {
    const std::string name = hiddenName();
    if (!isCopiedIn_ && ::link(target_.c_str(), name.c_str()) == 0) {
      old_.emplace(name);
    } else if (::access(target_.c_str(), F_OK) == 0) {
      copy(target_, createHidden(old_, 0600));
    }
  }

  // Not emptied first, so that the old content keeps its room on a full disk.
  Descriptor openTarget() const {
    Descriptor file(::open(target_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666));
    if (!file) fail();
    return file;
  }

  void copy(const std::string& from, Descriptor to) const {
    const Descriptor source(::open(from.c_str(), O_RDONLY | O_CLOEXEC));
    if (!source) fail();
    const std::int64_t size = to.append(source, path());
    if (::ftruncate(to.number(), size) != 0 || ::fdatasync(to.number()) != 0) fail();
    to.close(path());
  }

  std::string target_;  // absolute, since a program that embeds us may change its folder
  bool existed_ = false;
  bool isCopiedIn_ = false;
  bool isChanged_ = false;
  std::optional<Litter> fresh_;
  std::optional<Litter> old_;
  Descriptor file_;
};

}  // namespace

std::unique_ptr<PendingOutput> openReplacement(const std::string& path) {
  return std::make_unique<FileOutput>(path);
}

}  // namespace tone65
