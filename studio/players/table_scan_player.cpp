// The four-voice table-scan player, on a KIM-1 or on an Apple II with a DAC card.

#include <algorithm>

#include "roms/roms.hpp"
#include "studio/players/performers.hpp"
#include "studio/players/player_needs.hpp"
#include "studio/players/score_performance.hpp"
#include "studio/players/song_table_cue.hpp"

namespace tone65 {
namespace {

constexpr int kWaveMemory = 16 * 0x100;
constexpr int kLeastSongMemory = 0x100;

// What roms/programs/wave-builder reads. A wave that is needed in other sizes is first built at the
// largest that a byte holds, on the page of its last copy.
Bytes waveRecipes(const SongTable& table, Word firstWave) {
  constexpr int kLargestPeak = 255;
  Bytes recipes;
  const auto placeOf = [&](const WavePage& page) {
    return lowByte(highByte(firstWave) + page.number);
  };
  const auto build = [&](const WavePage& page, int peak) {
    recipes.insert(recipes.end(), {placeOf(page), lowByte(peak)});
    for (const Harmonic& harmonic : table.waves.at(page.wave)) {
      recipes.insert(recipes.end(), {lowByte(harmonic.number), lowByte(harmonic.amplitude),
                                     lowByte(harmonic.phase)});
    }
    recipes.push_back(0);
  };
  for (auto first = table.pages.begin(); first != table.pages.end();) {
    const auto end = std::find_if(first + 1, table.pages.end(), [&](const WavePage& page) {
      return page.wave != first->wave || page.peak == 0;
    });
    const WavePage& last = end[-1];
    const bool isDirect = first + 1 == end && last.floor == 0 && last.peak > 0;
    if (last.peak > 0) build(last, isDirect ? last.peak : kLargestPeak);
    for (first += isDirect; first != end; ++first) {
      recipes.insert(recipes.end(), {placeOf(*first), lowByte(first->peak), 0, placeOf(last),
                                     lowByte(first->floor)});
    }
  }
  recipes.push_back(0);
  return recipes;
}

class TableScan : public ScorePerformance {
 protected:
  TableScan(const Description& player, const PlayRequest& request, Host& host)
      : ScorePerformance(player, request, host) {}

  void cueSong(Guest& player) override {
    const Guest builder(player.runner(), roms::program("wave-builder"));
    const Word waves = player.valueOf("WAVES");
    const Word origin = builder.valueOf("ORIGIN");
    const int room = origin + ramFrom(player.machine(), origin) - builder.valueOf("RECIPES_END");
    if (room >= kLeastSongMemory &&
        ramFrom(player.machine(), waves, waves + kWaveMemory) == kWaveMemory) {
      prepareWithOwnWaves(player, builder, room);
    } else {
      prepareWithOneWave(player);
    }
    cueSongTable(player, table_);
  }

  Shortfall shortfall() const override { return table_.shortfall; }
  Json::Object songFigures() const override { return songTableFigures(table_); }
  const SongTable& table() const { return table_; }

 private:
  // The operand by which a voice reads its wave.
  static Word wavePointerOf(const Guest& player, int voice) {
    constexpr int kInstructionSize = 3;
    return player.valueOf("tables") + kInstructionSize * voice + 1;
  }

  // The 6502 first builds the song's waves, and the song lies above the builder.
  void prepareWithOwnWaves(const Guest& player, const Guest& builder, int room) {
    Machine& machine = player.machine();
    const Word waves = player.valueOf("WAVES");
    const Word song = builder.valueOf("RECIPES_END");
    const ScanAbilities abilities{
        .retunes = true, .sizesWaves = true, .sparePage = highByte(song - waves)};
    table_ = compileSongTable(score(), reduction(), {scanRate(player), song, room}, abilities,
                              chosenInstruments());
    if (!chosenInstruments().instruments.empty()) {
      note("this player gives an instrument one steady wave, with no envelope");
    }
    if (table_.dulled) note("there are too many different waves, so some are played as sines");
    for (int voice = 0; voice < kTableScanLimits.voices; ++voice) {
      machine.poke(wavePointerOf(player, voice) + 1, highByte(waves) + table_.firstPages.at(voice));
    }
    for (const Block& block : builder.program().blocks) machine.load(block);
    builder.load("recipes", waveRecipes(table_, waves));
    builder.set("sequel", player.valueOf("start"), 2);
    machine.start(builder.valueOf("start"));
  }

  // The player has one page of song. It enlarges its wave for a solo or a duet.
  void prepareWithOneWave(const Guest& player) {
    if (!chosenInstruments().instruments.empty()) {
      note("there is no memory for an instrument's waves, so the player's own is used");
    }
    Reduction lines = reduction();
    const auto unused = static_cast<int>(std::ranges::count_if(lines.voices, std::ranges::empty));
    if (unused >= 2) {
      std::stable_partition(lines.voices.begin(), lines.voices.end(), std::ranges::empty);
      const Word zero = player.valueOf("notes");
      for (int voice = 0; voice < unused; ++voice) {
        player.machine().load({wavePointerOf(player, voice), {lowByte(zero), highByte(zero)}});
      }
      player.machine().start(player.valueOf(unused == 2 ? "duet" : "solo"));
    }
    const Word page = player.valueOf("SONG");
    const SongMemory memory{scanRate(player), page, player.valueOf("SONG_END") - page, true};
    table_ = compileSongTable(score(), lines, memory, {.retunes = true});
  }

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
