#include <fmt/core.h>

#include "asm/cpu/instruction_set.hpp"
#include "asm/opcodes.hpp"
#include "asm/parse/module.hpp"
#include "support/strings.hpp"

namespace tone65::assembler {
namespace {

using enum AddressMode;

// What ca65's .cpu gives: one bit for each instruction set that is understood.
constexpr Value kCpu6502 = 2;
constexpr Value kCpuUndocumented = 4;

// An operand as written. Its form allows a short mode, a long one, or both.
struct Operand {
  std::optional<AddressMode> shortMode;
  std::optional<AddressMode> longMode;
  Expr value;
  Site site;
};

const char* describe(AddressMode mode) {
  constexpr const char* kForms[kAddressModes] = {
      "no operand", "A",         "#value",    "zp",     "zp,X",   "zp,Y",           "address",
      "address,X",  "address,Y", "(address)", "(zp,X)", "(zp),Y", "a branch target"};
  return kForms[static_cast<int>(mode)];
}

Operand parseIndirect(Module& module, Kind close, Site site) {
  TokenStream& tokens = module.tokens;
  const char* closer = close == Kind::rightParen ? "')'" : "']'";
  const Expr value = parseExpression(module);
  if (tokens.accept(Kind::comma)) {
    tokens.expect(Kind::registerX, "X");
    tokens.expect(close, closer);
    return {indirectX, {}, value, site};
  }
  tokens.expect(close, closer);
  if (tokens.accept(Kind::comma)) {
    tokens.expect(Kind::registerY, "Y");
    return {indirectY, {}, value, site};
  }
  if (!tokens.current().endsLine()) {
    module.fail(
        site,
        "an operand that begins with a parenthesis is indirect; write 0+(...) to compute with it");
  }
  return {{}, indirect, value, site};
}

Operand parseOperand(Module& module) {
  TokenStream& tokens = module.tokens;
  const Site site = tokens.current().site;
  if (tokens.current().endsLine()) return {implied, {}, {}, site};
  if (tokens.accept(Kind::registerA)) return {accumulator, {}, {}, site};
  if (tokens.accept(Kind::hash)) return {immediate, {}, parseExpression(module), site};
  if (tokens.at(Kind::forceFar)) module.fail(site, "the 6502 has no far addresses");

  const bool forceShort = tokens.accept(Kind::forceZeroPage);
  const bool forceLong = !forceShort && tokens.accept(Kind::forceAbsolute);
  const bool brackets = module.dialect.bracketAsIndirect;
  if (tokens.accept(brackets ? Kind::leftBracket : Kind::leftParen)) {
    return parseIndirect(module, brackets ? Kind::rightBracket : Kind::rightParen, site);
  }
  Operand operand{zeroPage, absolute, parseExpression(module), site};
  if (tokens.accept(Kind::comma)) {
    const bool byX = tokens.accept(Kind::registerX);
    if (!byX) tokens.expect(Kind::registerY, "X or Y");
    operand.shortMode = byX ? zeroPageX : zeroPageY;
    operand.longMode = byX ? absoluteX : absoluteY;
  }
  if (forceShort) operand.longMode.reset();
  if (forceLong) operand.shortMode.reset();
  return operand;
}

class Mos6502 final : public InstructionSet {
 public:
  explicit Mos6502(Names& names) : names_(names) {
    for (const Mnemonic& mnemonic : allMnemonics())
      mnemonics_[names.intern(mnemonic.name)] = &mnemonic;
  }

  void begin(Module& module) override {
    module.out.select("CODE", AddressSize::unknown, {});
    module.addFunction(".cpu", [this](Module&) {
      return number(kCpu6502 | (undocumented_ ? kCpuUndocumented : 0));
    });
  }

  bool selectVariant(const std::string& cpu) override {
    if (cpu != "6502" && cpu != "6502x") return false;
    undocumented_ = cpu == "6502x";
    return true;
  }

  bool isMnemonic(const Name* name) override { return find(name) != nullptr; }

  void assemble(Module& module, const Token& token) override {
    const Mnemonic& mnemonic = *find(token.name);
    const Operand operand = parseOperand(module);
    const Opcode& opcode = choose(module, mnemonic, operand, token.site);
    module.out.emit(ByteView(&opcode.code, 1), token.site);
    if (opcode.mode == relative) {
      Expressions& expressions = module.object.expressions;
      Expr next = module.out.pc();
      ++next.offset;
      module.out.emit(expressions.make(Op::subtract, operand.value, next),
                      {.kind = Field::Kind::branch}, operand.site);
    } else if (opcode.size > 1) {
      const Field::Kind kind =
          opcode.mode == immediate ? Field::Kind::immediate : Field::Kind::address;
      module.out.emit(operand.value, {static_cast<std::uint8_t>(opcode.size - 1), kind},
                      operand.site);
    }
    if (opcode.mode == indirect) checkVector(module.object, operand);
  }

  std::string hintFor(const std::string& name, std::vector<std::string> macros) override {
    constexpr std::string_view kLater = " bra phx phy plx ply stz trb tsb ina dea stp wai ";
    const std::string lower = lowerCase(name);
    if (findMnemonic(lower)) return "; undocumented opcodes need .setcpu \"6502X\"";
    if (kLater.find(" " + lower + " ") != kLater.npos)
      return "; it is a 65C02 instruction, and only the NMOS 6502 is supported";
    for (const Mnemonic& mnemonic : allMnemonics()) {
      if (mnemonic.documented)
        macros.push_back(lower == name ? std::string(mnemonic.name) : upperCase(mnemonic.name));
    }
    return suggestion(name, macros);
  }

  void finish(Module& module) override {
    for (const Guess& guess : guesses_) warnIfShort(module.object, guess);
    guesses_.clear();
  }

  std::optional<CycleRange> cycles(ByteView bytes, Value address) const override {
    const std::optional<Instruction> decoded = decodeInstruction(static_cast<Word>(address), bytes);
    if (!decoded || decoded->opcode->cycles == 0) return std::nullopt;
    const Opcode& opcode = *decoded->opcode;
    if (opcode.mode == relative)
      return CycleRange{opcode.cycles, takenBranchCycles(decoded->address, decoded->operand)};
    const bool mayCross =
        opcode.pagePenalty && (opcode.mode == indirectY || lowByte(decoded->operand) != 0);
    return CycleRange{opcode.cycles, opcode.cycles + mayCross};
  }

  Diagnostics prove(const Program& program, const std::vector<TimingDirective>& directives,
                    const PlaceOfLine& placeOf) const override {
    return proveTiming(program, directives, placeOf);
  }

 private:
  // An instruction made long because its operand was not yet known.
  struct Guess {
    Operand operand;
    int extraCycles;
  };

  const Mnemonic* find(const Name* name) {
    if (name->text.size() != 3) return nullptr;
    const Mnemonic* mnemonic = mnemonics_.find(names_.lower(name));
    return mnemonic && (mnemonic->documented || undocumented_) ? mnemonic : nullptr;
  }

  const Opcode* in(const Mnemonic& mnemonic, std::optional<AddressMode> mode) const {
    const Opcode* opcode = mode ? mnemonic.in(*mode) : nullptr;
    return opcode && (opcode->documented || undocumented_) ? opcode : nullptr;
  }

  const Opcode& choose(Module& module, const Mnemonic& mnemonic, const Operand& operand,
                       Site site) {
    const Opcode* brief = in(mnemonic, operand.shortMode);
    const Opcode* full = in(mnemonic, operand.longMode);
    if (!brief && operand.shortMode == implied) brief = in(mnemonic, accumulator);
    if (!full && operand.longMode == absolute) full = in(mnemonic, relative);
    if (!brief && !full) refuseMode(module, mnemonic, operand, site);
    if (!brief || !full) return brief ? *brief : *full;

    const AddressSize size = module.object.expressions.estimate(operand.value, operand.site).size;
    if (size == AddressSize::unknown) guesses_.push_back({operand, full->cycles - brief->cycles});
    return size == AddressSize::zeroPage ? *brief : *full;
  }

  [[noreturn]] void refuseMode(Module& module, const Mnemonic& mnemonic, const Operand& operand,
                               Site site) const {
    std::vector<std::string> forms;
    for (int mode = 0; mode < kAddressModes; ++mode) {
      if (const Opcode* opcode = in(mnemonic, static_cast<AddressMode>(mode)))
        forms.emplace_back(describe(opcode->mode));
    }
    const bool missing = operand.shortMode == implied;
    module.fail(missing ? site : operand.site,
                fmt::format("{} {}; it takes {}", upperCase(mnemonic.name),
                            missing ? "needs an operand" : "has no such addressing mode",
                            join(forms, " or ")));
  }

  static void checkVector(Object& object, const Operand& operand) {
    Expressions& expressions = object.expressions;
    const Expr safe =
        expressions.make(Op::unequal, expressions.make(Op::lowByte, operand.value), number(0xFF));
    object.add(Check{safe, operand.site,
                     "JMP ($xxFF) takes its high byte from $xx00, not from the next page",
                     "indirect-jump"});
  }

  static void warnIfShort(Object& object, const Guess& guess) {
    const Operand& operand = guess.operand;
    if (object.expressions.estimate(operand.value, operand.site).size != AddressSize::zeroPage)
      return;
    object.reporter.warn(
        "late-zeropage", operand.site,
        fmt::format(
            "this operand is in the zero page, but that is not known here, so the instruction is "
            "absolute: it costs 1 byte and {} more; define the name earlier, or write z: or a:",
            guess.extraCycles > 0 ? "1 cycle" : "no cycle (1 if the index crosses the page)"));
  }

  Names& names_;
  NameMap<const Mnemonic*> mnemonics_;
  bool undocumented_ = false;
  std::vector<Guess> guesses_;
};

}  // namespace

Processor mos6502() {
  return {{"6502", "6502x"}, [](Names& names) -> std::unique_ptr<InstructionSet> {
            return std::make_unique<Mos6502>(names);
          }};
}

}  // namespace tone65::assembler
