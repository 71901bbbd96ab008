#include "asm/source/reporter.hpp"

#include <fmt/core.h>

#include "support/strings.hpp"

namespace tone65 {

const std::vector<std::string>& warningNames() {
  static const std::vector<std::string> kNames = {
      "alignment",     "bss-data",      "define-arguments", "empty-output",
      "hidden-symbol", "indirect-jump", "late-zeropage",    "lost-field",
      "mos-syntax",    "overlap",       "rom-address",      "user"};
  return kNames;
}

namespace assembler {
namespace {

constexpr int kMostErrors = 500;
constexpr int kMostRepeatedErrors = 20'000;
constexpr int kMostWarnings = 2000;
constexpr std::size_t kMostNamesSearched = 500'000;
constexpr std::size_t kBacktraceEnds = 5;  // calls shown at each end of a long chain

}  // namespace

std::string suggestion(std::string_view name, const std::vector<std::string>& candidates) {
  std::optional<std::string> closest = closestName(name, candidates);
  return closest ? fmt::format("; did you mean '{}'?", *closest) : "";
}

Reporter::Reporter(const SourceFiles& sources, const std::vector<std::string>& warningControls)
    : sources_(sources) {
  for (const std::string& name : warningNames()) levels_[name] = Level::warning;
  for (const std::string& setting : warningControls) control(setting);
}

void Reporter::control(const std::string& setting) {
  if (setting == "error") {
    allAreErrors_ = true;
  } else if (setting == "none" || setting == "all") {
    for (auto& entry : levels_) entry.second = setting == "all" ? Level::warning : Level::off;
  } else {
    const bool off = setting.starts_with("no-");
    const bool error = setting.starts_with("error=");
    auto entry = levels_.find(setting.substr(off ? 3 : error ? 6 : 0));
    if (entry == levels_.end()) {
      throw UsageError(
          fmt::format("-W {} names no warning; they are {}", setting, join(warningNames(), ", ")));
    }
    entry->second = off ? Level::off : error ? Level::error : Level::warning;
  }
}

void Reporter::add(Severity severity, Site site, const std::string& message) {
  Site outermost = site;
  while (outermost.expansion != 0) outermost = sources_.expansion(outermost.expansion).call;
  lastWasKept_ = given_.emplace(site.position, outermost.position, message).second;
  if (lastWasKept_) {
    keep({severity, sources_.placeAt(site.position), message});
    addBacktrace(site);
  }
  if (severity != Severity::error) return;
  if (lastWasKept_ ? ++errors_ >= kMostErrors : ++repeatedErrors_ >= kMostRepeatedErrors) {
    diagnostics_.push_back({Severity::error, {}, "too many errors; stopping here"});
    throw Error(diagnostics_);
  }
}

void Reporter::addBacktrace(Site site) {
  std::vector<Expansion> calls;
  for (; site.expansion != 0; site = sources_.expansion(site.expansion).call) {
    if (sources_.expansion(site.expansion).macro)
      calls.push_back(sources_.expansion(site.expansion));
  }
  for (std::size_t depth = 0; depth < calls.size(); ++depth) {
    std::string message = fmt::format("in macro '{}', called here", calls[depth].macro->text);
    const std::size_t left = calls.size() - depth - 1;
    Place place = sources_.placeAt(calls[depth].call.position);
    if (depth + 1 == kBacktraceEnds && left > kBacktraceEnds) {
      message += fmt::format(" ({} more calls are left out)", left - kBacktraceEnds);
      depth += left - kBacktraceEnds;
    }
    keep({Severity::note, std::move(place), std::move(message)});
  }
}

// It is copied into an Error, and printed.
void Reporter::keep(Diagnostic diagnostic) {
  spend(4 * (diagnostic.message.size() + diagnostic.place.sourceLine.size()));
  diagnostics_.push_back(std::move(diagnostic));
}

void Reporter::refuseToSpend() {
  spent_ = 0;  // the message needs some too
  fatal(spender_, fmt::format("the assembly needs more than {} MB of memory", kMostMemory >> 20));
}

bool Reporter::affordsHint(std::size_t names) {
  if (namesSearched_ > kMostNamesSearched) return false;
  namesSearched_ += names;
  return true;
}

void Reporter::error(Site site, const std::string& message) { add(Severity::error, site, message); }

void Reporter::fail(Site site, const std::string& message) {
  error(site, message);
  throw Abandoned();
}

void Reporter::fatal(Site site, const std::string& message) {
  error(site, message);
  throw Error(diagnostics_);
}

void Reporter::warn(const std::string& warning, Site site, const std::string& message) {
  lastWasKept_ = false;
  const Level level = levels_.at(warning);
  if (level == Level::off) return;
  if (level == Level::error || allAreErrors_) {
    error(site, fmt::format("{} [-W error={}]", message, warning));
  } else if (warnings_ < kMostWarnings) {
    add(Severity::warning, site, fmt::format("{} [-W {}]", message, warning));
    if (lastWasKept_ && ++warnings_ == kMostWarnings) note({}, "no more warnings are shown");
  }
}

void Reporter::note(Site site, const std::string& message) {
  if (lastWasKept_) keep({Severity::note, sources_.placeAt(site.position), message});
}

void Reporter::append(const Diagnostics& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    diagnostics_.push_back(diagnostic);
    if (diagnostic.severity == Severity::error) ++errors_;
  }
}

}  // namespace assembler
}  // namespace tone65
