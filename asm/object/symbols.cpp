#include "asm/object/symbols.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tone65::assembler {
namespace {

using State = SymbolEntry::State;

constexpr std::size_t kMostSymbols = 2'000'000;
constexpr std::size_t kBytesInIndex = 40;  // for each entry of a map

// The scope that `scope::name` meant, if it was only supposed at the time.
const Scope* realScope(const Scope& scope) {
  if (!scope.supposed) return &scope;
  if (!scope.parent->supposed) return scope.parent->findVisibleScope(scope.name);
  const Scope* parent = realScope(*scope.parent);
  if (!parent) return nullptr;
  auto child = parent->children.find(scope.name);
  return child == parent->children.end() || child->second->supposed ? nullptr : child->second;
}

// The definition or import that an open name stands for.
SymbolEntry* meaningOf(const SymbolEntry& symbol) {
  if (!symbol.name || symbol.scope->kind == Scope::Kind::cheapLocals) return nullptr;
  for (const Scope* scope = realScope(*symbol.scope); scope; scope = scope->parent) {
    SymbolEntry* other = scope->find(symbol.name);
    if (other && other != &symbol && (other->state != State::undefined || other->global))
      return other;
  }
  return nullptr;
}

}  // namespace

SymbolEntry* Scope::find(const Name* symbol) const {
  auto found = symbols.find(symbol);
  return found == symbols.end() ? nullptr : found->second;
}

SymbolEntry* Scope::findVisible(const Name* symbol) const {
  for (const Scope* scope = this; scope; scope = scope->parent) {
    if (SymbolEntry* found = scope->find(symbol)) return found;
  }
  return nullptr;
}

Scope* Scope::findVisibleScope(const Name* wanted) const {
  for (const Scope* scope = this; scope; scope = scope->parent) {
    auto found = scope->children.find(wanted);
    if (found != scope->children.end() && !found->second->supposed) return found->second;
  }
  return nullptr;
}

SymbolEntry* SymbolEntry::outer() const {
  if (!name || !scope->parent || scope->supposed || scope->kind == Scope::Kind::cheapLocals)
    return nullptr;
  return scope->parent->findVisible(name);
}

void SymbolEntry::bindOutward() {
  SymbolEntry* meaning = meaningOf(*this);
  if (meaning && meaning->isDefined() && !meaning->variable && !exported && !global)
    bindTo(*meaning);
}

void SymbolEntry::bindTo(SymbolEntry& other) {
  state = State::defined;
  definition = {&other.node};
  size = other.size;
  isLabel = other.isLabel;
  alias = true;
  other.referenced = other.referenced || referenced;
}

std::string SymbolEntry::qualifiedName() const {
  std::string text = name->text;
  for (const Scope* outward = scope; outward; outward = outward->parent) {
    if (!outward->name) continue;
    text.insert(0, outward->name->text + (outward->kind == Scope::Kind::cheapLocals ? "" : "::"));
  }
  return text;
}

std::string SymbolEntry::description() const {
  if (!name) return "the unnamed label";
  const std::string text = scope->supposed ? scope->name->text + "::" + name->text : name->text;
  return fmt::format("'{}'", text.substr(0, text.find('#')));
}

std::string SymbolEntry::suggestion() const {
  if (!name) return "";
  const Scope* first = realScope(*scope);
  if (!first) return fmt::format("; there is no scope '{}'", scope->name->text);
  std::vector<std::string> candidates;
  for (const Scope* outward = first; outward; outward = outward->parent) {
    for (const auto& [known, entry] : outward->symbols) {
      if (entry->state != State::undefined) candidates.push_back(known->text);
    }
    if (outward->kind == Scope::Kind::cheapLocals) break;
    for (const auto& [childName, child] : outward->children) {
      const SymbolEntry* inner = child->find(name);
      if (inner && inner->isDefined() && !inner->alias) {
        return fmt::format("; did you mean '{}::{}'?", childName->text, name->text);
      }
    }
  }
  std::sort(candidates.begin(), candidates.end());
  std::string text = assembler::suggestion(name->text, candidates);
  if (text.empty() && scope->kind == Scope::Kind::cheapLocals && scope->name) {
    return fmt::format(" between '{}' and the next ordinary symbol", scope->name->text);
  }
  return text;
}

std::string SymbolEntry::suggestion(Reporter& reporter) const {
  std::size_t names = 0;
  for (const Scope* outward = scope; outward; outward = outward->parent) {
    names += outward->symbols.size() + outward->children.size();
  }
  return reporter.affordsHint(names) ? suggestion() : "";
}

SymbolTable::SymbolTable(Expressions& expressions, Reporter& reporter)
    : expressions_(expressions),
      reporter_(reporter),
      scopes_(1),
      current_(&scopes_.front()),
      lastDefined_(&create(root(), nullptr)) {}

Scope& SymbolTable::suppose(Scope& parent, const Name* name, Site site) {
  Scope*& child = parent.children[name];
  if (!child) {
    reporter_.spend(2 * sizeof(Scope) + kBytesInIndex, site);
    child = &scopes_.emplace_back(Scope{.kind = Scope::Kind::scope,
                                        .name = name,
                                        .parent = &parent,
                                        .site = site,
                                        .supposed = true});
  }
  return *child;
}

Scope& SymbolTable::open(Scope::Kind kind, const Name* name, Site site) {
  Scope* scope = name ? &suppose(*current_, name, site) : nullptr;
  if (scope && !scope->supposed) {
    if (kind != Scope::Kind::proc || scope->kind != kind) {  // else its label has said so
      reporter_.error(site, fmt::format("there is already a scope '{}'", name->text));
      reporter_.note(scope->site, "it begins here");
    }
    scope = nullptr;
  }
  if (!scope) {
    reporter_.spend(2 * sizeof(Scope), site);
    scope = &scopes_.emplace_back(Scope{.parent = current_});
  }
  scope->kind = kind;
  scope->site = site;
  scope->supposed = false;
  return *(current_ = scope);
}

SymbolEntry& SymbolTable::create(Scope& scope, const Name* name) {
  if (entries_.size() == kMostSymbols) {
    reporter_.fatal(
        {}, fmt::format("there are more than {} million symbols", kMostSymbols / 1'000'000));
  }
  reporter_.spend(sizeof(SymbolEntry) + kBytesInIndex);
  SymbolEntry& symbol = entries_.emplace_back();
  symbol.name = name;
  symbol.scope = &scope;
  symbol.node.symbol = &symbol;
  return symbol;
}

SymbolEntry& SymbolTable::entry(Scope& scope, const Name* name) {
  SymbolEntry*& symbol = scope.symbols[name];
  if (!symbol) symbol = &create(scope, name);
  return *symbol;
}

Scope& SymbolTable::cheapLocals() {
  if (!lastDefined_->cheapLocals) {
    reporter_.spend(2 * sizeof(Scope));
    lastDefined_->cheapLocals = &scopes_.emplace_back(Scope{.kind = Scope::Kind::cheapLocals,
                                                            .name = lastDefined_->name,
                                                            .parent = lastDefined_->scope});
  }
  return *lastDefined_->cheapLocals;
}

void SymbolTable::refuseRedefinition(const SymbolEntry& symbol, Site site) {
  if (symbol.alias) {
    reporter_.fail(site, fmt::format("{} cannot be defined here: this scope has already used the "
                                     "outer one as a constant",
                                     symbol.description()));
  }
  reporter_.error(site, fmt::format("{} is already {}", symbol.description(),
                                    symbol.state == State::imported ? "imported"
                                    : symbol.variable               ? "a .set variable"
                                                                    : "defined"));
  if (symbol.site.position != 0) reporter_.note(symbol.site, "that was here");
  throw Abandoned();
}

void SymbolTable::assign(SymbolEntry& symbol, Expr value, Site site, AddressSize size) {
  symbol.size = size != AddressSize::unknown ? size : expressions_.estimate(value, site).size;
  symbol.definition = value;
  symbol.state = State::defined;
  symbol.site = site;
  symbol.exported = symbol.exported || symbol.global;
  expressions_.forgetEstimates();
}

void SymbolTable::define(SymbolEntry& symbol, Expr value, Site site, AddressSize size) {
  if (symbol.state != State::undefined) refuseRedefinition(symbol, site);
  assign(symbol, value, site, size);
  if (symbol.scope->kind != Scope::Kind::cheapLocals) lastDefined_ = &symbol;
}

void SymbolTable::set(SymbolEntry& symbol, Expr value, Site site) {
  if (symbol.state != State::undefined && !symbol.variable) refuseRedefinition(symbol, site);
  // Each value that is not a plain number gets an entry, so that it is worked out only once.
  if (!value.isNumber()) {
    SymbolEntry& held = create(*symbol.scope, symbol.name);
    assign(held, value, site, AddressSize::unknown);
    held.unlisted = true;
    value = {&held.node};
  }
  assign(symbol, value, site, AddressSize::unknown);
  symbol.variable = true;
  if (symbol.scope->kind != Scope::Kind::cheapLocals) lastDefined_ = &symbol;
}

void SymbolTable::import(SymbolEntry& symbol, AddressSize size, Site site) {
  if (symbol.isDefined()) refuseRedefinition(symbol, site);
  if (symbol.exported)
    reporter_.fail(site, fmt::format("{} is already exported", symbol.description()));
  if (symbol.state == State::imported && symbol.size != size) {
    reporter_.fail(site, fmt::format("{} is already imported with another address size",
                                     symbol.description()));
  }
  symbol.state = State::imported;
  symbol.size = size;
  symbol.site = site;
  expressions_.forgetEstimates();
}

Expr SymbolTable::reference(SymbolEntry& symbol, Site site) {
  symbol.referenced = true;
  if (!symbol.isDefined()) {
    if (openUses_.empty() || openUses_.back().symbol != &symbol ||
        openUses_.back().site.position != site.position) {
      reporter_.spend(2 * sizeof(SymbolUse), site);
      openUses_.push_back({&symbol, site});
    }
  } else if (symbol.variable || (symbol.definition.isNumber() &&
                                 symbol.size == sizeOfValue(symbol.definition.offset))) {
    return symbol.definition;
  }
  return {&symbol.node};
}

SymbolEntry& SymbolTable::unnamed(std::size_t index) {
  while (unnamed_.size() <= index) unnamed_.push_back(&create(root(), nullptr));
  return *unnamed_[index];
}

void SymbolTable::defineUnnamed(Expr value, Site site) {
  assign(unnamed(unnamedDefined_++), value, site, AddressSize::unknown);
}

Expr SymbolTable::referenceUnnamed(Value distance, Site site) {
  const Value index =
      static_cast<Value>(unnamedDefined_) + (distance > 0 ? distance - 1 : distance);
  if (index < 0) reporter_.fail(site, "there are not that many unnamed labels above");
  return reference(unnamed(index), site);
}

void SymbolTable::finish(bool importUndefined) {
  for (SymbolEntry& symbol : entries_) {
    if (symbol.state != State::undefined || !symbol.name) continue;
    if (SymbolEntry* meaning = meaningOf(symbol)) {
      symbol.bindTo(*meaning);
      symbol.exported =
          symbol.exported || (symbol.global && meaning->isDefined() && !meaning->exported);
    } else if (symbol.exported) {
      reporter_.error(symbol.site, fmt::format("{} is exported but never defined{}",
                                               symbol.description(), symbol.suggestion(reporter_)));
    } else if (symbol.global ||
               (importUndefined && symbol.scope->kind != Scope::Kind::cheapLocals)) {
      symbol.state = State::imported;
      if (!symbol.global) symbol.size = AddressSize::absolute;
    }
  }
  expressions_.forgetEstimates();

  std::map<const SymbolEntry*, std::string> hints;
  for (const auto& [symbol, site] : openUses_) {
    if (symbol->state != State::undefined || symbol->exported) continue;
    if (!symbol->name) {
      reporter_.error(site, "there are not that many unnamed labels below");
      continue;
    }
    if (!hints.contains(symbol)) hints[symbol] = symbol->suggestion(reporter_);
    reporter_.error(site, fmt::format("{} is not defined{}", symbol->description(), hints[symbol]));
  }
}

}  // namespace tone65::assembler
