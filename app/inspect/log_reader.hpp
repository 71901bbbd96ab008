#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "emu/core/time.hpp"
#include "support/input_file.hpp"
#include "support/text.hpp"

namespace tone65::inspect {

struct DacWrite {
  Cycles cycle = 0;
  int channel = 0;
  std::int32_t value = 0;
};

// Reads a DAC log of any size a row at a time, even after a spreadsheet has saved it.
class LogReader {
 public:
  static constexpr int kChannels = 64;

  explicit LogReader(std::string path);

  // Nothing at the end. Throws Error at a bad row.
  std::optional<DacWrite> next();

 private:
  bool readChunk();
  bool nextLine();
  bool isComment() const;
  void readHeader();
  void splitLine();
  std::int64_t number(int column, std::int64_t lowest, std::int64_t highest) const;
  [[noreturn]] void fail(std::string_view at, const std::string& cause) const;

  std::string path_;
  InputFile file_;
  std::uint64_t bytesRead_ = 0;
  std::optional<Encoding> encoding_;
  bool endedInReturn_ = false;
  std::string text_;
  std::size_t offset_ = 0;
  std::string_view line_;
  int lineNumber_ = 0;

  bool hasHeader_ = false;
  char separator_ = ',';
  std::vector<std::string_view> fields_;
  std::size_t fieldCount_ = 0;
  std::array<std::size_t, 3> places_{};  // of the cycle, the channel and the value
  Cycles lastCycle_ = 0;
};

}  // namespace tone65::inspect
