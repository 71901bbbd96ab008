#include "app/interrupt.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <cmath>
#include <csignal>
#include <utility>

#include "support/litter.hpp"

namespace tone65 {
namespace {

constexpr std::array kSignals = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};

constexpr unsigned kSecondsToComply = 5;

volatile std::sig_atomic_t interrupted = 0;  // the signal's number
volatile std::sig_atomic_t readerLost = 0;
volatile std::sig_atomic_t terminating = 0;
std::atomic<const std::string*> lastWords = nullptr;
int guards = 0;
std::array<struct sigaction, kSignals.size()> formerActions;

struct sigaction actionOf(void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigfillset(&action.sa_mask);
  return action;
}

void dieOf(int number) {
  Litter::removeAllForGood();
  std::signal(number, SIG_DFL);
  std::raise(number);
  sigset_t one;
  sigemptyset(&one);
  sigaddset(&one, number);
  pthread_sigmask(SIG_UNBLOCK, &one, nullptr);
  ::_exit(128 + number);  // the first process of a container does not die of a signal
}

void giveUp(int alarm) {
  const std::string* words = lastWords;
  if (!words) return dieOf(interrupted ? interrupted : alarm);
  Litter::removeAllForGood();
  [[maybe_unused]] const ssize_t written = ::write(STDERR_FILENO, words->data(), words->size());
  ::_exit(1);
}

void noteSignal(int number) {
  if (!interrupted) ::alarm(kSecondsToComply);
  interrupted = number;
  if (number != SIGINT) terminating = 1;
  if (number == SIGPIPE) readerLost = 1;
}

}  // namespace

void cleanUpOnSignals() {
  const struct sigaction dying = actionOf(dieOf);
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGQUIT, SIGXCPU, SIGXFSZ}) {
    struct sigaction former {};
    sigaction(number, nullptr, &former);
    if (former.sa_handler != SIG_IGN) sigaction(number, &dying, nullptr);
  }
  const struct sigaction overdue = actionOf(giveUp);
  sigaction(SIGALRM, &overdue, nullptr);
}

InterruptGuard::InterruptGuard() {
  if (guards++ > 0) return;
  const struct sigaction action = actionOf(noteSignal);
  for (std::size_t i = 0; i < kSignals.size(); ++i) {
    sigaction(kSignals[i], &action, &formerActions[i]);
    bool underNohup = kSignals[i] == SIGHUP && formerActions[i].sa_handler == SIG_IGN;
    if (underNohup) sigaction(SIGHUP, &formerActions[i], nullptr);
  }
}

InterruptGuard::~InterruptGuard() {
  if (--guards > 0) return;
  if (interrupted) ::alarm(0);
  for (std::size_t i = 0; i < kSignals.size(); ++i)
    sigaction(kSignals[i], &formerActions[i], nullptr);
}

LastResort::LastResort(double seconds, std::string message) : message_(std::move(message)) {
  lastWords = &message_;
  ::alarm(static_cast<unsigned>(std::ceil(seconds)) + kSecondsToComply);
}

LastResort::~LastResort() {
  ::alarm(0);
  lastWords = nullptr;
}

bool takeInterrupt() {
  if (!interrupted) return false;
  ::alarm(0);
  interrupted = 0;
  return true;
}

bool isTerminating() { return terminating != 0; }
bool hasLostReader() { return readerLost != 0; }

}  // namespace tone65
