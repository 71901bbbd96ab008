// NEC's syntax: OP opens a word, and fields are added to it on that line and the next ones.
#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "asm/upd7720/names.hpp"
#include "asm/upd7720/parts.hpp"
#include "support/strings.hpp"

namespace tone65::assembler {
namespace {

using upd7720::Bits;

constexpr int kCodeUnit = 3;
constexpr int kDataUnit = 2;

// Those up to `ret` are the fields of an OP word, each allowed once.
enum class Role { move, alu, lowStep, highFlip, romStep, ret, op, load, jump, directive };

constexpr std::array<std::string_view, 6> kFieldNames = {
    "a move", "an ALU operation", "a step of DP", "an M field", "a step of RP", "RET"};

struct Keyword {
  Role role = Role::op;
  int code = 0;
  std::function<void(Module&, const Token&)> directive;
};

// Takes the current token, which must be one of `names`, and gives its index.
int parseOneOf(Module& module, std::span<const std::string_view> names, std::string_view what) {
  const Token token = module.tokens.current();
  if (token.kind == Kind::identifier || token.kind == Kind::cheapLocal) {
    const auto found = std::find(names.begin(), names.end(), lowerCase(token.name->text));
    if (found != names.end()) {
      module.tokens.advance();
      return static_cast<int>(found - names.begin());
    }
  }
  std::vector<std::string> choices;
  for (const std::string_view name : names) {
    if (!name.empty()) choices.push_back(upperCase(name));
  }
  module.fail(token.site, fmt::format("expected {} ({}), not {}", what, join(choices, " "),
                                      token.description()));
}

// What a move makes the chip leave undone; empty if nothing.
std::string_view whatIsLost(upd7720::Instruction word) {
  using namespace upd7720;
  if (word.movesOverResult()) return "the move to this accumulator cancels the ALU's operation";
  if (word.to() == To::dp && (word.lowStep() != LowStep::keep || word.highFlip() != 0)) {
    return "the move to @DP cancels the other changes to DP";
  }
  return word.to() == To::rp && word.stepsRom() ? "the move to @RP cancels RPDEC" : "";
}

// An operand, and whether a fraction has a part in it.
struct Number {
  explicit Number(Module& module) : site(module.here()) {
    const int before = module.fractionsRead;
    value = parseExpression(module);
    isFraction = module.fractionsRead != before;
  }

  // Reports it, now or after linking, unless it is in the range. Gives the bits of its field.
  Expr within(Module& module, Value lowest, Value highest, const std::string& rule) const {
    Expressions& make = module.object.expressions;
    const Estimate known = make.estimate(value, site);
    module.object.add(Check{
        make.make(Op::logicalAnd, make.make(Op::greaterOrEqual, value, number(lowest)),
                  make.make(Op::lessOrEqual, value, number(highest))),
        site,
        known.isConstant() && !isFraction ? fmt::format("{}, not {}", rule, known.value) : rule});
    return make.make(Op::bitAnd, value, number(highest));
  }

  Expr asWord(Module& module) const {
    if (!isFraction) return within(module, -0x8000, 0xFFFF, "a word is from -32768 to 65535");
    within(module, -0x8000, 0x7FFF, "a fraction must be at least -1.0 and less than 1.0");
    return module.object.expressions.make(Op::bitAnd, value, number(0xFFFF));
  }

  // A fraction is rounded to the 13 bits; a whole number must fit them as it is.
  Expr asRomWord(Module& module) const {
    Expressions& make = module.object.expressions;
    const Expr word = asWord(module);
    if (isFraction) {
      const Expr rounded =
          make.make(Op::minimum, make.make(Op::add, value, number(4)), number(0x7FFF));
      return make.make(Op::bitAnd, rounded, number(upd7720::kDataMask));
    }
    module.object.add(Check{
        make.make(Op::logicalNot, make.make(Op::bitAnd, word, number(7))), site,
        "the data ROM has only bits 15-3, so a whole number must be a multiple of 8; a fraction, "
        "such as 0.3, is rounded"});
    return word;
  }

  Site site;
  Expr value;
  bool isFraction = false;
};

void emitWords(Module& module, const Token& /*directive*/) {
  do {
    const Number operand(module);
    if (module.out.section().unit == kCodeUnit) {
      module.out.emit(
          operand.within(module, -0x400000, upd7720::kWordMask, "a program word has 23 bits"),
          {kCodeUnit}, operand.site);
    } else {
      module.out.emit(operand.asRomWord(module), {kDataUnit}, operand.site);
    }
  } while (module.tokens.accept(Kind::comma));
}

void selectMemory(Module& module, const char* segment) {
  module.out.select(segment, AddressSize::unknown, {},
                    std::string_view(segment) == kDspCode ? kCodeUnit : kDataUnit);
}

class Upd7720Set final : public InstructionSet {
 public:
  explicit Upd7720Set(Names& names) : names_(names) {
    using namespace upd7720;
    const auto addAll = [&](std::span<const std::string_view> words, Role role, int first = 0) {
      for (const std::string_view word : words) add(word, {role, first++});
    };
    addAll(kAluNames, Role::alu);
    addAll(kLowStepNames, Role::lowStep);
    addAll(kHighFlipNames, Role::highFlip);
    addAll(kRomStepNames, Role::romStep);
    addAll(kConditionNames, Role::jump, kFirstCondition);
    add("m", {Role::highFlip, kComputed});
    add("mov", {Role::move});
    add("ret", {Role::ret});
    add("op", {Role::op});
    add("ldi", {Role::load});
    add("ld", {Role::load});
    add("jmp", {Role::jump, kJump});
    add("call", {Role::jump, kCall});
    addPlainDirectives();
  }

  void begin(Module& module) override {
    Dialect& dialect = module.dialect;
    dialect.indexRegisters = false;
    dialect.nec = dialect.dollarIsPc = dialect.cComments = dialect.ubiquitousIdentifiers = true;
    for (const char* segment : {kDspRam, kDspRom, kDspCode}) selectMemory(module, segment);
    addRealArithmetic(module);
    module.addDirective(".word", emitWords);
    for (const char* name : {".byte", ".literal", ".asciiz", ".addr", ".dbyt", ".faraddr", ".dword",
                             ".lobytes", ".hibytes", ".bankbytes", ".incbin"}) {
      module.addDirective(name, [](Module& m, const Token& t) {
        m.fail(t.site, "the 7720 has no bytes; .word makes a word of either ROM");
      });
    }
    open_.reset();
  }

  bool selectVariant(const std::string& cpu) override { return cpu == "7720"; }
  bool isMnemonic(const Name* name) override { return find(name) != nullptr; }

  void assemble(Module& module, const Token& mnemonic) override {
    const Keyword& keyword = *find(mnemonic.name);
    if (keyword.role <= Role::ret) return addFields(module, mnemonic);
    open_.reset();
    if (keyword.role == Role::directive) return keyword.directive(module, mnemonic);
    if (!isCode(module.out.section())) {
      module.fail(mnemonic.site, "an instruction belongs in the program ROM; .code goes there");
    }
    if (keyword.role == Role::op) {
      module.out.emit(number(0), {kCodeUnit}, mnemonic.site);
      open_ = {&module.out.section(), module.out.section().bytes.size(), module.labelsDefined};
      if (!module.tokens.current().endsLine()) addFields(module, module.tokens.take());
    } else if (keyword.role == Role::load) {
      const int to = parseTarget(module);
      emit(module, upd7720::kType.with(upd7720::Type::ld) | upd7720::kTo.with(to),
           upd7720::kImmediate, Number(module).asWord(module), mnemonic.site);
    } else {
      emit(module, upd7720::kType.with(upd7720::Type::jp) | upd7720::kBranch.with(keyword.code),
           upd7720::kTarget,
           Number(module).within(module, 0, upd7720::kProgramWords - 1,
                                 "a jump goes to an address from 0 to 511"),
           mnemonic.site);
    }
  }

  std::string hintFor(const std::string& name, std::vector<std::string> macros) override {
    constexpr std::string_view kLater = " jdpln0 jdplnf m8 m9 ma mb mc md me mf ";
    const std::string lower = lowerCase(name);
    if (kLater.find(" " + lower + " ") != kLater.npos) return "; only the later 7725 has it";
    for (const auto& [word, keyword] : keywords_) {
      macros.push_back(lower == name ? word->text : upperCase(word->text));
    }
    std::sort(macros.begin(), macros.end());
    return suggestion(name, macros);
  }

  void finish(Module& /*module*/) override {}

  std::optional<CycleRange> cycles(ByteView bytes, Value /*address*/) const override {
    return bytes.size() == kCodeUnit ? std::optional(CycleRange{1, 1}) : std::nullopt;
  }

  Diagnostics prove(const Program& program, const std::vector<TimingDirective>& directives,
                    const PlaceOfLine& placeOf) const override {
    return proveDspTiming(program, directives, placeOf);
  }

  std::unique_ptr<Layout> ownLayout(Object& object) const override { return dspLayout(object); }
  bool isCode(const Section& section) const override { return section.unit == kCodeUnit; }

 private:
  static constexpr int kComputed = -1;

  // The last OP word, which takes fields until anything else is made or a label is set.
  struct OpenWord {
    const Section* section = nullptr;
    std::size_t end = 0;
    int labelsDefined = 0;
    upd7720::Instruction instruction;
    unsigned roles = 0;
  };

  void add(std::string_view name, Keyword keyword) {
    keywords_[names_.intern(name)] = std::move(keyword);
  }

  const Keyword* find(const Name* name) {
    const auto found = keywords_.find(names_.lower(name));
    return found == keywords_.end() ? nullptr : &found->second;
  }

  // Those of NEC's assembler and of AS, which have no dot.
  void addPlainDirectives() {
    const auto plain = [&](std::string_view name, Module::Directive run) {
      add(name, {Role::directive, 0, std::move(run)});
    };
    plain("dw", emitWords);
    plain("data", emitWords);
    plain("org", [](Module& m, const Token& t) { m.out.setOrigin(parseConstant(m), t.site); });
    plain("res", [](Module& m, const Token& t) { m.out.reserve(parseConstant(m), {}, t.site); });
    plain("irom", [](Module& m, const Token&) { selectMemory(m, kDspCode); });
    plain("drom", [](Module& m, const Token&) { selectMemory(m, kDspRom); });
    plain("end", [](Module& m, const Token&) {
      m.tokens.skipLine();
      m.tokens.stop();
    });
    plain("cpu", [](Module& m, const Token&) { parseConstant(m, 7720, 7720, "the processor"); });
    plain("segment", [](Module& m, const Token&) {
      constexpr std::array<std::string_view, 3> kNames = {"code", "romdata", "data"};
      selectMemory(m, std::array{kDspCode, kDspRom, kDspRam}[parseOneOf(m, kNames, "a segment")]);
    });
  }

  static void emit(Module& module, std::uint32_t rest, Bits field, Expr value, Site site) {
    Expressions& make = module.object.expressions;
    const Expr placed = make.make(Op::shiftLeft, value, number(field.shift));
    module.out.emit(make.make(Op::bitOr, placed, number(rest)), {kCodeUnit}, site);
  }

  static int parseTarget(Module& module) {
    const int to = parseOneOf(module, upd7720::kToNames, "a destination");
    module.tokens.expect(Kind::comma, "','");
    return to;
  }

  static std::uint32_t parseAlu(Module& module, int code) {
    using namespace upd7720;
    std::uint32_t bits = kAlu.with(code);
    if (Alu(code) == Alu::nop) return bits;
    bits |= kAccumulator.with(parseOneOf(module, kAccumulatorNames, "an accumulator"));
    // AS gives CMP an operand, which the chip ignores.
    if (upd7720::Instruction{bits}.hasOperand() ||
        (Alu(code) == Alu::cmp && module.tokens.at(Kind::comma))) {
      module.tokens.expect(Kind::comma, "','");
      bits |= kOperand.with(parseOneOf(module, kOperandNames, "the ALU's operand"));
    }
    return bits;
  }

  static std::uint32_t parseField(Module& module, const Keyword& keyword) {
    using namespace upd7720;
    switch (keyword.role) {
      case Role::move: {
        const int to = parseTarget(module);
        return kTo.with(to) | kFrom.with(parseOneOf(module, kFromNames, "a source"));
      }
      case Role::alu: return parseAlu(module, keyword.code);
      case Role::lowStep: return kLowStep.with(keyword.code);
      case Role::highFlip:
        return kHighFlip.with(keyword.code == kComputed ? parseConstant(module, 0, 7, "the M field")
                                                        : keyword.code);
      case Role::romStep: return kRomStep.with(keyword.code);
      default: return kType.with(Type::rt);
    }
  }

  void addFields(Module& module, Token token) {
    Section& section = *module.out.segment().active;
    if (!open_ || open_->section != &section || open_->end != section.bytes.size() ||
        open_->labelsDefined != module.labelsDefined) {
      module.fail(token.site, fmt::format("{} is a field, so OP must open a word before it, with "
                                          "no label between",
                                          token.description()));
    }
    for (;; token = module.tokens.take()) {
      const Keyword* keyword = token.kind == Kind::identifier ? find(token.name) : nullptr;
      if (!keyword || keyword->role > Role::ret) {
        module.fail(token.site, fmt::format("{} is no field of an OP word{}", token.description(),
                                            token.kind == Kind::identifier && !keyword
                                                ? hintFor(token.name->text, {})
                                                : ""));
      }
      addField(module, *keyword, token.site);
      store(module.object.reporter, section, open_->end - kCodeUnit, {kCodeUnit},
            open_->instruction.word, token.site);
      if (module.tokens.current().endsLine()) return;
    }
  }

  void addField(Module& module, const Keyword& keyword, Site site) {
    const int role = static_cast<int>(keyword.role);
    if (open_->roles >> role & 1) {
      module.fail(site,
                  fmt::format("this word already has {}; OP opens the next", kFieldNames[role]));
    }
    open_->roles |= 1 << role;
    const upd7720::Instruction word{open_->instruction.word | parseField(module, keyword)};
    if (const std::string_view why = whyForbidden(word); !why.empty()) {
      module.fail(site, std::string(why));
    }
    const std::string_view lost = whatIsLost(word);
    if (!lost.empty() && whatIsLost(open_->instruction).empty()) {
      module.object.reporter.warn("lost-field", site, std::string(lost));
    }
    open_->instruction = word;
  }

  Names& names_;
  std::map<const Name*, Keyword> keywords_;
  std::optional<OpenWord> open_;
};

}  // namespace

Processor nec7720() {
  return {{"7720"}, [](Names& names) -> std::unique_ptr<InstructionSet> {
            return std::make_unique<Upd7720Set>(names);
          }};
}

}  // namespace tone65::assembler
