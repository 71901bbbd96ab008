#include "asm/link/linker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "asm/link/layout.hpp"

namespace tone65::assembler {
namespace {

using State = SymbolEntry::State;

bool inAnonymousScope(const SymbolEntry& symbol) {
  for (const Scope* scope = symbol.scope; scope->parent; scope = scope->parent) {
    if (!scope->name) return true;
  }
  return false;
}

class Linker {
 public:
  Linker(Object& object, const InstructionSet& cpu)
      : object_(object),
        cpu_(cpu),
        reporter_(object.reporter),
        own_(object.modules.emplace_back(object.expressions, object.reporter)) {}

  Assembly link(const Definitions& definitions) {
    std::unique_ptr<Layout> layout = cpu_.ownLayout(object_);
    isImage_ = layout != nullptr;
    const std::optional<Source>& configuration = object_.options.linkerConfig;
    if (configuration) config_ = parseConfig(object_.sources.open(*configuration), object_, own_);
    if (!layout)
      layout = configuration ? configuredLayout(object_, config_) : defaultLayout(object_);
    collectExports();
    addOwnSymbols(definitions, layout->symbolNames());
    resolveImports();
    layout->place([&](const std::string& name, Value value) {
      SymbolEntry& symbol = ownSymbol(name);
      if (!symbol.isDefined()) own_.define(symbol, number(value), {});
    });
    completeBytes();

    Assembly assembly;
    listSymbols(assembly.program);
    if (reporter_.failed()) return assembly;
    layout->write(assembly);
    listStatements(assembly.program);
    if (!isImage_) chooseEntry(assembly.program);
    if (!object_.timingNotes.empty()) proveTiming(assembly.program);
    return assembly;
  }

 private:
  SymbolEntry& ownSymbol(const std::string& name) {
    return own_.entry(own_.root(), object_.names.intern(name));
  }

  void addExport(SymbolEntry& symbol, Site site) {
    SymbolEntry*& known = exports_[symbol.name];
    if (!known) {
      known = &symbol;
    } else if (known != &symbol || symbol.scope == &own_.root()) {
      reporter_.error(site, fmt::format("{} is exported twice", symbol.description()));
      reporter_.note(known->site, "the other is here");
    }
  }

  void collectExports() {
    for (SymbolTable& module : object_.modules) {
      for (SymbolEntry& symbol : module.entries()) {
        if (symbol.exported && symbol.isDefined()) addExport(symbol.origin(), symbol.site);
      }
    }
  }

  void addOwnSymbols(const Definitions& definitions, const std::vector<std::string>& fromLayout) {
    for (const auto& [name, value] : definitions) {
      SymbolEntry& symbol = ownSymbol(name);
      if (exports_.try_emplace(symbol.name, &symbol).second) own_.define(symbol, number(value), {});
    }
    for (const ConfigSymbol& given : config_.symbols) {
      const bool taken = exports_.contains(given.symbol->name);
      if (!taken || !given.weak) addExport(*given.symbol, given.site);
      if (!taken) own_.define(*given.symbol, given.value, given.site);
    }
    for (const std::string& name : fromLayout)
      exports_.try_emplace(ownSymbol(name).name, &ownSymbol(name));
  }

  void resolveImports() {
    for (SymbolTable& module : object_.modules) {
      const State open = &module == &own_ ? State::undefined : State::imported;
      for (SymbolEntry& symbol : module.entries()) {
        const auto found = symbol.state == open ? exports_.find(symbol.name) : exports_.end();
        if (found != exports_.end() && &found->second->origin() != &symbol)
          symbol.bindTo(*found->second);
      }
      for (const SymbolUse& use : module.openUses()) {
        const SymbolEntry& symbol = use.symbol->origin();
        if (symbol.state == open && symbol.name && !exports_.contains(symbol.name))
          reportMissing(symbol, use.site);
      }
    }
  }

  void reportMissing(const SymbolEntry& symbol, Site site) {
    std::vector<std::string> names;
    if (reporter_.affordsHint(exports_.size())) {
      for (const auto& known : exports_) names.push_back(known.first->text);
    }
    std::sort(names.begin(), names.end());
    reporter_.error(site, fmt::format("no module exports {}{}", symbol.description(),
                                      suggestion(symbol.name->text, names)));
    for (SymbolTable& module : object_.modules) {
      const SymbolEntry* hidden = module.root().find(symbol.name);
      if (hidden && hidden->isDefined() && !hidden->alias)
        reporter_.note(hidden->site, "this one lacks an .export");
    }
  }

  void completeBytes() {
    for (const Fixup& fixup : object_.fixups) {
      if (const auto value = object_.expressions.evaluate(fixup.value, fixup.site)) {
        store(reporter_, *fixup.section, fixup.offset, fixup.field, *value, fixup.site);
      }
    }
    for (const Check& check : object_.checks) {
      if (object_.expressions.evaluate(check.condition, check.site).value_or(1) != 0) continue;
      if (check.warning.empty()) {
        reporter_.error(check.site, check.message);
      } else {
        reporter_.warn(check.warning, check.site, check.message);
      }
    }
  }

  // Where a name occurs twice, the one that a user can spell comes first.
  void listSymbols(Program& program) {
    std::vector<Symbol> hidden;
    for (SymbolTable& module : object_.modules) {
      for (SymbolEntry& symbol : module.entries()) {
        if (!symbol.isDefined() || symbol.alias || !symbol.name || symbol.variable ||
            symbol.unlisted)
          continue;
        if (&module == &own_ && !symbol.referenced) continue;
        const std::optional<Value> value =
            object_.expressions.evaluate({&symbol.node}, symbol.site);
        std::string name = symbol.qualifiedName();
        if (!value || name.find('#') != std::string::npos) continue;
        if (symbol.scope != &module.root()) reporter_.spend(2 * name.size(), symbol.site);
        (inAnonymousScope(symbol) ? hidden : program.symbols)
            .push_back({std::move(name), static_cast<std::int32_t>(*value), symbol.isLabel});
      }
    }
    program.symbols.insert(program.symbols.end(), hidden.begin(), hidden.end());
  }

  // Empty for reserved space, and for what lies outside the 64K.
  std::optional<Word> addressOf(const Emission& emission) {
    const Value address =
        object_.expressions.evaluate(emission.address, emission.site).value_or(-1);
    const auto size = static_cast<Value>(emission.extent.size);
    const bool inside = address >= 0 && address + size <= kMemoryEnd && size < kMemoryEnd;
    return inside && !emission.isReserved && cpu_.isCode(*emission.section)
               ? std::optional(static_cast<Word>(address))
               : std::nullopt;
  }

  void listStatements(Program& program) {
    program.files = object_.sources.names();
    program.statements.reserve(object_.emissions.size());
    for (const Emission& emission : object_.emissions) {
      if (const std::optional<Word> address = addressOf(emission)) {
        program.statements.push_back(
            {*address, static_cast<Word>(emission.extent.size / emission.section->unit),
             emission.isCode, object_.sources.callChain(emission.site)});
        reporter_.spend(sizeof(Statement) +
                            (2 + program.statements.back().lines.capacity()) * sizeof(SourceLine),
                        emission.site);
      }
    }
  }

  // START counts only if it marks code: it is also a routine in the KIM-1's ROM, and many a
  // pointer.
  static void chooseEntry(Program& program) {
    std::optional<std::int32_t> capitals;
    for (const Symbol& symbol : program.symbols) {
      if (symbol.name == "start" && !program.entry) program.entry = static_cast<Word>(symbol.value);
      if (symbol.name == "START" && !capitals) capitals = symbol.value;
    }
    if (program.entry) return;
    for (const Statement& statement : program.statements) {
      if (statement.isCode && (!program.entry || statement.address == capitals))
        program.entry = statement.address;
    }
  }

  void proveTiming(const Program& loaded) {
    std::vector<TimingDirective> directives;
    for (const TimingNote& note : object_.timingNotes) {
      const auto valueOf = [&](Expr expr) {
        return object_.expressions.evaluate(expr, note.site).value_or(0);
      };
      TimingDirective directive{note.name,
                                static_cast<Word>(valueOf(note.address)),
                                {},
                                object_.sources.placeAt(note.site.position)};
      for (const Expr& argument : note.arguments) directive.arguments.push_back(valueOf(argument));
      reporter_.spend(2 * (sizeof directive + directive.place.sourceLine.size()), note.site);
      directives.push_back(std::move(directive));
    }
    if (reporter_.failed()) return;

    reporter_.append(
        cpu_.prove(isImage_ ? loaded : asItRuns(loaded), directives,
                   [&](const SourceLine& line) { return object_.sources.placeOf(line); }));
  }

  Program asItRuns(Program running) {
    running.blocks.clear();
    for (const Emission& emission : object_.emissions) {
      const std::optional<Word> address = addressOf(emission);
      if (!address) continue;
      if (running.blocks.empty() ||
          running.blocks.back().address + running.blocks.back().bytes.size() != *address)
        running.blocks.push_back({*address});
      const ByteView bytes = emission.bytes();
      running.blocks.back().bytes.insert(running.blocks.back().bytes.end(), bytes.begin(),
                                         bytes.end());
    }
    return running;
  }

  Object& object_;
  const InstructionSet& cpu_;
  Reporter& reporter_;
  SymbolTable& own_;  // the symbols of the configuration and the layout
  Config config_;
  bool isImage_ = false;  // the processor has laid it out
  std::map<const Name*, SymbolEntry*> exports_;
};

}  // namespace

std::unique_ptr<Layout> InstructionSet::ownLayout(Object& /*object*/) const { return nullptr; }

Assembly link(Object& object, const InstructionSet& cpu, const Definitions& definitions) {
  return Linker(object, cpu).link(definitions);
}

}  // namespace tone65::assembler
