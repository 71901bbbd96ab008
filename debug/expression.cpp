#include "debug/expression.hpp"

#include <fmt/core.h>

#include <array>
#include <cctype>

#include "support/error.hpp"
#include "support/strings.hpp"

namespace tone65::debug {
namespace {

using Value = std::int64_t;
using Bits = std::uint64_t;  // for arithmetic that may wrap

constexpr std::size_t kLongestExpression = 1000;

struct Infix {
  std::string_view spelling;
  int precedence;
  Value (*apply)(Value, Value);
};

// A spelling stands before those that it begins with.
constexpr std::array kInfixes = {
    Infix{"||", 1, [](Value a, Value b) -> Value { return a || b; }},
    Infix{"&&", 2, [](Value a, Value b) -> Value { return a && b; }},
    Infix{"<<", 7, [](Value a, Value b) -> Value { return Bits(a) << (b & 63); }},
    Infix{">>", 7, [](Value a, Value b) { return a >> (b & 63); }},
    Infix{"==", 3, [](Value a, Value b) -> Value { return a == b; }},
    Infix{"!=", 3, [](Value a, Value b) -> Value { return a != b; }},
    Infix{"<>", 3, [](Value a, Value b) -> Value { return a != b; }},
    Infix{"<=", 3, [](Value a, Value b) -> Value { return a <= b; }},
    Infix{">=", 3, [](Value a, Value b) -> Value { return a >= b; }},
    Infix{"=", 3, [](Value a, Value b) -> Value { return a == b; }},
    Infix{"<", 3, [](Value a, Value b) -> Value { return a < b; }},
    Infix{">", 3, [](Value a, Value b) -> Value { return a > b; }},
    Infix{"|", 4, [](Value a, Value b) { return a | b; }},
    Infix{"^", 5, [](Value a, Value b) { return a ^ b; }},
    Infix{"&", 6, [](Value a, Value b) { return a & b; }},
    Infix{"+", 8, [](Value a, Value b) -> Value { return Bits(a) + b; }},
    Infix{"-", 8, [](Value a, Value b) -> Value { return Bits(a) - b; }},
    Infix{"*", 9, [](Value a, Value b) -> Value { return Bits(a) * b; }},
    Infix{"/", 9,
          [](Value a, Value b) -> Value { return b == 0 || b == -1 ? Bits(a) * b : a / b; }},
    Infix{"%", 9, [](Value a, Value b) { return b == 0 || b == -1 ? 0 : a % b; }},
};

class ExpressionCompiler {
 public:
  ExpressionCompiler(std::string_view text, const Processor& processor, const SourceMap& sources)
      : rest_(text), processor_(processor), sources_(sources) {}

  Expression whole() {
    Expression expression = above(0);
    if (!trim(rest_).empty()) fail("an operator");
    return expression;
  }

 private:
  bool take(std::string_view spelling) {
    rest_ = trim(rest_);
    if (!rest_.starts_with(spelling)) return false;
    rest_.remove_prefix(spelling.size());
    return true;
  }

  [[noreturn]] void fail(std::string_view wanted) const {
    throw Error(trim(rest_).empty() ? fmt::format("expected {} at the end", wanted)
                                    : fmt::format("expected {} before '{}'", wanted, trim(rest_)));
  }

  const Infix* nextInfix() const {
    for (const Infix& infix : kInfixes) {
      if (trim(rest_).starts_with(infix.spelling)) return &infix;
    }
    return nullptr;
  }

  Expression above(int precedence) {
    Expression left = operand();
    for (const Infix* infix = nextInfix(); infix && infix->precedence > precedence;
         infix = nextInfix()) {
      take(infix->spelling);
      left = [left = std::move(left), right = above(infix->precedence), infix] {
        return infix->apply(left(), right());
      };
    }
    return left;
  }

  Expression closedBy(std::string_view bracket) {
    Expression inner = above(0);
    if (!take(bracket)) fail(fmt::format("'{}'", bracket));
    return inner;
  }

  Expression operand() {
    if (take("(")) return closedBy(")");
    if (take("[")) return cells(closedBy("]"), 1);
    if (take("word(")) return cells(closedBy(")"), 2);
    if (take("-")) return [inner = operand()]() -> Value { return -Bits(inner()); };
    if (take("~")) return [inner = operand()] { return ~inner(); };
    if (take("!")) return [inner = operand()]() -> Value { return !inner(); };
    if (take("<")) return [inner = operand()] { return inner() & 0xFF; };
    if (take(">")) return [inner = operand()] { return inner() >> 8 & 0xFF; };
    if (take("$") || take("0x")) return number(16);
    if (take("%")) return number(2);
    return !rest_.empty() && std::isdigit(static_cast<Byte>(rest_[0])) ? number(10) : name();
  }

  Expression cells(Expression address, int count) {
    return [address = std::move(address), count, processor = &processor_] {
      const Processor::Space& space = processor->dataSpace();
      Bits first = address();
      Value value = 0;
      for (int i = 0; i < count; ++i) {
        Value cell = processor->read(0, (first + i) % space.size);
        value |= cell << 8 * space.cellBytes * i;
      }
      return value;
    };
  }

  std::string_view takeWord() {
    std::size_t size = 0;
    while (size < rest_.size() && (std::isalnum(static_cast<Byte>(rest_[size])) ||
                                   std::string_view("_@:").find(rest_[size]) != rest_.npos)) {
      ++size;
    }
    if (size == 0) fail("a value");
    std::string_view word = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return word;
  }

  Expression number(int base) {
    std::string_view digits = takeWord();
    std::optional<Value> value = parseInteger(digits, base);
    if (!value) {
      throw Error(fmt::format("'{}' is not a number{}", digits,
                              base == 10 ? "; hex is written with $ here" : ""));
    }
    return [value = *value] { return value; };
  }

  Expression name() {
    std::string_view word = takeWord();
    const Processor* processor = &processor_;
    if (const Processor::Register* named = processor->findRegister(lowerCase(word))) {
      return [processor, named]() -> Value { return processor->get(*named); };
    }
    if (std::optional<Symbol> symbol = sources_.symbol(word)) {
      return [value = Value{symbol->value}] { return value; };
    }
    if (word == "cycles") return [processor] { return processor->now(); };

    std::vector<std::string> names;
    for (const Symbol& symbol : sources_.program().symbols) names.push_back(symbol.name);
    std::optional<std::string> near = closestName(word, names);
    throw Error(fmt::format("no register or symbol is called '{}'{}", word,
                            near ? "; did you mean '" + *near + "'?" : ""));
  }

  std::string_view rest_;
  const Processor& processor_;
  const SourceMap& sources_;
};

}  // namespace

Expression compileExpression(std::string_view text, const Processor& processor,
                             const SourceMap& sources) {
  if (text.size() > kLongestExpression) {
    throw Error(fmt::format("an expression may have {} characters at most", kLongestExpression));
  }
  return ExpressionCompiler(text, processor, sources).whole();
}

}  // namespace tone65::debug
