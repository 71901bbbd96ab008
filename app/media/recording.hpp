#pragma once

#include <memory>
#include <optional>
#include <string>

#include "app/media/finish.hpp"
#include "app/media/spool.hpp"
#include "emu/audio/wav_writer.hpp"
#include "studio/engine.hpp"

namespace tone65 {

struct RecordingFormat {
  SoundFormat sound;
  SampleFormat samples = SampleFormat::int16;
  Finish finish;
  SoundFileOptions file;
};

// How a recording was finished, so that its stems can match it.
struct Mixdown {
  Fader fader;  // as it was before the first frame
  std::int64_t frames = 0;
  Json::Object figures;
};

// The engine's sound from now on, streamed to a file. Without commit(), no file is left.
class WavRecording {
 public:
  WavRecording(Engine& engine, const std::string& path, const RecordingFormat& format);

  // Writes what the machine has played since the last call.
  void pull();

  // Warns of clipping.
  Mixdown commit();

 private:
  Mixdown finishSpool();
  double decibelsFor(const Spool::Levels& levels) const;

  std::string path_;
  Finish finish_;
  std::unique_ptr<SoundTap> tap_;
  Fader fader_;
  WavWriter writer_;
  std::optional<Spool> spool_;
};

// Commits the file, and warns if it clipped.
void commitRecording(WavWriter& writer, const std::string& path, const Finish& finish);

}  // namespace tone65
