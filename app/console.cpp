#include "app/console.hpp"

#include <unistd.h>

#include <chrono>
#include <cstdio>

namespace tone65 {
namespace {

constexpr double kQuietSeconds = 0.5;
constexpr double kUpdateSeconds = 0.1;
constexpr const char* kEraseLine = "\r\x1B[K";

void print(const std::string& text) { std::fwrite(text.data(), 1, text.size(), stderr); }

}  // namespace

double hostSeconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

void report(const Diagnostic& diagnostic) { print(describe(diagnostic)); }
void report(const Diagnostics& diagnostics) { print(describe(diagnostics)); }
void tell(const std::string& line) { print(line + "\n"); }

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
  print(kEraseLine + line);
}

}  // namespace tone65
