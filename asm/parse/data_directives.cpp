// Directives that make bytes, or say where they go.
#include <fmt/core.h>

#include <algorithm>

#include "asm/parse/module.hpp"
#include "support/strings.hpp"

namespace tone65::assembler {
namespace {

constexpr std::size_t kMostPushed = 256;

void emitText(Module& module, const Token& token, bool mapped) {
  Bytes bytes(token.name->text.begin(), token.name->text.end());
  if (mapped) {
    for (Byte& byte : bytes) byte = module.characterMap[byte];
  }
  module.out.emit(bytes, token.site);
}

void emitBytes(Module& module, bool mapped) {
  do {
    const Token& token = module.tokens.current();
    const Site site = token.site;
    const bool loose = module.dialect.looseCharTerm || module.dialect.looseStringTerm;
    if (token.kind == Kind::string && !(loose && mapped && token.name->text.size() == 1)) {
      emitText(module, module.tokens.take(), mapped);
    } else {
      module.out.emit(parseExpression(module), {}, site);
    }
  } while (module.tokens.accept(Kind::comma));
}

void addValues(Module& module, std::string_view name, Field field, std::optional<Op> part = {}) {
  module.addDirective(name, [field, part](Module& m, const Token&) {
    do {
      const Site site = m.here();
      const Expr value = parseExpression(m);
      m.out.emit(part ? m.object.expressions.make(*part, value) : value, field, site);
    } while (m.tokens.accept(Kind::comma));
  });
}

void zeroTerminated(Module& module, const Token& directive) {
  do {
    emitText(module, module.tokens.expect(Kind::string, "a string"), true);
  } while (module.tokens.accept(Kind::comma));
  module.out.emit(number(0), {}, directive.site);
}

std::optional<Byte> parseFill(Module& module) {
  if (!module.tokens.accept(Kind::comma)) return std::nullopt;
  return static_cast<Byte>(parseConstant(module, -128, 255, "the fill value"));
}

void includeBinary(Module& module, const Token& directive) {
  const Site site = module.here();
  const std::string name = parseString(module);
  const Bytes* bytes = nullptr;
  try {
    bytes = module.object.sources.binary(name, directive.site.position);
  } catch (const Error& error) {
    module.fail(site, fmt::format("cannot include '{}': {}", name, error.cause()));
  }
  if (!bytes) module.fail(site, fmt::format("cannot find the file '{}'", name));
  ByteView part = *bytes;
  if (module.tokens.accept(Kind::comma)) {
    part = part.subspan(parseConstant(module, 0, std::ssize(part), "the offset in this file"));
    if (module.tokens.accept(Kind::comma)) {
      const Value count = parseConstant(module, -1, std::ssize(part), "the size");
      if (count >= 0) part = part.first(count);
    }
  }
  module.out.emit(part, site);
}

void mapCharacter(Module& module, const Token&) {
  const Value from = parseConstant(module, 0, 255, "the character");
  module.tokens.expect(Kind::comma, "','");
  module.characterMap[from] = static_cast<Byte>(parseConstant(module, 0, 255, "the code"));
}

void selectSegment(Module& module, const Token&) {
  const Site site = module.here();
  const std::string name = parseString(module);
  if (name.empty() || !startsName(name[0]) ||
      !std::all_of(name.begin(), name.end(), [](char c) { return startsName(c) || isDigit(c); })) {
    module.fail(site, "a segment's name is made of letters, digits and '_'");
  }
  module.out.select(name, parseAddressSize(module), site);
}

template <class T>
void push(Module& module, const Token& directive, std::vector<T>& stack, const T& item) {
  if (stack.size() == kMostPushed)
    module.fail(directive.site, fmt::format("{} is nested too deep", directive.name->text));
  stack.push_back(item);
}

template <class T>
T pop(Module& module, const Token& directive, std::vector<T>& stack) {
  if (stack.empty())
    module.fail(directive.site, fmt::format("{} has nothing to restore", directive.name->text));
  T item = stack.back();
  stack.pop_back();
  return item;
}

}  // namespace

void addDataDirectives(Module& module) {
  module.addDirective(".byte", [](Module& m, const Token&) { emitBytes(m, true); });
  module.addDirective(".literal", [](Module& m, const Token&) { emitBytes(m, false); });
  module.addDirective(".asciiz", zeroTerminated);
  addValues(module, ".word", {2});
  addValues(module, ".addr", {2});
  addValues(module, ".dbyt", {.bytes = 2, .highFirst = true, .truncates = true});
  addValues(module, ".faraddr", {3});
  addValues(module, ".dword", {4});
  addValues(module, ".lobytes", {}, Op::lowByte);
  addValues(module, ".hibytes", {}, Op::highByte);
  addValues(module, ".bankbytes", {}, Op::bankByte);
  module.addDirective(".incbin", includeBinary);
  module.addDirective(".res", [](Module& m, const Token& directive) {
    const Value count = parseConstant(m);
    m.out.reserve(count, parseFill(m), directive.site);
  });
  module.addDirective(".align", [](Module& m, const Token& directive) {
    const Value alignment = parseConstant(m);
    m.out.align(alignment, parseFill(m), directive.site);
  });

  module.addDirective(".charmap", mapCharacter);
  module.addDirective(".pushcharmap", [](Module& m, const Token& t) {
    push(m, t, m.pushedCharacterMaps, m.characterMap);
  });
  module.addDirective(".popcharmap", [](Module& m, const Token& t) {
    m.characterMap = pop(m, t, m.pushedCharacterMaps);
  });

  module.addDirective(".org",
                      [](Module& m, const Token& t) { m.out.setOrigin(parseConstant(m), t.site); });
  module.addDirective(".reloc", [](Module& m, const Token&) { m.out.relocate(); });
  module.addDirective(".segment", selectSegment);
  for (const char* name : {"CODE", "RODATA", "DATA", "BSS", "ZEROPAGE"}) {
    module.addDirective("." + lowerCase(name), [name](Module& m, const Token& t) {
      m.out.select(name, AddressSize::unknown, t.site);
    });
  }
  module.addDirective(".pushseg", [](Module& m, const Token& t) {
    push(m, t, m.pushedSegments, &m.out.segment());
  });
  module.addDirective(
      ".popseg", [](Module& m, const Token& t) { m.out.select(*pop(m, t, m.pushedSegments)); });
}

}  // namespace tone65::assembler
