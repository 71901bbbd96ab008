// .macro, .define, .repeat, and the packages of .macpack.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "asm/parse/module.hpp"
#include "support/strings.hpp"

namespace tone65::assembler {
namespace {

using NameList = std::vector<const Name*>;

void markParameters(Tokens& body, const NameList& names) {
  std::map<const Name*, Value> numbers;
  for (const Name* const& name : names) numbers.emplace(name, &name - names.data());
  for (Token& token : body) {
    if (token.kind != Kind::identifier && token.kind != Kind::cheapLocal) continue;
    const auto found = numbers.find(token.name);
    if (found == numbers.end()) continue;
    token.kind = Kind::parameter;
    token.value = found->second;
  }
}

void parseNames(Module& module, NameList& names) {
  TokenStream& tokens = module.tokens;
  for (;;) {
    if (!tokens.at(Kind::identifier) && !tokens.at(Kind::cheapLocal)) tokens.unexpected("a name");
    names.push_back(tokens.current().name);
    tokens.advance(Expand::defines);
    if (!tokens.at(Kind::comma)) return;
    tokens.advance(Expand::defines);
  }
}

NameList parseParameters(Module& module) {
  const Site site = module.here();
  NameList names;
  parseNames(module, names);
  std::set<const Name*> seen;
  for (const Name* name : names) {
    if (!seen.insert(name).second)
      module.fail(site, fmt::format("there are two parameters '{}'", name->text));
  }
  return names;
}

// Runs `parse` over the rest of a block's first line. The body is still skipped if that fails.
bool parseHeading(Module& module, const std::function<void()>& parse) {
  try {
    parse();
    if (!module.tokens.current().endsLine()) module.tokens.unexpected("the end of the line");
    return true;
  } catch (const Abandoned&) {
    module.tokens.skipLine();
    return false;
  }
}

// The lines up to the `closer` that matches `opener`. With `locals`, .local lines go there.
Tokens parseBody(Module& module, const Token& opener, std::string_view closer,
                 NameList* locals = nullptr) {
  TokenStream& tokens = module.tokens;
  Tokens body;
  bool lineStart = true;
  int depth = 0;
  for (tokens.advance(Expand::defines); depth > 0 || !tokens.current().is(closer);) {
    const Token token = tokens.current();
    if (token.kind == Kind::end)
      module.fail(opener.site, fmt::format("this {} has no {}", opener.name->text, closer));
    depth += (token.is(opener.name->text) && (lineStart || !locals)) - token.is(closer);
    lineStart = token.endsLine();
    tokens.advance(token.is(".undefine") || token.is(".define") ? Expand::nothing
                                                                : Expand::defines);
    if (locals && depth == 0 && token.is(".local")) {
      parseHeading(module, [&] { parseNames(module, *locals); });
    } else {
      tokens.append(body, token);
    }
  }
  tokens.advance();
  return body;
}

void refuseTakenName(Module& module, const Token& name, const Macro* other) {
  if (other) {
    module.object.reporter.error(name.site,
                                 fmt::format("there is already a macro '{}'", name.name->text));
    module.object.reporter.note(other->site, "it is defined here");
    throw Abandoned();
  }
  if (module.cpu.isMnemonic(name.name) && !module.dialect.ubiquitousIdentifiers) {
    module.fail(
        name.site,
        fmt::format("'{}' is an instruction; .feature ubiquitous_idents lets a macro have its name",
                    name.name->text));
  }
}

void defineMacro(Module& module, const Token& directive) {
  TokenStream& tokens = module.tokens;
  Macro& macro = tokens.newMacro();
  NameList names;
  const bool named = parseHeading(module, [&] {
    const Token name = tokens.expect(Kind::identifier, "the macro's name");
    refuseTakenName(module, name, tokens.macros.find(name.name));
    macro.name = name.name;
    macro.site = name.site;
    if (!tokens.current().endsLine()) names = parseParameters(module);
  });
  macro.parameters = names.size();
  macro.body = parseBody(module, directive, ".endmacro", &macro.locals);
  if (!named) return;
  names.insert(names.end(), macro.locals.begin(), macro.locals.end());
  markParameters(macro.body, names);
  tokens.macros[macro.name] = &macro;
  module.macroNames.push_back(macro.name->text);
}

void define(Module& module, const Token&) {
  TokenStream& tokens = module.tokens;
  if (!tokens.at(Kind::identifier)) tokens.unexpected("a name");
  Token name = tokens.current();
  // A name that stands for another name is replaced even here.
  const Macro* other = tokens.defines.find(name.name);
  if (other && other->parameters == 0 && other->body.size() == 1 &&
      other->body[0].kind == Kind::identifier) {
    name.name = other->body[0].name;
  }
  refuseTakenName(module, name, tokens.defines.find(name.name));

  Macro& macro = tokens.newMacro();
  macro.name = name.name;
  macro.site = name.site;
  NameList names;
  tokens.advance(Expand::defines);
  if (tokens.at(Kind::leftParen)) {
    tokens.advance(Expand::defines);
    if (!tokens.at(Kind::identifier))
      tokens.unexpected("a parameter's name (a .define's text cannot begin with a parenthesis)");
    names = parseParameters(module);
    if (!tokens.at(Kind::rightParen)) tokens.unexpected("')' after the parameters");
    tokens.advance(Expand::defines);
  }
  for (; !tokens.current().endsLine(); tokens.advance(Expand::defines))
    tokens.append(macro.body, tokens.current());
  macro.parameters = names.size();
  markParameters(macro.body, names);
  tokens.defines[macro.name] = &macro;
}

void forget(Module& module, NameMap<const Macro*>& macros) {
  const Token name = module.tokens.current();
  if (name.kind != Kind::identifier) module.tokens.unexpected("a name");
  if (!macros.find(name.name))
    module.fail(name.site, fmt::format("there is no macro '{}'", name.name->text));
  macros[name.name] = nullptr;
  module.tokens.advance();
}

void exitMacro(Module& module, const Token& directive) {
  const std::optional<std::size_t> conditionals = module.tokens.exitMacro();
  if (!conditionals) module.fail(directive.site, ".exitmacro is not inside a macro");
  module.conditionals.resize(std::min(*conditionals, module.conditionals.size()));
}

void repeat(Module& module, const Token& directive) {
  Value count = 0;
  NameList counter;
  parseHeading(module, [&] {
    const Value wanted = parseConstant(module, 0, kMostRepeats, "the count of a .repeat");
    if (module.tokens.accept(Kind::comma))
      counter = {module.tokens.expect(Kind::identifier, "a name for the counter").name};
    count = wanted;
  });
  Tokens body = parseBody(module, directive, ".endrepeat");
  if (!module.tokens.current().endsLine()) module.tokens.unexpected("the end of the line");
  markParameters(body, counter);
  if (!body.empty() && !body.back().endsLine()) body.push_back({.site = body.back().site});
  module.tokens.pushRepeat(std::move(body), count, directive.site);
}

std::string longBranches() {
  constexpr std::string_view kConditions[] = {"eq", "ne", "mi", "pl", "cs", "cc", "vs", "vc"};
  std::string text;
  for (std::size_t index = 0; index < std::size(kConditions); ++index) {
    text += fmt::format(
        ".macro j{0} target\n"
        "  .if .match(target, 0)\n    b{1} *+5\n    jmp target\n"
        "  .elseif .defined(target) && .const(*+2-(target)) && *+2-(target) <= 127\n    b{0} "
        "target\n"
        "  .else\n    b{1} *+5\n    jmp target\n  .endif\n"
        ".endmacro\n",
        kConditions[index], kConditions[index ^ 1]);
  }
  return text;
}

std::string genericMacros() {
  std::string text;
  for (const char* parts : {"add clc adc", "sub sec sbc"}) {
    const std::vector<std::string_view> word = split(parts, ' ');
    text += fmt::format(
        ".macro {0} operand, index\n  {1}\n  .ifblank index\n    {2} operand\n  .else\n    {2} "
        "operand, index\n  .endif\n.endmacro\n",
        word[0], word[1], word[2]);
  }
  for (const char* parts : {"bge bcs", "blt bcc", "bnz bne", "bze beq"}) {
    const std::vector<std::string_view> word = split(parts, ' ');
    text += fmt::format(".macro {} target\n  {} target\n.endmacro\n", word[0], word[1]);
  }
  return text +
         ".macro bgt target\n  .local equal\n  beq equal\n  bcs target\nequal:\n.endmacro\n"
         ".macro ble target\n  beq target\n  bcc target\n.endmacro\n";
}

std::string cpuConstants() {
  struct Cpu {
    const char* name;
    int understands;  // one bit for each of these
  };
  constexpr Cpu kCpus[] = {{"NONE", 0x01},  {"6502", 0x02},  {"6502X", 0x06},   {"65SC02", 0x0A},
                           {"65C02", 0x1A}, {"65816", 0x2A}, {"SWEET16", 0x40}, {"HUC6280", 0x9A}};
  std::string text;
  for (std::size_t bit = 0; bit < std::size(kCpus); ++bit) {
    text += fmt::format("CPU_ISET_{0} = {1}\nCPU_{0} = {2}\n", kCpus[bit].name, 1 << bit,
                        kCpus[bit].understands);
  }
  return text + "CPU_ISET_4510 = $200\nCPU_4510 = $21A\n";
}

void includePackage(Module& module, const Token& directive) {
  const Token token = module.tokens.expect(Kind::identifier, "a package's name");
  const std::string name = lowerCase(token.name->text);
  SourceFiles& sources = module.object.sources;
  const SourceFile* file = sources.include(name + ".mac", directive.site.position);
  if (!file) {
    const std::string text = name == "longbranch" ? longBranches()
                             : name == "generic"  ? genericMacros()
                             : name == "cpu"      ? cpuConstants()
                                                  : "";
    if (text.empty()) {
      module.fail(token.site, fmt::format("the package '{0}' is not built in (generic, longbranch "
                                          "and cpu are), and there is no {0}.mac to include",
                                          name));
    }
    file = &sources.open({"<" + name + ">", text});
  }
  module.tokens.pushFile(*file, directive.site);
}

}  // namespace

void addMacroDirectives(Module& module) {
  module.addDirective(".macro", defineMacro);
  module.addDirective(".define", define, Expand::nothing);
  module.addDirective(
      ".undefine", [](Module& m, const Token&) { forget(m, m.tokens.defines); }, Expand::nothing);
  module.addDirective(".delmacro", [](Module& m, const Token&) { forget(m, m.tokens.macros); });
  module.addDirective(".exitmacro", exitMacro);
  module.addDirective(".repeat", repeat);
  module.addDirective(".macpack", includePackage);
  for (const char* name : {".endmacro", ".local"}) {
    module.addDirective(name, [name](Module& m, const Token& t) {
      m.fail(t.site, fmt::format("{} is not inside a .macro", name));
    });
  }
  module.addDirective(".endrepeat", [](Module& m, const Token& t) {
    m.fail(t.site, ".endrepeat has no .repeat to close");
  });
}

}  // namespace tone65::assembler
