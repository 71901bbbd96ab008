#include "studio/players/song_table_cue.hpp"

namespace tone65 {

double scanRate(const Guest& player) {
  return 1 / player.machine().clock().toSeconds(player.valueOf("PERIOD"));
}

void cueSongTable(Guest& player, const SongTable& table) {
  constexpr double kLongestSetUpSeconds = 3600;
  constexpr int kHandOverSamples = 64;  // by then the player has read the jump out of the last part

  const SongPart& first = table.parts.front();
  player.set("song", first.address, 2);
  player.set("tempo", table.tempo);
  if (!player.runTo("play", kLongestSetUpSeconds)) {
    throw Error("the player did not start on this machine");
  }
  player.machine().load({first.address, first.bytes});

  const auto timeOfSample = [start = player.machine().now(), period = player.valueOf("PERIOD")](
                                std::int64_t sample) { return start + sample * period; };
  std::deque<LaterPart> later;
  for (std::size_t i = 1; i < table.parts.size(); ++i) {
    const Cycles due = timeOfSample(table.parts[i - 1].firstSample + kHandOverSamples);
    later.push_back({{table.parts[i].address, table.parts[i].bytes}, AtTime{due}});
  }
  player.feed(std::move(later));
  player.finishAt("finished", timeOfSample(table.samples));
}

Json::Object songTableFigures(const SongTable& table) {
  std::size_t bytes = 0;
  for (const SongPart& part : table.parts) bytes += part.bytes.size();
  return {{"events", table.events}, {"table_bytes", bytes}, {"table_parts", table.parts.size()}};
}

// A page that only mirrors page zero, as on an unexpanded KIM-1, does not count.
int ramFrom(Machine& machine, Word first, int limit) {
  constexpr int kPage = 0x100;
  int end = first;
  for (; end + kPage <= limit; end += kPage) {
    const Byte former = machine.peek(end);
    const Byte zero = machine.peek(0);
    const Byte changed = ~former;
    const bool isRam =
        machine.poke(end, changed) && machine.peek(end) == changed && machine.peek(0) == zero;
    machine.poke(end, former);
    if (!isRam) break;
  }
  return end - first;
}

}  // namespace tone65
