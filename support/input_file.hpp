#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "support/descriptor.hpp"

namespace tone65 {

// For sounds and logs, which are not held in memory.
constexpr std::uint64_t kLongestStream = std::uint64_t{4} << 30;

// The way in for every input. "-" is standard input. That, a pipe or a device is read to its end
// into a temporary file, so that a reader may seek in it and open it again. Failures throw Error.
class InputFile {
 public:
  // Sees where a stream's first few thousand bytes are, and may say how many bytes are enough.
  using Preview = std::function<std::optional<std::uint64_t>(const std::string& location)>;

  // A longer stream than `streamLimit` is refused.
  explicit InputFile(std::string path, std::uint64_t streamLimit = kLongestStream,
                     const Preview& preview = {});

  // A name to open it by, for as long as this exists.
  const std::string& location() const { return location_; }

  std::uint64_t size() const;
  // Fewer at the end.
  Bytes read(std::uint64_t offset, std::size_t count) const;
  Bytes readAll(std::size_t limit) const;

 private:
  std::string path_;
  std::string location_;
  std::shared_ptr<Descriptor> file_;
};

}  // namespace tone65
