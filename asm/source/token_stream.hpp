#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <vector>

#include "asm/source/lexer.hpp"
#include "asm/source/reporter.hpp"

namespace tone65::assembler {

constexpr int kDeepestMacro = 1000;
constexpr int kDeepestInclude = 64;
constexpr int kDeepestNesting = 500;  // of parentheses, token functions, arguments and scopes
constexpr Value kMostRepeats = 1 << 20;
constexpr std::size_t kLongestTokenList = 4'000'000;
constexpr std::size_t kMostReplayedTokens = 40'000'000;

// A .macro or a .define.
struct Macro {
  const Name* name = nullptr;
  Site site;
  std::size_t parameters = 0;
  std::vector<const Name*> locals;  // in the body they count as parameters, after the real ones
  Tokens body;
};

enum class Expand {
  nothing,
  defines,
  everything,  // .concat, .left and the other token functions too
};

// The tokens of a module as the parser sees them, with includes and expansions spliced in.
// Whatever is pushed begins after the current token.
class TokenStream {
 public:
  // A token function is called with its name as the current token. It reads up to its closing
  // parenthesis and returns what stands for all of that.
  using Function = std::function<Tokens()>;

  TokenStream(SourceFiles& sources, Vocabulary& vocabulary, Reporter& reporter,
              const Dialect& dialect);

  const Token& current() const { return current_; }
  bool at(Kind kind) const { return current_.kind == kind; }
  void advance(Expand expand = Expand::everything);
  Token take();
  bool accept(Kind kind);
  Token expect(Kind kind, const char* what);
  [[noreturn]] void unexpected(const char* what);
  void skipLine();

  // An argument: a {braced} list, or everything before `terminator` or the line's end.
  Tokens takeList(Kind terminator, Expand expand = Expand::everything);
  void append(Tokens& list, const Token& token);

  void pushFile(const SourceFile& file, Site from);
  void pushRepeat(Tokens body, Value count, Site site);

  // Reads the arguments, which begin at the current token. `mark` comes back from exitMacro.
  void callMacro(const Macro& macro, Site site, std::size_t mark);
  std::optional<std::size_t> exitMacro();
  void stop();

  Macro& newMacro();
  NameMap<const Macro*> macros;
  NameMap<const Macro*> defines;
  NameMap<const Function*> functions;

  std::function<void(Position)> onLineRead;  // with a place in each line that comes from a file
  std::string* transcript = nullptr;         // if set, takes the spelling of each token passed

  // Guards a recursive descent.
  class Nesting {
   public:
    explicit Nesting(TokenStream& stream);
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --stream_.nesting_; }

   private:
    TokenStream& stream_;
  };

 private:
  enum class Origin { file, list, define, macro, repeat };

  struct Frame {
    Origin origin = Origin::list;
    std::optional<Lexer> lexer;
    const Macro* macro = nullptr;
    Tokens tokens;  // the body, if there is no macro; of a file in MOS syntax, the line
    std::size_t next = 0;
    std::vector<Tokens> arguments;
    const Tokens* argument = nullptr;  // the one being replayed
    std::size_t nextInArgument = 0;
    Value count = 0;  // of repeats, or of arguments given
    Value pass = 0;
    Site site;
    std::size_t mark = 0;
    std::size_t bytes = 0;  // that were spent on it
  };

  void push(Frame frame, Site site);
  void pop();
  void read();
  bool readFile(Frame& frame);
  bool replay(Frame& frame);
  void expandDefine(const Macro& define, Expand expand);
  void warnOfSwallowedTokens(const Macro& define, const std::vector<Tokens>& arguments, Site site);

  SourceFiles& sources_;
  Vocabulary& vocabulary_;
  Reporter& reporter_;
  const Dialect& dialect_;
  const Name* parameterCount_;
  Token current_;
  std::vector<Frame> frames_;
  std::deque<Macro> macroStore_;
  int includeDepth_ = 0;
  int nesting_ = 0;
  int localsMade_ = 0;
  std::size_t replayed_ = 0;
};

}  // namespace tone65::assembler
