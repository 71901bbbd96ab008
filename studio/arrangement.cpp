#include "studio/arrangement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "score/arranging/editing.hpp"
#include "score/notation/perform.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

// "C", "F#" or "Bb" as a key of the octave.
std::optional<int> tonicNamed(std::string_view name) {
  const std::string lower = lowerCase(name);
  const std::size_t letter = lower.empty() || lower[0] == ' '
                                 ? std::string_view::npos
                                 : std::string_view("c d ef g a b").find(lower[0]);
  if (letter == std::string_view::npos) return {};
  const std::string sign = lower.substr(1);
  if (!sign.empty() && sign != "#" && sign != "b") return {};
  return (letter + (sign == "#" ? 1 : sign == "b" ? 11 : 0)) % 12;
}

class Arranger {
 public:
  Arranger(const Arrangement& arrangement, const std::string& name, Host& host)
      : wanted_(arrangement), name_(name), host_(host) {}

  Score arrange(Music music) {
    const auto* sheet = std::get_if<notation::Sheet>(&music);
    Score score =
        sheet != nullptr ? notation::perform(*sheet, name_) : std::get<Score>(std::move(music));
    host_.noteAll(std::exchange(score.warnings, {}));
    const std::set<int> unwanted = unwantedParts(score);
    if (wanted_.measures && sheet != nullptr) {
      score = notation::perform(excerptOf(*sheet), name_);
    } else if (wanted_.measures) {
      const std::vector<ScoreTick> lines = barLinesOf(score, name_);
      const auto [first, end] =
          countedRange(*wanted_.measures, "measures", lines.size() - 1, host_);
      cut(score, lines[first], lines[end]);
    }
    std::erase_if(score.notes, [&](const Note& note) {
      return unwanted.contains(numberOfPart(score, note.part));
    });
    changeKeyAndTempo(score);
    if (wanted_.from) startAt(score, *wanted_.from);
    if (wanted_.tuning || wanted_.temperament) {
      retune(score, wanted_.tuning.value_or(pitchFrequency(69)), temperamentFor(score));
    }
    for (int part = 0; wanted_.stem && part < std::ssize(score.parts); ++part) {
      score.parts[part].silenced = numberOfPart(score, part) != *wanted_.stem;
    }
    return score;
  }

  void arrange(notation::Sheet& sheet) {
    const std::set<int> unwanted = wanted_.solo.empty() && wanted_.mute.empty()
                                       ? std::set<int>()
                                       : unwantedParts(notation::perform(sheet, name_));
    if (wanted_.measures) sheet = excerptOf(sheet);
    std::vector<int> staves;
    for (int staff = 0, part = 0; staff < std::ssize(sheet.staves); ++staff) {
      part += staff == 0 || !sheet.staves[staff].joined;
      if (wanted_.solo.empty() ? !unwanted.contains(part) : kept_.contains(part))
        staves.push_back(staff);
    }
    if (staves.size() < sheet.staves.size()) notation::keepStaves(sheet, staves);
    changeKeyAndTempo(sheet);
  }

 private:
  std::set<int> named(const std::vector<PartSummary>& parts, const std::vector<std::string>& texts,
                      std::string_view setting) const {
    std::set<int> numbers;
    for (const std::string& text : texts) {
      for (const int number : requireParts(parts, text, setting, host_)) numbers.insert(number);
    }
    return numbers;
  }

  std::set<int> unwantedParts(const Score& score) {
    if (wanted_.solo.empty() && wanted_.mute.empty()) return {};
    const std::vector<PartSummary> parts = summarizeParts(score);
    const std::set<int> soloists = named(parts, wanted_.solo, "solo");
    std::set<int> unwanted = named(parts, wanted_.mute, "mute");
    for (const PartSummary& part : parts) {
      if (!soloists.empty() && !soloists.contains(part.number)) unwanted.insert(part.number);
      if (!unwanted.contains(part.number)) kept_.insert(part.number);
    }
    if (kept_.empty()) throw UsageError({name_}, host_.nameOfSetting("mute") + " leaves no part");
    return unwanted;
  }

  notation::Sheet excerptOf(const notation::Sheet& sheet) const {
    const auto [first, end] =
        countedRange(*wanted_.measures, "measures", sheet.measures.size(), host_);
    notation::Sheet excerpt = notation::excerpt(sheet, first, end);
    for (Diagnostic& warning : std::exchange(excerpt.warnings, {})) {
      warning.place.file = name_;
      host_.note(warning);
    }
    return excerpt;
  }

  template <class Piece>
  void changeKeyAndTempo(Piece& piece) const {
    if (wanted_.tempo) changeTempo(piece, *wanted_.tempo / 100);
    const int folded = wanted_.transpose ? transpose(piece, *wanted_.transpose) : 0;
    if (folded == 0) return;
    host_.note({Severity::warning,
                {name_},
                fmt::format("{} {}: notes moved by octaves to stay within MIDI's keys: {}",
                            host_.nameOfSetting("transpose"), *wanted_.transpose, folded)});
  }

  void startAt(Score& score, double seconds) const {
    if (seconds >= score.seconds()) {
      throw Error({name_}, fmt::format("{} {}: the music lasts only {:.1f} seconds",
                                       host_.nameOfSetting("from"), seconds, score.seconds()));
    }
    cut(score, score.tempo.tickAt(seconds), score.length + 1);
  }

  // Just intonation is of use in one key only, so it takes the score's.
  Temperament temperamentFor(const Score& score) const {
    const std::string text = wanted_.temperament.value_or("equal");
    const std::size_t colon = text.find(':');
    const std::string name = lowerCase(text.substr(0, colon));
    const std::optional<int> tonic = colon != std::string::npos ? tonicNamed(text.substr(colon + 1))
                                     : name == "just"           ? tonicOf(score).value_or(0)
                                                                : 0;
    if (const auto temperament = tonic ? temperamentNamed(name, *tonic) : std::nullopt)
      return *temperament;
    throw UsageError(
        fmt::format("{} {}: the temperaments are {}, and a key may follow, as in just:Eb",
                    host_.nameOfSetting("temperament"), text, join(temperamentNames(), ", ")));
  }

  const Arrangement& wanted_;
  const std::string& name_;
  Host& host_;
  std::set<int> kept_;  // the parts that solo and mute leave
};

}  // namespace

std::optional<std::string_view> Arrangement::anySetting() const {
  if (!solo.empty()) return "solo";
  if (!mute.empty()) return "mute";
  if (transpose) return "transpose";
  if (tempo) return "tempo";
  if (measures) return "measures";
  return anySettingOfSound();
}

std::optional<std::string_view> Arrangement::anySettingOfSound() const {
  if (from) return "from";
  if (tuning) return "tuning";
  if (temperament) return "temperament";
  return {};
}

Score arrange(Music music, const Arrangement& arrangement, const std::string& name, Host& host) {
  return Arranger(arrangement, name, host).arrange(std::move(music));
}

void arrange(notation::Sheet& sheet, const Arrangement& arrangement, const std::string& name,
             Host& host) {
  Arranger(arrangement, name, host).arrange(sheet);
}

std::vector<int> requireParts(const std::vector<PartSummary>& parts, const std::string& text,
                              std::string_view setting, const Host& host) {
  std::vector<int> numbers = findParts(parts, text);
  if (!numbers.empty()) return numbers;
  throw UsageError(fmt::format("{} {}: the score has no such part; it has {}",
                               host.nameOfSetting(setting), text,
                               parts.empty() ? "none" : nameParts(parts)));
}

std::pair<int, int> countedRange(std::string_view text, std::string_view setting, std::size_t count,
                                 const Host& host) {
  const std::vector<std::string_view> ends = split(text, '-');
  const auto total = static_cast<std::int64_t>(count);
  const std::int64_t first = ends.empty() ? 0 : parseInteger(ends.front()).value_or(0);
  const std::int64_t last = text.ends_with('-') ? std::max(total, first)
                            : ends.empty()      ? 0
                                                : parseInteger(ends.back()).value_or(0);
  const std::string name = host.nameOfSetting(setting);
  if (ends.size() > 2 || first < 1 || last < first) {
    throw UsageError(fmt::format("{} takes a number or a range such as 2-4; not '{}'", name, text));
  }
  if (first > total)
    throw Error(fmt::format("{} {}: the score's {} end at {}", name, text, setting, count));
  return {first - 1, std::min(last, total)};
}

}  // namespace tone65
