#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "support/bytes.hpp"
#include "support/error.hpp"

// The one reader behind every text format.
namespace tone65 {

enum class Encoding {
  utf8,
  utf16le,
  utf16be,
  utf32le,
  utf32be,
  windows1252,  // any other 8-bit text is taken for this, which loses no byte
  highBit,      // ASCII with bit 7 set, as an Apple II or a marking teletype writes it
};

// From a name such as "utf-8" or "latin-1". Throws UsageError.
Encoding encodingNamed(std::string_view name);

struct Text {
  std::string name;
  std::string content;  // UTF-8 with '\n' line ends, without byte-order mark or final Ctrl-Z
  Encoding encoding = Encoding::utf8;

  // The line and column of a byte of `content`.
  Place placeOf(std::size_t offset) const;
};

// NULs (paper-tape padding) are dropped. Throws Error if the bytes are not text.
Text decodeText(ByteView bytes, std::string name, std::optional<Encoding> encoding = {});
Text readText(const std::string& path, std::optional<Encoding> encoding = {});

// The bytes that a piece of decoded text had in a Windows-1252 file.
std::string toWindows1252(std::string_view utf8);

// Any bytes as UTF-8 that is valid in XML and JSON and cannot drive a terminal: malformed bytes,
// and control characters other than newline and tab, are shown as \xHH.
std::string printable(std::string_view text);

// The same for a title or a name that is kept: an ASCII control character becomes a space, and the
// rest U+FFFD. Returns how many were replaced.
int replaceUnprintable(std::string& text);

// Text pasted from the web has these. One space takes the place of each.
constexpr std::string_view kNoBreakSpace = "\u00A0";
std::string withPlainSpaces(std::string_view text);

}  // namespace tone65
