// The Apple II's players that read a note list: its speaker, the ALF and the Mountain.

#include "score/players/note_list.hpp"
#include "studio/players/performers.hpp"
#include "studio/players/player_needs.hpp"
#include "studio/players/score_performance.hpp"

namespace tone65 {
namespace {

class NoteListPerformance : public ScorePerformance {
 public:
  NoteListPerformance(const Description& player, const PlayRequest& request, Host& host)
      : ScorePerformance(player, request, host), name_(player.name) {}

  Needs needs(const MachineSetup& chosen) const override { return applePlayerNeeds(name_, chosen); }

 private:
  void cueSong(Guest& player) override {
    constexpr double kLongestSetUpSeconds = 60;
    Machine& machine = player.machine();
    const double ticksPerSecond = machine.clock().hertz() / player.valueOf("TICK_CYCLES");
    const Bytes list = compileNoteList(score(), reduction(), ticksPerSecond);
    const Word song = player.valueOf("SONG");
    const std::vector<NoteListPart> parts =
        layOutNoteList(list, song, player.valueOf("SONG_END") - song);
    listBytes_ = list.size();
    partCount_ = parts.size();

    machine.load({parts[0].address, parts[0].bytes});
    player.set("noteList::pointer", 0, 2);
    if (!player.runTo("play", kLongestSetUpSeconds)) {
      throw Error("the player did not start on this machine");
    }
    if (parts.size() > 1) machine.load({parts[1].address, parts[1].bytes});

    // A part takes the place of the last but one, once the player has reached the last.
    const Word pointerHigh = player.valueOf("noteList::pointer") + 1;
    std::deque<LaterPart> later;
    for (std::size_t i = 2; i < parts.size(); ++i) {
      const NoteListPart& last = parts[i - 1];
      later.push_back({{parts[i].address, parts[i].bytes},
                       AtPointer{pointerHigh, last.address, static_cast<Word>(last.bytes.size())}});
    }
    player.feed(std::move(later));
    player.finishAt("finished");
  }

  Json::Object songFigures() const override {
    return {{"events", listBytes_ / kNoteEntrySize},
            {"table_bytes", listBytes_},
            {"table_parts", partCount_}};
  }

  std::string name_;
  std::size_t listBytes_ = 0;
  std::size_t partCount_ = 0;
};

std::unique_ptr<Performance> performNoteList(const ScorePerformance::Description& player,
                                             const PlayRequest& request, Host& host) {
  return std::make_unique<NoteListPerformance>(player, request, host);
}

}  // namespace

std::unique_ptr<Performance> performOnSpeaker(const PlayRequest& request, Host& host) {
  return performNoteList({"speaker", "an Apple II's speaker", kSpeakerLimits}, request, host);
}

std::unique_ptr<Performance> performOnAlf(const PlayRequest& request, Host& host) {
  return performNoteList({"alf", "an Apple II's ALF MC1", kAlfLimits}, request, host);
}

std::unique_ptr<Performance> performOnMountain(const PlayRequest& request, Host& host) {
  return performNoteList({"mountain", "an Apple II's Mountain MusicSystem", kMountainLimits},
                         request, host);
}

}  // namespace tone65
