#include "studio/orchestra.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "score/players/instrument_song.hpp"
#include "studio/arrangement.hpp"
#include "studio/bundled.hpp"
#include "studio/music_files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

struct InstrumentChoice {
  std::string input;
  int channel = 0;         // a MIDI channel or NOTRAN voice, from 1
  std::vector<int> parts;  // with neither, it is for all the other notes

  // The closer choice wins, and of two alike the later. Below 0, it is not for this note.
  int claimOn(const Score& score, const Note& note) const {
    const ScorePart& part = score.parts[note.part];
    if (part.drums) return -1;
    if (!parts.empty())
      return std::ranges::count(parts, numberOfPart(score, note.part)) > 0 ? 2 : -1;
    return channel == 0 ? 0 : channel == part.channel + 1 ? 1 : -1;
  }
};

InstrumentChoice parseInstrumentChoice(const std::string& text, const Score& score,
                                       const Host& host) {
  constexpr int kChannels = 16;
  constexpr std::string_view kPart = "part";
  const std::size_t equals = text.find('=');
  if (equals == text.npos || host.hasFile(text)) return {text};
  const std::string who = text.substr(0, equals);
  const std::string input = text.substr(equals + 1);
  if (const std::optional<std::int64_t> channel = parseInteger(who)) {
    if (*channel >= 1 && *channel <= kChannels) return {input, static_cast<int>(*channel)};
    throw UsageError(
        fmt::format("{} {}: a MIDI channel or NOTRAN voice is from 1 to {}; a part goes as part{}",
                    host.nameOfSetting("instrument"), text, kChannels, text));
  }
  const bool isNumbered = lowerCase(who).starts_with(kPart) && who.size() > kPart.size() &&
                          who.find_first_not_of("0123456789,- ", kPart.size()) == who.npos;
  return {input, 0,
          requireParts(summarizeParts(score), isNumbered ? who.substr(kPart.size()) : who,
                       "instrument", host)};
}

}  // namespace

Orchestra chooseInstruments(const Score& score, const std::vector<std::string>& choices,
                            Host& host) {
  Orchestra orchestra{.ofNote = std::vector(score.notes.size(), Orchestra::kPlayersOwn)};
  std::vector<int> claims(score.notes.size());
  std::map<std::string, std::size_t> loaded;
  for (const std::string& text : choices) {
    const InstrumentChoice choice = parseInstrumentChoice(text, score, host);
    const auto [place, isNew] = loaded.try_emplace(choice.input, loaded.size());
    if (isNew) orchestra.instruments.push_back(loadInstrument(choice.input, host));
    bool isUsed = false;
    for (std::size_t note = 0; note < score.notes.size(); ++note) {
      const int claim = choice.claimOn(score, score.notes[note]);
      isUsed |= claim >= 0;
      if (claim < claims[note]) continue;
      claims[note] = claim;
      orchestra.ofNote[note] = place->second;
    }
    if (isUsed) continue;
    host.note({Severity::warning,
               {},
               fmt::format("{} {}: the score has no pitched notes{}",
                           host.nameOfSetting("instrument"), text,
                           choice.channel > 0     ? " on that channel"
                           : choice.parts.empty() ? ""
                                                  : " in that part")});
  }
  return orchestra;
}

Orchestra withUsualInstruments(Orchestra orchestra, const Score& score) {
  std::map<std::string, std::size_t> usual;
  for (std::size_t note = 0; note < score.notes.size(); ++note) {
    if (orchestra.instrumentOf(note) != nullptr) continue;
    const std::string name = usualInstrument(score.notes[note]);
    auto [place, isNew] = usual.try_emplace(name);
    if (isNew) {
      // A file in the current folder must not stand in for a usual instrument of the same name.
      Instrument bundled = readInstrument(decodeText(kInstrumentFiles.readBundled(name), name));
      place->second =
          std::ranges::find(orchestra.instruments, bundled) - orchestra.instruments.begin();
      if (place->second == orchestra.instruments.size())
        orchestra.instruments.push_back(std::move(bundled));
    }
    orchestra.ofNote.at(note) = place->second;
  }
  return orchestra;
}

}  // namespace tone65
