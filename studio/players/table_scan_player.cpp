// The four-voice table-scan player, on a KIM-1 or on an Apple II with a DAC card.

#include "roms/roms.hpp"
#include "studio/players/performers.hpp"
#include "studio/players/player_needs.hpp"
#include "studio/players/score_performance.hpp"
#include "studio/players/song_table_cue.hpp"

namespace tone65 {
namespace {

constexpr int kWaveMemory = 16 * 0x100;
constexpr int kLeastSongMemory = 0x100;
constexpr Byte kWavePeak = 63;  // four of them fill the DAC

// What roms/programs/wave-builder reads, for waves on the pages from `firstWave` up.
Bytes waveRecipes(const std::vector<WaveSpectrum>& waves, Word firstWave) {
  Bytes recipes;
  Byte page = highByte(firstWave);
  for (const WaveSpectrum& wave : waves) {
    recipes.insert(recipes.end(), {page++, kWavePeak});
    for (const Harmonic& harmonic : wave) {
      recipes.insert(recipes.end(), {lowByte(harmonic.number), lowByte(harmonic.amplitude),
                                     lowByte(harmonic.phase)});
    }
    recipes.push_back(0);
  }
  recipes.push_back(0);
  return recipes;
}

class TableScan : public ScorePerformance {
 protected:
  TableScan(const Description& player, const PlayRequest& request, Host& host)
      : ScorePerformance(player, request, host) {}

  // With RAM for them, the 6502 first builds the song's own waves, and the song lies above the
  // builder. Without, the player has its one wave and one page of song.
  void cueSong(Guest& player) override {
    Machine& machine = player.machine();
    const Guest builder(player.runner(), roms::program("wave-builder"));
    const Word waves = player.valueOf("WAVES");
    const Word origin = builder.valueOf("ORIGIN");
    const Word song = builder.valueOf("RECIPES_END");
    const int room = origin + ramFrom(machine, origin) - song;
    if (room >= kLeastSongMemory && ramFrom(machine, waves, waves + kWaveMemory) == kWaveMemory) {
      table_ = compileSongTable(score(), reduction(), {scanRate(player), song, room});
      for (const Block& block : builder.program().blocks) machine.load(block);
      builder.load("recipes", waveRecipes(table_.waves, waves));
      builder.set("sequel", player.valueOf("start"), 2);
      machine.start(builder.valueOf("start"));
    } else {
      const Word page = player.valueOf("SONG");
      const SongMemory memory{scanRate(player), page, player.valueOf("SONG_END") - page, true};
      table_ = compileSongTable(score(), reduction(), memory);
    }
    cueSongTable(player, table_);
  }

  Json::Object songFigures() const override { return songTableFigures(table_); }
  const SongTable& table() const { return table_; }

 private:
  SongTable table_;
};

class KimTableScan : public TableScan {
 public:
  KimTableScan(const PlayRequest& request, Host& host)
      : TableScan({"table-scan", "the table-scan player on a KIM-1", kTableScanLimits}, request,
                  host) {}

  Needs needs(const MachineSetup& /*chosen*/) const override {
    return {.program = roms::program("table-scan")};
  }

 private:
  Json::Object ownFigures() const override { return {{"refrains", table().refrains}}; }
};

class AppleTableScan : public TableScan {
 public:
  AppleTableScan(const PlayRequest& request, Host& host)
      : TableScan({"apple-dac", "an Apple II's DAC card", kTableScanLimits}, request, host) {}

  Needs needs(const MachineSetup& chosen) const override {
    return applePlayerNeeds("apple-dac", chosen);
  }
};

}  // namespace

std::unique_ptr<Performance> performTableScan(const PlayRequest& request, Host& host) {
  return std::make_unique<KimTableScan>(request, host);
}

std::unique_ptr<Performance> performOnAppleDac(const PlayRequest& request, Host& host) {
  return std::make_unique<AppleTableScan>(request, host);
}

}  // namespace tone65
