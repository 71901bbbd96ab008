#include "support/litter.hpp"

#include <sched.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <utility>

namespace tone65 {
namespace {

// A signal handler can take no mutex. It can take this, since its holder has signals blocked.
std::atomic_flag isLitterLocked;
thread_local int uninterruptedDepth = 0;
Litter* newestLitter = nullptr;

void lockLitter() {
  while (isLitterLocked.test_and_set(std::memory_order_acquire)) ::sched_yield();
}

}  // namespace

Uninterrupted::Uninterrupted() {
  if (uninterruptedDepth++ > 0) return;
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &formerMask_);
  lockLitter();
}

Uninterrupted::~Uninterrupted() {
  if (--uninterruptedDepth > 0) return;
  isLitterLocked.clear(std::memory_order_release);
  pthread_sigmask(SIG_SETMASK, &formerMask_, nullptr);
}

Litter::Litter(std::string path) : path_(std::move(path)) {
  const Uninterrupted section;
  older_ = std::exchange(newestLitter, this);
  if (older_) older_->newer_ = this;
}

Litter::~Litter() {
  const Uninterrupted section;
  remove();
  if (older_) older_->newer_ = newer_;
  (newer_ ? newer_->older_ : newestLitter) = older_;
}

void Litter::spare() {
  const Uninterrupted section;
  isSpared_ = true;
}

void Litter::remove() const {
  const int formerError = errno;
  if (!isSpared_ && ::unlink(path_.c_str()) != 0) ::rmdir(path_.c_str());
  errno = formerError;
}

void Litter::removeAllForGood() {
  lockLitter();
  for (const Litter* each = newestLitter; each; each = each->older_) each->remove();
}

}  // namespace tone65
