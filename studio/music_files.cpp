#include "studio/music_files.hpp"

#include <fmt/core.h>

#include "score/formats/formats.hpp"
#include "studio/bundled.hpp"

namespace tone65 {

Score loadScore(const std::string& input, std::optional<double> seconds, Host& host,
                const Arrangement& arrangement) {
  const double loopSeconds =
      (arrangement.from.value_or(0) + seconds.value_or(0)) * arrangement.tempo.value_or(100) / 100;
  Score score = arrange(readMusic(kSongFiles.read(input, host), input, {seconds ? loopSeconds : 0}),
                        arrangement, input, host);
  checkLength(score, input);
  if (score.endless && !seconds) {
    host.note({Severity::note,
               {input},
               fmt::format("the score loops for ever, so it is played through once; {} plays more",
                           host.nameOfSetting("seconds"))});
  }
  return score;
}

Instrument loadInstrument(const std::string& input, Host& host) {
  Instrument instrument = readInstrument(decodeText(kInstrumentFiles.read(input, host), input));
  if (instrument.name.empty()) instrument.name = input;
  return instrument;
}

}  // namespace tone65
