#include "support/strings.hpp"

#include <algorithm>
#include <charconv>

namespace tone65 {
namespace {

std::string shiftLetters(std::string_view text, char from, char to) {
  std::string result(text);
  for (char& c : result) {
    if (c >= from && c < from + 26) c = static_cast<char>(c - from + to);
  }
  return result;
}

char lowerLetter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

// Whether so many insertions, deletions, replacements and swaps of neighbours make one text the
// other, case aside.
bool isWithinEdits(std::string_view a, std::string_view b, std::size_t edits) {
  while (!a.empty() && !b.empty() && lowerLetter(a[0]) == lowerLetter(b[0])) {
    a.remove_prefix(1);
    b.remove_prefix(1);
  }
  const auto [shorter, longer] = std::minmax({a.size(), b.size()});
  if (longer <= edits) return true;
  if (edits == 0 || longer - shorter > edits) return false;
  const auto after = [&](std::size_t inA, std::size_t inB) {
    return isWithinEdits(a.substr(inA), b.substr(inB), edits - 1);
  };
  const bool swapped = shorter > 1 && lowerLetter(a[0]) == lowerLetter(b[1]) &&
                       lowerLetter(a[1]) == lowerLetter(b[0]);
  return after(1, 1) || after(1, 0) || after(0, 1) || (swapped && after(2, 2));
}

}  // namespace

std::string lowerCase(std::string_view text) { return shiftLetters(text, 'A', 'a'); }
std::string upperCase(std::string_view text) { return shiftLetters(text, 'a', 'A'); }

std::string_view trim(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n\f\v";
  text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
  return text.substr(0, text.find_last_not_of(kSpace) + 1);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
    end = text.find(separator);
    parts.push_back(text.substr(0, end));
  }
  return parts;
}

std::string_view takeWord(std::string_view& line) {
  std::string_view word = line.substr(0, line.find_first_of(" \t"));
  line = trim(line.substr(word.size()));
  return word;
}

std::string_view takeLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != parts.data()) text += separator;
    text += part;
  }
  return text;
}

std::optional<std::int64_t> parseInteger(std::string_view text, int base) {
  std::int64_t value = 0;
  const char* end = text.data() + text.size();
  auto result = std::from_chars(text.data(), end, value, base);
  if (result.ec != std::errc{} || result.ptr != end) return std::nullopt;
  return value;
}

std::optional<Word> parseAddress(std::string_view text) {
  if (text.starts_with('$')) {
    text.remove_prefix(1);
  } else if (text.starts_with("0x") || text.starts_with("0X")) {
    text.remove_prefix(2);
  }
  std::optional<std::int64_t> value = parseInteger(text, 16);
  if (!value || text.starts_with('-') || *value > 0xFFFF) return std::nullopt;
  return static_cast<Word>(*value);
}

std::optional<std::string> closestName(std::string_view name,
                                       const std::vector<std::string>& candidates) {
  constexpr std::size_t kLongestCompared = 100;
  if (name.size() > kLongestCompared) return std::nullopt;
  std::optional<std::string> best;
  std::size_t tooFar = std::min<std::size_t>(name.size() / 3, 3) + 1;
  for (const std::string& candidate : candidates) {
    while (tooFar > 0 && isWithinEdits(name, candidate, tooFar - 1)) {
      --tooFar;
      best = candidate;
    }
  }
  return best;
}

}  // namespace tone65
