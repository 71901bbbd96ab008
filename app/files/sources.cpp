#include "app/files/sources.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "support/file_names.hpp"
#include "support/strings.hpp"
#include "support/text.hpp"

namespace tone65 {
namespace {

using namespace std::string_view_literals;

constexpr std::array kSourceExtensions = {".s"sv,   ".asm"sv, ".a65"sv, ".ca65"sv, ".s65"sv,
                                          ".inc"sv, ".mac"sv, ".src"sv, ".cfg"sv,  ".lua"sv,
                                          ".syn"sv, ".not"sv, ".c"sv,   ".h"sv};
constexpr std::array kCommonWords = {"lda"sv,  "ldx"sv,   "ldy"sv,   "sta"sv,    "stx"sv, "sty"sv,
                                     "jmp"sv,  "jsr"sv,   "rts"sv,   "bne"sv,    "beq"sv, "ldi"sv,
                                     ".org"sv, ".byte"sv, ".word"sv, ".setcpu"sv};

// With or without a label. In a listing or a trace, numbers come first.
bool isStatement(std::string_view line) {
  line = trim(line);
  const std::string_view first = takeWord(line);
  const bool isLabel = !first.empty() && first[0] != ';' && !parseInteger(first, 16);
  return std::ranges::count(kCommonWords, lowerCase(first)) > 0 ||
         (isLabel && std::ranges::count(kCommonWords, lowerCase(takeWord(line))) > 0);
}

bool isAsDisassembled(std::string_view line) {
  const std::size_t mark = line.find(';');
  const std::string_view code = trim(line.substr(0, mark));
  if (mark == line.npos) {
    return code.empty() || code.starts_with('.') || code.ends_with(':') ||
           code.find(" = $") != code.npos;
  }
  std::string_view comment = trim(line.substr(mark + 1));
  const bool showsInstruction = code.find(".byte") != code.npos;
  const auto isLower = [](unsigned char c) { return std::islower(c) != 0; };
  return !code.empty() && parseInteger(takeWord(comment), 16) &&
         (showsInstruction || std::ranges::none_of(comment, isLower));
}

template <class Test>
int countLines(std::string_view text, Test test) {
  int count = 0;
  while (!text.empty()) count += test(takeLine(text)) ? 1 : 0;
  return count;
}

bool isUntouchedDisassembly(std::string_view text) {
  const bool isOf7720 = text.starts_with("        .setcpu \"7720\"\n\n        .code\n");
  const std::string_view heading = takeLine(text);
  return (isOf7720 || heading == "; Comments give the address, the bytes and the cycles.") &&
         countLines(text, [](std::string_view line) { return !isAsDisassembled(line); }) == 0;
}

}  // namespace

SourceKind sourceKindOf(const std::string& path, ByteView bytes) {
  std::string text;
  try {
    text = decodeText(bytes, path).content;
  } catch (const Error&) {
    return SourceKind::none;
  }
  const bool isListingOrLabels = text.starts_with("  Line  Addr  ") || text.starts_with("al 0");
  if (text.empty() || isListingOrLabels) return SourceKind::none;
  const bool isNamedSo = std::ranges::count(kSourceExtensions, extensionOf(path)) > 0;
  if (isUntouchedDisassembly(text)) return isNamedSo ? SourceKind::disassembly : SourceKind::none;
  if (text.starts_with("; An orchestra, compiled by tone65")) {
    return isNamedSo ? SourceKind::orchestra : SourceKind::none;
  }
  return isNamedSo || countLines(text, isStatement) > 1 ? SourceKind::byHand : SourceKind::none;
}

}  // namespace tone65
