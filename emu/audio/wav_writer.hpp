#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace tone65 {

enum class SampleFormat { int16, int24, float32 };

// From "16", "24" or "float". Throws UsageError.
SampleFormat sampleFormatNamed(std::string_view name);

struct SoundFileOptions {
  std::string container;  // an extension without its dot, in place of the path's
  std::string title;      // a tag, in FLAC, Ogg and MP3
};

// Streams frames into a sound file of the kind that the path's extension names: .wav, .flac, .ogg,
// .opus, .mp3, .aiff, .au, .caf, .w64 or .rf64. The same frames give the same bytes. Without
// commit(), no file is left.
class WavWriter {
 public:
  WavWriter(const std::string& path, int rate, int channels,
            SampleFormat format = SampleFormat::int16, const SoundFileOptions& options = {});
  ~WavWriter();

  // Interleaved frames, with full scale at -1 and 1. A WAV, AIFF or AU file that reaches the
  // largest size of its format is committed as it stands, and Error is thrown.
  void write(std::span<const float> samples);
  void commit();

  std::int64_t frames() const;

  // Samples beyond full scale, complete after commit(). A float file keeps them, and counts none.
  std::int64_t clippedSamples() const;

 private:
  struct Stream;
  std::unique_ptr<Stream> stream_;
};

// A whole file at once.
void writeSound(const std::string& path, std::span<const float> samples, int rate, int channels = 1,
                SampleFormat format = SampleFormat::int16);

}  // namespace tone65
