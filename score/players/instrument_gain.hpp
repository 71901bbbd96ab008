#pragma once

#include "score/players/instrument_notes.hpp"

namespace tone65::note_string {

struct Gain {
  double factor = 1;     // for WaveSets::commands
  double rangeUsed = 0;  // the part of the DAC's range that the voices may reach together
};

// The greatest at which no sum of voices can wrap round, whatever their phases.
Gain chooseGain(const NoteString& string, const WaveSets& sets, DacWrites writes);

}  // namespace tone65::note_string
