#pragma once

namespace tone65 {

// While one of these exists, Ctrl-C, SIGTERM, SIGHUP and a broken pipe are noted instead of ending
// the process, so that a run can stop and finish its files.
class InterruptGuard {
 public:
  InterruptGuard();
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();
};

// Whether a signal has come since the last call.
bool takeInterrupt();

// Whether any but Ctrl-C has ever come: a debugger pauses for Ctrl-C, but must leave for these.
bool isTerminating();

}  // namespace tone65
