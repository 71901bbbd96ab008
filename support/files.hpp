#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "support/bytes.hpp"
#include "support/error.hpp"
#include "support/file_names.hpp"

// Paths are plain strings, which keeps <filesystem> out of our headers. "-" is standard input or
// output. A FileLedger (file_ledger.hpp) watches over all of this. Failures throw Error.
namespace tone65 {

class FileLedger;
class PendingOutput;

constexpr std::size_t kLargestInput = std::size_t{64} << 20;

Bytes readFile(const std::string& path, std::size_t limit = kLargestInput);

// A look at the start of what an output would replace, which does not make it an input. Empty if
// the file is a pipe or cannot be read.
Bytes peekAtFile(const std::string& path, std::size_t mostBytes = kLargestInput / 4);

// Replaces the file in one step, or leaves it as it was.
void writeFile(const std::string& path, ByteView bytes);
void writeFile(const std::string& path, std::string_view text);

bool fileExists(const std::string& path);

// Whether it is a standard stream, a pipe or a device, and so has no place in a folder.
bool isStreamInput(const std::string& path);
bool isStreamOutput(const std::string& path);

// The extension that decides an output's format. A stream that has none gets the usual one.
std::string outputExtension(const std::string& path, std::string_view usual);

// Throws if both paths name one file.
void refuseToOverwrite(const std::string& input, const std::string& output);
Error overwritesInput(const std::string& output, const std::string& advice = "");

// Throws, unless the ledger's user has agreed to lose whatever the outputs replace.
void refuseUnlessForced(const std::string& path, const std::string& cause);

// The way out for every output. It is streamed into a hidden file and takes its real name on
// commit(), or when the ledger publishes. Without a commit nothing is left. A device or pipe, which
// cannot be replaced, is written directly. Links, the owner and the mode stay as they were.
class AtomicFile {
 public:
  enum class Role {
    streamed,  // the ledger vets the old file now, before any long work
    whole,     // it does so at fill(), and sees the new content too
    update,    // the new content was made from the old, so there is nothing to protect
  };

  explicit AtomicFile(std::string path, Role role = Role::streamed);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(ByteView bytes);
  // The whole content at once. Even a pipe sees none of it before the commit takes effect.
  void fill(ByteView content);
  void commit();
  void commit(ByteView content);  // both
  // For what must be kept although the command is about to fail.
  void commitAlone();

  const std::string& path() const { return path_; }
  // It can seek: a pipe gets its bytes from a temporary file, at the end.
  int descriptor() const;
  // Keeps a copy of the descriptor, and so its lock, until the file has its name.
  void keepOpen(int descriptor);

 private:
  std::string path_;
  Role role_;
  std::weak_ptr<FileLedger> ledger_;
  std::shared_ptr<PendingOutput> output_;
};

// Throws now, before long work, what an AtomicFile for `content` or its like would throw later.
void checkOutput(const std::string& path, ByteView content = {});

}  // namespace tone65
