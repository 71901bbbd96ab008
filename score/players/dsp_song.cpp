#include "score/players/dsp_song.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <set>

#include "score/inflection.hpp"
#include "score/players/dsp_commands.hpp"
#include "score/players/dsp_waves.hpp"

namespace tone65 {
namespace {

using DspTime = DspCommands::Time;

// Pitch, level and wave may change this often. A voice is hushed in as long before its next sound.
constexpr DspTime kDspGrain = DspCommands::kFullRamp;
constexpr double kDspGrainSeconds = kDspGrain / 1000.0;
constexpr double kDspDrumGain = 1.5;

DspTime dspTimeOf(double seconds) { return std::llround(seconds * 1000); }
double dspSecondsOf(DspTime time) { return static_cast<double>(time) / 1000; }

// Joins a sound's levels into the fewest ramps that miss none of them by over 0.15 dB.
class DspRampFitter {
 public:
  DspRampFitter(DspCommands& commands, int voice, DspTime start, bool isSilenced)
      : commands_(commands), voice_(voice), ramp_{.start = start, .isSilenced = isSilenced} {}

  void add(DspTime time, double level) {
    constexpr double kTolerance = 0.017;
    const auto slopeTo = [&](double reached) {
      return (reached - ramp_.from) / static_cast<double>(time - ramp_.start);
    };
    if (slopeTo(level) < least_ || slopeTo(level) > most_) finishRamp();
    least_ = std::max(least_, slopeTo(level * (1 - kTolerance)));
    most_ = std::min(most_, slopeTo(level * (1 + kTolerance)));
    ramp_.length = time - ramp_.start;
    ramp_.to = level;
  }

  // The ramp may be made `shorter`, and its level is then held for the rest of its time.
  void finishRamp(DspTime shorter = std::numeric_limits<DspTime>::max()) {
    const DspTime end = ramp_.start + ramp_.length;
    ramp_.length = std::min(ramp_.length, shorter);
    commands_.addRamp(voice_, ramp_);
    ramp_ = {end, 0, ramp_.to, ramp_.to, ramp_.isSilenced};
    least_ = -HUGE_VAL;
    most_ = HUGE_VAL;
  }

 private:
  DspCommands& commands_;
  int voice_;
  DspCommands::Ramp ramp_;
  double least_ = -HUGE_VAL;  // of the slopes that pass near every level so far
  double most_ = HUGE_VAL;
};

// A tone or a stroke, in its voice.
struct DspSound {
  DspTime start = 0;
  DspTime room = 0;  // until the voice's next sound
  std::size_t note = 0;
  const Tone* tone = nullptr;
  const DspStroke* stroke = nullptr;
  DspWaves::Range range;
};

// What a voice does for one grain.
struct DspGrain {
  Byte wave = 0;
  double hertz = 0;
  double level = 0;  // at its end
  bool isNoise = false;
};

class DspCompiler {
 public:
  DspCompiler(const Score& score, const Reduction& reduction, const Orchestra& orchestra)
      : score_(score),
        orchestra_(orchestra),
        drums_(placeDspDrums(score, reduction, kDspLimits.voices)),
        end_(dspTimeOf(reduction.seconds)),
        pans_(shortfallOfPlainPlaying(score, reduction).pans) {
    for (const Instrument& instrument : orchestra.instruments) {
      timbres_.push_back(dspTimbreOf(instrument));
    }
    std::ranges::move(dspOwnTimbres(), std::back_inserter(timbres_));

    std::vector<std::vector<DspSound>> voices(kDspLimits.voices);
    for (std::size_t voice = 0; voice < voices.size(); ++voice) {
      const bool isPitched = voice < reduction.voices.size();
      voices[voice] = soundsOf(isPitched ? reduction.voices[voice] : std::span<const Tone>(),
                               drums_.voices[voice]);
      for (DspSound& sound : voices[voice]) askForWaves(sound);
    }
    waves_.share();
    for (int voice = 0; voice < kDspLimits.voices; ++voice) {
      for (const DspSound& sound : voices[voice]) {
        sound.tone != nullptr ? addTone(voice, sound) : addStroke(voice, sound);
      }
    }
  }

  DspSong write(std::size_t room) {
    return {
        .parts = commands_.write(waves_.recipes(), end_, room),
        .waves = waves_.count(),
        .dulled = waves_.dulledRanges() > 0,
        .shortfall = {
            .drums = drums_.dropped, .bends = static_cast<int>(bentTooFar_.size()), .pans = pans_}};
  }

 private:
  static std::vector<DspSound> soundsOf(std::span<const Tone> tones,
                                        const std::vector<DspStroke>& strokes) {
    std::vector<DspSound> sounds;
    for (const Tone& tone : tones) {
      sounds.push_back({.start = dspTimeOf(tone.start), .note = tone.note, .tone = &tone});
    }
    for (const DspStroke& stroke : strokes) {
      sounds.push_back({.start = dspTimeOf(stroke.start), .note = stroke.note, .stroke = &stroke});
    }
    std::ranges::stable_sort(sounds, {}, &DspSound::start);
    DspTime next = std::numeric_limits<DspTime>::max();
    for (auto sound = sounds.rbegin(); sound != sounds.rend(); ++sound) {
      sound->room = next - sound->start;
      next = sound->start;
    }
    return sounds;
  }

  std::vector<Inflection> courseOf(const Tone& tone) const {
    return inflectionsOf(score_, score_.notes[tone.note], tone.start, tone.end, kDspGrainSeconds);
  }

  DspEnvelope envelopeOf(const DspSound& sound) const {
    return timbres_[sound.range.timbre].envelopeFor(sound.tone->end - sound.tone->start);
  }

  void askForWaves(DspSound& sound) {
    if (sound.stroke != nullptr) {
      waves_.numberOf(dspDrumOf(*sound.stroke).wave);
      return;
    }
    double bend = -HUGE_VAL;
    double loudness = 0;
    for (const Inflection& inflection : courseOf(*sound.tone)) {
      bend = std::max(bend, inflection.bend + inflection.vibrato);
      loudness = std::max(loudness, inflection.loudness);
    }
    const std::size_t timbre =
        orchestra_.instrumentOf(sound.note) != nullptr
            ? orchestra_.ofNote[sound.note]
            : orchestra_.instruments.size() + dspOwnTimbreOf(score_.notes[sound.note]);
    sound.range = waves_.rangeFor(timbre, sound.tone->pitch + bend);
    const DspEnvelope envelope = envelopeOf(sound);
    const DspTime length = std::min(dspTimeOf(envelope.seconds), sound.room);
    for (DspTime age = 0; age <= length; age += kDspGrain) {
      waves_.need(sound.range, std::lround(envelope.at(dspSecondsOf(age)).spectrum), loudness);
    }
  }

  // `grainOf` is given the start and the end of each grain, in seconds from the sound's start.
  void addSound(int voice, const DspSound& sound, double seconds, DspTime quickestRise,
                const auto& grainOf) {
    const DspTime length = std::min(dspTimeOf(seconds) + kDspGrain, sound.room);
    const DspTime hushed = std::max(length - kDspGrain, length / 2);
    DspRampFitter ramps(commands_, voice, sound.start,
                        score_.parts[score_.notes[sound.note].part].silenced);
    for (DspTime age = 0, next = 0; age < hushed; age = next) {
      next = age + 2 * kDspGrain > hushed ? hushed : age + kDspGrain;
      const DspGrain grain = grainOf(dspSecondsOf(age), dspSecondsOf(next));
      commands_.setWave(sound.start + age, voice, grain.wave);
      commands_.setPitch(sound.start + age, voice, grain.hertz, grain.isNoise);
      ramps.add(sound.start + next, grain.level);
      if (age == 0) ramps.finishRamp(quickestRise);
    }
    if (length > 0) ramps.add(sound.start + length, 0);
    ramps.finishRamp();
    end_ = std::max(end_, sound.start + length + kDspGrain);
  }

  void addTone(int voice, const DspSound& sound) {
    constexpr DspTime kQuickestRise = 4;
    const Tone& tone = *sound.tone;
    const DspWaves::Set& set = waves_.setOf(sound.range);
    const DspEnvelope envelope = envelopeOf(sound);
    const std::vector<Inflection> course = courseOf(tone);
    auto now = course.begin();
    addSound(voice, sound, envelope.seconds, kQuickestRise, [&](double from, double to) {
      const double middle = (from + to) / 2;
      while (now + 1 != course.end() && now[1].seconds <= tone.start + middle) ++now;
      const double vibrato = now->vibrato * std::sin(2 * std::numbers::pi * kVibratoHertz * middle);
      const double hertz = pitchFrequency(tone.pitch + set.transpose + now->bend + vibrato);
      if (hertz > DspCommands::kHighestHertz) bentTooFar_.insert(tone.note);
      const auto [gain, spectrum] = envelope.at(to);
      const double strength = std::lerp(set.strengths[static_cast<std::size_t>(spectrum)],
                                        set.strengths[std::lround(std::ceil(spectrum))],
                                        spectrum - std::floor(spectrum));
      const std::size_t nearest = std::lround(envelope.at(middle).spectrum);
      return DspGrain{set.waves[nearest], hertz,
                      gain * strength * set.scales[nearest] * now->loudness * now->loudness};
    });
  }

  void addStroke(int voice, const DspSound& sound) {
    constexpr double kSettledSeconds = 0.08;  // by then the pitch has fallen
    const DspStroke& stroke = *sound.stroke;
    const DspDrum drum = dspDrumOf(stroke);
    const Byte wave = waves_.numberOf(drum.wave);
    const double peak = kDspDrumGain * drum.gain * stroke.drum.level * std::pow(stroke.loudness, 2);
    addSound(voice, sound, stroke.end - stroke.start, 1, [&](double from, double to) {
      const double fall = from == 0 ? 0 : (to - kDspGrainSeconds) / stroke.drum.seconds;
      return DspGrain{wave, drum.hertzAt(std::min((from + to) / 2, kSettledSeconds)),
                      peak * std::pow(0.01, fall), drum.wave.noise > 0};
    });
  }

  const Score& score_;
  const Orchestra& orchestra_;
  const DspDrumLines drums_;
  std::vector<DspTimbre> timbres_;  // the orchestra's, and then the player's own
  DspWaves waves_{timbres_};
  DspCommands commands_;
  DspTime end_;
  int pans_;
  std::set<std::size_t> bentTooFar_;
};

}  // namespace

VoiceLimits dspLimitsFor(const Score& score, const Reduction& inFive) {
  constexpr int kNotesWorthAStroke = 10;
  const int lostInFive = placeDspDrums(score, inFive, kDspLimits.voices).dropped;
  if (lostInFive == 0) return kDspLimits;
  VoiceLimits limits = kDspLimits;
  --limits.voices;
  const Reduction inFour = reduce(score, limits);
  const int saved = lostInFive - placeDspDrums(score, inFour, kDspLimits.voices).dropped;
  return saved * kNotesWorthAStroke > inFour.dropped - inFive.dropped ? limits : kDspLimits;
}

DspSong compileDspSong(const Score& score, const Reduction& reduction, std::size_t room,
                       const Orchestra& orchestra) {
  return DspCompiler(score, reduction, orchestra).write(room);
}

}  // namespace tone65
