#include "score/synth/piece.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numbers>

#include "score/synth/cards.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65::synth {
namespace {

constexpr std::size_t kLongestStatement = 2000;
constexpr int kMostIncludes = 100;
constexpr int kDeepestInclude = 16;
constexpr std::size_t kMostOrchestraEntries = 2000;
constexpr std::size_t kLargestOrchestra = 2 << 20;
constexpr int kMostStateBytes = 128;
constexpr std::array<std::string_view, 8> kGivenNames{"rate",    "channels", "length", "seconds",
                                                      "samples", "time",     "title",  "version"};

std::string withoutComment(std::string_view line) {
  bool quoted = false;
  std::size_t end = 0;
  for (; end < line.size() && (quoted || line[end] != ';'); ++end) quoted ^= line[end] == '"';
  return std::string(line.substr(0, line.substr(0, end).find_last_not_of(" \t\f") + 1));
}

// A no-break space counts as a space, except in a text.
std::string withPlainSpacesOutsideQuotes(std::string_view line) {
  std::string plain;
  for (bool quoted = false; !line.empty(); quoted = !quoted) {
    const std::string_view part = line.substr(0, std::min(line.find('"'), line.size() - 1) + 1);
    plain += quoted ? std::string(part) : withPlainSpaces(part);
    line.remove_prefix(part.size());
  }
  return plain;
}

// The lines of one file.
class Lines {
 public:
  // `orchestraBytes` counts for all the files of a piece.
  Lines(const Text& text, bool inLibrary, std::size_t& orchestraBytes)
      : name_(text.name),
        rest_(text.content),
        inLibrary_(inLibrary),
        orchestraBytes_(orchestraBytes) {}

  const std::string& name() const { return name_; }

  std::optional<Spot> nextCard() {
    if (rest_.empty()) return {};
    return spotOf(++number_, withPlainSpacesOutsideQuotes(takeLine(rest_)));
  }

  // Of the orchestra, which is kept in memory at many times its size.
  std::optional<Spot> next() {
    std::optional<Spot> spot = nextCard();
    if (spot) orchestraBytes_ += spot->line->sourceLine.size() + 1;
    if (orchestraBytes_ > kLargestOrchestra) {
      throw Error({name_, number_},
                  fmt::format("an orchestra has at most {} MB of text", kLargestOrchestra >> 20));
    }
    return spot;
  }

  // The next that is not blank. It goes on after a final comma, or after the paper's $ and ETC.
  std::optional<Scanner> nextStatement() {
    std::optional<Spot> spot = next();
    while (spot && withoutComment(spot->line->sourceLine).empty()) spot = next();
    if (!spot) return {};
    std::string text = withoutComment(spot->line->sourceLine);
    while (text.ends_with(',') || text.ends_with('$')) {
      const std::optional<Spot> more = next();
      if (!more) spot->fail("the file ends in the middle of this statement");
      std::string rest(trim(withoutComment(more->line->sourceLine)));
      if (rest.empty()) continue;
      if (text.ends_with('$')) {
        text.pop_back();
        if (lowerCase(rest).starts_with("etc")) rest.erase(0, 3);
      }
      text += " " + std::string(trim(rest));
      spot = spotOf(spot->line->line, text);
    }
    return Scanner(*spot, text);
  }

 private:
  Spot spotOf(int number, std::string text) const {
    if (text.size() > kLongestStatement) {
      throw Error({name_, number},
                  fmt::format("a statement has at most {} characters", kLongestStatement));
    }
    return {std::make_shared<Place>(Place{name_, number, 0, std::move(text)}), 0, inLibrary_};
  }

  std::string name_;
  std::string_view rest_;
  bool inLibrary_;
  std::size_t& orchestraBytes_;
  int number_ = 0;
};

// The word that starts a statement, unless the statement gives that name a value or calls it.
std::string keywordOf(Scanner& statement) {
  Scanner ahead = statement;
  const std::optional<std::string> word = ahead.takeName();
  if (!word || ahead.take("=") || ahead.take("(")) return "";
  statement = ahead;
  return *word;
}

std::vector<Spot> readCode(Lines& lines, const Spot& start) {
  std::vector<Spot> code;
  while (const std::optional<Spot> line = lines.next()) {
    if (lowerCase(trim(withoutComment(line->line->sourceLine))) == "end") return code;
    code.push_back(*line);
  }
  start.fail("this ASM has no END");
}

void readRanges(Scanner& statement, std::set<int>& into, int lowest, int highest) {
  do {
    const int first = statement.integer("this", lowest, highest);
    const int last = statement.take("-") ? statement.integer("this", first, highest) : first;
    for (int number = first; number <= last; ++number) into.insert(number);
    statement.take(",");
  } while (!statement.atEnd());
}

std::vector<BodyLine> readBody(Lines& lines, const Spot& start, Patch* patch) {
  std::vector<BodyLine> body;
  while (std::optional<Scanner> statement = lines.nextStatement()) {
    Scanner whole = *statement;
    const std::string keyword = keywordOf(*statement);
    if (keyword == "end") {
      statement->expectEnd();
      if (body.empty()) start.fail("there is nothing between this and its END");
      return body;
    }
    if (keyword == "instrument" || keyword == "define" || keyword == "score") break;
    if (patch && keyword == "asm") {
      statement->expectEnd();
      body.push_back({.code = readCode(lines, whole.spot())});
    } else if (patch && keyword == "programs") {
      readRanges(*statement, patch->programs, 1, 128);
    } else if (patch && keyword == "drums") {
      readRanges(*statement, patch->drums, 0, 127);
    } else {
      Scanner named = whole;
      const std::optional<std::string> name = named.takeName();
      const bool assigns = name && !named.take("==") && named.take("=");
      Scanner& rest = assigns ? named : whole;
      body.push_back({assigns ? *name : "", rest.expression()});
      rest.expectEnd();
    }
  }
  start.fail("this has no END");
}

void readKind(Scanner& statement, Parameter& parameter) {
  statement.expect(":");
  const Spot spot = statement.spot();
  if (const std::optional<std::string> name = statement.takeName()) {
    parameter.kind = inputKind(*name);
    if (!parameter.kind) spot.fail(fmt::format("there is no kind of input '{}'", *name));
  } else {
    parameter.stateBytes = statement.integer("the size of a state", 1, kMostStateBytes);
  }
}

Definition readHeading(Scanner& statement, bool isMacro) {
  Definition definition{.spot = statement.spot(), .isMacro = isMacro};
  definition.name = statement.name("a statement of the orchestra, or SCORE before the cards,");
  if (!statement.take("(") || statement.take(")")) return definition;
  do {
    const Spot spot = statement.spot();
    Parameter parameter{statement.name("the name of an input")};
    if (std::ranges::count(definition.parameters, parameter.name, &Parameter::name) > 0) {
      spot.fail("two inputs have this name");
    }
    if (isMacro) readKind(statement, parameter);
    if (statement.take("=")) parameter.usual = statement.expression();
    definition.parameters.push_back(std::move(parameter));
  } while (statement.take(","));
  statement.expect(")");
  return definition;
}

Definition readGenerator(Scanner& statement) {
  Definition generator = readHeading(statement, true);
  if (statement.take(":")) {
    const Spot spot = statement.spot();
    const std::string name = statement.name("the kind of the output");
    generator.isShort = name == "short";
    generator.output = inputKind(generator.isShort ? "like" : name);
    if (!generator.output || generator.output->form > InputKind::Form::like) {
      spot.fail("an output is like, short, level, factor, index, increment or delay");
    }
  }
  return generator;
}

class PieceReader {
 public:
  explicit PieceReader(const Includer& includer) : includer_(includer) {}

  void readFile(const Text& text, bool inLibrary, int depth) {
    Lines lines(text, inLibrary, orchestraBytes_);
    while (!score_) {
      std::optional<Scanner> statement = lines.nextStatement();
      if (!statement) return;
      const Spot spot = statement->spot();
      readStatement(*statement, lines, depth);
      statement->expectEnd();
      if (piece_.definitions.size() + piece_.patches.size() > kMostOrchestraEntries) {
        spot.fail(fmt::format("an orchestra has at most {} names", kMostOrchestraEntries));
      }
    }
    while (const std::optional<Spot> line = lines.nextCard()) {
      const std::string card = withoutComment(line->line->sourceLine);
      if (!card.empty()) score_->read(*line, card);
    }
  }

  Piece finish(const std::string& name) {
    score_ ? score_->finish() : endOrchestra();
    piece_.name = name;
    return std::move(piece_);
  }

 private:
  void readStatement(Scanner& statement, Lines& lines, int depth) {
    const Spot spot = statement.spot();
    const std::string keyword = keywordOf(statement);
    if (keyword.empty()) {
      Definition definition = readHeading(statement, false);
      if (std::ranges::count(kGivenNames, definition.name) > 0) {
        spot.fail(
            fmt::format("'{}' cannot be given a value here; settings such as RATE take no '='",
                        definition.name));
      }
      statement.expect("=");
      definition.body.push_back({"", statement.expression()});
      piece_.definitions.push_back(std::move(definition));
    } else if (keyword == "define") {
      piece_.definitions.push_back(readHeading(statement, false));
      piece_.definitions.back().body = readBody(lines, spot, nullptr);
    } else if (keyword == "generator") {
      piece_.definitions.push_back(readGenerator(statement));
    } else if (keyword == "instrument" || keyword == "effect") {
      Patch patch{.spot = spot, .definitionsBefore = piece_.definitions.size()};
      if (keyword == "instrument") patch.number = statement.integer("its number", 1, 9999);
      patch.name = statement.takeName().value_or("");
      statement.expectEnd();
      patch.body = readBody(lines, spot, &patch);
      piece_.patches.push_back(std::move(patch));
    } else if (keyword == "mac") {
      macroCards_.read(statement);
    } else if (keyword == "asm") {
      std::vector<Spot> code = readCode(lines, spot);
      if (macroCards_.isOpen()) return macroCards_.addCode(std::move(code));
      piece_.code.insert(piece_.code.end(), code.begin(), code.end());
    } else if (keyword == "include") {
      include(statement, lines.name(), depth);
    } else if (keyword == "score") {
      const Spot form = statement.spot();
      const std::optional<std::string> word = statement.takeName();
      if (word && word != "columns") form.fail("only the word COLUMNS may follow SCORE");
      endOrchestra();
      score_.emplace(piece_, word.has_value());
    } else {
      readSetting(keyword, spot, statement, depth);
    }
  }

  void readSetting(const std::string& keyword, const Spot& spot, Scanner& statement, int depth) {
    if (keyword == "version") {
      const int version = statement.integer("the version", 1, 9999);
      if (version > kLanguageVersion) {
        spot.fail(fmt::format("this is version {} of the language; this tone65 reads version {}",
                              version, kLanguageVersion));
      }
    } else if (keyword == "title") {
      const std::optional<std::string> title = statement.takeText();
      if (!title) statement.spot().fail("the title goes in quotation marks");
      if (depth == 0) piece_.title = *title;
    } else if (keyword == "rate") {
      piece_.rate = statement.integer("the rate", 1000, 30000);
    } else if (keyword == "channels") {
      piece_.channels = statement.integer("the number of channels", 1, 2);
    } else {
      const std::string hint =
          suggest(keyword, {"version", "title", "rate", "channels", "include", "define",
                            "generator", "instrument", "effect", "mac", "asm", "score"});
      spot.fail(fmt::format("the orchestra has no statement '{}'{}", keyword,
                            hint.empty() ? "; the cards of a score come after SCORE" : hint));
    }
  }

  void include(Scanner& statement, const std::string& from, int depth) {
    const Spot spot = statement.spot();
    const std::optional<std::string> quoted = statement.takeText();
    const std::string name = quoted ? *quoted : statement.name("a file in quotation marks");
    if (depth == kDeepestInclude || ++includes_ > kMostIncludes) {
      spot.fail(fmt::format("a piece includes at most {} files, {} deep", kMostIncludes,
                            kDeepestInclude));
    }
    Text text;
    try {
      text = includer_(name, from);
    } catch (const Error& error) {
      spot.fail(fmt::format("cannot include {}: {}", name, error.cause()));
    }
    includedBytes_ += text.content.size();
    if (includedBytes_ > kLargestInput) {
      spot.fail(fmt::format("a piece includes at most {} MB", kLargestInput >> 20));
    }
    readFile(text, false, depth + 1);
  }

  // A later effect replaces one of the same name, so that a piece can change the bundled room.
  void endOrchestra() {
    macroCards_.finish();
    std::vector<Patch> kept;
    for (Patch& patch : piece_.patches) {
      const auto earlier = std::ranges::find_if(kept, [&](const Patch& other) {
        return (patch.number > 0 && other.number == patch.number) ||
               (!patch.name.empty() && other.name == patch.name);
      });
      if (earlier == kept.end()) {
        kept.push_back(std::move(patch));
      } else if (patch.number == 0 && earlier->number == 0) {
        *earlier = std::move(patch);
      } else {
        patch.spot.fail(fmt::format("there is already {}, at {}:{}", earlier->title(),
                                    earlier->spot.line->file, earlier->spot.line->line));
      }
    }
    piece_.patches = std::move(kept);
  }

  const Includer& includer_;
  Piece piece_;
  MacroCards macroCards_{piece_};
  std::optional<ScoreCards> score_;
  int includes_ = 0;
  std::size_t includedBytes_ = 0;
  std::size_t orchestraBytes_ = 0;
};

}  // namespace

const InputKind* inputKind(std::string_view name) {
  using enum InputKind::Form;
  static constexpr std::array<InputKind, 17> kKinds{{{"level", signal, 2, 2048},
                                                     {"factor", signal, 2, 1},
                                                     {"index", signal, 2, 8 * std::numbers::pi},
                                                     {"increment", signal, 4, 256},
                                                     {"delay", signal, 4, 32768},
                                                     {"like", like},
                                                     {"phase", fixed, 4, 256},
                                                     {"coefficient", fixed, 4, 4},
                                                     {"gain", gain, 3},
                                                     {"count", count, 3},
                                                     {"function", function, 1},
                                                     {"seed", seed, 4},
                                                     {"line", line, 6},
                                                     {"lines", lines, 13},
                                                     {"curves", curves, 13},
                                                     {"track", track, 13},
                                                     {"partials", partials, 3}}};
  const auto* kind = std::ranges::find(kKinds, name, &InputKind::name);
  return kind == kKinds.end() ? nullptr : kind;
}

std::string Patch::title() const {
  if (number == 0) return name.empty() ? "the effect" : "the effect " + name;
  return fmt::format("instrument {}{}", number, name.empty() ? "" : " (" + name + ")");
}

Piece readPiece(const Text& library, const Text& text, const Includer& includer) {
  PieceReader reader(includer);
  reader.readFile(library, true, 0);
  reader.readFile(text, false, 0);
  return reader.finish(text.name);
}

}  // namespace tone65::synth
