#include "support/symbols.hpp"

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

std::int64_t resolveTerm(const std::string& text, const std::vector<Symbol>& symbols) {
  if (std::optional<std::int32_t> value = findSymbol(text, symbols)) return *value;
  if (std::optional<Word> address = parseAddress(text)) return *address;
  std::vector<std::string> names;
  names.reserve(symbols.size());
  for (const Symbol& symbol : symbols) names.push_back(symbol.name);
  std::optional<std::string> close = closestName(text, names);
  throw UsageError(fmt::format("'{}' is neither a hex address from 0 to FFFF nor a known symbol{}",
                               text, close ? "; did you mean '" + *close + "'?" : ""));
}

}  // namespace

std::optional<std::int32_t> findSymbol(const std::string& name,
                                       const std::vector<Symbol>& symbols) {
  std::vector<std::string> scoped;
  std::optional<std::int32_t> value;
  bool ambiguous = false;
  for (const Symbol& symbol : symbols) {
    if (symbol.name == name) return symbol.value;
    if (!symbol.name.ends_with("::" + name)) continue;
    ambiguous |= value && *value != symbol.value;
    value = symbol.value;
    scoped.push_back(symbol.name);
  }
  if (ambiguous) throw UsageError(fmt::format("'{}' may mean {}", name, join(scoped, " or ")));
  return value;
}

Word resolveAddress(const std::string& text, const std::vector<Symbol>& symbols) {
  std::size_t sign = text.find_first_of("+-", 1);
  std::int64_t value = resolveTerm(std::string(trim(text.substr(0, sign))), symbols);
  if (sign != text.npos) {
    std::int64_t offset = resolveTerm(std::string(trim(text.substr(sign + 1))), symbols);
    value += text[sign] == '+' ? offset : -offset;
  }
  if (value < 0 || value > 0xFFFF) {
    throw UsageError(fmt::format("'{}' is {}, which is not an address", text, value));
  }
  return value;
}

}  // namespace tone65
