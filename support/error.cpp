#include "support/error.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "support/text.hpp"

namespace tone65 {
namespace {

constexpr std::size_t kLongestQuote = 160;

bool continuesCharacter(char c) { return (c & 0xC0) == 0x80; }

const char* nameOf(Severity severity) {
  switch (severity) {
    case Severity::note: return "note";
    case Severity::warning: return "warning";
    case Severity::error: break;
  }
  return "error";
}

// Where the character that holds a byte starts. A stray byte stands by itself.
std::size_t startOfCharacter(std::string_view line, std::size_t at) {
  if (at >= line.size()) return line.size();
  for (std::size_t back = 0; back <= std::min<std::size_t>(at, 3); ++back) {
    char c = line[at - back];
    if (!continuesCharacter(c)) return c & 0x80 ? at - back : at;
  }
  return at;
}

std::string quote(std::string_view line, int column) {
  std::size_t caret = startOfCharacter(line, std::max(column, 1) - 1);
  std::size_t first =
      startOfCharacter(line, caret > kLongestQuote * 3 / 4 ? caret - kLongestQuote / 2 : 0);
  std::size_t end = startOfCharacter(line, first + kLongestQuote);

  std::string text = fmt::format("  {}\n", line.substr(first, end - first));
  if (column == 0) return text;
  text += "  ";
  for (char c : printable(line.substr(first, caret - first))) {
    if (!continuesCharacter(c)) text += c == '\t' ? '\t' : ' ';
  }
  return text + "^\n";
}

}  // namespace

std::string describe(const Diagnostic& diagnostic) {
  const Place& place = diagnostic.place;
  std::string text = place.file.empty() ? "tone65" : place.file;
  if (place.line > 0) text += fmt::format(":{}", place.line);
  if (place.line > 0 && place.column > 0) text += fmt::format(":{}", place.column);
  text += fmt::format(": {}: {}\n", nameOf(diagnostic.severity), diagnostic.message);
  if (!place.sourceLine.empty()) text += quote(place.sourceLine, place.column);
  return printable(text);
}

std::string describe(const Diagnostics& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) text += describe(diagnostic);
  return text;
}

Error::Error(std::string message) : Error(Place{}, std::move(message)) {}

Error::Error(Place place, std::string message)
    : Error(Diagnostics{{Severity::error, std::move(place), std::move(message)}}) {}

Error::Error(Diagnostics diagnostics)
    : std::runtime_error(describe(diagnostics)), diagnostics_(std::move(diagnostics)) {}

std::string Error::cause() const {
  for (const Diagnostic& diagnostic : diagnostics_) {
    if (diagnostic.severity == Severity::error) return diagnostic.message;
  }
  return what();
}

}  // namespace tone65
