// The instrument player: four voices whose waves change through each note.

#include <fmt/core.h>

#include <set>

#include "roms/roms.hpp"
#include "score/players/instrument_song.hpp"
#include "studio/orchestra.hpp"
#include "studio/players/performers.hpp"
#include "studio/players/score_performance.hpp"
#include "studio/players/song_table_cue.hpp"

namespace tone65 {
namespace {

Program instrumentPlayerWithOneWrite() {
  const std::string path = "programs/instrument-player/main.s";
  return assemble({.sources = {{"roms/" + path, std::string(roms::file(path)), true}},
                   .defines = {"ONE_WRITE"},
                   .bundled = roms::find})
      .program;
}

class InstrumentPerformance : public ScorePerformance {
 public:
  InstrumentPerformance(const PlayRequest& request, Host& host)
      : ScorePerformance({"instrument", "the instrument player on a KIM-1", kInstrumentLimits},
                         request, host),
        orchestra_(withUsualInstruments(chosenInstruments(), score())),
        writes_(chooseWrites()) {}

  Needs needs(const MachineSetup& /*chosen*/) const override {
    return {.program = writes_ == DacWrites::one ? instrumentPlayerWithOneWrite()
                                                 : roms::program("instrument-player")};
  }

 private:
  // Two writes give a ninth bit, but fill the DAC's range only if both pairs of voices are loud at
  // once. The machine is not yet known, so the trial is for the usual one.
  DacWrites chooseWrites() const {
    constexpr double kEnoughRange = 0.95;
    const InstrumentSong trial =
        compileInstrumentSong(score(), reduction(), orchestra_, {.size = 36 * 1024});
    return trial.rangeUsed < kEnoughRange ? DacWrites::one : DacWrites::pairs;
  }

  // The 6502 builds the waves before the first note.
  void cueSong(Guest& player) override {
    const Word first = player.valueOf("COMMANDS");
    const int room = ramFrom(player.machine(), first);
    song_ = compileInstrumentSong(score(), reduction(), orchestra_, {scanRate(player), first, room},
                                  writes_);
    const Error outOfMemory(fmt::format(
        "the player has run out of memory: this piece's instruments need {}K from {:04X} up, and "
        "the machine has {}K; use fewer with {}, or fit more RAM",
        (song_.bytesNeeded + 1023) / 1024, first, room / 1024, host().nameOfSetting("instrument")));
    if (std::ssize(song_.commands) > room || first + song_.bytesNeeded > 0xFF00) {
      throw Error(outOfMemory);
    }
    player.load("COMMANDS", song_.commands);

    const Guest::Subscription givingUp = player.on("finished", [&] {
      const std::int64_t fault = player.get("fault");
      if (fault == player.valueOf("Fault::MEMORY")) throw Error(outOfMemory);
      if (fault == player.valueOf("Fault::STEPS")) {
        throw Error("an instrument's sweeps last over 5 minutes in all");
      }
      throw Error(fmt::format("the player stopped with fault {}", fault));
    });
    cueSongTable(player, song_.notes);
    player.cancel(givingUp);
    if (song_.thinned) {
      note("to fit the memory, some instruments have fewer waves than their files give");
    }
  }

  Shortfall shortfall() const override { return song_.shortfall; }

  Json::Object songFigures() const override { return songTableFigures(song_.notes); }

  Json::Object ownFigures() const override {
    return {{"instruments", namesHeard()},
            {"wave_sets", song_.waveSets},
            {"wave_pages", song_.pages},
            {"dac_writes", writes_ == DacWrites::one ? 1 : 2}};
  }

  Json::Array namesHeard() const {
    std::set<std::size_t> heard;
    for (const std::vector<Tone>& line : reduction().voices) {
      for (const Tone& tone : line) heard.insert(orchestra_.ofNote[tone.note]);
    }
    Json::Array names;
    for (std::size_t index : heard) names.emplace_back(orchestra_.instruments[index].name);
    return names;
  }

  Orchestra orchestra_;
  DacWrites writes_;
  InstrumentSong song_;
};

}  // namespace

std::unique_ptr<Performance> performWithInstruments(const PlayRequest& request, Host& host) {
  return std::make_unique<InstrumentPerformance>(request, host);
}

}  // namespace tone65
