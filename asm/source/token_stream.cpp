#include "asm/source/token_stream.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "asm/source/mos_reader.hpp"

namespace tone65::assembler {

namespace {

constexpr std::size_t kBytesOfToken = 2 * sizeof(Token);  // a list has spare room
constexpr std::size_t kCharactersOfToken = 16;            // long text counts as several

}  // namespace

TokenStream::Nesting::Nesting(TokenStream& stream) : stream_(stream) {
  if (++stream.nesting_ > kDeepestNesting) {
    stream.reporter_.fatal(stream.current_.site,
                           fmt::format("this is nested more than {} deep", kDeepestNesting));
  }
}

TokenStream::TokenStream(SourceFiles& sources, Vocabulary& vocabulary, Reporter& reporter,
                         const Dialect& dialect)
    : sources_(sources),
      vocabulary_(vocabulary),
      reporter_(reporter),
      dialect_(dialect),
      parameterCount_(vocabulary.addDirective(".paramcount")) {}

void TokenStream::advance(Expand expand) {
  if (transcript) {
    if (current_.spaced && !transcript->empty()) *transcript += ' ';
    *transcript += current_.spelling();
  }
  for (;;) {
    read();
    if (current_.kind == Kind::identifier && expand != Expand::nothing) {
      const Macro* define = defines.find(current_.name);
      if (!define) return;
      expandDefine(*define, expand);
    } else if (current_.kind == Kind::directive && expand == Expand::everything) {
      const Function* function = functions.find(current_.name);
      if (!function) return;
      const Nesting nesting(*this);
      const Token call = current_;
      Tokens result = (*function)();
      if (!result.empty()) result.front().spaced = call.spaced;
      if (!result.empty() && result.front().name)
        replayed_ += result.front().name->text.size() / kCharactersOfToken;
      // A name made by .ident is taken as it is, even if a .define has it.
      if (call.is(".ident")) {
        current_ = result.front();
        return;
      }
      push({.tokens = std::move(result)}, call.site);
    } else {
      return;
    }
  }
}

Token TokenStream::take() {
  Token token = current_;
  advance();
  return token;
}

bool TokenStream::accept(Kind kind) {
  if (current_.kind != kind) return false;
  advance();
  return true;
}

Token TokenStream::expect(Kind kind, const char* what) {
  if (current_.kind != kind) unexpected(what);
  return take();
}

void TokenStream::unexpected(const char* what) {
  if (at(Kind::invalid)) reporter_.fail(current_.site, current_.name->text);
  const bool isRegister = current_.kind >= Kind::registerA && current_.kind <= Kind::registerY;
  reporter_.fail(current_.site,
                 fmt::format("expected {}, but found {}{}", what, isRegister ? "the register " : "",
                             current_.description()));
}

void TokenStream::skipLine() {
  while (!current_.endsLine()) advance(Expand::nothing);
}

void TokenStream::append(Tokens& list, const Token& token) {
  if (list.size() == kLongestTokenList) {
    reporter_.fatal(
        token.site,
        fmt::format("a macro, argument or .repeat holds more than {} tokens", kLongestTokenList));
  }
  reporter_.spend(kBytesOfToken, token.site);
  list.push_back(token);
}

Tokens TokenStream::takeList(Kind terminator, Expand expand) {
  const bool braced = at(Kind::leftBrace);
  if (braced) {
    terminator = Kind::rightBrace;
    advance(expand);
  }
  Tokens list;
  for (; !at(terminator) && !current_.endsLine(); advance(expand)) append(list, current_);
  reporter_.refund(list.size() * kBytesOfToken);  // it counts again if a frame keeps it
  if (braced) {
    if (!at(terminator)) unexpected("'}'");
    advance(expand);
  }
  return list;
}

void TokenStream::push(Frame frame, Site site) {
  if (frame.origin != Origin::file && std::ssize(frames_) - includeDepth_ >= kDeepestMacro) {
    reporter_.fatal(site, fmt::format("macros are nested more than {} deep{}", kDeepestMacro,
                                      frame.macro ? "; does '" + frame.macro->name->text +
                                                        "' call itself without end?"
                                                  : ""));
  }
  frame.bytes = frame.tokens.size() * kBytesOfToken;
  for (const Tokens& argument : frame.arguments)
    frame.bytes += sizeof(Tokens) + argument.size() * kBytesOfToken;
  reporter_.spend(frame.bytes, site);
  frames_.push_back(std::move(frame));
}

void TokenStream::pop() {
  if (frames_.back().origin == Origin::file) --includeDepth_;
  reporter_.refund(frames_.back().bytes);
  frames_.pop_back();
}

void TokenStream::pushFile(const SourceFile& file, Site from) {
  if (includeDepth_++ > kDeepestInclude) {
    reporter_.fatal(from,
                    fmt::format("includes are nested more than {} deep; does '{}' include itself?",
                                kDeepestInclude, file.text.name));
  }
  // A file that includes itself twice under a guard must also come to an end.
  if (includeDepth_ > 1)
    replayed_ += file.lineStarts.size() + file.text.content.size() / kCharactersOfToken + 100;
  push({.origin = Origin::file, .lexer = Lexer(file, vocabulary_, dialect_), .site = from}, from);
}

void TokenStream::pushRepeat(Tokens body, Value count, Site site) {
  reporter_.refund(body.size() * kBytesOfToken);
  if (count == 0 || body.empty()) return;
  push({.origin = Origin::repeat,
        .tokens = std::move(body),
        .count = count,
        .site = {site.position, sources_.addExpansion({site})}},
       site);
}

Macro& TokenStream::newMacro() {
  reporter_.spend(sizeof(Macro), current_.site);
  return macroStore_.emplace_back();
}

void TokenStream::callMacro(const Macro& macro, Site site, std::size_t mark) {
  Frame frame{.origin = Origin::macro, .macro = &macro, .mark = mark};
  frame.arguments.reserve(macro.parameters + macro.locals.size());
  while (!current_.endsLine()) {
    if (frame.arguments.size() == macro.parameters) {
      reporter_.error(current_.site, fmt::format("too many arguments: '{}' takes {}",
                                                 macro.name->text, macro.parameters));
      reporter_.note(macro.site, "it is defined here");
      throw Abandoned();
    }
    frame.arguments.push_back(takeList(Kind::comma));
    if (!current_.endsLine()) expect(Kind::comma, "','");
  }
  frame.count = std::ssize(frame.arguments);
  frame.arguments.resize(macro.parameters);
  frame.site = {site.position, sources_.addExpansion({site, macro.name})};
  for (const Name* local : macro.locals) {
    const Name* unique =
        vocabulary_.names().intern(fmt::format("{}#{}", local->text, ++localsMade_));
    const bool cheap = local->text[0] == dialect_.cheapLocalPrefix;
    frame.arguments.push_back(
        {{.kind = cheap ? Kind::cheapLocal : Kind::identifier, .name = unique}});
  }
  replayed_ +=
      8 + 16 * macro.locals.size() + macro.parameters / 8;  // a call is the dearest thing to replay
  push(std::move(frame), site);
}

std::optional<std::size_t> TokenStream::exitMacro() {
  auto isMacro = [](const Frame& frame) { return frame.origin == Origin::macro; };
  if (std::none_of(frames_.begin(), frames_.end(), isMacro)) return std::nullopt;
  while (!isMacro(frames_.back())) pop();
  const std::size_t mark = frames_.back().mark;
  pop();
  return mark;
}

void TokenStream::stop() {
  while (!frames_.empty()) pop();
  current_.kind = Kind::end;
}

void TokenStream::expandDefine(const Macro& define, Expand expand) {
  const Token use = current_;
  Frame frame{.origin = Origin::define, .macro = &define, .site = use.site, .mark = use.spaced};
  if (define.parameters > 0) {
    const Nesting nesting(*this);
    std::string* const paused = std::exchange(transcript, nullptr);
    advance(expand);
    while (frame.arguments.size() < define.parameters) {
      if (!frame.arguments.empty() && at(Kind::comma)) advance(expand);
      if (current_.endsLine() || at(Kind::comma)) {
        reporter_.fail(use.site, fmt::format("too few arguments: '{}' takes {}", define.name->text,
                                             define.parameters));
      }
      frame.arguments.push_back(takeList(Kind::comma, expand));
    }
    transcript = paused;
    warnOfSwallowedTokens(define, frame.arguments, use.site);
    push({.tokens = {current_}}, use.site);
  }
  frame.count = std::ssize(frame.arguments);
  replayed_ += 4;
  push(std::move(frame), use.site);
}

// In F(2)+1 the argument is "(2)+1", which is never what the writer of that means.
void TokenStream::warnOfSwallowedTokens(const Macro& define, const std::vector<Tokens>& arguments,
                                        Site site) {
  if (arguments[0].empty() || arguments[0][0].kind != Kind::leftParen || arguments[0][0].spaced)
    return;
  int depth = 0;
  bool closed = false;
  for (const Tokens& argument : arguments) {
    for (const Token& token : argument) {
      if (closed && token.kind != Kind::rightParen) {
        return reporter_.warn(
            "define-arguments", site,
            fmt::format("the argument of '{0}' does not end at ')', but at a comma or the end of "
                        "the line; write {0} {{...}} to end it",
                        define.name->text));
      }
      depth += (token.kind == Kind::leftParen) - (token.kind == Kind::rightParen);
      closed = closed || depth == 0;
    }
  }
}

void TokenStream::read() {
  while (!frames_.empty()) {
    Frame& frame = frames_.back();
    if (replayed_ > kMostReplayedTokens) {
      reporter_.fatal(
          current_.site,
          fmt::format("macros, .repeat and .include expand to more than {} million tokens",
                      kMostReplayedTokens / 1'000'000));
    }
    if (frame.origin == Origin::file ? readFile(frame) : replay(frame)) return;
    pop();
  }
  current_.kind = Kind::end;
}

bool TokenStream::readFile(Frame& frame) {
  if (dialect_.mos && frame.next == frame.tokens.size()) {
    frame.tokens = readMosLine(*frame.lexer, vocabulary_, reporter_);
    frame.next = 0;
  }
  current_ = dialect_.mos ? frame.tokens[frame.next++] : frame.lexer->next();
  current_.site.expansion = frame.site.expansion;
  if (current_.kind == Kind::newline && onLineRead) onLineRead(current_.site.position);
  return current_.kind != Kind::end;
}

bool TokenStream::replay(Frame& frame) {
  ++replayed_;
  if (frame.argument && frame.nextInArgument < frame.argument->size()) {
    current_ = (*frame.argument)[frame.nextInArgument++];
    return true;
  }
  const Tokens& body = frame.macro ? frame.macro->body : frame.tokens;
  for (;; ++replayed_) {
    if (frame.next == body.size()) {
      if (frame.origin != Origin::repeat || ++frame.pass == frame.count) return false;
      frame.next = 0;
    }
    Token token = body[frame.next++];
    if (frame.origin == Origin::define) {
      token.site = frame.site;
      if (frame.next == 1) token.spaced = frame.mark != 0;
    } else if (frame.origin != Origin::list) {
      // In a .repeat within a macro, an argument's tokens still belong to the caller.
      if (frame.origin == Origin::macro ||
          token.site.expansion == sources_.expansion(frame.site.expansion).call.expansion) {
        token.site.expansion = frame.site.expansion;
      }
    }

    if (token.kind == Kind::parameter && frame.origin == Origin::repeat) {
      token = {
          .kind = Kind::number, .spaced = token.spaced, .site = token.site, .value = frame.pass};
    } else if (token.kind == Kind::parameter) {
      frame.argument = &frame.arguments[token.value];
      frame.nextInArgument = 1;
      if (frame.argument->empty()) continue;
      const Token& first = frame.argument->front();
      token = {first.kind,         token.spaced,
               first.spelledInHex, first.site.position ? first.site : token.site,
               first.name,         first.value};
    } else if (token.name == parameterCount_ && token.kind == Kind::directive && frame.macro) {
      token = {
          .kind = Kind::number, .spaced = token.spaced, .site = token.site, .value = frame.count};
    }
    current_ = token;
    return true;
  }
}

}  // namespace tone65::assembler
