// The Apple II's players that read a sequence: its speaker, the ALF and the Mountain.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "emu/boards/apple2/mountain.hpp"
#include "emu/boards/apple2/timing.hpp"
#include "emu/chips/sn76489.hpp"
#include "roms/roms.hpp"
#include "score/players/apple/alf_song.hpp"
#include "score/players/apple/mountain_song.hpp"
#include "score/players/apple/speaker_song.hpp"
#include "studio/players/performers.hpp"
#include "studio/players/player_needs.hpp"
#include "studio/players/score_performance.hpp"
#include "support/symbols.hpp"

namespace tone65 {
namespace {

// What a piece would reach if all its notes peaked together. The rest is left for the filters.
constexpr double kAppleCeiling = 0.89;

class SequencePerformance : public ScorePerformance {
 public:
  Needs needs(const MachineSetup& chosen) const override {
    Needs needs = appleSequencerNeeds(name_, chosen);
    if (gain_ > 0) needs.boards.at(0).settings.push_back({"gain", fmt::format("{:.1f}", gain_)});
    return needs;
  }

 protected:
  SequencePerformance(const Description& player, const PlayRequest& request, Host& host)
      : ScorePerformance(player, request, host),
        name_(player.name),
        symbols_([&program = roms::program(name_ + "-sequencer")](const std::string& symbol) {
          return resolveAddress(symbol, program.symbols);
        }) {}

  const apple::Symbols& symbols() const { return symbols_; }

  // Asks for the amplifier that brings `peak` up to the ceiling.
  void amplify(double peak) {
    if (peak == 0) return;
    gain_ = std::clamp(std::floor(200 * std::log10(kAppleCeiling / peak)) / 10, 0.0, 40.0);
  }

  // Runs the player to its first entry, and goes on filling each half of the ring as it is left.
  void start(Guest& player, ByteView sequence) {
    constexpr double kLongestSetUpSeconds = 2000;
    const Word ring = player.valueOf("SEQUENCE");
    const Word half = (player.valueOf("SEQUENCE_END") - ring) / 2;
    const Word page = player.valueOf("sequence::page") + 1;
    bytes_ = sequence.size();
    std::deque<LaterPart> later;
    for (; !sequence.empty(); ++parts_) {
      const ByteView part = sequence.first(std::min<std::size_t>(half, sequence.size()));
      sequence = sequence.subspan(part.size());
      const auto addressOf = [&](std::size_t some) { return Word(ring + some % 2 * half); };
      Block block{addressOf(parts_), {part.begin(), part.end()}};
      if (parts_ < 2) {
        player.machine().load(block);
      } else {
        later.push_back({std::move(block), AtPointer{page, addressOf(parts_ - 1), half}});
      }
    }
    if (!player.runTo("entry", kLongestSetUpSeconds)) {
      throw Error("the player did not start on this machine");
    }
    player.feed(std::move(later));
    player.finishAt("finished");
  }

  // A card's lead-in is not heard.
  void start(Guest& player, const apple::Sequence& sequence) {
    start(player, sequence.bytes);
    const Machine& machine = player.machine();
    player.runner().advance(machine.now() + machine.clock().fromSeconds(apple::kLeadInSeconds));
    cardFigures_ = {{"gain_db", gain_},
                    {"latest_onset_seconds", sequence.latest},
                    {"notes_skipped", sequence.skipped},
                    {"notes_thinned", sequence.thinned}};
    if (sequence.skipped > 0) {
      note(fmt::format("the 6502 has no time to start {} of the notes", sequence.skipped));
    }
    if (sequence.thinned > 0) {
      note(fmt::format("the 6502 has no time for some changes within {} of the notes",
                       sequence.thinned));
    }
  }

 private:
  Json::Object songFigures() const override {
    Json::Object figures{{"events", bytes_ / apple::kSequenceEntrySize},
                         {"table_bytes", bytes_},
                         {"table_parts", parts_}};
    figures.insert(figures.end(), cardFigures_.begin(), cardFigures_.end());
    return figures;
  }

  std::string name_;
  apple::Symbols symbols_;
  double gain_ = 0;  // decibels
  std::size_t bytes_ = 0;
  std::size_t parts_ = 0;
  Json::Object cardFigures_;
};

class SpeakerPerformance : public SequencePerformance {
 public:
  SpeakerPerformance(const PlayRequest& request, Host& host)
      : SequencePerformance({"speaker", "an Apple II's speaker", kSpeakerLimits}, request, host),
        song_(apple::compileSpeakerSong(score(), reduction(), symbols(), apple2::kClock.hertz())) {}

 private:
  void cueSong(Guest& player) override { start(player, song_.sequence); }
  Shortfall shortfall() const override { return song_.shortfall; }

  apple::SpeakerSong song_;
};

// Its counters cannot be brought into step, so channels that shared a note might cancel. One alone
// stays far below full scale, and the amplifier does the rest.
class AlfPerformance : public SequencePerformance {
 public:
  AlfPerformance(const PlayRequest& request, Host& host)
      : SequencePerformance({"alf", "an Apple II's ALF MC1", apple::kAlfVoices, true}, request,
                            host),
        song_(apple::compileAlfSong(score(), reduction(), symbols(), apple2::kClock.hertz())) {
    amplify(song_.highestPeak * Sn76489::kLoudestChannel);
  }

 private:
  void cueSong(Guest& player) override { start(player, song_.sequence); }
  Shortfall shortfall() const override { return song_.shortfall; }

  apple::AlfSong song_;
};

class MountainPerformance : public SequencePerformance {
 public:
  MountainPerformance(const PlayRequest& request, Host& host)
      : SequencePerformance(
            {"mountain", "an Apple II's Mountain MusicSystem", apple::kMountainVoices, true},
            request, host) {
    constexpr double kLoudEnough = 0.42;
    refit(apple::mountainLimitsFor(score()));
    song_.emplace(score(), reduction(), chosenInstruments(), symbols(), apple2::kClock.hertz());
    if (song_->seating().headroom.surePeak() * kOscillatorPeak < kLoudEnough)
      amplify(highestPeak());
  }

 private:
  static constexpr double kOscillatorPeak = 2.0 / apple::kOscillators;

  double highestPeak() const { return song_->seating().headroom.highestPeak() * kOscillatorPeak; }

  void cueSong(Guest& player) override {
    const apple::WaveBank& waves = song_->waves();
    if (waves.pages() > 0) {
      player.load("SPECTRA", waves.spectra());
      player.set("wavesEnd", highByte(player.valueOf("WAVES")) + waves.pages());
    }
    player.set("volume",
               std::lround(0xFF * kAppleCeiling / std::max(highestPeak(), kAppleCeiling)));
    const apple2::Mountain* cards = player.machine().find<apple2::Mountain>();
    start(player, song_->sequence(cards->stepScale()));

    if (song_->sharesPages()) {
      note(fmt::format("the memory holds only {} waves, so similar ones stand in for each other",
                       player.valueOf("MOST_WAVES")));
    }
    if (waves.hasLostHarmonics()) note("a wave has too many harmonics, and loses its weakest");
    if (song_->tooHigh() > 0) {
      note(fmt::format("{} of the notes are silent: their instrument has no harmonic low enough",
                       song_->tooHigh()));
    }
  }

  Shortfall shortfall() const override { return song_->shortfall(); }

  Json::Object ownFigures() const override {
    return {{"waves", song_->waves().pages()},
            {"doubling", song_->seating().copies},
            {"notes_on_one_side", song_->seating().oneSided}};
  }

  std::optional<apple::MountainSong> song_;
};

}  // namespace

std::unique_ptr<Performance> performOnSpeaker(const PlayRequest& request, Host& host) {
  return std::make_unique<SpeakerPerformance>(request, host);
}

std::unique_ptr<Performance> performOnAlf(const PlayRequest& request, Host& host) {
  return std::make_unique<AlfPerformance>(request, host);
}

std::unique_ptr<Performance> performOnMountain(const PlayRequest& request, Host& host) {
  return std::make_unique<MountainPerformance>(request, host);
}

}  // namespace tone65
