#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "support/descriptor.hpp"
#include "support/error.hpp"

namespace tone65 {

// An output on its way to its name: what lies behind an AtomicFile. Failures throw Error.
class PendingOutput {
 public:
  explicit PendingOutput(std::string path) : path_(std::move(path)) {}
  PendingOutput(const PendingOutput&) = delete;
  PendingOutput& operator=(const PendingOutput&) = delete;
  virtual ~PendingOutput() = default;

  const std::string& path() const { return path_; }

  virtual void write(ByteView bytes) = 0;
  // As write(), but even a pipe sees none of it before publish().
  virtual void hold(ByteView bytes) { write(bytes); }
  // For a writer that goes back to fill in a header.
  virtual int seekableDescriptor() = 0;
  // Nothing more is written.
  virtual void finish() {}

  // What went into a stream cannot be taken back.
  virtual bool isStream() const = 0;
  virtual void publish(bool mayBeUndone) = 0;
  // After a publish(), even a failed one. If this fails too, its Error says where the old file is.
  virtual void undo() {}

  // Until the output is published or dropped; for a lock on the file that it replaces.
  void keepOpen(Descriptor descriptor) { kept_ = std::move(descriptor); }

  // Makes its publication fail.
  void forbid(const Error& reason) { forbidden_ = reason; }
  const std::optional<Error>& forbidden() const { return forbidden_; }

 private:
  std::string path_;
  Descriptor kept_;
  std::optional<Error> forbidden_;
};

// The descriptor that "-", /dev/stdout or /dev/fd/N stands for, or that has this very file open as
// standard output or error.
std::optional<int> descriptorNamed(const std::string& path);

std::unique_ptr<PendingOutput> openStream(const std::string& path);
std::unique_ptr<PendingOutput> openReplacement(const std::string& path);

// All of them, and then `lastStep`. If anything fails, every file is put back as it was.
void publishTogether(std::span<const std::shared_ptr<PendingOutput>> outputs,
                     const std::function<void()>& lastStep = {});

}  // namespace tone65
