#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "support/error.hpp"

// What commands tell the user. Control characters in it cannot reach a terminal.
namespace tone65 {

// A steady clock, for pacing and progress; nothing that a machine does depends on it.
double hostSeconds();

void report(const Diagnostic& diagnostic);
void report(const Diagnostics& diagnostics);

// A plain line, such as the summary of work done.
void tell(const std::string& line);
// The same, but only once the command's files have appeared.
void announce(const std::string& line);

// All of the above go to standard error, and these to standard output unless a file is going there.
// They throw Error if it fails. The second is for a machine's own terminal, control codes and all.
void printOut(std::string_view text);
void printRaw(std::string_view text);
bool isStandardOutputTaken();
void checkStandardOutput();

// At once if there is no FileLedger.
void whenPublished(std::function<void()> step);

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
