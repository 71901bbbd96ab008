#pragma once

#include <string>

namespace tone65 {

// From now on, a signal that ends the process first removes its temporary files.
void cleanUpOnSignals();

// While one of these exists, Ctrl-C, SIGTERM, SIGHUP and a broken pipe are noted instead of ending
// the process, so that a run can stop and finish its files. One that nothing has taken after five
// seconds, as when a pipe is being waited for, ends the process after all.
class InterruptGuard {
 public:
  InterruptGuard();
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();
};

// For work that cannot always be asked to stop. If this still exists five seconds after `seconds`
// have passed, the process ends with the message and status 1. Not for use with an InterruptGuard.
class LastResort {
 public:
  LastResort(double seconds, std::string message);
  LastResort(const LastResort&) = delete;
  LastResort& operator=(const LastResort&) = delete;
  ~LastResort();

 private:
  std::string message_;
};

// Whether a signal has come since the last call.
bool takeInterrupt();

// Whether any but Ctrl-C has ever come: a debugger pauses for Ctrl-C, but must leave for these.
bool isTerminating();
bool hasLostReader();

}  // namespace tone65
