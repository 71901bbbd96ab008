#include "studio/orchestra.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "score/players/instrument_song.hpp"
#include "studio/bundled.hpp"
#include "studio/music_files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

struct InstrumentChoice {
  int channel = 0;  // a MIDI channel or NOTRAN voice, from 1; 0 is all the others
  std::string input;
};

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

Orchestra chooseInstruments(const Score& score, const std::vector<std::string>& choices,
                            Host& host) {
  Orchestra orchestra;
  std::map<std::string, std::size_t> loaded;
  std::map<int, std::size_t> chosen;
  for (const std::string& text : choices) {
    const InstrumentChoice choice = parseInstrumentChoice(text, host);
    const auto [place, isNew] = loaded.try_emplace(choice.input, loaded.size());
    if (isNew) orchestra.instruments.push_back(loadInstrument(choice.input, host));
    chosen[choice.channel] = place->second;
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
    const ScorePart& part = score.parts[note.part];
    auto choice = chosen.find(part.channel + 1);
    if (choice == chosen.end()) choice = chosen.find(0);
    orchestra.ofNote.push_back(choice == chosen.end() || part.drums ? Orchestra::kPlayersOwn
                                                                    : choice->second);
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
