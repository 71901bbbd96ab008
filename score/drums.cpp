#include "score/drums.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace tone65 {
namespace {

using enum Drum::Kind;

constexpr int kFirstDrumKey = 27;
constexpr auto kDrumKit = std::to_array<Drum>({
    {block, 1200, 0.05, 0.5},    // high Q
    {snare, 300, 0.08, 0.6},     // slap
    {shaker, 2000, 0.12, 0.4},   // scratch push
    {shaker, 1500, 0.12, 0.4},   // scratch pull
    {block, 2000, 0.04, 0.5},    // sticks
    {block, 1500, 0.03, 0.4},    // square click
    {block, 1000, 0.03, 0.4},    // metronome click
    {bell, 2100, 0.3, 0.4},      // metronome bell
    {kick, 55, 0.25, 1},         // 35: acoustic bass drum
    {kick, 65, 0.22, 1},         // bass drum
    {block, 800, 0.05, 0.6},     // side stick
    {snare, 190, 0.22, 0.9},     // acoustic snare
    {snare, 400, 0.15, 0.7},     // hand clap
    {snare, 220, 0.2, 0.9},      // electric snare
    {tom, 80, 0.45, 0.8},        // low floor tom
    {hat, 9000, 0.07, 0.35},     // closed hi-hat
    {tom, 95, 0.42, 0.8},        // high floor tom
    {hat, 8000, 0.09, 0.3},      // pedal hi-hat
    {tom, 110, 0.4, 0.8},        // low tom
    {hat, 8500, 0.45, 0.35},     // open hi-hat
    {tom, 130, 0.36, 0.8},       // low-mid tom
    {tom, 155, 0.33, 0.8},       // high-mid tom
    {cymbal, 6000, 1.5, 0.55},   // crash cymbal 1
    {tom, 185, 0.3, 0.8},        // high tom
    {cymbal, 8000, 0.9, 0.3},    // ride cymbal 1
    {cymbal, 4500, 1.2, 0.5},    // Chinese cymbal
    {bell, 2500, 0.7, 0.35},     // ride bell
    {shaker, 8000, 0.2, 0.4},    // tambourine
    {cymbal, 7000, 0.7, 0.45},   // splash cymbal
    {bell, 800, 0.2, 0.5},       // cowbell
    {cymbal, 5500, 1.5, 0.55},   // crash cymbal 2
    {shaker, 3000, 0.8, 0.35},   // vibraslap
    {cymbal, 7500, 0.9, 0.3},    // ride cymbal 2
    {tom, 420, 0.12, 0.6},       // high bongo
    {tom, 310, 0.15, 0.6},       // low bongo
    {tom, 330, 0.08, 0.6},       // mute high conga
    {tom, 290, 0.22, 0.65},      // open high conga
    {tom, 200, 0.26, 0.65},      // low conga
    {tom, 390, 0.25, 0.6},       // high timbale
    {tom, 280, 0.3, 0.6},        // low timbale
    {bell, 900, 0.25, 0.45},     // high agogo
    {bell, 670, 0.25, 0.45},     // low agogo
    {shaker, 7000, 0.1, 0.3},    // cabasa
    {shaker, 9000, 0.06, 0.3},   // maracas
    {bell, 2400, 0.15, 0.35},    // short whistle
    {bell, 2000, 0.6, 0.35},     // long whistle
    {shaker, 3000, 0.08, 0.35},  // short guiro
    {shaker, 2500, 0.35, 0.35},  // long guiro
    {block, 2500, 0.07, 0.5},    // claves
    {block, 1100, 0.07, 0.55},   // high wood block
    {block, 850, 0.07, 0.55},    // low wood block
    {tom, 600, 0.12, 0.4},       // mute cuica
    {tom, 380, 0.25, 0.4},       // open cuica
    {bell, 4200, 0.12, 0.25},    // mute triangle
    {bell, 4200, 1.2, 0.25},     // 81: open triangle
    {shaker, 7500, 0.09, 0.3},   // shaker
    {shaker, 8500, 0.4, 0.3},    // jingle bell
    {bell, 5000, 1.4, 0.25},     // bell tree
    {block, 1800, 0.04, 0.5},    // castanets
    {tom, 90, 0.15, 0.8},        // mute surdo
    {tom, 75, 0.6, 0.8},         // open surdo
});

double weightOf(const DrumStroke& stroke) {
  const bool keepsTheBeat = stroke.drum.kind == kick || stroke.drum.kind == snare;
  return stroke.drum.level * stroke.loudness + (keepsTheBeat ? 1 : 0);
}

double amplitudeLeft(const DrumStroke& stroke, double seconds) {
  if (seconds >= stroke.end) return 0;
  return stroke.drum.level * stroke.loudness *
         std::pow(0.01, (seconds - stroke.start) / stroke.drum.seconds);
}

// The strokes are of one moment.
void strikeTogether(std::vector<DrumStroke>& strokes, const Score& score, DrumLines& lines) {
  std::ranges::stable_sort(strokes, std::greater(), weightOf);
  std::vector<int> keys;
  for (const DrumStroke& stroke : strokes) {
    const int key = score.notes[stroke.note].pitch;
    if (std::ranges::count(keys, key) > 0) continue;
    if (keys.size() == lines.voices.size()) {
      ++lines.dropped;
      continue;
    }
    keys.push_back(key);
    // A drum struck again stops its own ringing, and any hi-hat stops the open one.
    const auto cost = [&](const std::vector<DrumStroke>& line) {
      if (line.empty()) return 0.0;
      const DrumStroke& last = line.back();
      if (last.start == stroke.start) return HUGE_VAL;
      const bool isSame =
          score.notes[last.note].pitch == key || (last.drum.kind == hat && stroke.drum.kind == hat);
      return isSame ? -1.0 : amplitudeLeft(last, stroke.start);
    };
    std::vector<DrumStroke>& line = *std::ranges::min_element(lines.voices, {}, cost);
    if (!line.empty()) line.back().end = std::min(line.back().end, stroke.start);
    line.push_back(stroke);
  }
  strokes.clear();
}

}  // namespace

std::optional<Drum> drumOf(int key) {
  const auto index = static_cast<std::size_t>(key - kFirstDrumKey);
  return index < kDrumKit.size() ? std::optional(kDrumKit[index]) : std::nullopt;
}

DrumLines fitDrums(const Score& score, int voices, double grain) {
  DrumLines lines;
  lines.voices.resize(voices);
  std::vector<DrumStroke> moment;
  for (std::size_t index = 0; index < score.notes.size(); ++index) {
    const Note& note = score.notes[index];
    if (!score.parts[note.part].drums || note.loudness() == 0) continue;
    const std::optional<Drum> drum = drumOf(note.pitch);
    if (!drum) {
      ++lines.dropped;
      continue;
    }
    double start = score.tempo.seconds(note.start);
    if (!moment.empty() && start > moment.front().start + grain) {
      strikeTogether(moment, score, lines);
    }
    if (!moment.empty()) start = moment.front().start;
    moment.push_back({start, start + drum->seconds, *drum, note.loudness(), index});
  }
  strikeTogether(moment, score, lines);
  return lines;
}

}  // namespace tone65
