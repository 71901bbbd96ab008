#include "studio/players/orchestra.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "studio/bundled.hpp"
#include "studio/music_files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

InstrumentChoice parseInstrumentChoice(const std::string& text, const Host& host) {
  constexpr int kChannels = 16;
  const std::size_t equals = text.find('=');
  if (equals == text.npos || host.hasFile(text)) return {0, text};
  const std::optional<std::int64_t> channel = parseInteger(text.substr(0, equals));
  if (!channel || *channel < 1 || *channel > kChannels) {
    throw UsageError(
        fmt::format("{} {}: before '=' goes a MIDI channel or NOTRAN voice, from 1 to {}",
                    host.nameOfSetting("instrument"), text, kChannels));
  }
  return {static_cast<int>(*channel), text.substr(equals + 1)};
}

}  // namespace

std::vector<InstrumentChoice> parseInstrumentChoices(const std::vector<std::string>& texts,
                                                     const Host& host) {
  std::vector<InstrumentChoice> choices;
  choices.reserve(texts.size());
  for (const std::string& text : texts) choices.push_back(parseInstrumentChoice(text, host));
  return choices;
}

Orchestra orchestraFor(const Score& score, const std::vector<InstrumentChoice>& choices,
                       Host& host) {
  Orchestra orchestra;
  // A file in the current folder must not stand in for a usual instrument of the same name.
  std::map<std::pair<std::string, bool>, std::size_t> loaded;
  const auto indexOf = [&](const std::string& input, bool isFile) {
    const auto [place, isNew] = loaded.try_emplace({input, isFile}, loaded.size());
    if (isNew) {
      orchestra.instruments.push_back(
          isFile ? loadInstrument(input, host)
                 : readInstrument(decodeText(kInstrumentFiles.readBundled(input), input)));
    }
    return place->second;
  };

  std::map<int, std::size_t> chosen;
  for (const InstrumentChoice& choice : choices) {
    chosen[choice.channel] = indexOf(choice.input, BundledKind::namesFile(choice.input, host));
    const auto plays = [&](const Note& note) {
      const ScorePart& part = score.parts[note.part];
      return !part.drums && part.channel + 1 == choice.channel;
    };
    if (choice.channel == 0 || std::ranges::any_of(score.notes, plays)) continue;
    host.note({Severity::warning,
               {},
               fmt::format("{} {}={}: the score has no pitched notes on that channel",
                           host.nameOfSetting("instrument"), choice.channel, choice.input)});
  }
  for (const Note& note : score.notes) {
    auto choice = chosen.find(score.parts[note.part].channel + 1);
    if (choice == chosen.end()) choice = chosen.find(0);
    orchestra.ofNote.push_back(choice != chosen.end() ? choice->second
                                                      : indexOf(usualInstrument(note), false));
  }
  return orchestra;
}

}  // namespace tone65
