#pragma once

#include <string_view>

#include "asm/source/source_files.hpp"
#include "asm/source/token.hpp"

namespace tone65::assembler {

// What .feature and its kin switch. A source may change these between any two lines.
struct Dialect {
  bool atInIdentifiers = false;
  bool bracketAsIndirect = false;
  bool cComments = false;
  bool dollarInIdentifiers = false;
  bool dollarIsPc = false;
  bool forceRange = false;
  bool labelsWithoutColons = false;
  bool leadingDotInIdentifiers = false;
  bool lineContinuations = false;
  bool looseCharTerm = false;
  bool looseStringTerm = false;
  bool missingCharTerm = false;
  bool orgPerSegment = false;
  bool pcAssignment = false;
  bool stringEscapes = false;
  bool ubiquitousIdentifiers = false;
  bool underlineInNumbers = false;
  bool ignoreCase = false;
  bool indexRegisters = true;  // A, X and Y are no names, and "a:", "z:" and "f:" force a size
  bool mos = false;            // MOS Technology's literals and left-to-right expressions
  bool nec = false;            // the 7720's fractions, 1010B and EQU
  char cheapLocalPrefix = '@';
};

// What the lexer knows of words that begin with a dot.
struct DotWord {
  Kind kind = Kind::invalid;  // a directive, or the operator that it spells
  const Name* name = nullptr;
};

class Vocabulary {
 public:
  explicit Vocabulary(Names& names);

  Names& names() { return names_; }

  const Name* addDirective(std::string_view spelling);
  DotWord find(const Name* spelling) { return words_.find(names_.lower(spelling)); }
  const std::vector<std::string>& directives() const { return directives_; }

 private:
  Names& names_;
  NameMap<DotWord> words_;
  std::vector<std::string> directives_;
};

// Cuts one file into tokens. It reports nothing: bad text becomes an `invalid` token, which
// matters only if a statement meets it.
class Lexer {
 public:
  Lexer(const SourceFile& file, Vocabulary& vocabulary, const Dialect& dialect);

  Token next();
  Token nextAsString();  // whichever quote comes next

  // The text not yet read. It ends with a line end.
  std::string_view rest() const { return {at_, static_cast<std::size_t>(end_ - at_)}; }
  Position position() const { return file_->start + (at_ - file_->text.content.data()); }
  void skip(std::size_t bytes) { at_ += bytes; }

 private:
  bool skipBlanks();
  bool continuesName(char c) const;
  const Name* readName(const char* first);
  void readIdentifier(Token& token);
  void readDotWord(Token& token);
  void readNumber(Token& token);
  void readFraction(Token& token);
  void readDigits(Token& token, int base, std::size_t suffix = 0);
  void readString(Token& token);
  void readCharacter(Token& token);
  bool readEscape(std::string& text);
  void readColon(Token& token);
  void readPunctuation(Token& token);
  void refuse(Token& token, const std::string& cause);

  const SourceFile* file_;
  Vocabulary* vocabulary_;
  const Dialect* dialect_;
  const char* at_;
  const char* end_;
  bool hasNoCommentEnd_ = false;  // spares a search of the rest at every "/*"
};

constexpr bool isDigit(char c) { return c >= '0' && c <= '9'; }
constexpr bool isBlank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }
constexpr bool startsName(char c) { return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_'; }

}  // namespace tone65::assembler
