#include "app/media/recording.hpp"

#include <fmt/core.h>

#include <cmath>

#include "app/console.hpp"

namespace tone65 {
namespace {

constexpr double kSilenceDecibels = -90;  // nothing below this is worth raising

std::unique_ptr<SoundTap> tapToRecord(Engine& engine, SoundFormat format) {
  if (engine.machine().sounds().empty()) {
    throw UsageError(fmt::format("this {} makes no sound, so there is nothing to record",
                                 engine.machine().setup().machine));
  }
  return engine.tap(format);
}

Json finiteOrNull(double value) { return std::isfinite(value) ? Json(value) : Json(); }

}  // namespace

WavRecording::WavRecording(Engine& engine, const std::string& path, const RecordingFormat& format)
    : path_(path),
      finish_(format.finish),
      tap_(tapToRecord(engine, format.sound)),
      fader_(finish_.channels.value_or(tap_->channels()), finish_.decibels),
      writer_(path, tap_->rate(), fader_.channels(), format.samples, format.file) {
  if (finish_.needsWholeSound()) spool_.emplace(path, tap_->rate(), tap_->channels());
}

void WavRecording::pull() {
  const std::span<const float> samples = tap_->take();
  spool_ ? spool_->write(samples) : writer_.write(fader_.apply(samples, tap_->channels()));
}

Mixdown WavRecording::commit() {
  tap_->close();
  pull();
  Mixdown mixdown =
      spool_ ? finishSpool() : Mixdown{{fader_.channels(), finish_.decibels}, writer_.frames()};
  commitRecording(writer_, path_, finish_);
  return mixdown;
}

Mixdown WavRecording::finishSpool() {
  const auto faderAt = [&](double decibels) {
    Fader fader(fader_.channels(), decibels);
    fader.fadeOut(spool_->frames(), std::llround(finish_.fadeSeconds * tap_->rate()));
    return fader;
  };
  const Spool::Levels levels = spool_->measure(faderAt(0));
  const double decibels = decibelsFor(levels) + finish_.decibels;
  spool_->replay(faderAt(decibels),
                 [&](std::span<const float> samples) { writer_.write(samples); });
  spool_->close();
  return {faderAt(decibels),
          spool_->frames(),
          {{"level_db", decibels},
           {"peak_db", finiteOrNull(levels.peakDecibels + decibels)},
           {"loudness_lufs", finiteOrNull(levels.loudness + decibels)}}};
}

double WavRecording::decibelsFor(const Spool::Levels& levels) const {
  if (!finish_.normalize && !finish_.loudness) return 0;
  if (levels.peakDecibels < kSilenceDecibels ||
      (finish_.loudness && !std::isfinite(levels.loudness))) {
    report({Severity::warning,
            {path_},
            finish_.loudness ? "--loudness: the recording is too short or too quiet to measure"
                             : "--normalize: the recording is silent"});
    return 0;
  }
  const double headroom = Finish::kNormalPeakDecibels - levels.peakDecibels;
  if (!finish_.loudness) return headroom;
  if (*finish_.loudness - levels.loudness <= headroom) return *finish_.loudness - levels.loudness;
  report({Severity::warning,
          {path_},
          fmt::format("--loudness {}: the peak reaches {} dBFS at {:.1f} LUFS, so it stops there",
                      *finish_.loudness, Finish::kNormalPeakDecibels, levels.loudness + headroom)});
  return headroom;
}

void commitRecording(WavWriter& writer, const std::string& path, const Finish& finish) {
  writer.commit();
  if (writer.clippedSamples() == 0) return;
  report(
      {Severity::warning,
       {path},
       fmt::format("{} samples were clipped; {}", writer.clippedSamples(),
                   finish.decibels > 0 ? "a lower level avoids that" : "--bits float keeps them")});
}

}  // namespace tone65
