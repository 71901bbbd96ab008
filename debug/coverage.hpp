#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <utility>

#include "support/program.hpp"

namespace tone65::debug {

// How often each line of assembly source has run. A macro counts where it is written and where it
// is used.
class Coverage {
 public:
  using Lines = std::map<int, std::int64_t>;
  // Gives one name for all the ways in which programs spell a file's.
  using NormalName = std::function<std::string(const std::string&)>;

  explicit Coverage(NormalName normalName = {}) : normalName_(std::move(normalName)) {}

  // `runs` is indexed by address. Files with an empty name are left out.
  void add(const Program& program, std::span<const std::int64_t> runs);

  const std::map<std::string, Lines>& files() const { return files_; }

  std::string asLcov() const;
  // A line for each file, with the numbers of the lines that never ran.
  std::string summary() const;

 private:
  NormalName normalName_;
  std::map<std::string, Lines> files_;
};

std::int64_t linesRun(const Coverage::Lines& lines);

}  // namespace tone65::debug
