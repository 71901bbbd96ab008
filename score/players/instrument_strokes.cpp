#include "score/players/instrument_strokes.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "score/inflection.hpp"

namespace tone65::note_string {
namespace {

constexpr double kLongestFade = 0.04;  // seconds
constexpr double kLowestPitch = 0;
constexpr double kHighestPitch = kInstrumentLimits.highest + 0.5;  // just below half the rate

// A voice has few bits, so a softer note is raised to this level, where it is still above its
// noise.
constexpr double kSoftestNoteDecibels = 18;
constexpr double kInaudibleDecibels = 32;

double decibelsBelow(double loudest, double loudness) {
  if (loudness == 0) return WaveNeed::kNoSound;
  return std::min(40 * std::log10(loudest / loudness), WaveNeed::kNoSound - 1.0);
}

// Sets the keys and the pitches.
void fitToRange(Stroke& stroke, int key, const std::vector<Inflection>& course) {
  key = intoKeyRange(key, kInstrumentLimits.lowest, kInstrumentLimits.highest);
  const double highestBend = std::ranges::max(course, {}, &Inflection::bend).bend;
  stroke.key = key;
  for (; key + highestBend > kHighestPitch; key -= 12) stroke.isOutOfRange = true;
  for (std::size_t at = 0; at < course.size(); ++at) {
    Shade& shade = stroke.course[at];
    shade.pitch = std::max(key + course[at].bend, kLowestPitch);
    stroke.isOutOfRange |= key + course[at].bend < kLowestPitch;
    const double top = std::min(shade.pitch + shade.vibrato, kHighestPitch);
    stroke.highestKey = std::max(stroke.highestKey, static_cast<int>(std::lround(top)));
  }
}

}  // namespace

const Shade& Stroke::shadeAt(std::int64_t tick) const {
  return *std::prev(
      std::ranges::upper_bound(course.begin() + 1, course.end(), tick, {}, &Shade::tick));
}

WaveNeed Stroke::needFor(const Shade& shade) const {
  const double down = shade.decibels - std::max(0.0, loudest - kSoftestNoteDecibels);
  const bool isHeard = shade.decibels < WaveNeed::kNoSound && down < kInaudibleDecibels;
  const int level = std::min(static_cast<int>(std::lround(down)), WaveNeed::kSoftestDecibels);
  return {instrument, highestKey, 0, false, isHeard ? level : WaveNeed::kNoSound};
}

Lines linesOf(const Score& score, const Reduction& reduction, const Orchestra& orchestra,
              double tickSeconds) {
  const auto ticks = [&](double seconds) { return std::llround(seconds / tickSeconds); };
  const auto courseOf = [&](const Tone& tone) {
    return inflectionsOf(score, score.notes[tone.note], tone.start, tone.end,
                         kShortestTicks * tickSeconds);
  };
  double loudest = 0;
  for (const std::vector<Tone>& line : reduction.voices) {
    for (const Tone& tone : line) {
      for (const Inflection& at : courseOf(tone)) loudest = std::max(loudest, at.loudness);
    }
  }

  Lines lines;
  for (int voice = 0; voice < kVoices; ++voice) {
    for (const Tone& tone : reduction.voices.at(voice)) {
      const std::size_t index = orchestra.ofNote.at(tone.note);
      const Instrument& instrument = orchestra.instruments.at(index);
      const double release = secondsOf(instrument.release);
      Stroke stroke{.start = ticks(tone.start),
                    .end = ticks(tone.end),
                    .fade = ticks(std::min({kLongestFade, release, (tone.end - tone.start) / 4})),
                    .release = ticks(release),
                    .note = tone.note,
                    .instrument = index,
                    .silenced = score.parts[score.notes[tone.note].part].silenced};
      const std::vector<Inflection> course = courseOf(tone);
      for (const Inflection& at : course) {
        stroke.course.push_back(
            {ticks(at.seconds), 0, at.vibrato, decibelsBelow(loudest, at.loudness)});
      }
      stroke.loudest = std::ranges::min(stroke.course, {}, &Shade::decibels).decibels;
      fitToRange(stroke, tone.pitch + instrument.transpose, course);
      lines.at(voice).push_back(std::move(stroke));
    }
  }
  return lines;
}

// However briefly a note stays at its loudest, that level matters as much as all its others.
std::vector<WaveNeed> needsOf(const Lines& lines, double tickSeconds) {
  std::vector<WaveNeed> needs;
  for (const std::vector<Stroke>& line : lines) {
    for (const Stroke& stroke : line) {
      const auto add = [&](const Shade& shade, std::int64_t ticks) {
        needs.emplace_back(stroke.needFor(shade)).seconds =
            static_cast<double>(ticks) * tickSeconds / 2;
      };
      add({.decibels = stroke.loudest}, stroke.end - stroke.start);
      for (auto shade = stroke.course.begin(); shade != stroke.course.end(); ++shade) {
        add(*shade, (shade + 1 == stroke.course.end() ? stroke.end : shade[1].tick) - shade->tick);
      }
    }
  }
  return needs;
}

Shortfall shortfallOf(const Lines& lines, const WaveSets& sets,
                      const std::set<std::size_t>& offPitch) {
  constexpr double kSwellDecibels = 1, kDynamicDecibels = 3;
  struct Losses {
    bool bend = false, vibrato = false, swell = false, dynamic = false;
  };
  std::map<std::size_t, Losses> ofNote;
  for (const std::vector<Stroke>& line : lines) {
    for (const Stroke& stroke : line) {
      const Shade softest = std::ranges::max(stroke.course, {}, &Shade::decibels);
      const double vibrato = std::ranges::max(stroke.course, {}, &Shade::vibrato).vibrato;
      const int playedLoudest = sets.decibelsFor(stroke.needFor({.decibels = stroke.loudest}));
      const bool isOff = offPitch.contains(stroke.note);
      const bool isBent = std::ranges::any_of(stroke.course, [&](const Shade& shade) {
        return std::abs(shade.pitch - stroke.key) > kAudibleSemitones;
      });
      Losses& lost = ofNote[stroke.note];
      lost.bend |= stroke.isOutOfRange || (isOff && isBent);
      lost.vibrato |= isOff && vibrato > kAudibleSemitones;
      lost.swell |= softest.decibels > stroke.loudest + kSwellDecibels &&
                    sets.decibelsFor(stroke.needFor(softest)) == playedLoudest;
      lost.dynamic |= std::abs(stroke.loudest - playedLoudest) > kDynamicDecibels &&
                      playedLoudest != WaveNeed::kNoSound;
    }
  }
  Shortfall shortfall;
  for (const auto& [note, lost] : ofNote) {
    shortfall.bends += lost.bend;
    shortfall.vibratos += lost.vibrato;
    shortfall.swells += lost.swell;
    shortfall.dynamics += lost.dynamic;
  }
  return shortfall;
}

}  // namespace tone65::note_string
