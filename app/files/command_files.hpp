#pragma once

#include <functional>
#include <string>

// A command opens its files wherever it likes, through support/files.hpp. This is what holds for
// all of them.
namespace tone65 {

struct FilePolicy {
  enum class Force { notOffered, offered, given };

  Force force = Force::notOffered;
  bool printsJson = false;
};

// Runs `work` with a FileLedger. Its outputs appear together once it has returned, whatever its
// status; if it throws, or standard output fails, none does.
int withFiles(const FilePolicy& policy, const std::function<int()>& work);

// For a command whose own --force is about replacing files. Its inputs stay protected.
void waiveObjections();

// The command will print there itself, so no file may go to standard output.
void reserveStandardOutput(const std::string& user);

// A closed standard descriptor must not be given to the next file that is opened.
void fillStandardDescriptors();

}  // namespace tone65
