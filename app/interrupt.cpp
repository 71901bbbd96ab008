#include "app/interrupt.hpp"

#include <array>
#include <csignal>

namespace tone65 {
namespace {

constexpr std::array kSignals = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};

volatile std::sig_atomic_t interrupted = 0;
volatile std::sig_atomic_t terminating = 0;
int guards = 0;
std::array<struct sigaction, kSignals.size()> formerActions;

}  // namespace

InterruptGuard::InterruptGuard() {
  if (guards++ > 0) return;
  struct sigaction action {};
  action.sa_handler = [](int number) {
    interrupted = 1;
    if (number != SIGINT) terminating = 1;
  };
  action.sa_flags = SA_RESTART;
  for (std::size_t i = 0; i < kSignals.size(); ++i) {
    sigaction(kSignals[i], &action, &formerActions[i]);
    bool underNohup = kSignals[i] == SIGHUP && formerActions[i].sa_handler == SIG_IGN;
    if (underNohup) sigaction(SIGHUP, &formerActions[i], nullptr);
  }
}

InterruptGuard::~InterruptGuard() {
  if (--guards > 0) return;
  for (std::size_t i = 0; i < kSignals.size(); ++i)
    sigaction(kSignals[i], &formerActions[i], nullptr);
}

bool takeInterrupt() {
  if (!interrupted) return false;
  interrupted = 0;
  return true;
}

bool isTerminating() { return terminating != 0; }

}  // namespace tone65
