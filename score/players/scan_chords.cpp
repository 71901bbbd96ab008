#include "score/players/scan_chords.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <tuple>

#include "score/inflection.hpp"

namespace tone65 {
namespace {

constexpr double kScanInflectionSeconds = 0.012;  // at least; 15 steps to a cycle of vibrato
constexpr int kScanHighestKey = 108;              // the last below half the sample rate
constexpr double kScanPhaseSteps = 65536;

std::vector<ScanChord> scanStruckChords(const Reduction& reduction, const ScanTiming& timing) {
  struct Change {
    double sample;
    std::size_t voice;
    ScanVoice becomes;
  };
  std::vector<Change> changes;
  ScanChord opening;
  for (std::size_t voice = 0; voice < opening.voices.size(); ++voice) {
    const std::vector<Tone>& line = reduction.voices.at(voice);
    if (!line.empty()) opening.voices.at(voice).tone = &line.front();
    for (const Tone& tone : line) {
      changes.push_back(
          {tone.start * timing.sampleRate, voice, {.tone = &tone, .isResting = false}});
      changes.push_back({tone.end * timing.sampleRate, voice, {.tone = &tone}});
    }
  }
  std::ranges::stable_sort(changes, {}, &Change::sample);

  // A moment's silence lets the filter ring out, so that a recording does not end with a click.
  const double end =
      (reduction.seconds + std::min(0.05, reduction.seconds / 500)) * timing.sampleRate;
  std::vector<ScanChord> chords{opening};
  for (const Change& change : changes) {
    if (end - change.sample < timing.shortestChord) break;
    if (change.sample - chords.back().sample >= timing.shortestChord) {
      chords.push_back({change.sample, chords.back().voices});
    }
    chords.back().voices.at(change.voice) = change.becomes;
  }
  chords.push_back({std::max(end, timing.shortestChord)});
  return chords;
}

void inflectScanVoice(ScanVoice& voice, double seconds, const Score& score,
                      const Orchestra& orchestra, const ScanTiming& timing) {
  const Tone& tone = *voice.tone;
  const Inflection now = inflectionAt(score, score.notes[tone.note], seconds);
  const Instrument* instrument = orchestra.instrumentOf(tone.note);
  voice.amplitude = now.loudness * now.loudness * (instrument != nullptr ? instrument->level : 1);
  voice.cents = 100 * tone.pitch;
  if (!timing.retunes) return;

  int key = tone.pitch + (instrument != nullptr ? instrument->transpose : 0);
  while (key > kScanHighestKey) key -= 12;
  const double turns = kVibratoHertz * (seconds - tone.start);
  const double pitch = key + now.bend + now.vibrato * std::sin(2 * std::numbers::pi * turns);
  voice.cents = static_cast<int>(std::lround(100 * std::min<double>(pitch, kScanHighestKey)));
  const double hertz =
      scanStepOf(voice.cents, timing.sampleRate) * timing.sampleRate / kScanPhaseSteps;
  voice.isOutOfTune = std::abs(1200 * std::log2(hertz / pitchFrequency(pitch))) > 5;
}

bool scanChordsMatch(const ScanChord& one, const ScanChord& other, auto aspectsOf) {
  return std::ranges::equal(one.voices, other.voices, {}, aspectsOf, aspectsOf);
}

}  // namespace

int scanStepOf(int cents, double sampleRate) {
  const double step = pitchFrequency(cents / 100.0) * kScanPhaseSteps / sampleRate;
  return std::max(1, static_cast<int>(std::lround(step)));
}

std::vector<ScanChord> scanChordsOf(const Score& score, const Reduction& reduction,
                                    const Orchestra& orchestra, const ScanTiming& timing) {
  const auto mayMove = [&](const ScanVoice& voice) {
    return !voice.isResting && score.controlsOf(score.notes[voice.tone->note]) != nullptr;
  };
  const auto asked = [](const ScanVoice& voice) { return std::pair(voice.cents, voice.amplitude); };
  const std::vector<ScanChord> struck = scanStruckChords(reduction, timing);
  std::vector<ScanChord> chords;
  for (std::size_t at = 0; at + 1 < struck.size(); ++at) {
    const double length = struck[at + 1].sample - struck[at].sample;
    const int fitting = static_cast<int>(length / timing.sampleRate / kScanInflectionSeconds);
    const int slices = std::ranges::any_of(struck[at].voices, mayMove) ? std::max(fitting, 1) : 1;
    for (int slice = 0; slice < slices; ++slice) {
      ScanChord chord{struck[at].sample + length * slice / slices, struck[at].voices, slice > 0};
      const double middle = (chord.sample + length / slices / 2) / timing.sampleRate;
      for (ScanVoice& voice : chord.voices) {
        if (!voice.isResting) inflectScanVoice(voice, middle, score, orchestra, timing);
      }
      if (slice == 0 || !scanChordsMatch(chord, chords.back(), asked)) chords.push_back(chord);
    }
  }
  chords.push_back(struck.back());
  return chords;
}

void joinEqualScanChords(std::vector<ScanChord>& chords) {
  const auto played = [](const ScanVoice& voice) {
    return std::tuple(voice.cents, voice.page, voice.amplitude == 0);
  };
  const auto rest =
      std::unique(chords.begin(), chords.end(), [&](const ScanChord& kept, const ScanChord& next) {
        return next.isInflection && scanChordsMatch(kept, next, played);
      });
  chords.erase(rest, chords.end());
}

Shortfall scanShortfallOf(const Score& score, const Reduction& reduction,
                          const std::vector<ScanChord>& chords, bool retunes) {
  constexpr double kOneDecibel = 1.122;
  constexpr double kThreeDecibels = 1.413;
  struct Extent {
    double least = HUGE_VAL;
    double most = 0;

    void add(double value) {
      least = std::min(least, value);
      most = std::max(most, value);
    }
  };
  struct Playing {
    Extent asked;
    Extent played;
    bool isOutOfTune = false;
  };
  std::map<std::size_t, Playing> notes;
  Playing all;
  for (const ScanChord& chord : chords) {
    for (const ScanVoice& voice : chord.voices) {
      if (voice.amplitude == 0 || chord.makesRoom) continue;
      for (Playing* playing : {&notes[voice.tone->note], &all}) {
        playing->asked.add(voice.amplitude);
        playing->played.add(voice.peak);
        playing->isOutOfTune |= voice.isOutOfTune;
      }
    }
  }
  Shortfall shortfall = shortfallOfPlainPlaying(score, reduction);
  if (retunes) shortfall.bends = shortfall.vibratos = 0;
  shortfall.swells = shortfall.dynamics = 0;
  for (const auto& [index, note] : notes) {
    shortfall.bends += note.isOutOfTune;
    shortfall.swells +=
        note.asked.most > kOneDecibel * note.asked.least && note.played.most == note.played.least;
    shortfall.dynamics +=
        note.played.most / all.played.most > kThreeDecibels * note.asked.most / all.asked.most;
  }
  return shortfall;
}

}  // namespace tone65
