#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/error.hpp"

// The words and expressions of a piece's text. Names are kept in lower case.
namespace tone65::synth {

// A place in a piece, cheap to copy.
struct Spot {
  std::shared_ptr<const Place> line;
  int column = 0;
  bool inLibrary = false;

  Place place() const;
  [[noreturn]] void fail(const std::string& cause) const;
};

// A number as written: as a pitch, 3.10 is not 3.1.
struct Number {
  double value = 0;
  std::optional<int> step;  // the digits after the point
  double detune = 0;        // as a pitch, it is so many semitones higher
};

std::optional<Number> parseNumber(std::string_view text);

// "; did you mean 'name'?", or nothing.
std::string suggest(const std::string& name, const std::vector<std::string>& candidates);

// Operators are calls of functions named "+", "<=" and so on.
struct Expression {
  enum class Form { number, text, name, call };

  Form form = Form::number;
  Spot spot;
  std::string name;  // or the text
  Number number;
  std::vector<Expression> arguments;
  std::string label;  // as an argument, the input that it is for; empty for the next in order
};

// Reads one statement, without its comment. Failures throw Error.
class Scanner {
 public:
  Scanner(Spot spot, std::string text) : spot_(std::move(spot)), text_(std::move(text)) {}

  Spot spot();
  bool atEnd();
  void expectEnd();

  bool take(std::string_view symbol);
  void expect(std::string_view symbol);

  std::optional<std::string> takeName();
  std::string name(std::string_view what);
  std::optional<Number> takeNumber();
  int integer(std::string_view what, int lowest, int highest);
  std::optional<std::string> takeText();

  // Up to the next blank, comma or parenthesis.
  std::string word();

  Expression expression();

 private:
  void skipBlanks();
  Expression operation(std::size_t level);
  Expression signedPower();
  Expression primary();
  Expression argument();

  Spot spot_;
  std::string text_;
  std::size_t at_ = 0;
  int depth_ = 0;
};

}  // namespace tone65::synth
