#pragma once

#include <cstddef>
#include <functional>
#include <string>

// Runs jobs side by side, each in a process of its own, so that none can harm another.
namespace tone65 {

struct JobResult {
  int status = 0;   // 128 and the signal's number, if it died of one
  std::string out;  // all that it printed
  std::string err;
};

struct Jobs {
  std::size_t count = 0;
  int atOnce = 1;
  std::function<int(std::size_t job)> work;  // returns the exit status
  std::function<void(std::size_t job, const JobResult&)> done;
  std::function<void()> waiting;  // several times a second
};

// Returns false if a signal ended it early. Jobs that were under way are then not `done`.
bool runJobs(const Jobs& jobs);

int coresAvailable();

}  // namespace tone65
