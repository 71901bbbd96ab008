#include <algorithm>

#include "score/musicxml/road_map.hpp"
#include "score/musicxml/vocabulary.hpp"
#include "support/strings.hpp"

namespace tone65::notation::xml {
namespace {

// In Unicode and in SMuFL.
constexpr std::array kSegnoCharacters{"\U0001D10B", "\uE047"};
constexpr std::array kCodaCharacters{"\U0001D10C", "\uE048"};

// Of the phrases, the longest that matches must come first.
using Phrases = std::initializer_list<std::string_view>;

// Lower-case words between single spaces, so that "D.C. al Fine" is " d c al fine ".
class Words {
 public:
  explicit Words(const std::string& text) : text_(" " + plainWords(text) + " ") {}

  bool has(Phrases phrases) const { return find(phrases).first != std::string::npos; }
  bool is(Phrases phrases) const { return find(phrases) == std::pair(std::size_t{0}, last()); }
  bool startsWith(Phrases phrases) const { return find(phrases).first == 0; }
  bool endsWith(Phrases phrases) const {
    return std::any_of(phrases.begin(), phrases.end(), [&](std::string_view phrase) {
      return text_.ends_with(" " + std::string(phrase) + " ");
    });
  }
  bool empty() const { return text_.size() <= 2; }

  Words before(Phrases phrases) const { return Words(text_.substr(0, find(phrases).first)); }
  Words after(Phrases phrases) const {
    return Words(has(phrases) ? text_.substr(find(phrases).second) : "");
  }

 private:
  std::size_t last() const { return text_.size() - 1; }

  // The spaces before and after the earliest.
  std::pair<std::size_t, std::size_t> find(Phrases phrases) const {
    std::pair<std::size_t, std::size_t> found{std::string::npos, 0};
    for (const std::string_view phrase : phrases) {
      const std::size_t at = text_.find(" " + std::string(phrase) + " ");
      if (at < found.first) found = {at, at + phrase.size() + 1};
    }
    return found;
  }

  std::string text_;
};

int countOf(std::string_view text, const std::array<const char*, 2>& characters) {
  int count = 0;
  for (const std::string_view character : characters) {
    for (auto at = text.find(character); at != text.npos; at = text.find(character, at + 1))
      ++count;
  }
  return count;
}

std::string secondIf(bool second) { return second ? "2" : ""; }

bool namesSecondCoda(const Words& words) {
  return words.has({"double coda", "doppia coda", "coda 2", "coda ii", "coda coda", "codetta"});
}

// "Tacet on D.S." and "D.C. only" speak of a jump, and are none.
bool speaksOf(const Words& before, const Words& after) {
  return before.endsWith({"on", "on the", "upon", "in", "at", "for", "after", "after the", "before",
                          "until", "no", "not", "senza", "nel", "dopo il", "beim", "ohne"}) ||
         after.startsWith({"only", "time", "tacet"});
}

std::optional<Signpost> jumpBackIn(const std::string& text, const Words& words) {
  const Phrases capo{"da capo", "dal capo", "dacapo", "d c", "dc", "d cap", "d capo"};
  const Phrases segno{"dal segno segno", "dal segno", "del segno", "da segno", "dalsegno",
                      "al segno",        "d s s",     "dss",       "d s",      "ds"};
  const bool toSegno = words.has(segno);
  const Phrases& phrases = toSegno ? segno : capo;
  if (!words.has(phrases)) return {};
  const Words before = words.before(phrases);
  const Words after = words.after(phrases);
  // Bare letters among other words may be chords, or anything.
  const bool plain =
      text.find('.') != text.npos || words.has({"capo", "dacapo", "segno", "dalsegno"}) ||
      after.startsWith({"al"}) || (after.empty() && (before.empty() || namesMinuet(text)));
  if (!plain || speaksOf(before, after)) return {};
  const Words goal = after.after({"al", "alla", "to", "e poi", "poi"});
  const bool second =
      words.has({"d s s", "dss", "segno segno", "segno 2", "segno ii", "d s 2", "d s ii"});
  return Signpost{
      .jump = toSegno ? Jump::dalSegno : Jump::daCapo,
      .until = goal.has({"fine"})                                         ? Jump::fine
               : goal.has({"coda"}) || countOf(text, kCodaCharacters) > 0 ? Jump::toCoda
                                                                          : Jump::none,
      .withRepeats = after.after({"con", "with", "mit", "avec"})
                         .startsWith({"rep", "rip", "repeat", "repeats", "replica", "repetizione",
                                      "ripetizione", "ripetizioni", "wiederholung", "reprise"}),
      .name = secondIf(second),
      .words = text};
}

// Finale's and Sibelius's older fonts have the two signs in place of letters.
std::optional<Signpost> characterIn(const std::string& text, const Words& words,
                                    std::string_view font) {
  const bool musical = Words(std::string(font))
                           .has({"maestro", "opus", "engraver", "jazz", "inkpen2", "helsinki",
                                 "reprise", "petrucci", "sonata", "broadway"});
  const int segnos = countOf(text, kSegnoCharacters) + int{musical && (text == "%" || text == "$")};
  const int codas = countOf(text, kCodaCharacters) + int{musical && (text == "Þ" || text == "Ø")};
  if (segnos > 0 || words.is({"segno segno", "segno"})) {
    return Signpost{.kind = Signpost::Kind::segno,
                    .name = secondIf(segnos > 1 || words.is({"segno segno"}))};
  }
  if (codas == 0) return {};
  return Signpost{.kind = Signpost::Kind::coda,
                  .name = secondIf(codas > 1 || namesSecondCoda(words))};
}

}  // namespace

std::optional<Signpost> signpostIn(const std::string& text, std::string_view font) {
  const Words words(text);
  if (std::optional<Signpost> jump = jumpBackIn(text, words)) return jump;
  const Phrases toCoda{"to coda",   "tocoda",  "to the coda",    "to double coda", "al coda",
                       "alla coda", "da coda", "da double coda", "zur coda"};
  const int codas = countOf(text, kCodaCharacters);
  if ((words.has(toCoda) && !speaksOf(words.before(toCoda), Words(""))) ||
      (codas > 0 && words.is({"to", "al"}))) {
    return Signpost{
        .jump = Jump::toCoda, .name = secondIf(codas > 1 || namesSecondCoda(words)), .words = text};
  }
  if (words.is({"fine", "il fine", "fine last time", "last time fine", "2nd time fine"}))
    return Signpost{.jump = Jump::fine, .words = text};
  return characterIn(text, words, font);
}

std::optional<std::string> codaHeadedBy(const std::string& text) {
  const Words words(text);
  if (!words.startsWith({"coda", "double coda", "doppia coda"})) return {};
  return secondIf(namesSecondCoda(words));
}

bool headsTrio(const std::string& text) {
  const Words words(text);
  return words.startsWith({"trio", "alternativo", "maggiore", "minore"}) ||
         (namesMinuet(text) && words.endsWith({"ii", "2"}));
}

bool namesMinuet(const std::string& text) {
  return Words(text).startsWith({"menuetto", "minuetto", "menuet", "menuett", "minuet", "men",
                                 "min", "m", "scherzo", "gavotte", "passepied", "marcia"});
}

bool numbersMovement(const std::string& text) {
  const Words words(text);
  const Phrases numerals{"ii", "iii", "iv", "v", "vi"};
  // Alone, a numeral is a string or a position.
  return words.has({"movement", "mvt", "satz"}) ||
         (words.startsWith(numerals) && text.find(". ") < 4 && !words.after(numerals).empty());
}

std::optional<int> timesIn(const std::string& text) {
  const Words words(text);
  for (int times = 3; times <= 16; ++times) {
    const std::string count = std::to_string(times);
    if (words.is({count + "x", "x" + count, count + " x", "x " + count, count + " times",
                  "play " + count + "x", "play " + count + " times"})) {
      return times;
    }
  }
  return {};
}

unsigned passesIn(std::string_view numbers) {
  unsigned passes = 0;
  int last = 0;
  bool range = false;
  for (std::size_t at = 0; at < numbers.size(); ++at) {
    const char letter = numbers[at];
    range |= letter == '-' || numbers.substr(at).starts_with("–");
    if (letter < '1' || letter > '8') continue;
    for (int pass = range ? last : letter - '1'; pass <= letter - '1'; ++pass) passes |= 1U << pass;
    last = letter - '1';
    range = false;
  }
  return passes;
}

}  // namespace tone65::notation::xml
