#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "score/score.hpp"
#include "support/bytes.hpp"

// The chunks and events of a Standard MIDI File, before anything is made of them.
namespace tone65::midi {

struct Event {
  ScoreTick tick = 0;
  int track = 0;
  int channel = 0;  // 16 for each port; a system message has its port's first
  Byte status = 0;  // without its channel
  Byte first = 0;   // or a meta event's type
  Byte second = 0;
  ByteView body;  // of a meta event or a system exclusive message
};

struct Track {
  std::string name;
  ScoreTick end = 0;
};

struct File {
  std::uint32_t division = 0;
  std::vector<Track> tracks;
  std::vector<Event> events;  // track by track; they point into the file's bytes
  Diagnostics warnings;
};

// Where MThd stands, past any RIFF or MacBinary wrapper.
std::optional<std::size_t> headerOffset(ByteView bytes);

// A wrong length, count or data byte is mended, with a warning. Throws Error if the file is cut off
// within its music, or a track cannot be followed to its end.
File parseFile(ByteView bytes, const std::string& name);

}  // namespace tone65::midi
