#include "score/players/apple/mountain_song.hpp"

#include <algorithm>
#include <random>
#include <utility>

namespace tone65::apple {
namespace {

constexpr int kFewestDrumVoices = 3;
constexpr int kMostDrumVoices = 6;
constexpr double kMountainFaintest = 0.016;  // four steps of an amplitude
constexpr double kHighestHertz = 15'000;     // a harmonic above it would fold back

int linesOf(const Reduction& reduction) {
  return static_cast<int>(std::ranges::count_if(
      reduction.voices, [](const std::vector<Tone>& line) { return !line.empty(); }));
}

// It is the same for each oscillator of the stroke.
std::vector<Point> drumCourse(const Voicing& stroke, double end) {
  constexpr double kShakeSeconds = 0.01;
  const DrumWave& wave = drumWaveOf(stroke.drum->kind);
  std::vector<Point> course = bodyCourse(stroke, end);
  std::minstd_rand random(stroke.note + 1);
  for (int shake = 1; wave.shake > 0 && stroke.start + shake * kShakeSeconds < end; ++shake) {
    const double offset = static_cast<double>(random() % 201) / 100 - 1;
    course.push_back(
        {stroke.start + shake * kShakeSeconds, stroke.drum->hertz * (1 + wave.shake * offset)});
  }
  for (Point& point : course) point.value /= wave.harmonic;
  return course;
}

}  // namespace

VoiceLimits mountainLimitsFor(const Score& score) {
  VoiceLimits limits = kMountainVoices;
  if (!fitDrums(score, 1).voices[0].empty()) limits.voices -= kFewestDrumVoices;
  limits.mergeUnisons = false;
  // Unisons are worth their oscillators only while every note can have one on each side.
  limits.mergeUnisons = linesOf(reduce(score, limits)) > limits.voices - kOscillators / 2;
  return limits;
}

MountainSong::MountainSong(const Score& score, const Reduction& reduction,
                           const Orchestra& orchestra, const Symbols& symbols, double clockHertz)
    : score_(score),
      reduction_(reduction),
      orchestra_(orchestra),
      symbols_(symbols),
      cyclesPerSecond_(clockHertz / 2),
      sampleRate_(cyclesPerSecond_ / symbols("SAMPLE_CYCLES")),
      firstWaveCode_(symbols("SEQUENCE_WAVE")),
      firstPage_(highByte(symbols("WAVES"))) {
  const DrumLines drums =
      fitDrums(score, std::min(kOscillators - linesOf(reduction), kMostDrumVoices));
  const auto envelope = [this](const Voicing& voicing) {
    Polyline line;
    for (const Stage& stage : stagesOf(voicing)) line.push_back({stage.seconds, stage.amplitude});
    if (peakOf(line) == 0) tooHigh_.insert(voicing.note);
    return line;
  };
  voicings_ = voice(score, reduction, drums, envelope, kMountainFaintest);
  for (const Voicing& voicing : voicings_.all) {
    if (voicing.drum) stagesOf(voicing);
  }
  sharesPages_ = bank_.fit(symbols("MOST_WAVES"));
  seating_ = seatVoicings(score, voicings_.all);
  shortfall_ = {.drums = drums.dropped,
                .bends = static_cast<int>(outOfReach_.size()),
                .dynamics = voicings_.raised,
                .pans = seating_.misplaced};
}

const MountainSong::Sound& MountainSong::soundOf(std::size_t note) {
  const Instrument* chosen = orchestra_.instrumentOf(note);
  const ListInstrument own = chosen ? ListInstrument{} : listInstrumentOf(score_.notes[note]);
  const auto [place, isNew] = sounds_.try_emplace({chosen, own});
  Sound& sound = place->second;
  if (isNew) {
    sound.timbre = chosen ? timbreOf(*chosen) : timbreOf(own);
    double loudest = 1e-9;
    for (const Harmonics& wave : sound.timbre.waves) {
      loudest = std::max(loudest, WaveBank::peakOf(wave));
    }
    sound.scale = sound.timbre.level / loudest;
  }
  return sound;
}

// Of harmonic 1.
std::vector<Point> MountainSong::courseOf(const Voicing& voicing, double end) {
  if (voicing.drum) return drumCourse(voicing, end);
  std::vector<Point> course = pitchCourse(score_, voicing, end);
  const double ratio = std::exp2(soundOf(voicing.note).timbre.transpose / 12.0);
  for (Point& point : course) {
    if (point.value * ratio > kHighestHertz) outOfReach_.insert(voicing.note);
    point.value = std::min(point.value * ratio, kHighestHertz);
  }
  return course;
}

// The bank is told of each wave.
std::vector<MountainSong::Stage> MountainSong::stagesOf(const Voicing& voicing) {
  const double highest = peakOf(courseOf(voicing, voicing.release));
  const auto harmonicsBelow = [&](double hertz) {
    return static_cast<int>(std::clamp(std::min(hertz, kHighestHertz) / highest, 1.0, 1000.0));
  };
  if (voicing.drum) {
    const DrumWave& wave = drumWaveOf(voicing.drum->kind);
    const int kept = wave.shake > 0 ? Instrument::kHighestHarmonic : harmonicsBelow(HUGE_VAL);
    return {{voicing.start, 1, bank_.add(wave.harmonics, kept)}};
  }
  const Sound& sound = soundOf(voicing.note);
  const int harmonics = harmonicsBelow(sound.timbre.highestHertz);
  std::vector<Stage> stages;
  for (const Timbre::Stage& stage : sound.timbre.stages(voicing)) {
    const std::size_t wave = bank_.add(sound.timbre.waves.at(stage.wave), harmonics);
    stages.push_back({stage.seconds, stage.level * sound.scale * bank_.peakOf(wave), wave});
  }
  return stages;
}

Job MountainSong::jobOf(const Seat& seat, int oscillator, PhaseKeeper& keeper) {
  const Voicing& voicing = *seat.voicing;
  Polyline levels = seat.amplitude();
  for (Point& point : levels) point.value = std::min(point.value, 1.0) * 0xFF;
  const double end = levels.back().seconds;
  Job job{.note = voicing.note,
          .levels = simplified(levels, 0.7, voicing.drum ? 0.15 : 0.04),
          .silenced = score_.parts[score_.notes[voicing.note].part].silenced};

  // A wave takes over halfway from the stage before it. A silent one needs no page.
  double before = voicing.struck;
  for (const Stage& stage : stagesOf(voicing)) {
    const double due = (std::exchange(before, stage.seconds) + stage.seconds) / 2;
    if (bank_.peakOf(stage.wave) == 0) continue;
    const Cue cue{due, firstWaveCode_ + 2 * oscillator, firstPage_ + bank_.pageOf(stage.wave)};
    if (job.cues.empty() || due <= voicing.start) {
      job.cues = {{voicing.start - PhaseKeeper::kPreparationSeconds / 2, cue.code, cue.value}};
    } else if (due < end && cue.value != job.cues.back().value) {
      job.cues.push_back(cue);
    }
  }
  std::vector<Point> course = courseOf(voicing, voicing.end());
  course.erase(std::ranges::lower_bound(course.begin() + 1, course.end(), end, {}, &Point::seconds),
               course.end());
  keeper.tune(job, course, voicing.drum.has_value());
  return job;
}

Sequence MountainSong::sequence(double stepScale) {
  std::vector<PhaseKeeper> keepers;
  keepers.reserve(kOscillators);
  for (int oscillator = 0; oscillator < kOscillators; ++oscillator) {
    keepers.emplace_back(PhaseKeeper::Setup{symbols_("SEQUENCE_TUNE") + 2 * oscillator,
                                            symbols_("SAMPLE_CYCLES"), sampleRate_, stepScale});
  }
  std::array<std::size_t, kOscillators> next{};
  const auto nextJob = [&](int oscillator) -> std::optional<Job> {
    const std::vector<Seat>& seats = seating_.oscillators.at(oscillator);
    if (next.at(oscillator) == seats.size()) return std::nullopt;
    return jobOf(seats[next.at(oscillator)++], oscillator, keepers[oscillator]);
  };
  return writeSequence(symbols_, cyclesPerSecond_, kOscillators, nextJob, reduction_.seconds);
}

}  // namespace tone65::apple
