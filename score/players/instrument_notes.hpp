#pragma once

#include "score/players/instrument_strokes.hpp"
#include "score/players/song_parts.hpp"

// The instrument player's note string (docs/music/instrument-player.md).
namespace tone65::note_string {

// What an event does to the waves that a voice steps through.
struct WaveChange {
  enum class Kind { strike, changeCopy, release };

  std::int64_t tick = 0;
  int voice = 0;
  Kind kind = Kind::strike;
  int page = 0;  // as WaveSets::pageFor gives it
};

struct NoteString {
  std::vector<SongEvent> events;
  std::int64_t ticks = 0;
  std::vector<WaveChange> changes;  // in order; silenced notes have theirs too
  std::set<std::size_t> offPitch;   // notes whose pitch the player had no time to keep up
};

// It lasts until `end` at least.
NoteString write(const Lines& lines, const WaveSets& sets, int firstPage, double sampleRate,
                 std::int64_t end);

}  // namespace tone65::note_string
