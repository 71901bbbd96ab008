#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "score/instruments/instrument.hpp"

namespace tone65 {

// Which instrument plays which note.
struct Orchestra {
  static constexpr std::size_t kPlayersOwn = SIZE_MAX;  // the player picks the note's sound

  std::vector<Instrument> instruments;
  std::vector<std::size_t> ofNote;  // for each of the score's notes, an index into `instruments`

  // Null where the player picks, as it does for every note of an empty orchestra.
  const Instrument* instrumentOf(std::size_t note) const {
    return note < ofNote.size() && ofNote[note] != kPlayersOwn ? &instruments[ofNote[note]]
                                                               : nullptr;
  }
};

}  // namespace tone65
