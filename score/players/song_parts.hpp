#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "support/bytes.hpp"

// Lays a song's events out in memory, for players that stop at 00 and jump at 01 and an address.
namespace tone65 {

struct SongEvent {
  Bytes bytes;
  std::int64_t firstSample = 0;
  std::size_t kind = 0;  // events of different kinds never share a refrain, even with equal bytes
};

// A song too large for its memory comes in parts, which take turns in the two halves of it. Each
// ends with a jump to the next, and may be loaded once the one before it has begun.
struct SongPart {
  Word address = 0;
  Bytes bytes;
  std::int64_t firstSample = 0;
  int refrains = 0;
};

// Whether the player calls a refrain at 02 and an address, and returns at 03.
enum class Refrains { no, yes };

std::vector<SongPart> layOutSong(std::span<const SongEvent> events, Word address, int size,
                                 Refrains refrains);

}  // namespace tone65
