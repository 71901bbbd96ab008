#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace tone65::assembler {

using Value = std::int64_t;

// A place in the text of all source files laid end to end. 0 is nowhere.
using Position = std::uint32_t;

struct Site {
  Position position = 0;
  std::uint32_t expansion = 0;  // the macro call or .repeat that is being replayed; 0 for none
};

enum class Kind : std::uint8_t {
  end,
  newline,
  invalid,  // its name says what is wrong
  identifier,
  cheapLocal,
  directive,  // named in lower case, with its dot
  string,
  number,
  character,
  unnamedLabel,  // ":++" has the value 2, and ":-" has -1
  parameter,     // in a macro's body; the value says which
  registerA,
  registerX,
  registerY,
  forceZeroPage,  // z:
  forceAbsolute,  // a:
  forceFar,       // f:
  plus,
  minus,
  star,
  slash,
  modulo,
  ampersand,
  bar,
  caret,
  tilde,
  shiftLeft,
  shiftRight,
  equal,
  unequal,
  less,
  greater,
  lessOrEqual,
  greaterOrEqual,
  logicalAnd,
  logicalOr,
  logicalXor,
  logicalNot,
  labelAssign,  // :=
  colon,
  scope,  // ::
  comma,
  hash,
  at,
  dot,
  leftParen,
  rightParen,
  leftBracket,
  rightBracket,
  leftBrace,
  rightBrace,
};

// Each spelling exists once, so names compare as pointers.
struct Name {
  std::string text;
  std::uint32_t id = 0;
  mutable const Name* lower = nullptr;  // cache of Names::lower
};

class Names {
 public:
  const Name* intern(std::string_view text);
  const Name* lower(const Name* name);

  std::function<void(std::size_t bytes)> onGrowth;

 private:
  std::deque<Name> names_;
  std::unordered_map<std::string_view, const Name*> byText_;
};

// A map from names that costs one array access. What is absent reads as T{}.
template <class T>
class NameMap {
 public:
  T find(const Name* name) const { return name->id < items_.size() ? items_[name->id] : T{}; }

  T& operator[](const Name* name) {
    if (name->id >= items_.size()) items_.resize(name->id + 1);
    return items_[name->id];
  }

 private:
  std::vector<T> items_;
};

struct Token {
  Kind kind = Kind::newline;
  bool spaced = false;  // a blank comes before it
  bool spelledInHex = false;
  Site site;
  const Name* name = nullptr;  // its spelling, or a string's content
  Value value = 0;

  bool endsLine() const { return kind <= Kind::newline; }
  // A number with a point, such as 0.25. Its value counts 32768ths, and its name spells it.
  bool isFraction() const { return kind == Kind::number && name != nullptr; }
  bool is(std::string_view directive) const {
    return kind == Kind::directive && name->text == directive;
  }

  std::string spelling() const;
  std::string description() const;  // for a message
};

using Tokens = std::vector<Token>;

}  // namespace tone65::assembler
