#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "asm/formats/formats.hpp"
#include "support/strings.hpp"
#include "support/text.hpp"

namespace tone65 {
namespace {

constexpr std::string_view kHexDigits = "0123456789ABCDEFabcdef";
constexpr std::size_t kShortestRecord = 8;  // in digits
constexpr std::size_t kMostWarnings = 10;
constexpr std::size_t kAddresses = 0x10000;

std::size_t leadingDigits(std::string_view text) {
  return std::min(text.find_first_not_of(kHexDigits), text.size());
}

// Text around the records is skipped, but not a record that has a character or two wrong.
bool resemblesRecord(std::string_view text) {
  auto isDigit = [](char c) { return kHexDigits.find(c) != kHexDigits.npos; };
  std::size_t digits = std::count_if(text.begin(), text.end(), isDigit);
  return digits > kShortestRecord && digits + 2 >= text.size();
}

unsigned sumOf(ByteView bytes) { return std::accumulate(bytes.begin(), bytes.end(), 0U); }

std::uint64_t bigEndian(ByteView bytes) {
  std::uint64_t value = 0;
  for (Byte byte : bytes) value = value << 8 | byte;
  return value;
}

ProgramFormat formatOfMark(char mark) {
  if (mark == ';') return ProgramFormat::paperTape;
  if (mark == ':') return ProgramFormat::intelHex;
  return mark == 'S' || mark == 's' ? ProgramFormat::sRecords : ProgramFormat::raw;
}

// The first line that is a mark and hex digits decides. Captures begin with prompts and noise.
ProgramFormat formatOfText(std::string_view text) {
  constexpr std::size_t kLongestPreamble = 4096;
  for (std::string_view line : split(text.substr(0, kLongestPreamble), '\n')) {
    line = trim(line);
    if (std::size_t mark = line.find(';'); mark <= 2) line.remove_prefix(mark);
    if (line.empty() || formatOfMark(line[0]) == ProgramFormat::raw) continue;
    if (leadingDigits(line.substr(1)) > kShortestRecord) return formatOfMark(line[0]);
  }
  return ProgramFormat::raw;
}

// A tape's leader and trailer are NULs, rubouts or $FF, and a teletype sends parity in bit 7.
Text decodeRecordText(ByteView file, const std::string& name) {
  Bytes plain(file.begin(), file.end());
  for (Byte& byte : plain) byte &= 0x7F;
  std::erase_if(plain, [](Byte byte) { return byte == 0 || byte == 0x7F; });
  bool hasParity = std::count_if(file.begin(), file.end(), [](Byte byte) { return byte >= 0x80; }) >
                   std::ssize(plain) / 4;
  bool isTape = hasParity && formatOfText(asText(plain)) != ProgramFormat::raw;
  return decodeText(isTape ? ByteView(plain) : file, name);
}

class Reader {
 public:
  explicit Reader(Text text) : text_(std::move(text)) {}

  Program read(ProgramFormat format, Diagnostics* warnings) {
    for (std::string_view rest = text_.content; !rest.empty();) {
      const std::string_view line = trim(takeLine(rest));
      if (line.empty()) continue;
      if (format == ProgramFormat::paperTape) {
        readTapeLine(line);
      } else {
        readHexLine(format, line);
      }
    }
    if (!last_)
      throw Error({text_.name}, "the file holds no records of paper tape, Intel HEX or S format");
    if (!ended_) warn(last_, "no end record follows this one; the file may be cut short");
    if (warnings) warnings->insert(warnings->end(), warnings_.begin(), warnings_.end());
    Program program{.entry = entry_};
    for (std::size_t address = 0; address < kAddresses; ++address) {
      if (!present_[address]) continue;
      if (address == 0 || !present_[address - 1]) program.blocks.push_back({Word(address)});
      program.blocks.back().bytes.push_back(memory_[address]);
    }
    return program;
  }

 private:
  Place placeOf(const char* at) const { return text_.placeOf(at - text_.content.data()); }

  [[noreturn]] void fail(const char* at, std::string message) const {
    throw Error(placeOf(at), std::move(message));
  }

  void warn(const char* at, std::string message) {
    if (warnings_.size() == kMostWarnings) return;
    warnings_.push_back({Severity::warning, placeOf(at), std::move(message)});
  }

  // The bytes of a record whose first byte, plus `overhead`, is its length. It leaves `rest` after
  // the record.
  Bytes takeRecord(std::string_view& rest, std::size_t overhead) {
    last_ = rest.data();
    std::size_t digits = leadingDigits(rest);
    auto byteAt = [&](std::size_t at) { return parseInteger(rest.substr(at, 2), 16).value_or(0); };
    std::size_t wanted = 2 * (overhead + (digits >= 2 ? byteAt(0) : 0));
    if (digits < wanted && digits < rest.size()) {
      fail(&rest[digits], "a hex digit is expected here");
    }
    if (digits != wanted) {
      fail(last_, fmt::format("this record has {} hex digits, but its count calls for {}", digits,
                              wanted));
    }
    Bytes bytes;
    for (std::size_t at = 0; at < digits; at += 2) bytes.push_back(byteAt(at));
    rest.remove_prefix(digits);
    return bytes;
  }

  // The checksum is the record's last `size` bytes.
  void check(ByteView record, std::size_t size, unsigned expected) const {
    std::uint64_t found = bigEndian(record.last(size));
    if (found == expected) return;
    fail(last_ + 2 * (record.size() - size),
         fmt::format("the checksum is {0:0{2}X}, but the record's bytes give {1:0{2}X}", found,
                     expected, 2 * size));
  }

  Word toAddress(std::uint64_t address) const {
    if (address < kAddresses) return address;
    fail(last_, fmt::format("address ${:X} is beyond the 6502's 64K", address));
  }

  void store(std::uint64_t address, ByteView bytes) {
    std::optional<Word> changed;
    for (Byte byte : bytes) {
      Word at = toAddress(address++);
      if (present_[at] && memory_[at] != byte && !changed) changed = at;
      present_[at] = true;
      memory_[at] = byte;
    }
    if (changed) warn(last_, fmt::format("this record replaces the byte at ${:04X}", *changed));
    ended_ = false;
    ++records_;
  }

  void checkCount(std::uint64_t count) {
    if (count == records_) return;
    warn(last_, fmt::format("this record counts {} records, but there are {}", count, records_));
  }

  void end() {
    ended_ = true;
    records_ = 0;
  }

  // The KIM-1 ignores all that stands between one record and the next semicolon.
  void readTapeLine(std::string_view line) {
    if (resemblesRecord(line.substr(0, line.find(';')))) {
      fail(line.data(), "this record has lost its ';'");
    }
    for (std::size_t mark = line.find(';'); mark != line.npos; mark = line.find(';')) {
      line.remove_prefix(mark + 1);
      bool isRemark = leadingDigits(line) <= kShortestRecord && !resemblesRecord(line);
      if (isRemark && line.starts_with("00") && leadingDigits(line) == line.size()) {
        last_ = line.data();
        end();  // some tools cut the last record short
      } else if (!isRemark || (last_ && !ended_)) {
        readTapeRecord(takeRecord(line, 5));
      }
    }
  }

  void readTapeRecord(ByteView record) {
    std::uint64_t address = bigEndian(record.subspan(1, 2));
    bool isLast = record[0] == 0;
    // In the last record some tools repeat the count where the KIM-1 wants the sum.
    if (!isLast || bigEndian(record.last(2)) != address) {
      check(record, 2, sumOf(record.first(record.size() - 2)) & 0xFFFF);
    }
    if (!isLast) return store(address, record.subspan(3, record[0]));
    if (address != 0) checkCount(address);
    end();
  }

  void readHexLine(ProgramFormat format, std::string_view line) {
    bool isIntel = format == ProgramFormat::intelHex;
    if (formatOfMark(line[0]) != format || leadingDigits(line.substr(1)) == 0) {
      bool mayBeRemark = !last_ || ended_ || line[0] == '#' || line[0] == ';';
      if (mayBeRemark && !resemblesRecord(line)) return;
      fail(line.data(), isIntel ? "a record that starts with ':' is expected here"
                                : "a record that starts with 'S' is expected here");
    }
    std::string_view rest = line.substr(isIntel ? 1 : 2);
    if (isIntel) {
      readIntelRecord(takeRecord(rest, 5));
    } else {
      readSRecord(line[1], takeRecord(rest, 1));
    }
    if (resemblesRecord(rest)) fail(rest.data(), "each record needs a line of its own");
  }

  void readIntelRecord(ByteView record) {
    check(record, 1, lowByte(-sumOf(record.first(record.size() - 1))));
    std::uint64_t address = bigEndian(record.subspan(1, 2));
    Byte type = record[3];
    ByteView data = record.subspan(4, record[0]);
    if (type > 5) fail(last_ + 6, fmt::format("Intel HEX has no record type {:02X}", type));
    if (std::size_t size = type % 2 ? 4 : 2; type >= 2 && data.size() != size) {
      fail(last_, fmt::format("a record of type {:02X} holds {} bytes", type, size));
    }
    if (type == 0 && data.empty()) type = 1;  // the end, as CP/M writes it
    switch (type) {
      case 0: return store(base_ + address, data);
      case 1:
        if (address != 0) entry_ = address;
        base_ = 0;
        return end();
      case 2: base_ = bigEndian(data) << 4; break;
      case 3: entry_ = toAddress((bigEndian(data.first(2)) << 4) + bigEndian(data.last(2))); break;
      case 4: base_ = bigEndian(data) << 16; break;
      default: entry_ = toAddress(bigEndian(data));
    }
  }

  void readSRecord(char type, ByteView record) {
    constexpr std::string_view kTypes = "012356789", kAddressSizes = "223423432";
    if (kTypes.find(type) == kTypes.npos) fail(last_ - 1, fmt::format("S{} is no record", type));
    std::size_t width = kAddressSizes[kTypes.find(type)] - '0';
    if (record.size() < width + 2) fail(last_, "this record is too short to hold its address");
    check(record, 1, lowByte(~sumOf(record.first(record.size() - 1))));
    std::uint64_t address = bigEndian(record.subspan(1, width));
    if (type >= '7') {
      if (address != 0) entry_ = toAddress(address);
      end();
    } else if (type >= '5') {
      checkCount(address);
      end();  // a file without an entry point may stop here
    } else if (type != '0') {
      store(address, record.subspan(1 + width, record.size() - width - 2));
    }
  }

  Text text_;
  Bytes memory_ = Bytes(kAddresses);
  std::vector<bool> present_ = std::vector<bool>(kAddresses);
  std::optional<Word> entry_;
  std::uint64_t base_ = 0;
  std::size_t records_ = 0;
  const char* last_ = nullptr;  // the digits of the latest record
  bool ended_ = false;
  Diagnostics warnings_;
};

}  // namespace

ProgramFormat formatOfContent(ByteView file) {
  try {
    return formatOfText(decodeRecordText(file, "").content);
  } catch (const Error&) {
    return ProgramFormat::raw;
  }
}

Program decodeProgram(ByteView file, const std::string& name, Diagnostics* warnings) {
  Text text = decodeRecordText(file, name);
  ProgramFormat format = formatOfText(text.content);
  if (format == ProgramFormat::raw) format = formatOfName(name);
  if (format == ProgramFormat::raw) {
    throw Error({name}, "this is not a MOS paper tape, Intel HEX or S-record file");
  }
  return Reader(std::move(text)).read(format, warnings);
}

Program rawProgram(Bytes bytes, Word address, const std::string& name) {
  if (address + bytes.size() > kAddresses) {
    throw Error({name}, fmt::format("its {} bytes do not fit between ${:04X} and $FFFF",
                                    bytes.size(), address));
  }
  Program program;
  if (!bytes.empty()) program.blocks.push_back({address, std::move(bytes)});
  return program;
}

}  // namespace tone65
