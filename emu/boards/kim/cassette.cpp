#include "emu/boards/kim/cassette.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <optional>
#include <utility>

#include "emu/audio/mixer.hpp"
#include "emu/audio/sound_file.hpp"
#include "emu/audio/wav_writer.hpp"
#include "emu/core/archive.hpp"
#include "support/file_ledger.hpp"
#include "support/files.hpp"

namespace tone65 {
namespace {

constexpr Cycles kLongestPoll = 100;  // shorter than a teletype bit: printing reads the port too
constexpr Cycles kCoast = 100'000;    // the tape runs on for this long, while a byte is dealt with

constexpr int kRecordingRate = 44'100;
constexpr float kRecordingGain = 2;
constexpr float kSilence = 0.001F;
constexpr int kSilentFramesKept = kRecordingRate / 2;

// An output's old content, which is no input.
std::optional<SoundReader> soundAt(const std::string& path) {
  const FileLedger unrecorded(nullptr);
  try {
    if (!isStreamOutput(path)) return SoundReader(path, {kRecordingRate, 1});
  } catch (const Error&) {
    return std::nullopt;
  }
  return std::nullopt;
}

// Does the job of the KIM's phase-locked loop: tells the 2.4 kHz tone from the 3.7 kHz one. It is a
// frequency discriminator, so a recording's level, polarity, hum and DC offset do not matter.
class ToneDetector {
 public:
  static constexpr int kRate = 24'000;

  ToneDetector() {
    for (std::size_t i = 0; i < kPeriod; ++i) {
      carrier_[i] = std::polar(1.0, -2 * std::numbers::pi * static_cast<double>(i) / kPeriod);
    }
  }

  bool isLowTone(float sample) {
    // Shifted down by 3 kHz, the two tones turn opposite ways. The first running sum has a null
    // where DC has gone; both have one on the image at 6 kHz.
    ++time_;
    shifted_[time_ % kPeriod] = carrier_[time_ % kPeriod] * (std::isfinite(sample) ? sample : 0.0);
    smoothed_[time_ % kLag] = std::accumulate(shifted_.begin(), shifted_.end(), Complex{});
    Complex tone = std::accumulate(smoothed_.begin(), smoothed_.end(), Complex{});
    Complex earlier = std::exchange(tones_[time_ % kLag], tone);
    double turn = tone.imag() * earlier.real() - tone.real() * earlier.imag();

    // Where noise cancels the tone, its turning counts for little.
    power_ += (std::norm(tone) + kFaintest - power_) * kPowerSmoothing;
    turn /= power_;

    // A tape that is off speed moves both tones the same way.
    bias_ = std::clamp(bias_ + (turn - bias_) * kBiasSmoothing, -kLargestBias, kLargestBias);
    turn -= bias_;

    double proof = proofNeeded(turn);
    evidence_ = std::clamp(evidence_ + turn, -proof, proof);
    if (std::abs(evidence_) == proof) isLow_ = evidence_ < 0;
    return isLow_;
  }

 private:
  using Complex = std::complex<double>;

  static constexpr std::size_t kPeriod = 8;  // samples, of the 3 kHz between the tones
  static constexpr std::size_t kLag = kPeriod / 2;
  static constexpr std::size_t kHypertapeBit = 30;
  static constexpr double kFaintest = 1e-9;
  static constexpr double kPowerSmoothing = 1.0 / 8;
  static constexpr double kPaceSmoothing = 1.0 / 1024;
  static constexpr double kBiasSmoothing = 1.0 / 4096;
  static constexpr double kLargestBias = 0.16;  // a clean tone turns by 0.6 a sample

  // Long bursts leave time to be sure of a change in spite of noise; Hypertape's do not. Over one
  // of its bits, Hypertape's turning mostly cancels (steadiness 0.4) and a standard tape's does not
  // (0.87).
  double proofNeeded(double turn) {
    recentTurn_ += turn - std::exchange(turns_[time_ % kHypertapeBit], turn);
    netTurn_ += (std::abs(recentTurn_) / kHypertapeBit - netTurn_) * kPaceSmoothing;
    grossTurn_ += (std::abs(turn) + kFaintest - grossTurn_) * kPaceSmoothing;
    double steadiness = netTurn_ / grossTurn_;
    return std::lerp(0.4, 4.0, std::clamp((steadiness - 0.5) / 0.3, 0.0, 1.0));
  }

  std::size_t time_ = 0;
  std::array<Complex, kPeriod> carrier_{};
  std::array<Complex, kPeriod> shifted_{};
  std::array<Complex, kLag> smoothed_{};
  std::array<Complex, kLag> tones_{};
  std::array<double, kHypertapeBit> turns_{};
  double power_ = 0;
  double bias_ = 0;
  double recentTurn_ = 0;
  double netTurn_ = 0;
  double grossTurn_ = 0;
  double evidence_ = 0;
  bool isLow_ = false;
};

}  // namespace

CassettePlayer::CassettePlayer(const std::string& path, const Clock& clock) {
  SoundReader tape(path, {.rate = ToneDetector::kRate, .channels = 1});
  if (tape.seconds() > kLongestTapeSeconds) {
    throw Error({.file = path}, "a cassette holds at most two hours");
  }
  ToneDetector detector;
  std::vector<float> samples(4096);
  double frame = 0;
  while (std::size_t count = tape.read(samples)) {
    for (float sample : std::span(samples).first(count)) {
      if (detector.isLowTone(sample) != (changes_.size() % 2 == 1)) {
        changes_.push_back(clock.fromSeconds(frame / ToneDetector::kRate));
      }
      ++frame;
    }
  }
  // A reader takes a bit when its low tone ends, even the last bit of all.
  if (changes_.size() % 2 == 1) changes_.push_back(clock.fromSeconds(frame / ToneDetector::kRate));
}

Cycles CassettePlayer::position(Cycles now) const {
  return state_.position + std::min(now, state_.stops) - state_.started;
}

bool CassettePlayer::isLowTone(Cycles now) const {
  return (std::upper_bound(changes_.begin(), changes_.end(), position(now)) - changes_.begin()) & 1;
}

void CassettePlayer::poll(Cycles now) {
  if (!state_.watch.isWaiting(now, kLongestPoll)) return;
  state_.position = position(now);
  state_.started = now;
  state_.stops = now + kCoast;
}

void CassettePlayer::serialize(Archive& archive) { archive(state_); }

struct CassetteRecorder::Recording {
  explicit Recording(const std::string& path) : file(path, kRecordingRate, 1) {}

  WavWriter file;
  std::optional<Mixer> mixer;  // made late, since a saved state replaces the line's steps
  int silentFrames = kSilentFramesKept;

  // A resumed run goes on with the tape that it was recording, if that is still there.
  void keepEarlier(const std::string& path, std::int64_t frames) {
    if (frames <= 0) return;
    std::optional<SoundReader> found = soundAt(path);
    if (!found || found->frames() != frames) {
      FileLedger* ledger = FileLedger::current();
      if (!ledger) return;
      return ledger->warn({Severity::warning,
                           {path},
                           "this is not the tape as it was when the state was saved, so it will "
                           "hold only what is recorded from now on"});
    }
    for (std::vector<float> chunk; file.frames() < frames; file.write(chunk)) {
      chunk.assign(std::min<std::int64_t>(frames - file.frames(), kRecordingRate), 0);
      found->read(chunk);
    }
    silentFrames = 0;
  }

  // Returns the number of frames kept.
  std::int64_t take(std::span<const float> frames) {
    std::vector<float> kept;
    for (float frame : frames) {
      silentFrames = std::abs(frame) > kSilence ? 0 : std::min(silentFrames + 1, kSilentFramesKept);
      if (silentFrames < kSilentFramesKept) kept.push_back(frame * kRecordingGain);
    }
    file.write(kept);
    return std::ssize(kept);
  }
};

CassetteRecorder::CassetteRecorder(std::string path, const SoundLine& line, const Clock& clock)
    : path_(std::move(path)),
      line_(line),
      clock_(clock),
      recording_(std::make_unique<Recording>(path_)) {}

CassetteRecorder::~CassetteRecorder() = default;

void CassetteRecorder::catchUp(Cycles now) {
  if (!recording_) return;
  std::optional<Mixer>& mixer = recording_->mixer;
  if (!mixer) {
    mixer = Mixer(clock_, {&line_}, {.rate = kRecordingRate, .start = now_});
    if (recording_->file.frames() == 0) recording_->keepEarlier(path_, framesRecorded_);
  }
  framesRecorded_ += recording_->take(mixer->render(now));
  now_ = now;
}

// A run that saved nothing leaves an earlier recording alone.
void CassetteRecorder::finish(Cycles now) {
  std::unique_ptr<Recording> recording = std::move(recording_);
  if (!recording || !recording->mixer) return;
  framesRecorded_ += recording->take(recording->mixer->finish(now));
  if (recording->file.frames() > 0) recording->file.commit();
}

std::vector<Count> CassetteRecorder::counts() const {
  return {{.key = "cassetteFrames",
           .value = framesRecorded_,
           .failure = framesRecorded_ > 0
                          ? ""
                          : "nothing was saved to the cassette, so " + path_ + " is not written"}};
}

void CassetteRecorder::serialize(Archive& archive) {
  archive(now_, framesRecorded_);
  if (archive.isLoading() && recording_) recording_->mixer.reset();
}

}  // namespace tone65
