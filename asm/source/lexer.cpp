#include "asm/source/lexer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

#include "support/strings.hpp"

namespace tone65::assembler {
namespace {

using Spelling = std::pair<std::string_view, Kind>;

// Longer spellings come first.
constexpr Spelling kPunctuation[] = {{"#", Kind::hash},         {",", Kind::comma},
                                     {"(", Kind::leftParen},    {")", Kind::rightParen},
                                     {"+", Kind::plus},         {"-", Kind::minus},
                                     {"=", Kind::equal},        {"*", Kind::star},
                                     {"/", Kind::slash},        {"<<", Kind::shiftLeft},
                                     {">>", Kind::shiftRight},  {"<>", Kind::unequal},
                                     {"<=", Kind::lessOrEqual}, {">=", Kind::greaterOrEqual},
                                     {"<", Kind::less},         {">", Kind::greater},
                                     {"&&", Kind::logicalAnd},  {"||", Kind::logicalOr},
                                     {"&", Kind::ampersand},    {"|", Kind::bar},
                                     {"^", Kind::caret},        {"~", Kind::tilde},
                                     {"!", Kind::logicalNot},   {"{", Kind::leftBrace},
                                     {"}", Kind::rightBrace},   {"[", Kind::leftBracket},
                                     {"]", Kind::rightBracket}, {"@", Kind::at},
                                     {".", Kind::dot},          {"::", Kind::scope},
                                     {":=", Kind::labelAssign}, {":", Kind::colon}};

constexpr Spelling kOperatorWords[] = {
    {".mod", Kind::modulo},     {".bitand", Kind::ampersand}, {".bitor", Kind::bar},
    {".bitxor", Kind::caret},   {".bitnot", Kind::tilde},     {".shl", Kind::shiftLeft},
    {".shr", Kind::shiftRight}, {".and", Kind::logicalAnd},   {".or", Kind::logicalOr},
    {".xor", Kind::logicalXor}, {".not", Kind::logicalNot}};

constexpr std::pair<std::string_view, std::string_view> kShortForms[] = {
    {".byt", ".byte"},           {".def", ".defined"},       {".delmac", ".delmacro"},
    {".endmac", ".endmacro"},    {".endrep", ".endrepeat"},  {".exitmac", ".exitmacro"},
    {".fopt", ".fileopt"},       {".ismnem", ".ismnemonic"}, {".mac", ".macro"},
    {".pagelen", ".pagelength"}, {".ref", ".referenced"},    {".refto", ".referto"},
    {".undef", ".undefine"}};

constexpr Value kLargestNumber = 0xFFFFFFFF;
constexpr int kNoDigit = 99;

constexpr int digitValue(char c) {
  if (isDigit(c)) return c - '0';
  return (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (c | 0x20) - 'a' + 10 : kNoDigit;
}

bool continuesCharacter(char c) { return (c & 0xC0) == 0x80; }

}  // namespace

const Name* Names::intern(std::string_view text) {
  if (auto known = byText_.find(text); known != byText_.end()) return known->second;
  constexpr std::size_t kBytesInIndex = 56;
  if (onGrowth) onGrowth(sizeof(Name) + kBytesInIndex + text.size());
  const Name& name =
      names_.emplace_back(Name{std::string(text), static_cast<std::uint32_t>(names_.size())});
  byText_.emplace(name.text, &name);
  return &name;
}

const Name* Names::lower(const Name* name) {
  if (!name->lower) name->lower = intern(lowerCase(name->text));
  return name->lower;
}

std::string Token::spelling() const {
  switch (kind) {
    case Kind::string: return fmt::format("\"{}\"", name->text);
    case Kind::number:
      if (isFraction()) break;
      return value > 9 && spelledInHex ? fmt::format("${:02X}", value) : fmt::format("{}", value);
    case Kind::character: return fmt::format("'{}'", static_cast<char>(value));
    case Kind::unnamedLabel: return ":" + std::string(std::abs(value), value > 0 ? '+' : '-');
    case Kind::forceZeroPage:
    case Kind::forceAbsolute:
    case Kind::forceFar: return name->text + ":";
    default: break;
  }
  if (name) return name->text;
  for (const auto& [text, meaning] : kPunctuation) {
    if (meaning == kind) return std::string(text);
  }
  return "";
}

std::string Token::description() const {
  if (endsLine()) return kind == Kind::end ? "the end of the file" : "the end of the line";
  return kind == Kind::string || kind == Kind::character ? spelling() : "'" + spelling() + "'";
}

Vocabulary::Vocabulary(Names& names) : names_(names) {
  for (const auto& [spelling, kind] : kOperatorWords) {
    const Name* name = names.intern(spelling);
    words_[name] = {kind, name};
  }
  for (const auto& [brief, full] : kShortForms) {
    const Name* name = names.intern(full);
    words_[names.intern(brief)] = {Kind::directive, name};
  }
}

const Name* Vocabulary::addDirective(std::string_view spelling) {
  const Name* name = names_.intern(spelling);
  words_[name] = {Kind::directive, name};
  directives_.emplace_back(spelling);
  return name;
}

Lexer::Lexer(const SourceFile& file, Vocabulary& vocabulary, const Dialect& dialect)
    : file_(&file),
      vocabulary_(&vocabulary),
      dialect_(&dialect),
      at_(file.text.content.data()),
      end_(at_ + file.text.content.size()) {}

Token Lexer::next() {
  Token token;
  token.spaced = skipBlanks();
  token.site.position = position();
  const char c = *at_;
  if (at_ == end_) {
    token.kind = Kind::end;
    --token.site.position;
  } else if (c == '\n' || c == ';') {
    at_ += rest().find('\n') + 1;
  } else if (dialect_->mos && (c | 0x20) == 'x' && at_[1] == '\'') {
    at_ += 2;
    readDigits(token, 16);
    at_ += *at_ == '\'';
  } else if (startsName(c)) {
    readIdentifier(token);
  } else if (isDigit(c) || c == '$' || c == '%' || (c == '@' && dialect_->mos)) {
    readNumber(token);
  } else if (c == '.' &&
             (startsName(at_[1]) || (isDigit(at_[1]) && dialect_->leadingDotInIdentifiers))) {
    readDotWord(token);
  } else if (c == dialect_->cheapLocalPrefix && continuesName(at_[1])) {
    token.kind = Kind::cheapLocal;
    token.name = readName(at_++);
  } else if (c == '"' || (c == '\'' && dialect_->looseStringTerm)) {
    readString(token);
  } else if (c == '\'') {
    readCharacter(token);
  } else if (c == ':' && (at_[1] == '+' || at_[1] == '-')) {
    readColon(token);
  } else {
    readPunctuation(token);
  }
  return token;
}

bool Lexer::skipBlanks() {
  for (const char* first = at_;;) {
    while (isBlank(*at_)) ++at_;
    const bool continues =
        *at_ == '\\' && dialect_->lineContinuations && at_[1] == '\n' && at_ + 2 < end_;
    if (continues || (*at_ == kNoBreakSpace[0] && at_[1] == kNoBreakSpace[1])) {
      at_ += 2;
    } else if (*at_ == '/' && at_[1] == '*' && dialect_->cComments && !hasNoCommentEnd_) {
      const std::size_t close = rest().find("*/", 2);
      hasNoCommentEnd_ = close == std::string_view::npos;
      if (hasNoCommentEnd_) return at_ != first;
      at_ += close + 2;
    } else {
      return at_ != first;
    }
  }
}

bool Lexer::continuesName(char c) const {
  return startsName(c) || isDigit(c) || (c == '@' && dialect_->atInIdentifiers) ||
         (c == '$' && dialect_->dollarInIdentifiers);
}

const Name* Lexer::readName(const char* first) {
  while (continuesName(*at_)) ++at_;
  const std::string_view text(first, at_ - first);
  Names& names = vocabulary_->names();
  return dialect_->ignoreCase ? names.intern(upperCase(text)) : names.intern(text);
}

void Lexer::readIdentifier(Token& token) {
  token.kind = Kind::identifier;
  token.name = readName(at_);
  if (dialect_->nec && vocabulary_->names().lower(token.name)->text == "equ")
    token.kind = Kind::equal;
  if (token.name->text.size() != 1 || !dialect_->indexRegisters) return;

  const char letter = static_cast<char>(token.name->text[0] | 0x20);
  if (*at_ == ':' && at_[1] != ':' && (letter == 'a' || letter == 'z' || letter == 'f')) {
    token.kind = letter == 'a'   ? Kind::forceAbsolute
                 : letter == 'z' ? Kind::forceZeroPage
                                 : Kind::forceFar;
    ++at_;
  } else if (letter == 'a' || letter == 'x' || letter == 'y') {
    token.kind = letter == 'a'   ? Kind::registerA
                 : letter == 'x' ? Kind::registerX
                                 : Kind::registerY;
  }
}

void Lexer::readDotWord(Token& token) {
  const Name* spelling = readName(at_++);
  const DotWord word = vocabulary_->find(spelling);
  if (word.name) {
    token.kind = word.kind;
    token.name = word.name;
  } else if (dialect_->leadingDotInIdentifiers) {
    token.kind = Kind::identifier;
    token.name = spelling;
  } else {
    token.kind = Kind::directive;
    token.name = vocabulary_->names().lower(spelling);
  }
}

void Lexer::readNumber(Token& token) {
  if (*at_ == '$' && dialect_->dollarIsPc && digitValue(at_[1]) == kNoDigit) {
    token.kind = Kind::star;
    ++at_;
  } else if (!isDigit(*at_)) {
    const char prefix = *at_++;
    readDigits(token, prefix == '$' ? 16 : prefix == '%' ? 2 : 8);
  } else if (*at_ == '0' && (at_[1] | 0x20) == 'x') {
    at_ += 2;
    readDigits(token, 16);
  } else {
    const char* last = at_;
    while (digitValue(*last) != kNoDigit || (*last == '_' && dialect_->underlineInNumbers)) ++last;
    const bool suffixed = (*last | 0x20) == 'h';
    if (dialect_->nec && *last == '.' && isDigit(last[1])) return readFraction(token);
    if (dialect_->nec && !suffixed && (last[-1] | 0x20) == 'b') {
      if (*at_ > '1') return refuse(token, fmt::format("'{}' is not a binary digit", *at_++));
      return readDigits(token, 2, 1);
    }
    readDigits(token, suffixed ? 16 : 10, suffixed ? 1 : 0);
  }
}

void Lexer::readFraction(Token& token) {
  constexpr double kOne = 32768;
  const char* first = at_;
  char* last = nullptr;
  const double scaled = std::strtod(first, &last) * kOne;
  at_ = last;
  token.kind = Kind::number;
  token.name = vocabulary_->names().intern(std::string_view(first, at_));
  token.value = std::llround(std::min<double>(scaled, Value{1} << 48));
}

void Lexer::readDigits(Token& token, int base, std::size_t suffix) {
  const char* kind = base == 16 ? "hex" : base == 10 ? "decimal" : base == 8 ? "octal" : "binary";
  const char* first = at_;
  token.kind = Kind::number;
  token.spelledInHex = base != 10;
  for (; digitValue(*at_) < base || (*at_ == '_' && dialect_->underlineInNumbers); ++at_) {
    if (*at_ != '_')
      token.value = std::min(token.value * base + digitValue(*at_), kLargestNumber + 1);
  }
  if (at_ == first) {
    return refuse(token, fmt::format("expected a {} digit{}", kind,
                                     base == 2 ? " after '%'; the remainder is written .mod" : ""));
  }
  at_ += suffix;
  if (digitValue(*at_) != kNoDigit) {
    refuse(token, fmt::format("'{}' is not a {} digit", *at_, kind));
  } else if (token.value > kLargestNumber) {
    refuse(token, "this number needs more than 32 bits");
  }
}

Token Lexer::nextAsString() {
  Token token;
  token.site.position = position();
  readString(token);
  return token;
}

void Lexer::readString(Token& token) {
  const char quote = *at_++;
  std::string text;
  while (*at_ != quote || (dialect_->mos && at_[1] == quote)) {
    if (*at_ == '\n') return refuse(token, "this string has no closing quote");
    if (*at_ == '\\' && dialect_->stringEscapes) {
      if (!readEscape(text)) return refuse(token, "this string has an unknown \\ escape");
    } else {
      const char* first = at_;
      at_ += *at_ == quote;  // written twice
      while (continuesCharacter(*++at_)) continue;
      const std::string_view character(first + (*first == quote), at_);
      // A string keeps the bytes that it has in an 8-bit file.
      const bool recode = character.size() > 1 && file_->text.encoding == Encoding::windows1252;
      text += recode ? toWindows1252(character) : character;
    }
  }
  ++at_;
  if (text.size() == 1 && (dialect_->mos)) {
    token.kind = Kind::character;
    token.value = static_cast<Byte>(text[0]);
  } else {
    token.kind = Kind::string;
    token.name = vocabulary_->names().intern(text);
  }
}

bool Lexer::readEscape(std::string& text) {
  constexpr std::string_view kLetters = "\\'\"tnr";
  constexpr std::string_view kMeanings = "\\'\"\t\n\r";
  ++at_;
  if (const std::size_t letter = kLetters.find(*at_); letter != std::string_view::npos) {
    text += kMeanings[letter];
    ++at_;
    return true;
  }
  if (*at_ != 'x' || digitValue(at_[1]) == kNoDigit || digitValue(at_[2]) == kNoDigit) return false;
  text += static_cast<char>(digitValue(at_[1]) * 16 + digitValue(at_[2]));
  at_ += 3;
  return true;
}

void Lexer::readCharacter(Token& token) {
  const char* first = ++at_;
  if (*at_ == '\n') return refuse(token, "expected a character after the quote");
  while (continuesCharacter(*++at_)) continue;
  std::string text(first, at_);
  if (file_->text.encoding == Encoding::windows1252) text = toWindows1252(text);
  if (*at_ == '\'') {
    ++at_;
  } else if (!dialect_->missingCharTerm && !dialect_->mos) {
    return refuse(token,
                  "expected one character between single quotes; a string takes double ones");
  }
  if (text.size() != 1) return refuse(token, "this character takes more than one byte");
  token.kind = Kind::character;
  token.value = static_cast<Byte>(text[0]);
}

void Lexer::readColon(Token& token) {
  token.kind = Kind::unnamedLabel;
  for (const char sign = *++at_; *at_ == sign; ++at_) token.value += sign == '+' ? 1 : -1;
}

void Lexer::readPunctuation(Token& token) {
  if (*at_ == '/' && at_[1] == '*' && dialect_->cComments) {
    ++at_;
    return refuse(token, "this comment has no closing */");
  }
  for (const auto& [text, kind] : kPunctuation) {
    if (text[0] == *at_ && (text.size() == 1 || text[1] == at_[1])) {
      token.kind = kind;
      at_ += text.size();
      return;
    }
  }
  const char* first = at_;
  while (continuesCharacter(*++at_)) continue;
  refuse(token,
         fmt::format("the character '{}' has no meaning here{}", std::string_view(first, at_),
                     *first == '\\' ? "; .linecont + lets it join lines" : ""));
}

void Lexer::refuse(Token& token, const std::string& cause) {
  token.kind = Kind::invalid;
  token.name = vocabulary_->names().intern(cause);
}

}  // namespace tone65::assembler
