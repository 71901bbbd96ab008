#pragma once

#include <array>
#include <vector>

#include "score/players/song_table.hpp"

// The table-scan player holds all four voices steady through each event. So a song is first cut
// into chords, and notes that bend or swell into many short ones.
namespace tone65 {

struct ScanVoice {
  const Tone* tone = nullptr;  // in a rest, the one before or else the first; null if it has none
  double amplitude = 0;        // as the score asks
  int cents = 0;               // of harmonic 1: 100 times its MIDI key
  bool isResting = true;
  bool isOutOfTune = false;
  Byte wave = 0;  // index into SongTable::waves
  Byte peak = 0;  // as it is played
  Byte page = 0;
};

struct ScanChord {
  double sample = 0;
  std::array<ScanVoice, kTableScanLimits.voices> voices;
  bool isInflection = false;  // no note starts or ends here
  bool makesRoom = false;     // some voices have already shrunk to their size in the next
};

struct ScanTiming {
  double sampleRate = 0;
  double shortestChord = 0;  // in samples
  bool retunes = false;      // or else every note has its key's pitch
};

// The last chord only marks the end. Changes too close for the table to tell apart become one.
std::vector<ScanChord> scanChordsOf(const Score& score, const Reduction& reduction,
                                    const Orchestra& orchestra, const ScanTiming& timing);

// What a voice adds to its 16-bit phase at each sample.
int scanStepOf(int cents, double sampleRate);

// Takes out the inflections that came to nothing.
void joinEqualScanChords(std::vector<ScanChord>& chords);

// Once their peaks are known.
Shortfall scanShortfallOf(const Score& score, const Reduction& reduction,
                          const std::vector<ScanChord>& chords, bool retunes);

}  // namespace tone65
