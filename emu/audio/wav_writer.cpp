#include "emu/audio/wav_writer.hpp"

#include <fmt/core.h>
#include <sndfile.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <optional>

#include "emu/audio/ogg_pages.hpp"
#include "emu/audio/sound_container.hpp"
#include "support/error.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

struct Encoding {
  int code;
  int bytes;
};

Encoding encodingOf(SampleFormat format) {
  if (format == SampleFormat::int16) return {SF_FORMAT_PCM_16, 2};
  if (format == SampleFormat::int24) return {SF_FORMAT_PCM_24, 3};
  return {SF_FORMAT_FLOAT, 4};
}

constexpr std::size_t kBufferSize = 1 << 15;
constexpr std::size_t kDitherLanes = 4;
using Floats = float __attribute__((vector_size(kDitherLanes * sizeof(float))));
using Integers = int __attribute__((vector_size(kDitherLanes * sizeof(int))));

// Rounds to `Bits` bits at the top of each output, without dither, and counts what is clipped.
template <int Bits, class Output>
int quantise(const float* samples, Output* outputs, std::size_t count) {
  constexpr float kScale = 1 << (Bits - 1);
  constexpr Floats kZero{}, kLowest = kZero - kScale, kHighest = kZero + (kScale - 1);
  constexpr int kPadding = 1 << (8 * sizeof(Output) - Bits);
  Integers clipped{};
  for (std::size_t at = 0; at < count; at += kDitherLanes) {
    Floats values;
    std::memcpy(&values, samples + at, sizeof values);
    clipped -= (values > 1.0F) | (values < -1.0F);
    values *= kScale;
    values += values < kZero ? kZero - 0.5F : kZero + 0.5F;
    values = values < kHighest ? values : kHighest;
    values = values > kLowest ? values : kLowest;
    Integers whole = __builtin_convertvector(values, Integers) * kPadding;
    for (std::size_t lane = 0; lane < kDitherLanes; ++lane) outputs[at + lane] = whole[lane];
  }
  return clipped[0] + clipped[1] + clipped[2] + clipped[3];
}

// ID3 version 2.4, in UTF-8. libsndfile's own tag takes the title for Latin-1.
Bytes id3TagOf(const std::string& title) {
  const auto appendSize = [](Bytes& bytes, std::size_t size) {
    for (int shift = 21; shift >= 0; shift -= 7) bytes.push_back(size >> shift & 0x7F);
  };
  constexpr std::size_t kFrameHeader = 10;
  constexpr Byte kUtf8 = 3;
  Bytes tag{'I', 'D', '3', 4, 0, 0};
  appendSize(tag, kFrameHeader + 1 + title.size());
  tag.insert(tag.end(), {'T', 'I', 'T', '2'});
  appendSize(tag, 1 + title.size());
  tag.insert(tag.end(), {0, 0, kUtf8});
  tag.insert(tag.end(), title.begin(), title.end());
  return tag;
}

// libsndfile's own output passes over some failures, such as those of a FLAC file's last block.
class SoundSink {
 public:
  explicit SoundSink(int descriptor) : descriptor_(descriptor) {}

  // The library's file starts after the preface.
  SNDFILE* open(SF_INFO& info, ByteView preface) {
    put(preface, 0);
    start_ = std::ssize(preface);
    if ((info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG) pages_.emplace();
    SF_VIRTUAL_IO calls{
        .get_filelen = [](void* self) { return of(self).length_; },
        .seek = [](sf_count_t offset, int whence,
                   void* self) { return of(self).seek(offset, whence); },
        .read = [](void* /*bytes*/, sf_count_t /*count*/, void* /*self*/) { return sf_count_t{0}; },
        .write = [](const void* bytes, sf_count_t count,
                    void* self) { return of(self).write(static_cast<const Byte*>(bytes), count); },
        .tell = [](void* self) { return of(self).place_; }};
    return sf_open_virtual(&calls, SFM_WRITE, &info, this);
  }

  // The first failure's errno, or 0.
  int failure() const { return failure_; }

 private:
  static SoundSink& of(void* self) { return *static_cast<SoundSink*>(self); }

  sf_count_t seek(sf_count_t offset, int whence) {
    return place_ = offset + (whence == SEEK_CUR ? place_ : whence == SEEK_END ? length_ : 0);
  }

  // An Ogg stream never seeks.
  sf_count_t write(const Byte* bytes, sf_count_t count) {
    const ByteView piece(bytes, count);
    if (pages_) {
      const Bytes whole = pages_->renumber(piece);
      put(whole, place_ + count - std::ssize(whole) - pages_->bytesWaiting());
    } else {
      put(piece, start_ + place_);
    }
    if (failure_ != 0) return 0;
    place_ += count;
    length_ = std::max(length_, place_);
    return count;
  }

  void put(ByteView bytes, sf_count_t at) {
    for (sf_count_t done = 0; done < std::ssize(bytes) && failure_ == 0;) {
      const ssize_t more =
          ::pwrite(descriptor_, bytes.data() + done, bytes.size() - done, at + done);
      if (more < 0 && errno != EINTR) failure_ = errno;
      done += std::max<ssize_t>(more, 0);
    }
  }

  int descriptor_;
  std::optional<OggPages> pages_;
  sf_count_t start_ = 0;
  sf_count_t place_ = 0;
  sf_count_t length_ = 0;
  int failure_ = 0;
};

}  // namespace

struct WavWriter::Stream {
  Stream(const std::string& path, int rate, int channelCount, SampleFormat sampleFormat,
         const SoundFileOptions& options)
      : container(soundContainerFor(path, options.container, rate, sampleFormat)),
        file(path),
        format(sampleFormat),
        channels(channelCount) {
    SF_INFO info{
        .samplerate = rate,
        .channels = channels,
        .format = container.code | (isLossy() ? container.lossyCode : encodingOf(format).code)};
    const bool hasTitle = !options.title.empty();
    sound.reset(sink.open(
        info, hasTitle && container.code == SF_FORMAT_MPEG ? id3TagOf(options.title) : Bytes()));
    if (!sound) fail(sf_strerror(nullptr));
    if (hasTitle && (container.code == SF_FORMAT_OGG || container.code == SF_FORMAT_FLAC)) {
      sf_set_string(sound.get(), SF_STR_TITLE, options.title.c_str());
    }
    // This chunk carries the time of day. RF64 has none, and the command would give it one.
    if (container.code != SF_FORMAT_RF64) {
      sf_command(sound.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
    }
    // Without this, a FLAC file of no frames would have no header either.
    if (container.code == SF_FORMAT_FLAC)
      sf_command(sound.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
  }

  bool isLossy() const { return container.lossyCode != 0; }

  [[noreturn]] void fail(const char* libraryCause) const {
    const int code = sink.failure();
    throw Error({file.path() == "-" ? "standard output" : file.path()},
                "cannot write it: " + (code ? lowerCase(std::strerror(code)) : libraryCause));
  }

  void close() {
    flush();
    const int code = sf_close(sound.release());
    if (code != 0 || sink.failure() != 0) fail(sf_error_number(code));
  }

  void flush() {
    std::fill_n(floats.begin() + held, kDitherLanes, 0);
    sf_count_t written = 0;
    if (isLossy()) {
      for (float& sample : std::span(floats).first(held)) {
        clipped += sample < -1 || sample > 1;
        sample = std::clamp(sample, -1.0F, 1.0F);
      }
      written = sf_write_float(sound.get(), floats.data(), held);
    } else if (format == SampleFormat::int16) {
      clipped += quantise<16>(floats.data(), shorts.data(), held);
      written = sf_write_short(sound.get(), shorts.data(), held);
    } else if (format == SampleFormat::int24) {
      clipped += quantise<24>(floats.data(), integers.data(), held);
      written = sf_write_int(sound.get(), integers.data(), held);
    } else {
      written = sf_write_float(sound.get(), floats.data(), held);
    }
    if (written != static_cast<sf_count_t>(held) || sink.failure() != 0)
      fail(sf_strerror(sound.get()));
    held = 0;
  }

  const SoundContainer& container;
  AtomicFile file;
  SoundSink sink{file.descriptor()};
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> sound{nullptr, sf_close};
  SampleFormat format;
  int channels;
  std::int64_t samples = 0;
  std::int64_t clipped = 0;
  std::size_t held = 0;
  std::array<float, kBufferSize + kDitherLanes> floats;
  std::array<short, kBufferSize> shorts;
  std::array<int, kBufferSize> integers;
};

SampleFormat sampleFormatNamed(std::string_view name) {
  if (name == "16") return SampleFormat::int16;
  if (name == "24") return SampleFormat::int24;
  if (name == "float") return SampleFormat::float32;
  throw UsageError(fmt::format("a sample has 16 or 24 bits or is a float; '{}' is none", name));
}

WavWriter::WavWriter(const std::string& path, int rate, int channels, SampleFormat format,
                     const SoundFileOptions& options)
    : stream_(std::make_unique<Stream>(path, rate, channels, format, options)) {}

WavWriter::~WavWriter() = default;

void WavWriter::write(std::span<const float> samples) {
  Stream& stream = *stream_;
  if (stream.samples + ssize(samples) >
      stream.container.mostBytes / encodingOf(stream.format).bytes) {
    stream.close();
    stream.file.commitAlone();
    throw Error({stream.file.path()},
                fmt::format("the recording was stopped and saved at {} GiB, all that this format "
                            "holds; .flac, .w64, .rf64 and .caf have no such limit",
                            (stream.container.mostBytes >> 30) + 1));
  }
  stream.samples += ssize(samples);
  std::size_t capacity = kBufferSize / stream.channels * stream.channels;
  while (!samples.empty()) {
    std::size_t count = std::min(samples.size(), capacity - stream.held);
    std::copy_n(samples.begin(), count, stream.floats.begin() + stream.held);
    samples = samples.subspan(count);
    stream.held += count;
    if (stream.held == capacity) stream.flush();
  }
}

void WavWriter::commit() {
  if (!stream_->sound) return;
  stream_->close();
  stream_->file.commit();
}

std::int64_t WavWriter::frames() const { return stream_->samples / stream_->channels; }
std::int64_t WavWriter::clippedSamples() const { return stream_->clipped; }

void writeSound(const std::string& path, std::span<const float> samples, int rate, int channels,
                SampleFormat format) {
  WavWriter writer(path, rate, channels, format);
  writer.write(samples);
  writer.commit();
}

}  // namespace tone65
