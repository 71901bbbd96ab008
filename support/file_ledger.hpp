#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "support/pending_output.hpp"

namespace tone65 {

// The record of one command's files. While it exists, every InputFile and AtomicFile of its thread
// reports to it, in whichever layer it is opened. So a pipe is read once, no output replaces an
// input or another output, and all outputs wait for publish(). Without a ledger, each file stands
// alone and appears when it is committed.
class FileLedger {
 public:
  struct Rules {
    bool protectsInputs = true;
    std::string inputAdvice;  // ends the refusal to replace one
    // Why the file that is there must not be replaced; empty if it may be. The new content is empty
    // if it is not yet known.
    std::function<std::string(const std::string& path, ByteView content)> objection;
    // Throws Error. Without it, objections are waived.
    std::function<void(const std::string& path, const std::string& objection)> refuse;
    std::function<void(const Diagnostic&)> warn;
  };

  explicit FileLedger(Rules rules);
  // Within another, if there is one, which may be a waiting thread's. It has that one's rules and
  // respects its files, but its own outputs appear as soon as they are committed.
  explicit FileLedger(FileLedger* outer);
  FileLedger(const FileLedger&) = delete;
  FileLedger& operator=(const FileLedger&) = delete;
  ~FileLedger();

  // Null if this thread has none.
  static FileLedger* current();

  Rules& rules() { return rules_; }
  // For a file that may outlive the ledger.
  std::weak_ptr<FileLedger> handle() const { return self_; }

  // --- For commands

  // This file may be replaced, whatever it is.
  void permit(const std::string& path);
  // Something other than a file goes to standard output. `user` names it in the refusal of a file.
  void reserveStandardOutput(std::string user) { standardOutputUser_ = std::move(user); }
  bool hasOutput(const std::string& path) const;
  bool hasFileOnStandardOutput() const;
  bool hasReadStandardInput() const;

  // Such as a word of success. If it throws Error, the outputs are taken back.
  void whenPublished(std::function<void()> step) {
    outermost().lastSteps_.push_back(std::move(step));
  }
  void publish();

  // --- For the input and output layers. Each throws if the file clashes with another.

  void noteInput(const std::string& path);
  // Where the copy of a pipe is kept.
  std::shared_ptr<Descriptor>& copyOf(const FileIdentity& stream);
  // Once only, however often the file is opened.
  void warn(const Diagnostic& diagnostic);

  void checkOutput(const std::string& path) const;
  void vet(const std::string& path, ByteView content) const;
  void claim(const std::shared_ptr<PendingOutput>& output);
  void submit(std::shared_ptr<PendingOutput> output, bool isOwnWork);

 private:
  FileLedger& outermost() { return outer_ ? outer_->outermost() : *this; }
  bool isPermitted(const std::string& resolved) const;
  bool hasInput(const FileIdentity& file, const std::string& resolved) const;
  std::shared_ptr<PendingOutput> outputTo(const FileIdentity& file) const;

  std::shared_ptr<FileLedger> self_{this, [](FileLedger*) {}};
  Rules rules_;
  bool holdsOutputs_;
  FileLedger* outer_ = nullptr;
  FileLedger* former_;
  std::map<FileIdentity, std::string> inputs_;
  std::set<std::string> inputPaths_;  // a disk image gets a new identity whenever it is saved
  std::set<std::string> permitted_;
  std::map<FileIdentity, std::shared_ptr<Descriptor>> copies_;
  std::set<std::string> warnings_;
  std::string standardOutputUser_;
  std::map<FileIdentity, std::weak_ptr<PendingOutput>> claims_;
  std::vector<std::function<void()>> lastSteps_;
  std::vector<std::shared_ptr<PendingOutput>> finished_;
};

}  // namespace tone65
