#include <fcntl.h>
#include <unistd.h>

#include <climits>

#include "support/pending_output.hpp"
#include "support/strings.hpp"
#include "support/text.hpp"

// A pipe, a device or an inherited descriptor, which cannot be replaced but only written.
namespace tone65 {
namespace {

class StreamOutput : public PendingOutput {
 public:
  explicit StreamOutput(const std::string& path)
      : PendingOutput(path), name_(path == "-" ? "standard output" : path) {
    const std::optional<int> inherited = descriptorNamed(path);
    stream_ = inherited ? Descriptor::copyOf(*inherited)
                        : Descriptor(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!stream_) failWithErrno(name_, "write");
  }

  void write(ByteView bytes) override {
    if (::isatty(stream_.number()) == 0) return stream_.write(bytes, name_);
    if (asText(bytes).find('\0') != std::string_view::npos) refuseTerminal();
    stream_.write(asBytes(printable(asText(bytes))), name_);
  }

  void hold(ByteView bytes) override { held_.insert(held_.end(), bytes.begin(), bytes.end()); }

  int seekableDescriptor() override {
    if (FileIdentity::of(stream_.number()) == FileIdentity::of("/dev/null"))
      return stream_.number();
    if (::isatty(stream_.number()) != 0) refuseTerminal();
    if (!spool_) spool_ = Descriptor::scratch(name_);
    return spool_.number();
  }

  bool isStream() const override { return true; }

  void publish(bool /*mayBeUndone*/) override {
    write(held_);
    if (spool_) {
      ::lseek(spool_.number(), 0, SEEK_SET);
      stream_.append(spool_, name_);
    }
    stream_.close(name_);
  }

 private:
  [[noreturn]] void refuseTerminal() const {
    throw Error({name_}, "this is a terminal, which has no use for these bytes; redirect it");
  }

  std::string name_;
  Descriptor stream_;
  Bytes held_;
  Descriptor spool_;
};

}  // namespace

std::optional<int> descriptorNamed(const std::string& path) {
  if (path == "-" || path == "/dev/stdout") return STDOUT_FILENO;
  if (path == "/dev/stderr") return STDERR_FILENO;
  for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
    if (!path.starts_with(folder)) continue;
    const std::int64_t number = parseInteger(path.substr(folder.size())).value_or(-1);
    if (number >= 0 && number <= INT_MAX) return static_cast<int>(number);
  }
  const std::optional<FileIdentity> file = FileIdentity::of(path);
  if (!file || file == FileIdentity::of("/dev/null")) return std::nullopt;
  for (const int standard : {STDOUT_FILENO, STDERR_FILENO}) {
    if (file == FileIdentity::of(standard)) return standard;
  }
  return std::nullopt;
}

std::unique_ptr<PendingOutput> openStream(const std::string& path) {
  return std::make_unique<StreamOutput>(path);
}

}  // namespace tone65
