#pragma once

#include <array>
#include <cstdint>
#include <set>
#include <vector>

#include "score/players/instrument_song.hpp"
#include "score/players/wave_sets.hpp"

// What the instrument player's voices are asked to play, in its own ticks and levels.
namespace tone65::note_string {

constexpr int kVoices = kInstrumentLimits.voices;
constexpr int kTickSamples = 44;  // 5 ms
constexpr int kShortestTicks = 3;

// How a stroke sounds from one tick on.
struct Shade {
  std::int64_t tick = 0;
  double pitch = 0;     // of harmonic 1, as a MIDI key
  double vibrato = 0;   // semitones to either side
  double decibels = 0;  // below the piece's loudest note, by General MIDI's law
};

struct Stroke {
  std::int64_t start = 0;  // in ticks
  std::int64_t end = 0;
  std::int64_t fade = 0;     // that it may give up, to die away before the next
  std::int64_t release = 0;  // for which it may ring after its end
  std::size_t note = 0;      // index into Score::notes
  std::size_t instrument = 0;
  int key = 0;         // of harmonic 1, unbent
  int highestKey = 0;  // bent
  std::vector<Shade> course;
  double loudest = 0;         // of its course's decibels
  bool isOutOfRange = false;  // a bend was cut short or moved by octaves
  bool silenced = false;

  const Shade& shadeAt(std::int64_t tick) const;
  WaveNeed needFor(const Shade& shade) const;
};

using Lines = std::array<std::vector<Stroke>, kVoices>;

Lines linesOf(const Score& score, const Reduction& reduction, const Orchestra& orchestra,
              double tickSeconds);

std::vector<WaveNeed> needsOf(const Lines& lines, double tickSeconds);

// All but the drums and pans. `offPitch` has the notes whose pitch was not kept up to date.
Shortfall shortfallOf(const Lines& lines, const WaveSets& sets,
                      const std::set<std::size_t>& offPitch);

}  // namespace tone65::note_string
