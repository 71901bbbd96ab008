#include "score/players/dsp_drums.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace tone65 {
namespace {

constexpr double kDspShortestStroke = 0.04;  // cut sooner, it would be only a click
constexpr double kDspReleaseWorth = 0.02;    // the amplitude that a note's release is taken to have
constexpr double kDspReleaseSeconds = 0.1;

double dspRingingOf(const DrumStroke& stroke, double seconds) {
  if (seconds >= stroke.end) return 0;
  return stroke.drum.level * stroke.loudness * stroke.loudness *
         std::pow(0.01, (seconds - stroke.start) / stroke.drum.seconds);
}

// The snare is first, or a kick on every beat would hide the backbeat.
int dspRankOf(const DrumStroke& stroke) {
  return stroke.drum.kind == Drum::Kind::snare ? 0 : stroke.drum.kind == Drum::Kind::kick ? 1 : 2;
}

std::vector<DrumStroke> dspStrokesInOrder(const DrumLines& lines) {
  std::vector<DrumStroke> strokes;
  for (const auto& line : lines.voices) strokes.insert(strokes.end(), line.begin(), line.end());
  std::ranges::sort(strokes, {}, [](const DrumStroke& stroke) {
    return std::tuple(stroke.start, dspRankOf(stroke), -dspRingingOf(stroke, stroke.start),
                      stroke.note);
  });
  return strokes;
}

// The amplitude that would be cut off, of the voice's last sound and of the stroke itself.
double dspCostOf(const DrumStroke& stroke, const std::vector<Tone>& tones,
                 const std::vector<DspStroke>& strokes) {
  double cost = 0;
  const auto next = std::ranges::upper_bound(tones, stroke.start, {}, &Tone::end);
  if (next != tones.end()) {
    if (next->start < stroke.start + kDspShortestStroke) return HUGE_VAL;
    cost += dspRingingOf(stroke, next->start);
  }
  const double lastEnd = next == tones.begin() ? -HUGE_VAL : next[-1].end;
  if (strokes.empty() || strokes.back().start < lastEnd) {
    return cost + (stroke.start < lastEnd + kDspReleaseSeconds ? kDspReleaseWorth : 0);
  }
  const DrumStroke& last = strokes.back();
  const double ringing = dspRingingOf(last, stroke.start);
  const bool isMasked = dspRankOf(stroke) > 1 && ringing > dspRingingOf(stroke, stroke.start);
  return last.start == stroke.start || isMasked ? HUGE_VAL : cost + ringing;
}

// A kick's wave has room for noise as well.
bool dspJoinKick(const Score& score, const DrumStroke& stroke, DspDrumLines& lines) {
  using enum Drum::Kind;
  const Drum::Kind kind = stroke.drum.kind;
  if (kind != hat && kind != cymbal && kind != shaker) return false;
  for (std::vector<DspStroke>& line : lines.voices) {
    if (line.empty()) continue;
    DspStroke& last = line.back();
    if (last.start == stroke.start && last.drum.kind == kick && !last.hisses &&
        score.notes[last.note].part == score.notes[stroke.note].part) {
      last.hisses = true;
      return true;
    }
  }
  return false;
}

}  // namespace

DspDrumLines placeDspDrums(const Score& score, const Reduction& reduction, int voices) {
  const DrumLines wanted = fitDrums(score, voices);
  DspDrumLines lines{std::vector<std::vector<DspStroke>>(voices), wanted.dropped};
  const std::vector<Tone> none;
  for (const DrumStroke& stroke : dspStrokesInOrder(wanted)) {
    std::vector<double> costs;
    for (std::size_t voice = 0; voice < lines.voices.size(); ++voice) {
      const bool isShared = voice < reduction.voices.size();
      costs.push_back(
          dspCostOf(stroke, isShared ? reduction.voices[voice] : none, lines.voices[voice]));
    }
    const auto least = std::ranges::min_element(costs);
    if (std::isfinite(*least)) {
      lines.voices[least - costs.begin()].push_back({stroke});
    } else if (!dspJoinKick(score, stroke, lines)) {
      ++lines.dropped;
    }
  }
  return lines;
}

}  // namespace tone65
