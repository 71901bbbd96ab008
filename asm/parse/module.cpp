#include "asm/parse/module.hpp"

#include <fmt/core.h>

#include <numeric>

namespace tone65::assembler {

Module::Module(Object& program, InstructionSet& instructions)
    : object(program),
      cpu(instructions),
      vocabulary(program.names),
      tokens(program.sources, vocabulary, program.reporter, dialect),
      symbols(program.modules.emplace_back(program.expressions, program.reporter)),
      out(program, dialect) {
  std::iota(characterMap.begin(), characterMap.end(), Byte{0});
  addFunctions(*this);
  addDataDirectives(*this);
  addSymbolDirectives(*this);
  addMacroDirectives(*this);
  addControlDirectives(*this);
  cpu.begin(*this);
  if (object.options.wantListing) {
    tokens.onLineRead = [this](Position position) {
      if (listed) object.add(ListedLine{position});
    };
  }
}

void Module::addDirective(std::string_view name, Directive run, Expand following) {
  directives_[vocabulary.addDirective(name)] =
      &directiveStore_.emplace_back(DirectiveEntry{std::move(run), following});
}

void Module::addConditional(std::string_view name, Directive run) {
  addDirective(name, std::move(run), Expand::nothing);
  directiveStore_.back().isConditional = true;
}

void Module::addFunction(std::string_view name, Function function) {
  functions[vocabulary.addDirective(name)] = &functionStore_.emplace_back(std::move(function));
}

void Module::addTokenFunction(std::string_view name, std::function<Tokens(Module&)> function) {
  tokens.functions[vocabulary.addDirective(name)] =
      &tokenFunctionStore_.emplace_back([this, call = std::move(function)] { return call(*this); });
}

void Module::assemble(const SourceFile& file) {
  tokens.pushFile(file, {});
  while (!tokens.at(Kind::end)) {
    try {
      line();
    } catch (const Abandoned&) {
      tokens.skipLine();
    }
  }
  reportUnclosed();
  symbols.finish(autoImport);
  cpu.finish(*this);
}

// Begins and ends with the end of a line as the current token, so that a directive can put a file
// or a macro in front of the next line.
void Module::line() {
  tokens.transcript = nullptr;
  if (skipping()) {
    do {
      tokens.advance(Expand::nothing);
      const DirectiveEntry* entry =
          tokens.at(Kind::directive) ? directives_.find(tokens.current().name) : nullptr;
      if (entry && entry->isConditional) directive(Token(tokens.current()));
    } while (skipping() && !tokens.current().endsLine());
  } else {
    tokens.advance();
    if (object.options.wantListing) {
      transcript_.clear();
      tokens.transcript = &transcript_;
    }
    const bool conditional = tokens.at(Kind::directive) &&
                             directives_.find(tokens.current().name) &&
                             directives_.find(tokens.current().name)->isConditional;
    if (tokens.current().endsLine()) return;
    if (aggregates.empty() || conditional) {
      statement();
    } else {
      parseMember(*this);
    }
  }
  if (!tokens.current().endsLine()) tokens.unexpected("the end of the line");
}

void Module::statement() {
  SymbolEntry* label = nullptr;
  bool labelled = false;
  Token first = tokens.current();
  while (!first.endsLine() && first.kind != Kind::directive) {
    if (first.kind == Kind::invalid) tokens.unexpected("a statement");
    tokens.advance();
    if (!labelOrAssignment(first, label)) break;
    labelled = label != nullptr || first.kind == Kind::colon;
    first = tokens.current();
  }

  Emission emission{&out.section(), {out.section().bytes.size()}, out.pc(), first.site};
  const std::size_t reservations = out.section().reserved.size();
  if (first.kind == Kind::directive) {
    directive(first);
  } else if (!first.endsLine()) {
    emission.isCode = true;
    operation(first);
  }
  emission.extent.size = emission.section->bytes.size() - emission.extent.offset;
  emission.isReserved = emission.section->reserved.size() != reservations;
  if (label) label->dataSize = static_cast<Value>(emission.extent.size);
  if (emission.extent.size > 0) {
    object.reporter.spend(sizeof emission, first.site);
    object.emissions.push_back(emission);
  }

  if (!object.options.wantListing || !listed) return;
  const bool restartsTotal =
      first.is(".proc") || first.is(".timed") ||
      (label && label->scope->kind != Scope::Kind::cheapLocals && first.site.expansion == 0);
  if (emission.extent.size > 0 || labelled || restartsTotal) list(emission, restartsTotal);
}

// `first` is taken. False if it begins an operation.
bool Module::labelOrAssignment(const Token& first, SymbolEntry*& label) {
  if (first.kind == Kind::colon) {
    symbols.defineUnnamed(out.pc(), first.site);
    ++labelsDefined;
    return true;
  }
  if (first.kind == Kind::forceZeroPage || first.kind == Kind::forceFar) {
    defineLabel(*(label = &symbols.entry(symbols.current(), first.name)), first.site);
    return true;
  }
  if (first.kind != Kind::identifier && first.kind != Kind::cheapLocal && first.kind != Kind::scope)
    return false;

  const auto assigns = [&] {
    return tokens.at(Kind::equal) || tokens.at(Kind::labelAssign) || tokens.current().is(".set");
  };
  if (first.kind == Kind::identifier &&
      (cpu.isMnemonic(first.name) || tokens.macros.find(first.name))) {
    const bool named = assigns() || (tokens.at(Kind::colon) && !tokens.current().spaced);
    if (!named) return false;
    if (!dialect.ubiquitousIdentifiers) {
      if (tokens.macros.find(first.name)) return false;
      fail(first.site,
           fmt::format("'{}' is an instruction, so it cannot be a symbol", first.name->text));
    }
  }
  const bool bare = dialect.labelsWithoutColons && !first.spaced;
  const bool qualified =
      first.kind == Kind::scope || (tokens.at(Kind::scope) && !tokens.current().spaced);
  if (!assigns() && !tokens.at(Kind::colon) && !bare && !qualified) return false;

  const SymbolPath path = parseSymbolPath(*this, first);
  SymbolEntry& symbol = symbols.entry(*path.scope, path.name);
  if (!assigns()) {
    if (!tokens.accept(Kind::colon) && !bare) tokens.unexpected("':' or '='");
    defineLabel(*(label = &symbol), first.site);
    return true;
  }
  const Kind how = tokens.current().kind;
  Expr value;
  bool failed = false;
  const int fractionsBefore = fractionsRead;
  try {
    tokens.advance();
    value = parseExpression(*this);
    if (!tokens.current().endsLine()) tokens.unexpected("the end of the line");
  } catch (const Abandoned&) {
    failed = true;  // defining it all the same spares an error at each use
  }
  if (how == Kind::directive) {
    symbols.set(symbol, value, first.site);
  } else {
    symbols.define(symbol, value, first.site);
    symbol.isLabel = how == Kind::labelAssign;
  }
  symbol.isFraction = fractionsRead != fractionsBefore;
  if (failed) throw Abandoned();
  return true;
}

void Module::defineLabel(SymbolEntry& symbol, Site site, AddressSize size) {
  try {
    symbols.define(symbol, out.pc(), site, size);
    symbol.isLabel = cpu.isCode(out.section());
    ++labelsDefined;
  } catch (const Abandoned&) {
    return;  // the rest of the line is still worth checking
  }
}

void Module::operation(const Token& first) {
  if (first.kind == Kind::star && tokens.at(Kind::equal)) {
    if (!dialect.pcAssignment)
      fail(first.site, "write .org for '* =', or allow it with .feature pc_assignment");
    tokens.advance();
    return out.setOrigin(parseConstant(*this), first.site);
  }
  if (first.kind >= Kind::registerA && first.kind <= Kind::forceAbsolute) {
    fail(first.site, fmt::format("'{}' is a register, so it cannot be a symbol", first.name->text));
  }
  if (first.kind != Kind::identifier && first.kind != Kind::cheapLocal) {
    fail(first.site, fmt::format("a statement cannot begin with {}", first.description()));
  }
  if (const Macro* macro = tokens.macros.find(first.name)) {
    tokens.callMacro(*macro, first.site, conditionals.size());
  } else if (cpu.isMnemonic(first.name)) {
    cpu.assemble(*this, first);
  } else {
    refuseUnknown(first);
  }
}

void Module::refuseUnknown(const Token& word) {
  const Token& next = tokens.current();
  const bool beforeOperation = next.kind == Kind::directive
                                   ? directives_.find(next.name) != nullptr
                                   : next.kind == Kind::identifier && cpu.isMnemonic(next.name);
  const std::vector<std::string> none;
  const auto& known = object.reporter.affordsHint(macroNames.size()) ? macroNames : none;
  std::string hint = beforeOperation ? "" : cpu.hintFor(word.name->text, known);
  if (beforeOperation || (hint.empty() && next.endsLine() && !dialect.mos)) {
    hint = "; a label needs a colon";
    SymbolEntry& label = symbols.entry(
        word.kind == Kind::cheapLocal ? symbols.cheapLocals() : symbols.current(), word.name);
    if (label.state == SymbolEntry::State::undefined) defineLabel(label, word.site);
  }
  fail(word.site, fmt::format("'{}' is not an instruction or macro{}", word.name->text, hint));
}

void Module::directive(const Token& token) {
  const DirectiveEntry* entry = directives_.find(token.name);
  if (!entry) {
    if (functions.find(token.name))
      fail(token.site, fmt::format("{} belongs in an expression", token.name->text));
    fail(token.site, fmt::format("there is no directive {}{}", token.name->text,
                                 suggestion(token.name->text, vocabulary.directives())));
  }
  if (!entry->isConditional) tokens.advance(entry->following);
  entry->run(*this, token);
}

void Module::list(const Emission& emission, bool restartsTotal) {
  std::vector<ListedLine>& listing = object.listing;
  const Site end = tokens.current().site;
  const bool ownLine = !listing.empty() && listing.back().position == end.position &&
                       !listing.back().expanded && !listing.back().emission;
  if (!ownLine) object.add(ListedLine{emission.site.position, transcript_});
  listing.back().emission = emission;
  listing.back().restartsTotal = restartsTotal;
}

void Module::reportUnclosed() {
  for (const Conditional& open : conditionals)
    object.reporter.error(open.site, "this .if has no .endif");
  for (const Aggregate& open : aggregates) {
    object.reporter.error(open.site, fmt::format("this has no {}", open.closer));
    if (open.hasScope) symbols.close();
  }
  for (; symbols.current().parent; symbols.close()) {
    const char* kind = symbols.current().kind == Scope::Kind::proc ? "proc" : "scope";
    object.reporter.error(symbols.current().site, fmt::format("this .{0} has no .end{0}", kind));
  }
}

}  // namespace tone65::assembler
