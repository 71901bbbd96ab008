#pragma once

#include <string>

#include "score/score.hpp"
#include "support/bytes.hpp"

// Standard MIDI Files of types 0, 1 and 2, bare or in a RIFF or MacBinary wrapper.
// Not kept, but counted: aftertouch, lyrics, effects and other controllers.
namespace tone65 {

bool isMidi(ByteView bytes);

// Mends what has one plain meaning, such as a note never released; throws Error for the rest.
Score readMidi(ByteView bytes, const std::string& name);

// Type 1, with a track for the tempo and one for each part. The pedal lengthens its notes.
// Drums go to channel 10, and further ports are used only when the first has no channel left.
Bytes writeMidi(const Score& score);

}  // namespace tone65
