#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "score/score.hpp"
#include "score/synth/cards.hpp"
#include "support/strings.hpp"

namespace tone65::synth {
namespace {

// Columns 1-3 hold the code, 4-6 P1, and each six after that one more field, up to P12.
constexpr std::size_t kCodeColumns = 3;
constexpr std::size_t kFieldColumns = 6;
constexpr std::size_t kCardColumns = 72;
constexpr int kMostFunctions = 999;
constexpr std::size_t kMostScoreBytes = std::size_t{600} << 20;
constexpr std::size_t kLargestChord = 5000;  // more voices than memory holds
constexpr double kSameTime = 1e-7;

const std::vector<std::string> kCardCodes{"not", "chd", "rst", "slr", "gen",
                                          "tme", "bpm", "set", "mes", "ter"};

bool isLetter(char letter) { return std::isalpha(static_cast<unsigned char>(letter)) != 0; }

// Whether every number ends in the last column of a field.
bool isPunched(const std::string& text) {
  if (text.size() > kCardColumns || text.size() % kFieldColumns != 0) return false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == ' ') continue;
    if (isLetter(text[at]) != (at < kCodeColumns) || text[at] == ',' || text[at] == '\t') {
      return false;
    }
    const bool endsField = (at + 1) % kFieldColumns == 0;
    if (at >= kCodeColumns && !endsField && text[at + 1] == ' ') return false;
    if (endsField && at + 1 < text.size() && text[at + 1] != ' ') return false;
  }
  return true;
}

bool isWholeBetween(double value, int lowest, int highest) {
  return value == std::floor(value) && value >= lowest && value <= highest;
}

}  // namespace

Number ScoreCards::Field::number() const {
  if (const std::optional<Number> number = parseNumber(text)) return *number;
  spot.fail(text.empty() ? "a number is needed here" : fmt::format("'{}' is not a number", text));
}

ScoreCards::ScoreCards(Piece& piece, bool inColumns) : piece_(piece), inColumns_(inColumns) {}

void ScoreCards::read(const Spot& spot, const std::string& text) {
  if (ended_) spot.fail("this card comes after TER");
  std::string code;
  Fields fields;
  if (inColumns_ || isPunched(text)) {
    if (text.find('\t') != text.npos) spot.fail("a tab leaves the card's columns in doubt");
    code = lowerCase(trim(text.substr(0, kCodeColumns)));
    for (std::size_t at = kCodeColumns; at < std::min(text.size(), kCardColumns);) {
      const std::size_t width = kFieldColumns - at % kFieldColumns;
      Field& field = fields.emplace_back();
      field.spot = {spot.line, static_cast<int>(at) + 1};
      field.text = lowerCase(trim(text.substr(at, width)));
      at += width;
    }
  } else {
    Scanner card(spot, text);
    if (Scanner ahead = card; std::ranges::count(kCardCodes, ahead.word()) > 0) {
      code = card.word();
      card.take(",");
    }
    for (; !card.atEnd(); card.take(",")) {
      Field& field = fields.emplace_back();
      field.spot = card.spot();
      field.text = card.word();
      if (card.take("(") || card.take(")")) field.spot.fail("a card holds only numbers");
      if (fields.size() > kMostFields) {
        field.spot.fail(fmt::format("a card has at most {} fields", kMostFields));
      }
    }
  }
  for (Field& field : fields) {
    if (field.text == "-") field.text.clear();
  }
  while (!fields.empty() && fields.back().text.empty()) fields.pop_back();

  if (code.empty()) code = "not";
  if (std::ranges::count(kCardCodes, code) == 0) {
    spot.fail(fmt::format("there is no card '{}'{}", code, suggest(code, kCardCodes)));
  } else if (code == "gen") {
    generate(spot, fields);
  } else if (code == "tme" || code == "bpm") {
    setTempo(spot, code, fields);
  } else if (code == "set") {
    setFields(spot, fields);
  } else if (code == "mes" || code == "ter") {
    if (!fields.empty()) fields.back().spot.fail(upperCase(code) + " takes no numbers");
    endMeasure();
    ended_ = code == "ter";
  } else {
    play(spot, code, std::move(fields));
  }
}

void ScoreCards::generate(const Spot& spot, const Fields& fields) {
  if (fields.size() < 2) spot.fail("GEN needs the routine's number and the function's");
  const auto routine = std::ranges::find_if(genRoutines(), [&](const GenRoutine& known) {
    return fields[0].text == known.name || fields[0].text == std::to_string(known.number);
  });
  if (routine == genRoutines().end()) {
    std::vector<std::string> names;
    for (const GenRoutine& known : genRoutines()) {
      names.push_back(fmt::format("{} ({})", known.number, known.name));
    }
    fields[0].spot.fail("the GEN routines are " + join(names, ", "));
  }
  const double number = fields[1].number().value;
  if (!isWholeBetween(number, 1, kMostFunctions)) {
    fields[1].spot.fail(fmt::format("functions are numbered from 1 to {}", kMostFunctions));
  }
  std::vector<double> arguments;
  for (std::size_t at = 2; at < fields.size(); ++at) {
    arguments.push_back(fields[at].text.empty() ? 0 : fields[at].number().value);
  }
  constexpr std::size_t kBytesInSet = 64;
  spend(spot, sizeof(Table) + kBytesInSet * piece_.functions->size());
  auto functions = std::make_shared<FunctionSet>(*piece_.functions);
  (*functions)[static_cast<int>(number)] = std::make_shared<Table>(routine->fill(arguments, spot));
  piece_.functions = functions;
}

void ScoreCards::setTempo(const Spot& spot, const std::string& code, const Fields& fields) {
  const auto given = std::ranges::count_if(fields, [](auto& field) { return !field.text.empty(); });
  const double value = given == 1 ? fields.back().number().value : 0;
  if (value <= 0) spot.fail(upperCase(code) + " needs one number, above 0");
  secondsPerUnit_ = code == "tme" ? value / piece_.usualRate() : 60 / value;
}

void ScoreCards::setFields(const Spot& spot, const Fields& fields) {
  const double first = fields.size() < 2 ? 0 : fields[0].number().value;
  if (!isWholeBetween(first, 3, kMostFields + 2 - static_cast<int>(fields.size()))) {
    spot.fail(
        fmt::format("SET needs a field's number and then values, for P3 to P{}", kMostFields));
  }
  remember({fields.begin() + 1, fields.end()}, static_cast<std::size_t>(first) - 1);
}

void ScoreCards::remember(const Fields& fields, std::size_t first) {
  last_.resize(std::max({last_.size(), first + fields.size(), std::size_t{2}}));
  for (std::size_t at = 0; at < fields.size(); ++at) {
    if (!fields[at].text.empty()) last_[first + at] = fields[at].number();
  }
}

void ScoreCards::play(const Spot& spot, const std::string& code, Fields fields) {
  const std::vector<Patch>& patches = piece_.patches;
  if (!fields.empty() && isLetter(fields[0].text[0])) {
    std::vector<std::string> names = kCardCodes;
    for (const Patch& patch : patches) {
      if (patch.name == fields[0].text) fields[0].text = std::to_string(patch.number);
      names.push_back(patch.name);
    }
    if (isLetter(fields[0].text[0])) {
      fields[0].spot.fail(fmt::format("there is no card or instrument '{}'{}", fields[0].text,
                                      suggest(fields[0].text, names)));
    }
  }
  if ((code == "rst" || code == "slr") && fields.size() > 2) {
    fields.back().spot.fail(upperCase(code) + " takes only an instrument and a duration");
  }
  remember(fields, 0);
  const std::optional<Number> instrument = last_[0], duration = last_[1];
  if (!instrument || !duration) {
    spot.fail(fmt::format("P{} is blank, and no earlier card gave it", instrument ? 2 : 1));
  }
  const auto patch = std::ranges::find_if(patches, [&](const Patch& known) {
    return known.number > 0 && known.number == instrument->value;
  });
  if (patch == patches.end())
    spot.fail(fmt::format("there is no instrument {}", instrument->value));
  if (duration->value < 0) spot.fail("a duration cannot be negative");

  const auto index = static_cast<std::size_t>(patch - patches.begin());
  Voice& voice = voices_.try_emplace(index, Voice{piece_.seconds}).first->second;
  const double seconds = duration->value * secondsPerUnit_;
  double start = voice.time;
  if (code == "slr") {
    slur(spot, voice, duration->value);
  } else if (code != "chd") {
    voice.chord.clear();
  } else if (voice.chord.empty()) {
    spot.fail("CHD needs a note of this instrument to start with");
  } else {
    start = piece_.notes[voice.chord[0]].start;
  }
  if (start + seconds > kLongestScoreSeconds) {
    spot.fail(fmt::format("a piece lasts at most {} hours", kLongestScoreSeconds / 3600));
  }
  if (code != "chd") voice.time += seconds;
  if (code != "chd" && code != "not") return;
  if (piece_.notes.size() == kMostNotes) {
    spot.fail(fmt::format("a piece has at most {} notes", kMostNotes));
  }
  spend(spot, sizeof(NoteCard) + sizeof(Place) + spot.line->file.size() +
                  spot.line->sourceLine.size() + last_.size() * sizeof(std::optional<Number>));
  voice.chord.push_back(piece_.notes.size());
  piece_.notes.push_back({spot, index, start, seconds, {}, piece_.functions});
  piece_.notes.back().fields = last_;
}

void ScoreCards::slur(const Spot& spot, Voice& voice, double beats) {
  if (voice.chord.size() > kLargestChord) {
    spot.fail(fmt::format("SLR continues a chord of at most {} notes", kLargestChord));
  }
  bool joined = false;
  for (std::size_t index : voice.chord) {
    NoteCard& note = piece_.notes[index];
    if (std::abs(note.start + note.seconds - voice.time) > kSameTime) continue;
    note.seconds += beats * secondsPerUnit_;
    note.fields[1] = Number{note.fields[1].value_or(Number{}).value + beats};
    joined = true;
  }
  if (!joined) spot.fail("SLR continues a note, and none of this instrument lasts until here");
}

// A short card can stand for much: a note keeps every field given so far, and a GEN every function.
void ScoreCards::spend(const Spot& spot, std::size_t bytes) {
  spent_ += bytes;
  if (spent_ > kMostScoreBytes) {
    spot.fail(
        fmt::format("the score's notes and functions need more than {} MB", kMostScoreBytes >> 20));
  }
}

void ScoreCards::endMeasure() {
  for (const auto& entry : voices_) piece_.seconds = std::max(piece_.seconds, entry.second.time);
  for (auto& entry : voices_) entry.second.time = piece_.seconds;
}

void ScoreCards::finish() {
  endMeasure();
  std::ranges::stable_sort(piece_.notes, {}, &NoteCard::start);
}

}  // namespace tone65::synth
