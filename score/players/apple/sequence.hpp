#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "score/players/apple/polyline.hpp"
#include "support/bytes.hpp"

// Writes the sequence that the Apple II's sequencers play (roms/lib/sequence.inc).
namespace tone65::apple {

// The value of one of the sequencer's symbols.
using Symbols = std::function<int(const std::string&)>;

constexpr std::size_t kSequenceEntrySize = 4;
constexpr int kLongestCount = 0xFF;

// A card's sequence starts so long before its score, to have the first notes ready.
constexpr double kLeadInSeconds = 0.03;

void appendEntry(Bytes& sequence, int code, int value, int count = 0);

// An entry that is wanted at some time.
struct Cue {
  double due = 0;  // seconds from the start of the score
  int code = 0;
  int value = 0;
  std::int64_t cycle = 0;  // when it is carried out, counted from the start of the sequence
};

// What one channel does for one note.
struct Job {
  std::size_t note = 0;
  Polyline levels;        // from 0 to 0, and at most 255
  bool silenced = false;  // it takes its time, but stays at 0
  std::vector<Cue> cues;  // the card's own, in any order
  // Sets the values that depend on when the cues are carried out. It gets them in that order.
  std::function<void(std::vector<Cue>&)> settle;
};

struct Sequence {
  Bytes bytes;
  double latest = 0;  // the most by which a note starts late, in seconds
  int skipped = 0;    // notes that lost a channel, for want of time
  int thinned = 0;    // notes that lost a change of pitch, level or wave, likewise
};

// `nextJob` gives a channel's jobs in order, and then nothing. Entries are carried out in the order
// in which they are due, as soon as the processor can. The sequence lasts at least `seconds`.
Sequence writeSequence(const Symbols& symbols, double cyclesPerSecond, int channels,
                       const std::function<std::optional<Job>(int channel)>& nextJob,
                       double seconds);

}  // namespace tone65::apple
