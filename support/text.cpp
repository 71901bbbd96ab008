#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

using namespace std::string_view_literals;

constexpr char kControlZ = 0x1A;

// Bytes 80 to 9F. The five that Windows leaves unassigned stand for themselves.
constexpr std::u32string_view kWindows1252 = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";

void appendUtf8(std::string& text, char32_t code) {
  int extra = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  constexpr std::array<Byte, 4> kLead = {0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(kLead[extra] | code >> 6 * extra);
  while (extra-- > 0) text += static_cast<char>(0x80 | (code >> 6 * extra & 0x3F));
}

bool isCharacter(char32_t code) { return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF); }

// Takes one character off the front, unless it is malformed.
std::optional<char32_t> takeUtf8(std::string_view& text) {
  Byte lead = text.front();
  std::size_t extra = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
  if ((lead >= 0x80 && extra == 0) || lead >= 0xF8 || text.size() <= extra) return std::nullopt;
  char32_t code = extra == 0 ? lead : lead & 0x3F >> extra;
  for (char next : text.substr(1, extra)) {
    if ((next & 0xC0) != 0x80) return std::nullopt;
    code = code << 6 | (next & 0x3F);
  }
  constexpr std::array<char32_t, 4> kSmallest = {0, 0x80, 0x800, 0x10000};
  if (code < kSmallest[extra] || !isCharacter(code)) return std::nullopt;
  text.remove_prefix(extra + 1);
  return code;
}

// XML has no place for FFFE and FFFF.
bool isPrintable(char32_t code) {
  if (code < 0xA0) return code == '\n' || code == '\t' || (code >= ' ' && code < 0x7F);
  return code != 0xFFFE && code != 0xFFFF;
}

bool isUtf8(std::string_view text) {
  while (!text.empty()) {
    if ((text.front() & 0x80) == 0) {
      text.remove_prefix(1);
    } else if (!takeUtf8(text)) {
      return false;
    }
  }
  return true;
}

// Mostly-ASCII UTF-16 has a zero in every second byte, and in hardly any other.
std::optional<Encoding> guessUtf16(std::string_view raw) {
  raw = raw.substr(0, 4096);
  std::size_t evenZero = 0, oddZero = 0, units = raw.size() / 2;
  for (std::size_t at = 0; at + 1 < raw.size(); at += 2) {
    evenZero += raw[at] == 0 && raw[at + 1] != 0;
    oddZero += raw[at] != 0 && raw[at + 1] == 0;
  }
  if (oddZero > units / 2 && evenZero <= units / 16) return Encoding::utf16le;
  if (evenZero > units / 2 && oddZero <= units / 16) return Encoding::utf16be;
  return std::nullopt;
}

Encoding detect(std::string_view raw) {
  if (raw.starts_with("\xFF\xFE\0\0"sv)) return Encoding::utf32le;
  if (raw.starts_with("\0\0\xFE\xFF"sv)) return Encoding::utf32be;
  if (raw.starts_with("\xFF\xFE")) return Encoding::utf16le;
  if (raw.starts_with("\xFE\xFF")) return Encoding::utf16be;
  if (std::optional<Encoding> wide = guessUtf16(raw)) return *wide;
  if (isUtf8(raw)) return Encoding::utf8;
  std::size_t high = std::count_if(raw.begin(), raw.end(), [](char c) { return c & 0x80; });
  std::size_t padding = std::count(raw.begin(), raw.end(), '\0');
  bool marked = high * 10 >= (raw.size() - padding) * 8 && raw.find('\x8D') != raw.npos;
  return marked ? Encoding::highBit : Encoding::windows1252;
}

std::string decodeWide(std::string_view raw, std::size_t width, bool bigEndian,
                       const std::string& name) {
  auto damaged = [&](std::size_t at) {
    return Error({name}, fmt::format("the UTF-{} text is damaged at byte {}", width * 8, at));
  };
  auto unit = [&](std::size_t at) {
    if (at + width > raw.size()) throw damaged(at);
    char32_t value = 0;
    for (std::size_t i = 0; i < width; ++i) {
      value = value << 8 | static_cast<Byte>(raw[at + (bigEndian ? i : width - 1 - i)]);
    }
    return value;
  };
  if (raw.size() % width == 1 && raw.back() == kControlZ) raw.remove_suffix(1);
  std::string text;
  for (std::size_t at = 0; at < raw.size(); at += width) {
    char32_t code = unit(at);
    if (width == 2 && code >> 10 == 0x36 && unit(at + 2) >> 10 == 0x37) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at) & 0x3FF));
    }
    if (!isCharacter(code)) throw damaged(at);
    appendUtf8(text, code);
  }
  return text;
}

std::string toUtf8(std::string_view raw, Encoding encoding, const std::string& name) {
  std::string text;
  switch (encoding) {
    case Encoding::utf8:
      if (!isUtf8(raw)) throw Error({name}, "the file is not UTF-8 text");
      return std::string(raw);
    case Encoding::utf16le: return decodeWide(raw, 2, false, name);
    case Encoding::utf16be: return decodeWide(raw, 2, true, name);
    case Encoding::utf32le: return decodeWide(raw, 4, false, name);
    case Encoding::utf32be: return decodeWide(raw, 4, true, name);
    case Encoding::windows1252:
      if (raw.starts_with("\xEF\xBB\xBF")) raw.remove_prefix(3);
      for (Byte c : raw) appendUtf8(text, c >> 5 == 4 ? kWindows1252[c - 0x80] : c);
      break;
    case Encoding::highBit:
      for (char c : raw) text += static_cast<char>(c & 0x7F);
      break;
  }
  return text;
}

// Ctrl-Z ends a file. What follows it is padding: a little stale data, or more of the same.
std::string_view withoutEndMark(std::string_view text) {
  constexpr std::size_t kLongestPadding = 128;
  std::size_t mark = text.find(kControlZ);
  if (mark == text.npos) return text;
  bool startsLine = mark == 0 || text[mark - 1] == '\n' || text[mark - 1] == '\r';
  bool blankAfter = text.find_first_not_of("\x1A\0\r\n\t "sv, mark) == text.npos;
  return blankAfter || (startsLine && text.size() - mark <= kLongestPadding) ? text.substr(0, mark)
                                                                             : text;
}

std::string withPlainLineEnds(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  for (std::size_t at = 0; at < text.size(); ++at) {
    char c = text[at];
    if (c == '\r') {
      // CR CR LF is one line end: what a second conversion makes of CR LF.
      if (text.substr(at + 1).starts_with("\r\n")) ++at;
      if (text.substr(at + 1).starts_with('\n')) ++at;
      c = '\n';
    }
    if (c != '\0') result += c;
  }
  return result;
}

bool looksBinary(std::string_view text) {
  // Teletype text has a few controls of its own: bell, line and page feeds, reader on and off.
  constexpr std::string_view kControlsOfText = "\a\b\t\n\v\f\x11\x12\x13\x14\x1B";
  std::size_t odd = std::count_if(text.begin(), text.end(), [&](char c) {
    return static_cast<Byte>(c) < ' ' && kControlsOfText.find(c) == kControlsOfText.npos;
  });
  return odd > 1 + text.size() / 50;
}

}  // namespace

Encoding encodingNamed(std::string_view name) {
  static constexpr std::array<std::pair<std::string_view, Encoding>, 9> kNames = {{
      {"utf-8", Encoding::utf8},
      {"utf-16le", Encoding::utf16le},
      {"utf-16be", Encoding::utf16be},
      {"utf-32le", Encoding::utf32le},
      {"utf-32be", Encoding::utf32be},
      {"windows-1252", Encoding::windows1252},
      {"latin-1", Encoding::windows1252},
      {"high-bit", Encoding::highBit},
      {"ascii", Encoding::utf8},
  }};
  std::vector<std::string> known;
  for (const auto& [candidate, encoding] : kNames) {
    if (candidate == lowerCase(name)) return encoding;
    known.emplace_back(candidate);
  }
  throw UsageError(fmt::format("no encoding is named '{}'; there are {}", name, join(known, ", ")));
}

Place Text::placeOf(std::size_t offset) const {
  std::string_view before = std::string_view(content).substr(0, offset);
  std::size_t start = before.rfind('\n') + 1;
  std::string_view rest = std::string_view(content).substr(start);
  const std::string_view line = takeLine(rest);
  return {name, 1 + static_cast<int>(std::count(before.begin(), before.end(), '\n')),
          1 + static_cast<int>(before.size() - start),
          std::string(line.size() > kLongestSourceLine ? "" : line)};
}

Text decodeText(ByteView bytes, std::string name, std::optional<Encoding> encoding) {
  if (!encoding) encoding = detect(asText(bytes));
  std::string decoded = toUtf8(asText(bytes), *encoding, name);
  std::string_view text = decoded;
  while (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  std::string content = withPlainLineEnds(withoutEndMark(text));
  if (looksBinary(content)) throw Error({name}, "this is a binary file, not text");
  return {std::move(name), std::move(content), *encoding};
}

Text readText(const std::string& path, std::optional<Encoding> encoding) {
  return decodeText(readFile(path), path, encoding);
}

std::string toWindows1252(std::string_view utf8) {
  std::string bytes;
  while (!utf8.empty()) {
    std::optional<char32_t> code = takeUtf8(utf8);
    if (!code) utf8.remove_prefix(1);
    std::size_t special = kWindows1252.find(code.value_or('?'));
    if (special != kWindows1252.npos) code = 0x80 + special;
    bytes += code && *code <= 0xFF ? static_cast<char>(*code) : '?';
  }
  return bytes;
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    std::string_view rest = text;
    if (std::optional<char32_t> code = takeUtf8(rest); code && isPrintable(*code)) {
      shown += text.substr(0, text.size() - rest.size());
      text = rest;
    } else {
      shown += fmt::format("\\x{:02X}", static_cast<Byte>(text.front()));
      text.remove_prefix(1);
    }
  }
  return shown;
}

int replaceUnprintable(std::string& text) {
  std::string clean;
  int replaced = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const std::optional<char32_t> code = takeUtf8(rest);
    if (!code) rest.remove_prefix(1);
    const bool isBlank = code && *code < ' ';
    const bool stays = code && !isBlank && isPrintable(*code);
    appendUtf8(clean, stays ? *code : isBlank ? U' ' : U'\uFFFD');
    replaced += !stays;
  }
  text = std::move(clean);
  return replaced;
}

std::string withPlainSpaces(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; (at = text.find(kNoBreakSpace)) != text.npos;) {
    plain.append(text, 0, at) += ' ';
    text.remove_prefix(at + kNoBreakSpace.size());
  }
  return plain += text;
}

}  // namespace tone65
