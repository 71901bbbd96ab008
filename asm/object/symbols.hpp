#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "asm/object/expression.hpp"

namespace tone65::assembler {

struct Scope {
  enum class Kind { module, proc, scope, structure, enumeration, cheapLocals };

  Kind kind = Kind::module;
  const Name* name = nullptr;  // null if it is anonymous
  Scope* parent = nullptr;
  Site site;
  std::unordered_map<const Name*, SymbolEntry*> symbols;
  std::map<const Name*, Scope*> children;
  std::optional<Value> size;  // for .sizeof, once it is closed
  bool supposed = false;      // it is named in `scope::name`, but not yet seen

  SymbolEntry* find(const Name* symbol) const;
  SymbolEntry* findVisible(const Name* symbol) const;  // here or in an enclosing scope
  Scope* findVisibleScope(const Name* wanted) const;
};

struct SymbolEntry {
  enum class State : std::uint8_t { undefined, defined, imported };

  const Name* name = nullptr;  // null for an unnamed label
  Scope* scope = nullptr;
  Node node;  // stands for it in expressions
  Expr definition;
  Site site;  // of its definition or import
  State state = State::undefined;
  AddressSize size = AddressSize::unknown;
  bool isLabel = false;
  bool isFraction = false;  // it counts 32768ths
  bool variable = false;    // by .set
  bool alias = false;       // it only stands for a symbol of another scope or module
  bool unlisted = false;    // it holds one value of a variable
  bool referenced = false;
  bool exported = false;
  bool global = false;
  std::optional<Value> dataSize;  // for .sizeof
  Scope* cheapLocals = nullptr;

  // The workings of Expressions.
  bool busy = false;
  bool evaluated = false;
  std::uint32_t estimatedAt = 0;
  Estimate estimate;
  std::optional<Value> value;

  bool isDefined() const { return state == State::defined; }
  SymbolEntry* outer() const;  // the entry of this name in an enclosing scope
  void bindOutward();          // becomes an alias of that, if it is a constant by now
  SymbolEntry& origin() { return alias ? definition.node->symbol->origin() : *this; }
  void bindTo(SymbolEntry& other);

  std::string qualifiedName() const;
  std::string description() const;
  std::string suggestion() const;
  std::string suggestion(Reporter& reporter) const;  // if that affords it
};

struct SymbolUse {
  SymbolEntry* symbol;
  Site site;
};

// The names of one module. As in ca65, a name that a scope uses without having defined it stays
// open until the module ends, since the scope may still define it.
class SymbolTable {
 public:
  SymbolTable(Expressions& expressions, Reporter& reporter);

  Scope& root() { return scopes_.front(); }
  Scope& current() { return *current_; }
  Scope& open(Scope::Kind kind, const Name* name, Site site);
  void close() { current_ = current_->parent; }
  Scope& suppose(Scope& parent, const Name* name, Site site);

  SymbolEntry& entry(Scope& scope, const Name* name);
  Scope& cheapLocals();

  void define(SymbolEntry& symbol, Expr value, Site site, AddressSize size = AddressSize::unknown);
  void set(SymbolEntry& symbol, Expr value, Site site);
  void import(SymbolEntry& symbol, AddressSize size, Site site);
  Expr reference(SymbolEntry& symbol, Site site);

  void defineUnnamed(Expr value, Site site);
  Expr referenceUnnamed(Value distance, Site site);

  // Resolves the open names, and reports those that nothing defines.
  void finish(bool importUndefined);

  std::deque<SymbolEntry>& entries() { return entries_; }
  const std::vector<SymbolUse>& openUses() const { return openUses_; }
  void forgetUsesAfter(std::size_t count) { openUses_.resize(count); }

 private:
  SymbolEntry& create(Scope& scope, const Name* name);
  SymbolEntry& unnamed(std::size_t index);
  void assign(SymbolEntry& symbol, Expr value, Site site, AddressSize size);
  [[noreturn]] void refuseRedefinition(const SymbolEntry& symbol, Site site);

  Expressions& expressions_;
  Reporter& reporter_;
  std::deque<Scope> scopes_;
  std::deque<SymbolEntry> entries_;
  Scope* current_;
  SymbolEntry* lastDefined_;  // cheap locals belong to it
  std::vector<SymbolEntry*> unnamed_;
  std::size_t unnamedDefined_ = 0;
  std::vector<SymbolUse> openUses_;
};

}  // namespace tone65::assembler
