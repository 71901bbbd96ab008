#pragma once

#include <memory>
#include <string>

#include "emu/audio/wav_writer.hpp"
#include "studio/engine.hpp"

namespace tone65 {

struct RecordingFormat {
  SoundFormat sound;
  SampleFormat samples = SampleFormat::int16;
};

// The engine's sound from now on, streamed to a file. Without commit(), no file is left.
class WavRecording {
 public:
  WavRecording(Engine& engine, const std::string& path, const RecordingFormat& format);

  // Writes what the machine has played since the last call.
  void pull() { writer_.write(tap_->take()); }

  // Warns of clipping.
  void commit();

 private:
  std::string path_;
  std::unique_ptr<SoundTap> tap_;
  WavWriter writer_;
};

}  // namespace tone65
