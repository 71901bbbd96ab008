#include "support/file_ledger.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <utility>

#include "support/files.hpp"

namespace tone65 {
namespace {

thread_local FileLedger* currentLedger = nullptr;

// Nothing for a place where outputs cannot spoil each other.
std::optional<FileIdentity> destinationOf(const std::string& path) {
  const std::optional<int> descriptor = descriptorNamed(path);
  if (descriptor && (descriptor == STDERR_FILENO || ::isatty(*descriptor) != 0))
    return std::nullopt;
  auto file = descriptor ? FileIdentity::of(*descriptor) : FileIdentity::of(path);
  return file == FileIdentity::of("/dev/null") ? std::nullopt : file;
}

}  // namespace

FileLedger::FileLedger(Rules rules)
    : rules_(std::move(rules)), holdsOutputs_(true), former_(std::exchange(currentLedger, this)) {}

FileLedger::FileLedger(FileLedger* outer)
    : rules_(outer ? outer->rules_ : Rules()),
      holdsOutputs_(false),
      outer_(outer),
      former_(std::exchange(currentLedger, this)),
      standardOutputUser_(outer ? outer->standardOutputUser_ : "") {}

FileLedger::~FileLedger() { currentLedger = former_; }

FileLedger* FileLedger::current() { return currentLedger; }

void FileLedger::permit(const std::string& path) { permitted_.insert(resolvedPath(path)); }

bool FileLedger::isPermitted(const std::string& resolved) const {
  return permitted_.contains(resolved) || (outer_ && outer_->isPermitted(resolved));
}

// The number of a file that has gone may since have been given to another.
bool FileLedger::hasInput(const FileIdentity& file, const std::string& resolved) const {
  const auto known = inputs_.find(file);
  if (known != inputs_.end() && FileIdentity::of(known->second) == file) return true;
  return inputPaths_.contains(resolved) || (outer_ && outer_->hasInput(file, resolved));
}

std::shared_ptr<PendingOutput> FileLedger::outputTo(const FileIdentity& file) const {
  const auto claim = claims_.find(file);
  if (claim != claims_.end() && !claim->second.expired()) return claim->second.lock();
  return outer_ ? outer_->outputTo(file) : nullptr;
}

bool FileLedger::hasOutput(const std::string& path) const {
  const std::optional<FileIdentity> file = FileIdentity::of(path);
  return file && outputTo(*file);
}

bool FileLedger::hasFileOnStandardOutput() const {
  const std::optional<FileIdentity> output = FileIdentity::of(STDOUT_FILENO);
  return output && outputTo(*output);
}

bool FileLedger::hasReadStandardInput() const {
  if (outer_ && outer_->hasReadStandardInput()) return true;
  const std::optional<FileIdentity> input = FileIdentity::of(STDIN_FILENO);
  return input && (copies_.contains(*input) || inputs_.contains(*input));
}

void FileLedger::noteInput(const std::string& path) {
  const std::optional<FileIdentity> file = FileIdentity::of(path);
  const std::string resolved = resolvedPath(path);
  if (!file || !rules_.protectsInputs || isPermitted(resolved)) return;
  if (const std::shared_ptr<PendingOutput> output = outputTo(*file)) {
    // A script may catch the error and go on.
    output->forbid(overwritesInput(output->path(), rules_.inputAdvice));
    throw overwritesInput(output->path(), rules_.inputAdvice);
  }
  inputs_[*file] = resolved;
  inputPaths_.insert(resolved);
}

std::shared_ptr<Descriptor>& FileLedger::copyOf(const FileIdentity& stream) {
  return outermost().copies_[stream];
}

void FileLedger::warn(const Diagnostic& diagnostic) {
  if (rules_.warn && outermost().warnings_.insert(describe(diagnostic)).second) {
    rules_.warn(diagnostic);
  }
}

void FileLedger::checkOutput(const std::string& path) const {
  const std::optional<FileIdentity> file = destinationOf(path);
  if (!file) return;
  if (!standardOutputUser_.empty() && descriptorNamed(path) == STDOUT_FILENO) {
    throw UsageError(
        fmt::format("{} and '{}' both need standard output", standardOutputUser_, path));
  }
  if (const std::shared_ptr<PendingOutput> other = outputTo(*file)) {
    throw UsageError(other->path() == path
                         ? fmt::format("{} is named for two outputs", path)
                         : fmt::format("one file is named for two outputs, as {} and as {}",
                                       other->path(), path));
  }
  const std::string resolved = resolvedPath(path == "-" ? "/dev/stdout" : path);
  if (!isPermitted(resolved) && hasInput(*file, resolved))
    throw overwritesInput(path, rules_.inputAdvice);
}

void FileLedger::vet(const std::string& path, ByteView content) const {
  if (!rules_.objection || !rules_.refuse) return;
  if (!fileExists(path) || isStreamOutput(path) || isPermitted(resolvedPath(path))) return;
  const std::string objection = rules_.objection(path, content);
  if (!objection.empty()) rules_.refuse(path, objection);
}

void FileLedger::claim(const std::shared_ptr<PendingOutput>& output) {
  if (const auto file = destinationOf(output->path())) claims_[*file] = output;
}

void FileLedger::submit(std::shared_ptr<PendingOutput> output, bool isOwnWork) {
  if (holdsOutputs_) return finished_.push_back(std::move(output));
  publishTogether({&output, 1});
  // A script may read what it has written, and then write it again.
  if (isOwnWork) permit(output->path());
}

void FileLedger::publish() {
  const auto takeLastSteps = [this] {
    for (const auto& step : std::exchange(lastSteps_, {})) step();
  };
  publishTogether(std::exchange(finished_, {}),
                  lastSteps_.empty() ? std::function<void()>() : takeLastSteps);
}

}  // namespace tone65
