#include <fmt/core.h>

#include "asm/formats/formats.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"
#include "support/text.hpp"

namespace tone65 {

std::string encodeLabels(const std::vector<Symbol>& symbols) {
  std::string text;
  for (const Symbol& symbol : symbols) {
    if (symbol.value < 0 || symbol.value > 0xFFFF) continue;
    text += fmt::format("al {:06X} .{}\n", symbol.value, symbol.name);
  }
  if (text.size() > kLargestInput) {
    throw Error(
        fmt::format("the label file would be over the limit of {} MB", kLargestInput >> 20));
  }
  return text;
}

std::vector<Symbol> decodeLabels(ByteView file, const std::string& name) {
  Text text = decodeText(file, name);
  text.content = withPlainSpaces(text.content);
  auto errorAt = [&](std::string_view part, const char* message) {
    return Error(text.placeOf(part.data() - text.content.data()), message);
  };
  std::vector<Symbol> symbols;
  for (std::string_view rest = text.content; !rest.empty();) {
    std::string_view line = trim(takeLine(rest));
    if (line.empty() || line[0] == ';' || line[0] == '#') continue;
    std::string_view command = takeWord(line);
    std::string verb = lowerCase(command);
    if (verb == "break" || verb == "watch") continue;  // assemblers put these among their labels
    if (verb != "al" && verb != "add_label") {
      throw errorAt(command, "a line of a VICE label file reads like 'al 000200 .start'");
    }
    std::string_view digits = takeWord(line);
    if (digits.size() > 2 && digits[1] == ':') digits.remove_prefix(2);  // the memory space
    if (digits.starts_with('$')) digits.remove_prefix(1);
    std::optional<std::int64_t> value = parseInteger(digits, 16);
    if (!value || *value < 0) throw errorAt(digits, "a hex address is expected here");
    std::string_view label = takeWord(line);
    if (label.starts_with('.')) label.remove_prefix(1);
    if (label.empty()) throw errorAt(label, "a name is expected here");
    if (*value <= 0xFFFF) symbols.push_back({std::string(label), std::int32_t(*value), true});
  }
  return symbols;
}

}  // namespace tone65
