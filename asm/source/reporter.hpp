#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "asm/source/source_files.hpp"

namespace tone65::assembler {

// Thrown once an error is recorded, to give up on the statement at hand.
struct Abandoned {};

constexpr std::size_t kMostMemory = std::size_t{800} << 20;

// Collects errors and warnings, each with the macro calls that led to it.
class Reporter {
 public:
  Reporter(const SourceFiles& sources, const std::vector<std::string>& warningControls);

  void error(Site site, const std::string& message);
  [[noreturn]] void fail(Site site, const std::string& message);   // throws Abandoned
  [[noreturn]] void fatal(Site site, const std::string& message);  // throws Error

  // `warning` is one of warningNames().
  void warn(const std::string& warning, Site site, const std::string& message);

  // Belongs to the error or warning just given, and is dropped if that was.
  void note(Site site, const std::string& message);

  void append(const Diagnostics& diagnostics);

  // Whatever grows with the source is counted here, so that no mix of statements exhausts the
  // host. Beyond kMostMemory it is fatal, at the last site given.
  void spend(std::size_t bytes, Site site = {}) {
    if (site.position != 0) spender_ = site;
    spent_ += bytes;
    if (spent_ > kMostMemory) refuseToSpend();
  }
  void refund(std::size_t bytes) { spent_ -= std::min(bytes, spent_); }

  // Hints search every name, so in a large program only the first errors get one.
  bool affordsHint(std::size_t names);

  bool failed() const { return errors_ > 0; }
  const Diagnostics& diagnostics() const { return diagnostics_; }

 private:
  enum class Level { off, warning, error };

  void control(const std::string& setting);
  void add(Severity severity, Site site, const std::string& message);
  void addBacktrace(Site site);
  void keep(Diagnostic diagnostic);
  [[noreturn]] void refuseToSpend();

  const SourceFiles& sources_;
  std::map<std::string, Level> levels_;
  bool allAreErrors_ = false;
  Diagnostics diagnostics_;
  std::set<std::tuple<Position, Position, std::string>> given_;
  int errors_ = 0;
  int repeatedErrors_ = 0;
  int warnings_ = 0;
  bool lastWasKept_ = false;
  std::size_t spent_ = 0;
  Site spender_;
  std::size_t namesSearched_ = 0;
};

// "; did you mean 'NAME'?", or nothing.
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace tone65::assembler
