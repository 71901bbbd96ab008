#pragma once

#include <string>

#include "support/error.hpp"

// What commands tell the user, all on standard error.
namespace tone65 {

// A steady clock, for pacing and progress; nothing that a machine does depends on it.
double hostSeconds();

void report(const Diagnostic& diagnostic);
void report(const Diagnostics& diagnostics);

// A plain line, such as the summary of work done.
void tell(const std::string& line);

// One line that rewrites itself, shown only on a terminal and only once the work has taken a while.
class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  // Whether show() would show anything now.
  bool isDue() const;
  void show(const std::string& line);

 private:
  bool onTerminal_;
  bool shown_ = false;
  double nextUpdate_;
};

}  // namespace tone65
