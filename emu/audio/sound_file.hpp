#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "emu/audio/analog_filter.hpp"
#include "support/input_file.hpp"

// Reads any file that libsndfile reads. Full scale is -1 to 1. Failures throw Error.
namespace tone65 {

struct SoundShape {
  int rate = 0;      // 0 keeps the file's own
  int channels = 0;  // 0 keeps them; 1 averages them; 2 doubles a mono file or takes the first two
};

// A pipe that holds no sound is not read to its end. Nor is a WAV stream of no stated length,
// which may have no end, if `seconds` says how much of it is needed.
InputFile openSoundInput(const std::string& path, std::optional<double> seconds = {});

// A file as a stream of interleaved frames, in constant memory.
class SoundReader {
 public:
  explicit SoundReader(const std::string& path, SoundShape shape = {});
  SoundReader(SoundReader&&) noexcept;
  SoundReader& operator=(SoundReader&&) noexcept;
  ~SoundReader();

  // Of what read() gives.
  int rate() const;
  int channels() const;
  std::int64_t frames() const;
  double seconds() const { return static_cast<double>(frames()) / rate(); }

  // Of the file, such as "WAV, signed 16 bit PCM".
  std::string format() const;

  // Its header promises more than it holds, as after a crash. What is there can still be read.
  // The FileLedger, if there is one, has been warned.
  bool isCutShort() const;

  // Fills `samples` and returns the number of frames, which is smaller only at the end.
  std::size_t read(std::span<float> samples);
  void seek(std::int64_t frame);

 private:
  struct Stream;
  std::unique_ptr<Stream> stream_;
};

struct Sound {
  int rate = 0;
  int channels = 1;
  std::vector<float> samples;  // interleaved

  std::size_t frames() const { return samples.size() / channels; }
  double seconds() const { return static_cast<double>(frames()) / rate; }
  std::vector<float> channel(int index) const;

  // The samples between two times, as far as the sound reaches.
  std::span<const float> between(double fromSeconds, double toSeconds) const;
};

constexpr std::size_t kMostSamplesInMemory = std::size_t{1} << 27;

Sound readSound(const std::string& path, SoundShape shape = {});

// A file as the voltage at an input socket: mono, continuous in time, silent before and after.
// Memory is constant. Going forward is quick; going back reads the file again from its start, so
// a value never depends on what was asked before.
class SoundSignal {
 public:
  // `filter` stands between the socket and the converter.
  explicit SoundSignal(const std::string& path, const AnalogFilter& filter = {});
  SoundSignal(SoundSignal&&) noexcept;
  SoundSignal& operator=(SoundSignal&&) noexcept;
  ~SoundSignal();

  double seconds() const;
  float at(double seconds);

 private:
  struct Window;
  std::unique_ptr<Window> window_;
};

}  // namespace tone65
