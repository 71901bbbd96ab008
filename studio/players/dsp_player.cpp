// The 7720 synthesizer, with a 6502 as its sequencer.

#include <fmt/core.h>

#include "score/players/dsp_song.hpp"
#include "studio/players/performers.hpp"
#include "studio/players/player_needs.hpp"
#include "studio/players/score_performance.hpp"

namespace tone65 {
namespace {

class DspPerformance : public ScorePerformance {
 public:
  DspPerformance(const PlayRequest& request, Host& host)
      : ScorePerformance({"dsp", "the 7720 synthesizer", kDspLimits, true}, request, host) {
    const VoiceLimits limits = dspLimitsFor(score(), reduction());
    if (limits.voices != kDspLimits.voices) refit(limits);
  }

  Needs needs(const MachineSetup& /*chosen*/) const override { return dspPlayerNeeds(); }

 private:
  // The 6502 builds the waves before the first note.
  void cueSong(Guest& sequencer) override {
    constexpr double kLongestWaveBuilding = 1800;
    const Word first = sequencer.valueOf("SONG");
    song_ = compileDspSong(score(), reduction(), sequencer.valueOf("SONG_END") - first,
                           chosenInstruments());
    noteSimplifications();
    sequencer.load("SONG", song_.parts.at(0));
    if (!sequencer.runTo("play", kLongestWaveBuilding)) {
      throw Error(fmt::format("the sequencer found no 7720 board at ${:04X}",
                              sequencer.valueOf("DSP_BOARD")));
    }
    std::deque<LaterPart> later;
    for (const Bytes& part : std::span(song_.parts).subspan(1)) {
      later.push_back({{first, part}, AtAddress{sequencer.valueOf("more")}});
    }
    sequencer.feed(std::move(later));
    sequencer.finishAt("finished");
  }

  void noteSimplifications() const {
    for (const Instrument& instrument : chosenInstruments().instruments) {
      if (instrument.noises.empty()) continue;
      note(fmt::format("the noise of instrument '{}' is played as harmonics", instrument.name));
    }
    if (song_.dulled) {
      note("the board has too few waves for all these sounds, so the least heard lose harmonics");
    }
  }

  Shortfall shortfall() const override { return song_.shortfall; }

  Json::Object songFigures() const override {
    return {{"waves", song_.waves}, {"table_parts", song_.parts.size()}};
  }

  DspSong song_;
};

}  // namespace

std::unique_ptr<Performance> performOnDsp(const PlayRequest& request, Host& host) {
  return std::make_unique<DspPerformance>(request, host);
}

}  // namespace tone65
