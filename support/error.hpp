#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

namespace tone65 {

// Lines and columns count from 1, columns in bytes; 0 or empty is "not known".
struct Place {
  std::string file;
  int line = 0;
  int column = 0;
  std::string sourceLine;
};

// A longer line is not kept in a Place, since every message has its own copy.
constexpr std::size_t kLongestSourceLine = 1 << 16;

enum class Severity { note, warning, error };

struct Diagnostic {
  Severity severity = Severity::error;
  Place place;
  std::string message;
};

using Diagnostics = std::vector<Diagnostic>;

// "file:line:column: error: cause", then the source line and a caret. Every line ends in '\n'.
std::string describe(const Diagnostic& diagnostic);
std::string describe(const Diagnostics& diagnostics);

// The work failed or its input is bad. what() is the text of describe().
class Error : public std::runtime_error {
 public:
  explicit Error(std::string message);
  Error(Place place, std::string message);
  explicit Error(Diagnostics diagnostics);

  const Diagnostics& diagnostics() const { return diagnostics_; }

  // The first error's message alone, without its place.
  std::string cause() const;

 private:
  Diagnostics diagnostics_;
};

// The command line is wrong.
class UsageError : public Error {
 public:
  using Error::Error;
};

}  // namespace tone65
