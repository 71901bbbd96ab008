// Conditionals, includes, messages, checks and the switches that change how a source is read.
#include <fmt/core.h>

#include <algorithm>

#include "asm/parse/module.hpp"
#include "support/strings.hpp"

namespace tone65::assembler {
namespace {

constexpr std::size_t kDeepestConditional = 4 * kDeepestMacro;
constexpr std::size_t kMostPrinted = std::size_t{16} << 20;

struct Feature {
  const char* name;
  bool Dialect::*flag;  // null for what is always on
};

constexpr Feature kFeatures[] = {{"addrsize", nullptr},
                                 {"at_in_identifiers", &Dialect::atInIdentifiers},
                                 {"bracket_as_indirect", &Dialect::bracketAsIndirect},
                                 {"c_comments", &Dialect::cComments},
                                 {"dollar_in_identifiers", &Dialect::dollarInIdentifiers},
                                 {"dollar_is_pc", &Dialect::dollarIsPc},
                                 {"force_range", &Dialect::forceRange},
                                 {"labels_without_colons", &Dialect::labelsWithoutColons},
                                 {"leading_dot_in_identifiers", &Dialect::leadingDotInIdentifiers},
                                 {"line_continuations", &Dialect::lineContinuations},
                                 {"loose_char_term", &Dialect::looseCharTerm},
                                 {"loose_string_term", &Dialect::looseStringTerm},
                                 {"missing_char_term", &Dialect::missingCharTerm},
                                 {"org_per_seg", &Dialect::orgPerSegment},
                                 {"pc_assignment", &Dialect::pcAssignment},
                                 {"string_escapes", &Dialect::stringEscapes},
                                 {"ubiquitous_idents", &Dialect::ubiquitousIdentifiers},
                                 {"underline_in_numbers", &Dialect::underlineInNumbers}};

using Test = std::function<bool(Module&)>;

// If the test fails with an error, no branch of the conditional is assembled.
void decide(Module& module, const Test& test) {
  if (module.conditionals.back().decided) {
    module.conditionals.back().active = false;
    return module.tokens.skipLine();
  }
  module.conditionals.back().decided = true;
  module.tokens.advance();
  const bool taken = test(module);
  module.conditionals.back().active = module.conditionals.back().decided = taken;
}

void addIf(Module& module, std::string_view name, const Test& test) {
  module.addConditional(name, [test](Module& m, const Token& directive) {
    if (m.conditionals.size() == kDeepestConditional) {
      m.object.reporter.fatal(
          directive.site,
          fmt::format("conditionals are nested more than {} deep", kDeepestConditional));
    }
    m.conditionals.push_back({.site = directive.site, .decided = m.skipping()});
    decide(m, test);
  });
}

void addIfAndIfNot(Module& module, const std::string& name, const Test& test) {
  addIf(module, ".if" + name, test);
  addIf(module, ".ifn" + name, [test](Module& m) { return !test(m); });
}

Conditional& openConditional(Module& module, const Token& directive) {
  if (module.conditionals.empty())
    module.fail(directive.site, fmt::format("{} has no .if", directive.name->text));
  if (module.conditionals.back().sawElse && !directive.is(".endif")) {
    module.fail(directive.site,
                fmt::format("{} comes after this conditional's .else", directive.name->text));
  }
  return module.conditionals.back();
}

bool isTrue(Module& module) { return parseConstant(module) != 0; }

bool isBlankLine(Module& module) {
  const bool blank = module.tokens.current().endsLine();
  module.tokens.skipLine();
  return blank;
}

void addConditionals(Module& module) {
  addIf(module, ".if", isTrue);
  addIfAndIfNot(module, "def", parseIsDefined);
  addIfAndIfNot(module, "ref", parseIsReferenced);
  addIfAndIfNot(module, "const", parseIsConstant);
  addIfAndIfNot(module, "blank", isBlankLine);
  addIf(module, ".ifp02", [](Module& m) { return m.cpuName == "6502"; });
  for (const char* name : {".ifpc02", ".ifpsc02", ".ifp816", ".ifp4510", ".ifpdtv"}) {
    addIf(module, name, [](Module&) { return false; });
  }
  module.addConditional(".elseif", [](Module& m, const Token& directive) {
    openConditional(m, directive);
    decide(m, isTrue);
  });
  module.addConditional(".else", [](Module& m, const Token& directive) {
    Conditional& open = openConditional(m, directive);
    open = {.site = open.site, .active = !open.decided, .decided = true, .sawElse = true};
    m.tokens.advance(Expand::nothing);
  });
  module.addConditional(".endif", [](Module& m, const Token& directive) {
    openConditional(m, directive);
    m.conditionals.pop_back();
    m.tokens.advance(Expand::nothing);
  });
}

void include(Module& module, const Token& directive) {
  const Site site = module.here();
  const std::string name = parseString(module);
  if (!module.tokens.current().endsLine()) module.tokens.unexpected("the end of the line");
  const SourceFile* file = nullptr;
  try {
    file = module.object.sources.include(name, directive.site.position);
  } catch (const Error& error) {
    module.object.reporter.fatal(site, fmt::format("cannot include '{}': {}", name, error.cause()));
  }
  // Going on would only report each name that the file defines.
  if (!file) module.object.reporter.fatal(site, fmt::format("cannot find the file '{}'", name));
  module.tokens.pushFile(*file, directive.site);
}

void check(Module& module, const Token&) {
  Check check{.site = module.here(), .message = "the assertion fails"};
  check.condition = parseExpression(module);
  module.tokens.expect(Kind::comma, "','");
  const Token token = module.tokens.expect(Kind::identifier, "error or warning");
  const std::string action = lowerCase(token.name->text);
  if (action == "warning" || action == "warn" || action == "ldwarning" || action == "ldwarn") {
    check.warning = "user";
  } else if (action != "error" && action != "lderror") {
    module.fail(token.site, "expected error, warning, lderror or ldwarning");
  }
  if (module.tokens.accept(Kind::comma)) check.message = parseString(module);
  if (!check.condition.isNumber() || check.condition.offset == 0)
    module.object.add(std::move(check));
}

void noteTiming(Module& module, const Token& directive) {
  TimingNote note{directive.name->text.substr(1), module.out.pc(), {}, directive.site};
  if (!module.tokens.current().endsLine()) {
    do {
      note.arguments.push_back(parseExpression(module));
    } while (module.tokens.accept(Kind::comma));
  }
  module.object.add(std::move(note));
}

// "+", "on", "-", "off", or nothing for on.
bool parseSwitch(Module& module) {
  TokenStream& tokens = module.tokens;
  if (tokens.accept(Kind::minus)) return false;
  if (tokens.accept(Kind::plus) || !tokens.at(Kind::identifier)) return true;
  const std::string word = lowerCase(tokens.current().name->text);
  if (word != "on" && word != "off") tokens.unexpected("on or off");
  tokens.advance();
  return word == "on";
}

void setFeatures(Module& module, const Token&) {
  do {
    const Token token = module.tokens.expect(Kind::identifier, "a feature's name");
    const std::string name = lowerCase(token.name->text);
    if (setFeature(module.dialect, name, parseSwitch(module))) continue;
    std::vector<std::string> names;
    for (const Feature& feature : kFeatures) names.emplace_back(feature.name);
    module.fail(token.site,
                fmt::format("the feature '{}' is not supported{}", name, suggestion(name, names)));
  } while (module.tokens.accept(Kind::comma));
}

void selectCpu(Module& module, const std::string& name, Site site) {
  if (!module.cpu.selectVariant(lowerCase(name))) {
    module.fail(site, fmt::format("the processor '{}' is not supported here; --cpu takes {}", name,
                                  join(cpuNames(), ", ")));
  }
  module.cpuName = lowerCase(name);
}

void setCheapLocalPrefix(Module& module, const Token&) {
  const Token token = module.tokens.expect(Kind::character, "'@' or '?'");
  if (token.value != '@' && token.value != '?') module.fail(token.site, "expected '@' or '?'");
  module.dialect.cheapLocalPrefix = static_cast<char>(token.value);
}

}  // namespace

bool setFeature(Dialect& dialect, const std::string& name, bool on) {
  for (const Feature& feature : kFeatures) {
    if (name != feature.name) continue;
    if (feature.flag) dialect.*feature.flag = on;
    return true;
  }
  return false;
}

void addControlDirectives(Module& module) {
  addConditionals(module);
  module.addDirective(".include", include);
  module.addDirective(
      ".end",
      [](Module& m, const Token&) {
        m.tokens.skipLine();
        m.tokens.stop();
        m.conditionals.clear();
      },
      Expand::nothing);

  module.addDirective(".assert", check);
  module.addDirective(".error", [](Module& m, const Token& t) { m.fail(t.site, parseString(m)); });
  module.addDirective(
      ".fatal", [](Module& m, const Token& t) { m.object.reporter.fatal(t.site, parseString(m)); });
  module.addDirective(".warning", [](Module& m, const Token& t) {
    m.object.reporter.warn("user", t.site, parseString(m));
  });
  module.addDirective(".out", [](Module& m, const Token& t) {
    m.object.printed += parseString(m) + "\n";
    if (m.object.printed.size() > kMostPrinted)
      m.object.reporter.fatal(t.site, ".out has printed more than 16 MB");
  });
  for (const std::string& name : timingDirectiveNames())
    module.addDirective("." + name, noteTiming);

  module.addDirective(".feature", setFeatures);
  module.addDirective(".autoimport",
                      [](Module& m, const Token&) { m.autoImport = parseSwitch(m); });
  module.addDirective(".case",
                      [](Module& m, const Token&) { m.dialect.ignoreCase = !parseSwitch(m); });
  module.addDirective(
      ".linecont", [](Module& m, const Token&) { m.dialect.lineContinuations = parseSwitch(m); });
  module.addDirective(".list", [](Module& m, const Token&) { m.listed = parseSwitch(m); });
  module.addDirective(".localchar", setCheapLocalPrefix);

  module.addDirective(".setcpu",
                      [](Module& m, const Token& t) { selectCpu(m, parseString(m), t.site); });
  using Shorthand = std::pair<const char*, const char*>;
  for (const Shorthand& cpu : {Shorthand{".p02", "6502"},
                               {".p02x", "6502X"},
                               {".pc02", "65C02"},
                               {".psc02", "65SC02"},
                               {".p816", "65816"},
                               {".p4510", "4510"}}) {
    module.addDirective(
        cpu.first, [name = cpu.second](Module& m, const Token& t) { selectCpu(m, name, t.site); });
  }
  module.addDirective(".pushcpu",
                      [](Module& m, const Token&) { m.pushedCpus.push_back(m.cpuName); });
  module.addDirective(".popcpu", [](Module& m, const Token& t) {
    if (m.pushedCpus.empty()) m.fail(t.site, ".popcpu has nothing to restore");
    selectCpu(m, m.pushedCpus.back(), t.site);
    m.pushedCpus.pop_back();
  });

  // These shape only ca65's object files and listings, or restate what holds on a 6502.
  for (const char* name :
       {".a8", ".dbg", ".debuginfo", ".fileopt", ".i8", ".listbytes", ".pagelength", ".smart"}) {
    module.addDirective(
        name, [](Module& m, const Token&) { m.tokens.skipLine(); }, Expand::nothing);
  }
  for (const char* name :
       {".a16", ".condes", ".constructor", ".destructor", ".i16", ".interruptor"}) {
    module.addDirective(name, [name](Module& m, const Token& t) {
      m.fail(t.site, fmt::format("{} is not supported", name));
    });
  }
}

}  // namespace tone65::assembler
