#include "app/inspect/log_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "support/strings.hpp"

namespace tone65::inspect {
namespace {

constexpr std::size_t kChunk = 1 << 18;
constexpr std::size_t kLongestLine = 4096;
constexpr int kMostLinesAboveHeader = 20;
constexpr std::array<std::string_view, 3> kColumns = {"cycle", "channel", "value"};
constexpr std::string_view kPadding = " \t\"";

std::string_view bare(std::string_view field) {
  std::size_t first = field.find_first_not_of(kPadding);
  if (first == field.npos) return field.substr(0, 0);
  return field.substr(first, field.find_last_not_of(kPadding) + 1 - first);
}

// What a spreadsheet writes for a cell that it cannot show: #REF!, #N/A, #DIV/0!, #### and so on.
bool startsWithErrorValue(std::string_view line) {
  const std::string_view cell = line.substr(0, line.find_first_of(",;\t|"));
  if (cell.size() < 2 || cell.find(' ') != cell.npos || upperCase(cell) != cell) return false;
  return cell.ends_with('!') || cell.ends_with('?') ||
         (cell.size() < line.size() && !parseInteger(cell.substr(1)));
}

}  // namespace

LogReader::LogReader(std::string path) : path_(std::move(path)), file_(path_) { readHeader(); }

bool LogReader::readChunk() {
  const Bytes raw = file_.read(bytesRead_, kChunk);
  bytesRead_ += raw.size();
  if (raw.empty()) return false;

  Text text = decodeText(raw, path_, encoding_);
  // A chunk may begin inside a UTF-8 character, and the rows are ASCII in any case.
  encoding_ = text.encoding == Encoding::utf8 ? Encoding::windows1252 : text.encoding;
  text_.erase(0, std::exchange(offset_, 0));
  text_.append(text.content, endedInReturn_ && text.content.starts_with('\n'));
  auto last = std::find_if(raw.rbegin(), raw.rend(), [](Byte byte) { return byte != 0; });
  endedInReturn_ = last != raw.rend() && *last == '\r';
  return true;
}

// Passes over lines of nothing but separators, which spreadsheets leave.
bool LogReader::nextLine() {
  do {
    std::size_t end = text_.find('\n', offset_);
    while (end == text_.npos && text_.size() - offset_ <= kLongestLine && readChunk()) {
      end = text_.find('\n', offset_);
    }
    if (offset_ == text_.size()) return false;
    line_ = std::string_view(text_).substr(offset_, end - offset_);
    offset_ = end == text_.npos ? text_.size() : end + 1;
    lineNumber_ += lineNumber_ < std::numeric_limits<int>::max();
    if (line_.size() > kLongestLine) {
      throw Error({path_, lineNumber_},
                  fmt::format("the line is over the limit of {} characters", kLongestLine));
    }
  } while (line_.find_first_not_of(" \t\",;|") == line_.npos || isComment());
  return true;
}

bool LogReader::isComment() const {
  return line_.starts_with('#') && !(hasHeader_ && startsWithErrorValue(line_));
}

void LogReader::splitLine() {
  fields_.clear();
  std::size_t start = 0;
  bool quoted = false;
  for (std::size_t at = 0; at <= line_.size(); ++at) {
    if (at < line_.size()) quoted ^= line_[at] == '"';
    if (at < line_.size() && (quoted || line_[at] != separator_)) continue;
    fields_.push_back(bare(line_.substr(start, at - start)));
    start = at + 1;
  }
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
}

void LogReader::readHeader() {
  while (nextLine() && lineNumber_ <= kMostLinesAboveHeader) {
    for (char separator : {',', ';', '\t', '|'}) {
      separator_ = separator;
      splitLine();
      fieldCount_ = fields_.size();
      for (std::size_t column = 0; column < kColumns.size(); ++column) {
        auto named = [&](std::string_view field) { return lowerCase(field) == kColumns[column]; };
        places_[column] = std::find_if(fields_.begin(), fields_.end(), named) - fields_.begin();
      }
      hasHeader_ = *std::max_element(places_.begin(), places_.end()) < fieldCount_;
      if (hasHeader_) return;
    }
  }
  throw Error({path_}, "this is not a DAC log: it does not begin with 'cycle,channel,value'");
}

std::optional<DacWrite> LogReader::next() {
  if (!nextLine()) return std::nullopt;
  splitLine();
  if (fields_.size() > fieldCount_) {
    fail(fields_[fieldCount_],
         fmt::format("the row has more than the header's {} fields", fieldCount_));
  }
  using Limits = std::numeric_limits<std::int32_t>;
  DacWrite write{number(0, 0, kNever), static_cast<int>(number(1, 0, kChannels - 1)),
                 static_cast<std::int32_t>(number(2, Limits::min(), Limits::max()))};
  if (write.cycle < lastCycle_) {
    fail(fields_[places_[0]], fmt::format("the rows are not in time order: cycle {} follows {}",
                                          write.cycle, lastCycle_));
  }
  lastCycle_ = write.cycle;
  return write;
}

std::int64_t LogReader::number(int column, std::int64_t lowest, std::int64_t highest) const {
  if (places_[column] >= fields_.size()) {
    fail(line_.substr(line_.size()), fmt::format("the row has no {}", kColumns[column]));
  }
  std::string_view field = fields_[places_[column]];
  std::optional<std::int64_t> value = parseInteger(field);
  if (!value) {
    fail(field,
         fmt::format("the {} must be a whole decimal number, not '{}'", kColumns[column], field));
  }
  if (*value < lowest || *value > highest) {
    fail(field, fmt::format("the {} must be from {} to {}", kColumns[column], lowest, highest));
  }
  return *value;
}

void LogReader::fail(std::string_view at, const std::string& cause) const {
  int column = static_cast<int>(at.data() - line_.data()) + 1;
  throw Error({path_, lineNumber_, column, std::string(line_)}, cause);
}

}  // namespace tone65::inspect
