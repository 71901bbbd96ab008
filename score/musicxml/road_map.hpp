#pragma once

#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "score/notation/sheet.hpp"

// Repeats, endings, jumps and movements. Programs write them loosely, and not in every part, so
// they are gathered first and made sense of when the whole score is known.
namespace tone65::notation::xml {

struct Signpost {
  enum class Kind { repeatStart, endingStart, segno, coda, barLine, repeatEnd, endingStop, jump };
  enum class Origin { print, sound, barLine };

  static constexpr Tick kAtEnd = std::numeric_limits<Tick>::max();

  Kind kind = Kind::jump;
  Origin origin = Origin::print;
  std::size_t measure = 0;
  Tick at = 0;
  Jump jump = Jump::none;
  Jump until = Jump::none;
  bool withRepeats = false;  // after the jump
  int times = 0;
  unsigned passes = 0;
  unsigned printedPasses = 0;
  std::string name;  // of a segno or coda, or of the one that a jump leads to
  std::string words;

  bool opens() const { return kind < Kind::barLine; }
};

// Gives the measures their signs. With `literal`, nothing is guessed or mended.
void followSignposts(std::vector<Signpost> signposts, bool literal, Sheet& sheet, Losses& losses);

// --- Its steps

// Divides each measure that has a repeat bar or the like within it, and moves the signposts along.
void divideMeasures(std::vector<Signpost>& signposts, Sheet& sheet, Losses& losses);

// Repeat bars and jumps must be in place.
void placeEndings(const std::vector<Signpost>& signposts, bool literal, Sheet& sheet);

// Whether the page suggests that a movement starts here, jumps aside.
bool looksLikeMovement(const Sheet& sheet, std::size_t at);

// Also supplies the Fine that a minuet and trio takes for granted.
void findMovements(Sheet& sheet);

// --- Words

// A jump or a segno, or a coda sign that is set as a character.
std::optional<Signpost> signpostIn(const std::string& text, std::string_view font = "");

// The name of the coda that these words head, which is empty for a plain "Coda".
std::optional<std::string> codaHeadedBy(const std::string& text);

bool headsTrio(const std::string& text);
bool namesMinuet(const std::string& text);
bool numbersMovement(const std::string& text);

// "3x" or "play 3 times".
std::optional<int> timesIn(const std::string& text);

// "1, 2" and "1-3" as bits.
unsigned passesIn(std::string_view numbers);

}  // namespace tone65::notation::xml
