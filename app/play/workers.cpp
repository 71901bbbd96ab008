#include "app/play/workers.hpp"

#include <sched.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <map>

#include "app/interrupt.hpp"
#include "support/descriptor.hpp"

namespace tone65 {
namespace {

constexpr const char* kJobName = "a job's messages";

std::string contentOf(const Descriptor& file) {
  std::string text;
  std::array<char, 4096> block{};
  for (ssize_t size = 0;
       (size = ::pread(file.number(), block.data(), block.size(), std::ssize(text))) > 0;) {
    text.append(block.data(), size);
  }
  return text;
}

class Workers {
 public:
  explicit Workers(const Jobs& jobs) : jobs_(jobs) {}
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers() {
    for (const auto& [process, worker] : running_) ::kill(process, SIGTERM);
    for (const auto& [process, worker] : running_) ::waitpid(process, nullptr, 0);
  }

  int count() const { return static_cast<int>(running_.size()); }

  void start(std::size_t job) {
    Worker worker{job, Descriptor::scratch(kJobName, true), Descriptor::scratch(kJobName, true)};
    std::fflush(nullptr);
    const pid_t process = ::fork();
    if (process < 0) failWithErrno("a process", "start");
    if (process == 0) {
      ::prctl(PR_SET_PDEATHSIG, SIGTERM);
      ::dup2(worker.out.number(), STDOUT_FILENO);
      ::dup2(worker.err.number(), STDERR_FILENO);
      const int status = jobs_.work(job);
      std::fflush(nullptr);
      ::_exit(status);
    }
    running_.emplace(process, std::move(worker));
  }

  // Whether one had ended.
  bool collect() {
    int status = 0;
    const auto ended = running_.extract(::waitpid(-1, &status, WNOHANG));
    if (ended.empty()) return false;
    const Worker& worker = ended.mapped();
    jobs_.done(worker.job, {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                            contentOf(worker.out), contentOf(worker.err)});
    return true;
  }

 private:
  struct Worker {
    std::size_t job = 0;
    Descriptor out;
    Descriptor err;
  };

  const Jobs& jobs_;
  std::map<pid_t, Worker> running_;
};

}  // namespace

bool runJobs(const Jobs& jobs) {
  constexpr useconds_t kPollMicroseconds = 10'000;
  std::signal(SIGCHLD, SIG_DFL);  // if it were ignored, there would be no status to wait for
  const InterruptGuard guard;
  Workers workers(jobs);
  for (std::size_t next = 0; next < jobs.count || workers.count() > 0;) {
    if (takeInterrupt()) return false;
    if (next < jobs.count && workers.count() < jobs.atOnce) {
      workers.start(next++);
    } else if (!workers.collect()) {
      jobs.waiting();
      ::usleep(kPollMicroseconds);
    }
  }
  return true;
}

int coresAvailable() {
  cpu_set_t cores;
  return ::sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace tone65
