#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "support/bytes.hpp"
#include "support/file_names.hpp"

// Paths are plain strings, which keeps <filesystem> out of our headers. Failures throw Error.
namespace tone65 {

constexpr std::size_t kLargestInput = std::size_t{64} << 20;

Bytes readFile(const std::string& path, std::size_t limit = kLargestInput);

// Replaces the file in one step, or leaves it as it was.
void writeFile(const std::string& path, ByteView bytes);
void writeFile(const std::string& path, std::string_view text);

bool fileExists(const std::string& path);

// Throws if both paths name one file.
void refuseToOverwrite(const std::string& input, const std::string& output);

// An output that is streamed into a hidden file and takes its real name on commit(). Without a
// commit nothing is left. A device or pipe, which cannot be replaced, is written directly.
class AtomicFile {
 public:
  explicit AtomicFile(std::string path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(ByteView bytes);
  void commit();

  const std::string& path() const { return path_; }
  int descriptor() const { return descriptor_; }

 private:
  [[noreturn]] void fail() const;

  std::string path_;
  std::string target_;
  std::string temporary_;
  int descriptor_ = -1;
};

}  // namespace tone65
