// Preloaded into tone65, this makes one step of its output fail as on a faulty disk. The steps are
// each write, sync and rename, and the closing of a file that has been written.
//
//   FAULT_AT=N     the step that fails, counted from 1; it leaves the file that FAULT_MARK names
//   FAULT_LASTS=1  all later steps fail too
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>

namespace {

std::array<bool, 4096> isWritten{};

bool failsNow() {
  static long steps = 0;
  const char* chosen = std::getenv("FAULT_AT");
  const char* mark = std::getenv("FAULT_MARK");
  if (!chosen || !mark) return false;
  const long past = ++steps - std::strtol(chosen, nullptr, 10);
  if (past < 0 || (past > 0 && !std::getenv("FAULT_LASTS"))) return false;
  syscall(SYS_close, open(mark, O_WRONLY | O_CREAT, 0666));
  errno = EIO;
  return true;
}

bool failsToWrite(int descriptor) {
  if (descriptor <= STDERR_FILENO) return false;
  isWritten.at(descriptor) = true;
  return failsNow();
}

}  // namespace

// The C library's own parameters have reserved names.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
#pragma GCC visibility push(default)
extern "C" {

ssize_t write(int descriptor, const void* bytes, size_t count) {
  return failsToWrite(descriptor) ? -1 : syscall(SYS_write, descriptor, bytes, count);
}

ssize_t pwrite(int descriptor, const void* bytes, size_t count, off_t offset) {
  return failsToWrite(descriptor) ? -1 : syscall(SYS_pwrite64, descriptor, bytes, count, offset);
}

int fdatasync(int descriptor) { return failsToWrite(descriptor) ? -1 : 0; }

int close(int descriptor) {
  const int result = static_cast<int>(syscall(SYS_close, descriptor));
  if (descriptor < 0 || !isWritten.at(descriptor)) return result;
  isWritten.at(descriptor) = false;
  return failsNow() ? -1 : result;
}

int rename(const char* from, const char* to) noexcept {
  return failsNow() ? -1 : renameat(AT_FDCWD, from, AT_FDCWD, to);
}
}
#pragma GCC visibility pop
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
