#include "app/media/recording.hpp"

#include <fmt/core.h>

#include "app/console.hpp"

namespace tone65 {
namespace {

std::unique_ptr<SoundTap> tapToRecord(Engine& engine, SoundFormat format) {
  if (engine.machine().sounds().empty()) {
    throw UsageError(fmt::format("this {} makes no sound, so there is nothing to record",
                                 engine.machine().setup().machine));
  }
  return engine.tap(format);
}

}  // namespace

WavRecording::WavRecording(Engine& engine, const std::string& path, const RecordingFormat& format)
    : path_(path),
      tap_(tapToRecord(engine, format.sound)),
      writer_(path, tap_->rate(), tap_->channels(), format.samples) {}

void WavRecording::commit() {
  tap_->close();
  pull();
  writer_.commit();
  if (std::int64_t clipped = writer_.clippedSamples()) {
    report({Severity::warning,
            {path_},
            fmt::format("{} samples were clipped; --bits float keeps them", clipped)});
  }
}

}  // namespace tone65
