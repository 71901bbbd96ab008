#pragma once

#include <string>
#include <vector>

#include "score/players/instrument_song.hpp"
#include "studio/host.hpp"

// Which instrument plays which note.
namespace tone65 {

struct InstrumentChoice {
  int channel = 0;  // a MIDI channel or NOTRAN voice, from 1; 0 is all the others
  std::string input;
};

// Each text is [CHANNEL=]NAME. Throws UsageError.
std::vector<InstrumentChoice> parseInstrumentChoices(const std::vector<std::string>& texts,
                                                     const Host& host);

// Notes that no choice covers get their usual instrument. Warns of choices that nothing uses.
Orchestra orchestraFor(const Score& score, const std::vector<InstrumentChoice>& choices,
                       Host& host);

}  // namespace tone65
