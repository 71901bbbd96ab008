#include "score/players/apple/alf_song.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "score/players/apple/voicing.hpp"
#include "score/players/note_list.hpp"

namespace tone65::apple {
namespace {

enum Chip { kLeftChip, kMiddleChip, kRightChip, kChips };
constexpr int kChipChannels = 4;
constexpr int kNoiseChannel = 3;
constexpr int kAlfChannels = kChips * kChipChannels;
constexpr int kMelodyChannel = kMiddleChip * kChipChannels;
constexpr int kBassChannel = kMelodyChannel + 1;
constexpr int kBodyChannel = kMelodyChannel + 2;

constexpr int kCyclesPerDivider = 16;
constexpr int kLargestDivider = 0x3FF;
constexpr int kLatch = 0x80;
constexpr int kWhiteNoise = 4;
enum NoiseRate { kFastNoise, kMediumNoise, kSlowNoise };

constexpr double kAlfFaintest = 0.1;  // leaves a note four of the fourteen steps to die away in
constexpr double kAlfStepSeconds = 0.002;

// Sixteen levels to a step of 2 dB, with the loudest in the middle of the top step.
double alfLevelOf(double amplitude) {
  return amplitude > 0 ? std::max(247.5 + 8 * 20 * std::log10(amplitude), 0.0) : 0;
}

double alfAmplitudeOf(double level) {
  return level < 15 ? 0 : std::pow(10, (std::floor((level + 0.5) / 16) - 15) / 10);
}

// A channel's output is 0 or its amplitude. The coupling capacitor soon centres a square wave,
// though a low one droops and so overshoots.
Polyline swingOf(Polyline levels, int channel) {
  constexpr double kCentred = 0.78;
  for (Point& point : levels) point.value = alfAmplitudeOf(point.value);
  if (channel % kChipChannels == kNoiseChannel) return levels;
  const double start = levels.front().seconds;
  return product(levels, {{start + 0.005, 1}, {start + 0.025, kCentred}});
}

// Struck and plucked notes fall by 6 dB at once, and then slowly. The others hold.
Polyline alfEnvelope(const Score& score, const Voicing& voicing) {
  constexpr double kReleaseSeconds = 0.06;
  constexpr double kFirstFallSeconds = 0.25;
  constexpr double kHalfLife = 2;
  using enum ListInstrument;
  const ListInstrument instrument = listInstrumentOf(score.notes[voicing.note]);
  Polyline held{{voicing.struck, 0}, {voicing.struck + kAlfStepSeconds, 1}};
  if (instrument == piano || instrument == plucked || instrument == bell) {
    for (int halving = 1; halving <= 6; ++halving) {
      held.push_back({voicing.struck + kFirstFallSeconds + (halving - 1) * kHalfLife,
                      std::ldexp(1, -halving)});
    }
  }
  return fadedOut(held, voicing.release + kReleaseSeconds, kReleaseSeconds);
}

bool hasBody(const Drum& drum) {
  using enum Drum::Kind;
  return drum.kind == kick || drum.kind == tom || drum.kind == block || drum.kind == bell;
}

// Periodic noise is a thin tone of 266, 133 or 66 Hz.
int noiseModeOf(const Drum& drum) {
  if (!hasBody(drum)) {
    return kWhiteNoise | (drum.kind == Drum::Kind::snare ? kMediumNoise : kFastNoise);
  }
  if (drum.hertz > 600) return kWhiteNoise | kFastNoise;
  return drum.hertz > 190 ? kFastNoise : drum.hertz > 90 ? kMediumNoise : kSlowNoise;
}

class AlfCompiler {
 public:
  AlfCompiler(const Score& score, const Reduction& reduction, const Symbols& symbols,
              double clockHertz)
      : score_(score),
        reduction_(reduction),
        symbols_(symbols),
        clockHertz_(clockHertz),
        send_(symbols("SEQUENCE_SEND")) {}

  AlfSong compile() {
    const DrumLines drums = fitDrums(score_, kChips);
    const Voicings voicings = voice(
        score_, reduction_, drums,
        [this](const Voicing& voicing) { return alfEnvelope(score_, voicing); }, kAlfFaintest);
    lendsBodyChannel_ =
        std::ranges::any_of(reduction_.voices, &std::vector<Tone>::empty) &&
        std::ranges::any_of(voicings.all, [](auto& one) { return one.drum && hasBody(*one.drum); });
    for (const Voicing& voicing : voicings.all) seat(voicing);

    Sequence sequence = writeSequence(
        symbols_, clockHertz_, kAlfChannels, [this](int channel) { return nextJob(channel); },
        reduction_.seconds);
    return {std::move(sequence),
            {.drums = drums.dropped,
             .bends = static_cast<int>(outOfReach_.size()),
             .dynamics = voicings.raised,
             .pans = static_cast<int>(misplaced_.size())},
            std::max(headroom_.highestPeak(), 1.0)};
  }

 private:
  bool isFree(int channel, double seconds) const {
    return seats_.at(channel).empty() || seats_.at(channel).back()->release <= seconds;
  }

  // How far a channel is from where a note should sound. The middle chip is kept for the melody,
  // the bass, and the drums that keep the beat.
  double costOf(int channel, const Voicing& voicing) const {
    const Note& note = score_.notes[voicing.note];
    const int place = channel / kChipChannels - kMiddleChip;
    const bool isOwnSide = place == (sideOf(note) == kLeft ? -1 : 1);
    double cost = std::abs(place - 1.5 * panOf(note)) - (isOwnSide ? 0.1 : 0);
    if (voicing.drum) {
      const bool keepsTheBeat = hasBody(*voicing.drum) || voicing.drum->kind == Drum::Kind::snare;
      if (place == 0 && !keepsTheBeat) cost += 1.2;
    } else if (channel == kMelodyChannel || channel == kBassChannel) {
      const int line = channel == kMelodyChannel ? 0 : kAlfVoices.voices - 1;
      if (!reduction_.voices.at(line).empty()) cost += voicing.line == line ? -0.3 : 1.2;
    }
    const std::vector<const Voicing*>& earlier = seats_.at(channel);
    return cost + (!earlier.empty() && earlier.back()->end() > voicing.start ? 0.05 : 0);
  }

  // There are no more lines than channels, so one is always free.
  int channelFor(const Voicing& voicing) const {
    if (voicing.drum && hasBody(*voicing.drum) && lendsBodyChannel_) {
      const std::vector<const Voicing*>& bodies = seats_[kBodyChannel];
      if (bodies.empty() || bodies.back()->start < voicing.start) return kBodyChannel;
    }
    int best = 0;
    double least = HUGE_VAL;
    for (int channel = 0; channel < kAlfChannels; ++channel) {
      if ((channel % kChipChannels == kNoiseChannel) != voicing.drum.has_value()) continue;
      if (!isFree(channel, voicing.start) || (channel == kBodyChannel && lendsBodyChannel_))
        continue;
      const double cost = costOf(channel, voicing);
      if (cost < least) best = channel;
      least = std::min(least, cost);
    }
    return best;
  }

  void seat(const Voicing& voicing) {
    const int channel = channelFor(voicing);
    seats_.at(channel).push_back(&voicing);
    const int place = channel / kChipChannels - kMiddleChip;
    if (isMisplaced(score_.notes[voicing.note], place)) misplaced_.insert(voicing.note);
  }

  std::vector<Cue> cuesOf(int channel, const Voicing& voicing, double end) {
    const int code = send_ + channel / kChipChannels;
    const int latch = kLatch | channel % kChipChannels << 5;
    if (channel % kChipChannels == kNoiseChannel) {
      const int mode = noiseModeOf(*voicing.drum);
      return {{voicing.start, code, makeWord(latch | mode, mode)}};
    }
    std::vector<Cue> cues;
    for (const Point& point :
         voicing.drum ? bodyCourse(voicing, end) : pitchCourse(score_, voicing, end)) {
      const std::int64_t wanted = std::llround(clockHertz_ / kCyclesPerDivider / point.value);
      const int divider = static_cast<int>(std::clamp<std::int64_t>(wanted, 1, kLargestDivider));
      if (divider != wanted && !voicing.drum) outOfReach_.insert(voicing.note);
      const int value = makeWord(latch | (divider & 0xF), divider >> 4);
      if (cues.empty() || cues.back().value != value) cues.push_back({point.seconds, code, value});
    }
    return cues;
  }

  std::optional<Job> nextJob(int channel) {
    const std::vector<const Voicing*>& seats = seats_.at(channel);
    std::size_t& next = next_.at(channel);
    if (next == seats.size()) return std::nullopt;
    const Voicing& voicing = *seats[next++];
    Polyline levels = voicing.amplitude;
    if (next < seats.size() && seats[next]->start < voicing.end()) {
      levels = fadedOut(levels, seats[next]->start, kAlfStepSeconds);
    }
    for (Point& point : levels) point.value = alfLevelOf(point.value);

    const Polyline swing = swingOf(levels, channel);
    if (channel / kChipChannels != kRightChip) headroom_.add(kLeft, swing, 1);
    if (channel / kChipChannels != kLeftChip) headroom_.add(kRight, swing, 1);

    return Job{.note = voicing.note,
               .levels = simplified(levels, 3, 0),
               .silenced = score_.parts[score_.notes[voicing.note].part].silenced,
               .cues = cuesOf(channel, voicing, levels.back().seconds)};
  }

  const Score& score_;
  const Reduction& reduction_;
  const Symbols& symbols_;
  double clockHertz_;
  int send_;
  bool lendsBodyChannel_ = false;  // a tone channel that the notes can spare plays drums
  std::array<std::vector<const Voicing*>, kAlfChannels> seats_;
  std::array<std::size_t, kAlfChannels> next_{};
  Headroom headroom_;
  std::set<std::size_t> outOfReach_, misplaced_;
};

}  // namespace

AlfSong compileAlfSong(const Score& score, const Reduction& reduction, const Symbols& symbols,
                       double clockHertz) {
  return AlfCompiler(score, reduction, symbols, clockHertz).compile();
}

}  // namespace tone65::apple
