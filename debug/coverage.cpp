#include "debug/coverage.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/strings.hpp"

namespace tone65::debug {
namespace {

// As "4, 10-12". Lines without code do not break a range.
std::string missedRanges(const Coverage::Lines& lines) {
  std::vector<std::string> ranges;
  int first = 0;
  for (const auto& [line, runs] : lines) {
    if (runs > 0) {
      first = 0;
    } else if (first == 0) {
      ranges.push_back(std::to_string(first = line));
    } else {
      ranges.back() = fmt::format("{}-{}", first, line);
    }
  }
  return join(ranges, ", ");
}

}  // namespace

void Coverage::add(const Program& program, std::span<const std::int64_t> runs) {
  // A line of several instructions has run as often as its busiest.
  std::map<int, Lines> counted;
  for (const Statement& statement : program.statements) {
    if (!statement.isCode || statement.address >= runs.size()) continue;
    for (const SourceLine& line : statement.lines) {
      std::int64_t& count = counted[line.file][line.line];
      count = std::max(count, runs[statement.address]);
    }
  }
  for (const auto& [file, lines] : counted) {
    const std::string& name = program.files.at(file);
    if (name.empty()) continue;
    Lines& total = files_[normalName_ ? normalName_(name) : name];
    for (const auto& [line, count] : lines) total[line] += count;
  }
}

std::string Coverage::asLcov() const {
  std::string text;
  for (const auto& [name, lines] : files_) {
    text += fmt::format("SF:{}\n", name);
    for (const auto& [line, runs] : lines) text += fmt::format("DA:{},{}\n", line, runs);
    text += fmt::format("LF:{}\nLH:{}\nend_of_record\n", lines.size(), linesRun(lines));
  }
  return text;
}

std::string Coverage::summary() const {
  std::string text;
  for (const auto& [name, lines] : files_) {
    std::string missed = missedRanges(lines);
    text += fmt::format("{:4}% {} ({} of {} lines){}\n", 100 * linesRun(lines) / std::ssize(lines),
                        name, linesRun(lines), lines.size(),
                        missed.empty() ? "" : "; not run: " + missed);
  }
  return text;
}

std::int64_t linesRun(const Coverage::Lines& lines) {
  return std::count_if(lines.begin(), lines.end(), [](const auto& line) { return line.second; });
}

}  // namespace tone65::debug
