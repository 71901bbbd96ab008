#include "score/players/apple/voicing.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "score/inflection.hpp"

namespace tone65::apple {
namespace {

constexpr double kPitchGrain = 0.012;
constexpr double kSwellGrain = 0.02;
constexpr double kLateEntry = 0.03;  // a tone that starts so long after its note is not struck anew
constexpr double kEntrySeconds = 0.015;
constexpr double kDrumAttack = 0.002;
constexpr double kDrumDamping = 0.008;
constexpr double kDrumAccent = 1.4;  // a stroke is so short that it must peak above the notes
constexpr double kInaudible = 0.001;

// Each of a controller's steps becomes a short slope.
Polyline swellOf(const Score& score, const Voicing& voicing) {
  Polyline swell;
  for (const Inflection& at : inflectionsOf(score, score.notes[voicing.note], voicing.start,
                                            voicing.release, kSwellGrain)) {
    const double amplitude = at.loudness * at.loudness;
    if (!swell.empty()) {
      const Point last = swell.back();
      if (amplitude == last.value) continue;
      if (at.seconds > last.seconds + 1.5 * kSwellGrain) {
        swell.push_back({at.seconds - kSwellGrain, last.value});
      }
    }
    swell.push_back({at.seconds, amplitude});
  }
  return swell;
}

Voicing voiceTone(const Score& score, const Tone& tone, int line, const Envelope& envelope) {
  const double written = score.tempo.seconds(score.notes[tone.note].start);
  const bool isLate = tone.start > written + kLateEntry;
  Voicing voicing{.note = tone.note,
                  .line = line,
                  .key = tone.pitch,
                  .struck = isLate ? written : tone.start,
                  .start = tone.start,
                  .release = tone.end};
  voicing.amplitude = product(envelope(voicing), swellOf(score, voicing));
  if (isLate) voicing.amplitude = fadedIn(voicing.amplitude, tone.start, kEntrySeconds);
  return voicing;
}

Voicing voiceStroke(const DrumStroke& stroke, int line) {
  constexpr int kSteps = 10;  // of 4 dB
  Polyline decay{{stroke.start, 0}};
  for (int step = 0; step <= kSteps; ++step) {
    const double part = static_cast<double>(step) / kSteps;
    decay.push_back({stroke.start + kDrumAttack + part * stroke.drum.seconds,
                     kDrumAccent * stroke.drum.level * stroke.loudness * stroke.loudness *
                         std::pow(0.01, part)});
  }
  return {.note = stroke.note,
          .line = line,
          .drum = stroke.drum,
          .struck = stroke.start,
          .start = stroke.start,
          .release = stroke.end,
          .amplitude = fadedOut(decay, stroke.end + kDrumDamping, kDrumDamping)};
}

// A note that has died away needs no channel.
void trim(Voicing& voicing) {
  Polyline& line = voicing.amplitude;
  while (line.size() > 2 && line[line.size() - 2].value < kInaudible) line.pop_back();
  line.back().value = 0;
  voicing.release = std::min(voicing.release, voicing.end());
}

}  // namespace

Voicings voice(const Score& score, const Reduction& reduction, const DrumLines& drums,
               const Envelope& envelope, double faintest) {
  std::vector<Voicing> all;
  for (int line = 0; line < std::ssize(reduction.voices); ++line) {
    for (const Tone& tone : reduction.voices[line]) {
      all.push_back(voiceTone(score, tone, line, envelope));
    }
  }
  for (int line = 0; line < std::ssize(drums.voices); ++line) {
    for (const DrumStroke& stroke : drums.voices[line]) all.push_back(voiceStroke(stroke, line));
  }
  double loudest = 0;
  for (Voicing& voicing : all) {
    voicing.peak = peakOf(voicing.amplitude);
    loudest = std::max(loudest, voicing.peak);
  }
  std::erase_if(all, [](const Voicing& voicing) { return voicing.peak == 0; });

  std::set<std::size_t> raised;
  for (Voicing& voicing : all) {
    const double wanted = voicing.peak / loudest;
    const double peak = voicing.struck < voicing.start ? wanted : std::max(wanted, faintest);
    if (peak > std::numbers::sqrt2 * wanted) raised.insert(voicing.note);
    for (Point& point : voicing.amplitude) point.value *= peak / voicing.peak;
    voicing.peak = peak;
    trim(voicing);
  }
  std::ranges::stable_sort(all, {}, [](const Voicing& v) { return std::pair(v.start, -v.peak); });
  return {std::move(all), static_cast<int>(raised.size())};
}

std::vector<Point> pitchCourse(const Score& score, const Voicing& voicing, double end) {
  const std::vector<Inflection> inflections = inflectionsOf(
      score, score.notes[voicing.note], voicing.start, std::min(end, voicing.release), kPitchGrain);
  std::vector<Point> course;
  for (std::size_t at = 0; at < inflections.size(); ++at) {
    const Inflection& state = inflections[at];
    const double until = at + 1 < inflections.size() ? inflections[at + 1].seconds : end;
    const double span = until - state.seconds;
    const int steps = state.vibrato > 0 ? std::max(1, static_cast<int>(span / kPitchGrain)) : 1;
    for (int step = 0; step < steps; ++step) {
      const double seconds = state.seconds + span * step / steps;
      const double turns = kVibratoHertz * (seconds + kPitchGrain / 2 - voicing.struck);
      const double hertz = pitchFrequency(voicing.key + state.bend +
                                          state.vibrato * std::sin(2 * std::numbers::pi * turns));
      if (course.empty() || course.back().value != hertz) course.push_back({seconds, hertz});
    }
  }
  return course;
}

std::vector<Point> bodyCourse(const Voicing& stroke, double end) {
  constexpr int kSteps = 8;
  constexpr double kStepSeconds = 0.008;
  constexpr double kFall = 0.6;
  const Drum& drum = *stroke.drum;
  double excess = drum.kind == Drum::Kind::kick ? 1.6 : drum.kind == Drum::Kind::tom ? 0.4 : 0;
  std::vector<Point> course{{stroke.start, drum.hertz * (1 + excess)}};
  for (int step = 1; step <= kSteps && excess > 0; ++step) {
    const double seconds = stroke.start + step * kStepSeconds;
    excess = step < kSteps ? excess * kFall : 0;
    if (seconds < end) course.push_back({seconds, drum.hertz * (1 + excess)});
  }
  return course;
}

double panOf(const Note& note) { return std::clamp((note.pan - 64) / 63.0, -1.0, 1.0); }

bool isMisplaced(const Note& note, double pan) {
  constexpr double kAudible = 0.13;
  return std::abs(panOf(note)) > kAudible && panOf(note) * pan <= 0;
}

Side sideOf(const Note& note) {
  if (panOf(note) == 0) return note.part % 2 == 0 ? kLeft : kRight;
  return panOf(note) < 0 ? kLeft : kRight;
}

void Headroom::add(Side side, const Polyline& amplitude, double weight) {
  constexpr double kMomentSeconds = 0.01;
  std::vector<Moment>& moments = sides_.at(side);
  const auto last = static_cast<std::size_t>(amplitude.back().seconds / kMomentSeconds);
  if (moments.size() <= last) moments.resize(last + 1);
  auto point = amplitude.begin();
  for (auto at = static_cast<std::size_t>(point->seconds / kMomentSeconds); at <= last; ++at) {
    const double from = static_cast<double>(at) * kMomentSeconds;
    double peak = std::max(valueAt(amplitude, from), valueAt(amplitude, from + kMomentSeconds));
    for (; point != amplitude.end() && point->seconds < from + kMomentSeconds; ++point) {
      peak = std::max(peak, point->value);
    }
    moments[at].sum += static_cast<float>(peak * weight);
    moments[at].squares += static_cast<float>(peak * weight * peak * weight);
  }
}

double Headroom::highestPeak() const {
  float most = 0;
  for (const std::vector<Moment>& moments : sides_) {
    for (const Moment& moment : moments) most = std::max(most, moment.sum);
  }
  return most;
}

double Headroom::surePeak() const {
  float most = 0;
  for (const std::vector<Moment>& moments : sides_) {
    for (const Moment& moment : moments) most = std::max(most, moment.squares);
  }
  return std::sqrt(most);
}

}  // namespace tone65::apple
