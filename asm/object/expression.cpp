#include "asm/object/expression.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "asm/object/object.hpp"
#include "asm/object/symbols.hpp"

namespace tone65::assembler {
namespace {

constexpr int kDeepestExpression = 4000;
constexpr std::size_t kMostNodes = 8'000'000;

using Bits = std::uint64_t;  // wraps where Value would overflow

Value product(Value left, Value right) { return static_cast<Value>(Bits(left) * Bits(right)); }
Value sum(Value left, Value right) { return static_cast<Value>(Bits(left) + Bits(right)); }

AddressSize sizeOfBase(const Node& base) {
  return base.section ? base.section->addressSize : base.symbol->size;
}

// What is still unknown may turn out to have any size.
AddressSize mergedSize(const Estimate& left, const Estimate& right) {
  const auto open = [](const Estimate& side) {
    return !side.linear && side.size == AddressSize::unknown;
  };
  return open(left) || open(right) ? AddressSize::unknown : std::max(left.size, right.size);
}

void scale(Estimate& estimate, Value factor) {
  estimate.value = product(estimate.value, factor);
  for (Estimate::Term& term : estimate.terms) term.factor = product(term.factor, factor);
  if (factor == 0) estimate.termCount = 0;
}

void accumulate(Estimate& total, const Estimate& part) {
  total.value = sum(total.value, part.value);
  for (int index = 0; index < part.termCount; ++index) {
    const Estimate::Term& term = part.terms[index];
    auto* const last = total.terms.begin() + total.termCount;
    auto* same = std::find_if(total.terms.begin(), last,
                              [&](auto& other) { return other.base == term.base; });
    if (same != last) {
      same->factor = sum(same->factor, term.factor);
      if (same->factor == 0) *same = total.terms[--total.termCount];
    } else if (last != total.terms.end()) {
      total.terms[total.termCount++] = term;
    } else {
      total.linear = false;
    }
  }
}

Estimate ofBase(const Node& base, Value offset) {
  return {.size = sizeOfBase(base), .termCount = 1, .value = offset, .terms = {{{&base, 1}}}};
}

// Once an expression is understood, what remains of it decides its size.
void settleSize(Estimate& estimate) {
  if (!estimate.linear) return;
  if (estimate.termCount == 0) {
    estimate.size = std::max(estimate.size, sizeOfValue(estimate.value));
    return;
  }
  estimate.size = AddressSize::unknown;
  for (int index = 0; index < estimate.termCount; ++index) {
    estimate.size = std::max(estimate.size, sizeOfBase(*estimate.terms[index].base));
  }
}

}  // namespace

std::optional<Value> compute(Op op, Value left, Value right) {
  switch (op) {
    case Op::negate: return product(left, -1);
    case Op::complement: return ~left;
    case Op::logicalNot: return left == 0;
    case Op::lowByte: return left & 0xFF;
    case Op::highByte: return left >> 8 & 0xFF;
    case Op::bankByte: return left >> 16 & 0xFF;
    case Op::lowWord: return left & 0xFFFF;
    case Op::highWord: return left >> 16 & 0xFFFF;
    case Op::add: return sum(left, right);
    case Op::subtract: return sum(left, product(right, -1));
    case Op::multiply: return product(left, right);
    case Op::divide:
    case Op::modulo:
      if (right == 0) return std::nullopt;
      if (right == -1) return op == Op::divide ? product(left, -1) : 0;
      return op == Op::divide ? left / right : left % right;
    case Op::bitAnd: return left & right;
    case Op::bitOr: return left | right;
    case Op::bitXor: return left ^ right;
    case Op::shiftLeft: return Bits(right) < 64 ? Value(Bits(left) << right) : 0;
    case Op::shiftRight: return Bits(right) < 64 ? Value(Bits(left) >> right) : 0;
    case Op::equal: return left == right;
    case Op::unequal: return left != right;
    case Op::less: return left < right;
    case Op::greater: return left > right;
    case Op::lessOrEqual: return left <= right;
    case Op::greaterOrEqual: return left >= right;
    case Op::logicalAnd: return left != 0 && right != 0;
    case Op::logicalOr: return left != 0 || right != 0;
    case Op::logicalXor: return (left != 0) != (right != 0);
    case Op::maximum: return std::max(left, right);
    case Op::minimum: return std::min(left, right);
    case Op::bank:
    case Op::symbol:
    case Op::section: break;
  }
  return std::nullopt;
}

Expr Expressions::make(Op op, Expr left, Expr right) {
  if (left.isNumber() && right.isNumber()) {
    if (const auto value = compute(op, left.offset, right.offset)) return number(*value);
  }
  if (nodes_.size() == kMostNodes) {
    reporter_.fatal({}, fmt::format("more than {} million operations wait for the linker",
                                    kMostNodes / 1'000'000));
  }
  reporter_.spend(sizeof(Node));
  return {&nodes_.emplace_back(Node{op, left, right})};
}

void Expressions::checkDepth(int depth) {
  if (depth > kDeepestExpression) {
    reporter_.fatal(
        site_, fmt::format("this expression, with the symbols that it uses, is more than {} deep",
                           kDeepestExpression));
  }
}

Estimate Expressions::estimate(Expr expr, Site site, bool lookOutward) {
  site_ = site;
  lookOutward_ = lookOutward;
  if (lookOutward) forgetEstimates();
  Estimate result = estimateOf(expr, 0);
  settleSize(result);
  return result;
}

Value Expressions::constant(Expr expr, Site site) {
  if (expr.isNumber()) return expr.offset;
  obstacle_.clear();
  const Estimate result = estimate(expr, site, true);
  if (result.isConstant()) return result.value;
  reporter_.fail(
      site,
      obstacle_.empty()
          ? "a constant is needed here, but this depends on an address that only the linker knows"
          : obstacle_);
}

Estimate Expressions::estimateOf(Expr expr, int depth) {
  if (expr.isNumber()) return {.size = sizeOfValue(expr.offset), .value = expr.offset};
  checkDepth(depth);
  const Node& node = *expr.node;
  if (node.op == Op::section) return ofBase(node, expr.offset);
  if (node.op == Op::symbol) return estimateSymbol(*node.symbol, depth);
  if (node.op == Op::bank) return {.linear = false, .size = AddressSize::absolute};
  if (node.op >= Op::add) return estimateBinary(node, depth);

  Estimate result = estimateOf(node.left, depth + 1);
  if (node.op == Op::negate) {
    scale(result, -1);
  } else if (result.isConstant()) {
    result.value = compute(node.op, result.value).value_or(0);
  } else {
    result.linear = false;
  }
  if (node.op >= Op::lowByte) {
    result.size = node.op <= Op::bankByte ? AddressSize::zeroPage : AddressSize::absolute;
  }
  return result;
}

Estimate Expressions::estimateBinary(const Node& node, int depth) {
  Estimate left = estimateOf(node.left, depth + 1);
  if (left.isConstant() && (node.op == Op::logicalAnd || node.op == Op::logicalOr) &&
      (left.value != 0) == (node.op == Op::logicalOr)) {
    left.value = left.value != 0;
    return left;
  }
  Estimate right = estimateOf(node.right, depth + 1);
  AddressSize size = mergedSize(left, right);
  const bool linear = left.linear && right.linear;
  if (linear && (node.op == Op::add || node.op == Op::subtract)) {
    if (node.op == Op::subtract) scale(right, -1);
    accumulate(left, right);
  } else if (linear && left.isConstant() && right.isConstant()) {
    const std::optional<Value> value = compute(node.op, left.value, right.value);
    if (!value && lookOutward_ && obstacle_.empty()) obstacle_ = "division by zero";
    left.linear = value.has_value();
    left.value = value.value_or(0);
    // In ca65, ZP & $FF00 is still in the zero page.
    if (node.op != Op::multiply) size = left.size;
  } else if (linear && node.op == Op::multiply && (left.isConstant() || right.isConstant())) {
    if (left.isConstant()) std::swap(left, right);
    scale(left, right.value);
  } else {
    left.linear = false;
  }
  left.size = size;
  return left;
}

Estimate Expressions::estimateSymbol(SymbolEntry& symbol, int depth) {
  if (symbol.state == SymbolEntry::State::undefined && lookOutward_) symbol.bindOutward();
  if (symbol.state == SymbolEntry::State::imported) return ofBase(symbol.node, 0);
  if (symbol.state == SymbolEntry::State::undefined) {
    if (lookOutward_ && obstacle_.empty()) {
      obstacle_ = fmt::format("a constant is needed here, but {} is not defined above{}",
                              symbol.description(), symbol.suggestion(reporter_));
    }
    const SymbolEntry* outer = symbol.size == AddressSize::unknown ? symbol.outer() : nullptr;
    return {.linear = false, .size = outer ? outer->size : symbol.size};
  }
  if (symbol.busy) return {.linear = false};

  const bool settled = symbol.estimatedAt != 0 && symbol.estimate.linear && !symbol.variable;
  if (!settled && symbol.estimatedAt != generation_) {
    symbol.busy = true;
    symbol.estimate = estimateOf(symbol.definition, depth + 1);
    symbol.busy = false;
    symbol.estimatedAt = generation_;
    if (symbol.size != AddressSize::unknown) symbol.estimate.size = symbol.size;
  }
  return symbol.estimate;
}

std::optional<Value> Expressions::evaluate(Expr expr, Site site) {
  site_ = site;
  return valueOf(expr, 0);
}

std::optional<Value> Expressions::valueOf(Expr expr, int depth) {
  if (expr.isNumber()) return expr.offset;
  checkDepth(depth);
  const Node& node = *expr.node;
  if (node.op == Op::symbol) return valueOfSymbol(*node.symbol, depth);
  if (node.op == Op::bank) return bankOf(node.left, depth);
  if (node.op == Op::section) {
    if (node.section->address) return *node.section->address + expr.offset;
    if (!reporter_.failed()) {
      reporter_.error(site_,
                      fmt::format("this needs the address of segment '{}', which is not placed yet",
                                  node.section->segment));
    }
    return std::nullopt;
  }

  const std::optional<Value> left = valueOf(node.left, depth + 1);
  if (!left) return std::nullopt;
  if (node.op == Op::logicalAnd && *left == 0) return 0;
  if (node.op == Op::logicalOr && *left != 0) return 1;
  const std::optional<Value> right = valueOf(node.right, depth + 1);
  if (!right) return std::nullopt;
  const std::optional<Value> result = compute(node.op, *left, *right);
  if (!result) reporter_.error(site_, "division by zero");
  return result;
}

std::optional<Value> Expressions::bankOf(Expr label, int depth) {
  for (; label.node && label.node->op != Op::section; checkDepth(++depth))
    label = label.node->symbol ? label.node->symbol->definition : label.node->left;
  if (label.node && label.node->section->bank)
    return valueOf(*label.node->section->bank, depth + 1);
  reporter_.error(site_, ".bank needs a label that runs in a memory area with a 'bank' attribute");
  return std::nullopt;
}

std::optional<Value> Expressions::valueOfSymbol(SymbolEntry& symbol, int depth) {
  if (symbol.evaluated) return symbol.value;
  if (symbol.busy) {
    reporter_.error(symbol.site,
                    fmt::format("{} is defined in terms of itself", symbol.description()));
    return std::nullopt;
  }
  if (symbol.state != SymbolEntry::State::defined) {
    if (!reporter_.failed())
      reporter_.error(site_, fmt::format("{} has no value yet", symbol.description()));
    return std::nullopt;
  }
  symbol.busy = true;
  symbol.value = valueOf(symbol.definition, depth + 1);
  symbol.busy = false;
  symbol.evaluated = true;
  return symbol.value;
}

}  // namespace tone65::assembler
