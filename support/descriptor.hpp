#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "support/bytes.hpp"

// The system's files, as the input and output layers need them. `name` is for messages.
namespace tone65 {

// Throws "NAME: error: cannot VERB it:" and the cause that errno holds.
[[noreturn]] void failWithErrno(const std::string& name, std::string_view verb);

class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(other.release()) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  // Another handle on the same open file. It shares its place and its locks.
  static Descriptor copyOf(int number);
  // A file that has no name, in the folder for temporary files or else in memory.
  static Descriptor scratch(const std::string& name, bool inMemory = false);

  explicit operator bool() const { return number_ >= 0; }
  int number() const { return number_; }
  int release() { return std::exchange(number_, -1); }

  // Fewer than were asked for, and 0 at the end.
  std::size_t readSome(std::span<Byte> bytes, const std::string& name) const;
  void write(ByteView bytes, const std::string& name) const;
  // From the source's present place to its end. Returns the number of bytes.
  std::int64_t append(const Descriptor& source, const std::string& name) const;
  // Some file systems report a failed write only here.
  void close(const std::string& name);

 private:
  int number_;
};

// The same under all of a file's names.
struct FileIdentity {
  std::uint64_t device = 0;
  std::uint64_t inode = 0;
  std::string nameInFolder;  // for a file that is yet to be made; the numbers are then its folder's

  static std::optional<FileIdentity> of(const std::string& path);
  static std::optional<FileIdentity> of(int descriptor);

  bool operator==(const FileIdentity&) const = default;
  auto operator<=>(const FileIdentity&) const = default;
};

// Absolute, and with every symbolic link followed, even a last one that leads nowhere yet.
std::string resolvedPath(const std::string& path);

}  // namespace tone65
