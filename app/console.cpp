#include "app/console.hpp"

#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <cstring>
#include <utility>

#include "app/interrupt.hpp"
#include "support/file_ledger.hpp"
#include "support/strings.hpp"
#include "support/text.hpp"

namespace tone65 {
namespace {

constexpr double kQuietSeconds = 0.5;
constexpr double kUpdateSeconds = 0.1;
constexpr const char* kEraseLine = "\r\x1B[K";

void print(const std::string& text) { std::fwrite(text.data(), 1, text.size(), stderr); }

[[noreturn]] void failOnStandardOutput() {
  throw Error("cannot write to standard output: " + lowerCase(std::strerror(errno)));
}

// A run whose reader has left ends as it does for Ctrl-C, and keeps its files.
void flushStandardOutput() {
  if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return;
  std::clearerr(stdout);
  if (!hasLostReader()) failOnStandardOutput();
}

}  // namespace

double hostSeconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

void report(const Diagnostic& diagnostic) { print(describe(diagnostic)); }
void report(const Diagnostics& diagnostics) { print(describe(diagnostics)); }
void tell(const std::string& line) { print(printable(line) + "\n"); }

void announce(const std::string& line) {
  whenPublished([line] { tell(line); });
}

void printOut(std::string_view text) { printRaw(printable(text)); }

void printRaw(std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), isStandardOutputTaken() ? stderr : stdout);
  flushStandardOutput();
}

bool isStandardOutputTaken() {
  const FileLedger* ledger = FileLedger::current();
  return ledger && ledger->hasFileOnStandardOutput();
}

// A network's file system may tell of a failure only when a descriptor is closed.
void checkStandardOutput() {
  errno = EIO;
  flushStandardOutput();
  if (::close(::dup(STDOUT_FILENO)) != 0) failOnStandardOutput();
}

void whenPublished(std::function<void()> step) {
  FileLedger* ledger = FileLedger::current();
  ledger ? ledger->whenPublished(std::move(step)) : step();
}

Progress::Progress()
    : onTerminal_(::isatty(STDERR_FILENO) != 0), nextUpdate_(hostSeconds() + kQuietSeconds) {}

Progress::~Progress() {
  if (shown_) print(kEraseLine);
}

bool Progress::isDue() const { return onTerminal_ && hostSeconds() >= nextUpdate_; }

void Progress::show(const std::string& line) {
  if (!isDue()) return;
  nextUpdate_ = hostSeconds() + kUpdateSeconds;
  shown_ = true;
  print(kEraseLine + printable(line));
}

}  // namespace tone65
