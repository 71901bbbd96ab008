#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>

#include "support/program.hpp"

namespace tone65::script {

// How often each line of assembly source has run. A macro counts where it is written and where it
// is used.
class Coverage {
 public:
  using Lines = std::map<int, std::int64_t>;

  // `runs` is indexed by address. Files with an empty name are left out.
  void add(const Program& program, std::span<const std::int64_t> runs);

  const std::map<std::string, Lines>& files() const { return files_; }

  std::string asLcov() const;
  // A line for each file, with the numbers of the lines that never ran.
  std::string summary() const;

 private:
  std::map<std::string, Lines> files_;
};

std::int64_t linesRun(const Coverage::Lines& lines);

}  // namespace tone65::script
