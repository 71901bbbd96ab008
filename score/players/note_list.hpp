#pragma once

#include <vector>

#include "score/reduction.hpp"
#include "support/bytes.hpp"

// Compiles to the note list of the Apple II's speaker, ALF and Mountain players
// (docs/machines/apple2-music.md).
namespace tone65 {

constexpr VoiceLimits kSpeakerLimits{.voices = 1, .lowest = 36, .highest = 96};
constexpr VoiceLimits kAlfLimits{.voices = 9, .lowest = 36, .highest = 96};
constexpr VoiceLimits kMountainLimits{.voices = 16, .lowest = 24, .highest = 108};

constexpr std::size_t kNoteEntrySize = 3;

// In the order of the Mountain player's table.
enum class ListInstrument : Byte { organ, flute, reed, strings, piano, plucked, bell, brass };

// By its NOTRAN wave, or else by its General MIDI family.
ListInstrument listInstrumentOf(const Note& note);

// `reduction` is of `score`, with at most 16 voices. The melody becomes voice 0 and the bass
// voice 1.
Bytes compileNoteList(const Score& score, const Reduction& reduction, double ticksPerSecond);

// A list too large for `size` bytes at `address` comes in parts, which take turns in the two
// halves. Each ends with a jump to the next.
struct NoteListPart {
  Word address = 0;
  Bytes bytes;
};

std::vector<NoteListPart> layOutNoteList(ByteView list, Word address, std::size_t size);

}  // namespace tone65
