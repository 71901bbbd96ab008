#include "asm/source/mos_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "asm/opcodes.hpp"
#include "asm/source/token_stream.hpp"
#include "asm/timing/timing.hpp"
#include "support/strings.hpp"

namespace tone65::assembler {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

struct MosDirective {
  std::string_view spelling;
  std::string_view meaning;  // empty if it makes no statement
};

// The original looks at three letters only.
constexpr MosDirective kDirectives[] = {
    {".byte", ".byte"}, {".text", ".byte"}, {".word", ".word"},   {".dbyte", ".dbyt"},
    {".end", ""},       {".org", ".org"},   {".opt", ""},         {".page", ""},
    {".skip", ""},      {".title", ""},     {".lib", ".include"}, {".file", ".include"}};

const MosDirective* mosDirective(std::string_view word) {
  if (word.starts_with(".ski")) word = ".skip";  // its count may follow without a blank
  for (const MosDirective& directive : kDirectives) {
    if (word.size() >= 4 && directive.spelling.starts_with(word)) return &directive;
  }
  return nullptr;
}

// Cross assemblers of the time also wrote ASLA for ASL A.
const Mnemonic* documentedMnemonic(std::string_view word) {
  if (word == "asla" || word == "lsra" || word == "rola" || word == "rora") word.remove_suffix(1);
  const Mnemonic* mnemonic = word.size() == 3 ? findMnemonic(word) : nullptr;
  return mnemonic && mnemonic->documented ? mnemonic : nullptr;
}

// Text pasted from the web has no-break spaces.
std::string_view withoutBlanks(std::string_view text) {
  while (!text.empty() && (isBlank(text.front()) || text.starts_with("\xC2\xA0")))
    text.remove_prefix(isBlank(text.front()) ? 1 : 2);
  return text;
}

bool startsBlank(std::string_view text) { return withoutBlanks(text).size() != text.size(); }

// The name or directive that the text begins with, in lower case.
std::string leadingWord(std::string_view text) {
  if (text.empty() || !(startsName(text[0]) || text[0] == '.')) return "";
  std::size_t size = 1;
  while (size < text.size() && (startsName(text[size]) || isDigit(text[size]))) ++size;
  return lowerCase(text.substr(0, size));
}

bool setsAddress(std::string_view text) {
  return (text.starts_with('*') || text.starts_with('.')) &&
         withoutBlanks(text.substr(1)).starts_with('=');
}

std::string_view withoutLineNumber(std::string_view line) {
  line = withoutBlanks(line);
  const std::size_t digits = std::min(line.find_first_not_of("0123456789"), line.size());
  const bool numbered =
      digits == line.size() || startsBlank(line.substr(digits)) || line[digits] == ';';
  return numbered ? withoutBlanks(line.substr(digits)) : line;
}

class LineReader {
 public:
  LineReader(Lexer& lexer, Vocabulary& vocabulary, Reporter& reporter)
      : lexer_(lexer),
        vocabulary_(vocabulary),
        reporter_(reporter),
        following_(lexer.rest().size() - lexer.rest().find('\n')) {}

  Tokens read() {
    if (line().size() > kLongestTokenList) {
      reporter_.fatal({lexer_.position()},
                      fmt::format("a line has more than {} characters", kLongestTokenList));
    }
    const bool indented = startsBlank(line());
    lexer_.skip(line().size() - withoutLineNumber(line()).size());
    if (!line().starts_with('*') || setsAddress(line())) readStatement(indented);
    add(Kind::newline);
    lexer_.skip(endsFile_ ? lexer_.rest().size() : line().size() + 1);
    return std::move(tokens_);
  }

 private:
  std::string_view line() const {
    const std::string_view rest = lexer_.rest();
    return rest.substr(0, rest.size() >= following_ ? rest.size() - following_ : rest.find('\n'));
  }
  void skipBlanks() { lexer_.skip(line().size() - withoutBlanks(line()).size()); }
  bool atEnd() const { return line().empty() || line()[0] == ';'; }

  void add(Kind kind, std::string_view name = "") {
    tokens_.push_back({.kind = kind,
                       .site = {lexer_.position()},
                       .name = name.empty() ? nullptr : vocabulary_.names().intern(name)});
  }

  void readStatement(bool indented) {
    const std::string word = leadingWord(line());
    if (!word.empty() && word[0] != '.' && !documentedMnemonic(word) && word != "org") {
      Token label = lexer_.next();
      const bool colon = line().starts_with(':') || label.kind >= Kind::forceZeroPage;
      lexer_.skip(line().starts_with(':') ? 1 : 0);
      if (label.kind >= Kind::forceZeroPage) label.kind = Kind::identifier;
      tokens_.push_back(label);
      skipBlanks();
      const std::string next = leadingWord(line());
      if (line().starts_with('=') || next == "equ" || next == ".equ") {
        add(Kind::equal);
        lexer_.skip(std::max<std::size_t>(next.size(), 1));
        return readOperand();
      }
      const bool known = atEnd() || line()[0] == '.' || setsAddress(line()) ||
                         documentedMnemonic(next) || next == "org" || next == "end";
      if (!known && !colon && indented) return;  // a misspelt instruction, and reported as one
      if (atEnd() && !colon && indented && word != "end") {
        reporter_.warn(
            "mos-syntax", label.site,
            fmt::format("'{}' is no instruction, so it is taken for a label", label.name->text));
      }
      add(Kind::colon);
    }
    if (!atEnd()) readOperation();
  }

  void readOperation() {
    const std::string word = leadingWord(line());
    if (setsAddress(line()) || word == "org") {
      add(Kind::directive, ".org");
      lexer_.skip(word == "org" ? word.size() : line().find('=') + 1);
      readOperand();
    } else if (const MosDirective* directive = mosDirective(word == "end" ? ".end" : word)) {
      // What follows .END is as often a remark as a start address. .FILE never comes back.
      endsFile_ = directive->spelling == ".end" || directive->spelling == ".file";
      if (directive->meaning.empty()) return;
      add(Kind::directive, directive->meaning);
      lexer_.skip(word.size());
      if (directive->meaning == ".include") return readFileName();
      readOperand(directive->meaning == ".byte");
    } else if (const Mnemonic* mnemonic = documentedMnemonic(word)) {
      add(Kind::identifier, upperCase(mnemonic->name));
      lexer_.skip(word.size());
      if (word == mnemonic->name && !mnemonic->in(AddressMode::implied)) readOperand();
    } else if (word.starts_with('.')) {
      for (; !atEnd(); skipBlanks()) tokens_.push_back(lexer_.next());
    } else {
      tokens_.push_back(lexer_.next());
    }
  }

  void readFileName() {
    skipBlanks();
    const std::string_view name = line().substr(0, line().find_first_of(" \t;"));
    if (!name.empty()) add(Kind::string, name);
  }

  // It ends at a blank, unless more must follow.
  void readOperand(bool allowsText = false) {
    for (skipBlanks(); !atEnd() && !startsBlank(line());) {
      Token token = allowsText && startsText() ? lexer_.nextAsString() : lexer_.next();
      if (token.kind == Kind::dot) token.kind = Kind::star;
      if (token.kind == Kind::registerY && tokens_.back().kind == Kind::rightParen)
        add(Kind::comma);  // (POINT)Y
      tokens_.push_back(token);
      if (token.kind == Kind::comma || token.kind == Kind::hash || token.kind == Kind::plus ||
          token.kind == Kind::minus) {
        skipBlanks();
      }
      if (token.kind == Kind::invalid) return;
    }
    skipBlanks();
    const std::string_view comment = line();
    if (comment.size() > 1 && std::string_view("+-,").find(comment[0]) != kNone &&
        comment[1] != comment[0]) {
      reporter_.warn("mos-syntax", {lexer_.position()},
                     "a blank ends the operand in MOS syntax, so this is a comment");
    }
  }

  // 'TEXT' has a closing quote that ends the item; 'A has none.
  bool startsText() const {
    const std::string_view text = line();
    if (!text.starts_with('\'')) return false;
    std::size_t close = text.find('\'', 1);
    while (close != kNone && text.substr(close).starts_with("''"))
      close = text.find('\'', close + 2);
    if (close == kNone || close == 1) return false;
    return close + 1 == text.size() || startsBlank(text.substr(close + 1)) ||
           std::string_view(",;+-").find(text[close + 1]) != kNone;
  }

  Lexer& lexer_;
  Vocabulary& vocabulary_;
  Reporter& reporter_;
  std::size_t following_;  // bytes from the line's end to the file's
  Tokens tokens_;
  bool endsFile_ = false;
};

bool onlyInCa65(const std::string& word) {
  if (word.size() < 2 || word[0] != '.' || mosDirective(word) || word == ".equ") return false;
  const std::vector<std::string>& timing = timingDirectiveNames();
  return std::find(timing.begin(), timing.end(), word.substr(1)) == timing.end();
}

}  // namespace

Tokens readMosLine(Lexer& lexer, Vocabulary& vocabulary, Reporter& reporter) {
  if (lexer.rest().empty()) return {lexer.next()};
  return LineReader(lexer, vocabulary, reporter).read();
}

bool looksLikeMos(std::string_view text) {
  bool certain = false;
  int bareLabels = 0;
  int colonLabels = 0;
  while (!text.empty()) {
    const std::size_t size = std::min(text.find('\n'), text.size() - 1);
    std::string_view line = withoutLineNumber(text.substr(0, size));
    text.remove_prefix(size + 1);

    std::string word = leadingWord(line);
    if (!word.empty() && word[0] != '.' && !documentedMnemonic(word)) {
      line = withoutBlanks(line.substr(word.size()));
      const bool colon = line.starts_with(':');
      line = withoutBlanks(line.substr(colon ? 1 : 0));
      word = leadingWord(line);
      colonLabels += colon;
      bareLabels += !colon && (documentedMnemonic(word) || mosDirective(word) || word == "equ");
    }
    if (onlyInCa65(word)) return false;
    certain = certain || setsAddress(line) || word == ".dbyte" || word == ".opt" ||
              word == ".lib" || word == ".page" || word == ".skip";
  }
  return certain || bareLabels > colonLabels;
}

}  // namespace tone65::assembler
