#include "emu/audio/sound_file.hpp"

#include <fmt/core.h>
#include <sndfile.h>
#include <soxr.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <numbers>
#include <numeric>

#include "support/error.hpp"
#include "support/file_ledger.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

constexpr int kLowestFileRate = 100;
constexpr int kHighestFileRate = 2'000'000;
constexpr std::size_t kChunkFrames = 2048;

[[noreturn]] void explainWhyUnreadable(const std::string& path) {
  std::string reason = sf_strerror(nullptr);
  int code = sf_error(nullptr);
  if (code == SF_ERR_SYSTEM) {
    reason = "cannot read it: " + lowerCase(std::strerror(errno));
  } else if (code == SF_ERR_UNRECOGNISED_FORMAT) {
    reason = "this is not a sound file of a known kind, such as WAV, FLAC, AIFF or Ogg";
  } else {
    reason = "the sound file is damaged or cut short: " + reason;
  }
  throw Error({path}, reason);
}

std::string nameOfFormat(int code) {
  SF_FORMAT_INFO info{.format = code};
  if (sf_command(nullptr, SFC_GET_FORMAT_INFO, &info, sizeof info) != 0) return "unknown";
  std::string_view name = info.name;
  return std::string(name.substr(0, name.find(" (")));
}

// Where the samples begin in a WAV whose writer never came back to fill in the sizes; else 0.
sf_count_t startOfUnfinishedWav(const InputFile& input) {
  constexpr std::string_view kEmptyData("data\0\0\0\0", 8);
  const std::string head(asText(input.read(0, 4096)));
  if (const std::size_t open = head.find("data\xFF\xFF\xFF\xFF"); head.starts_with("RF64")) {
    return open == head.npos ? 0 : static_cast<sf_count_t>(open + kEmptyData.size());
  }
  const std::size_t chunk = head.find(kEmptyData);
  if (!head.starts_with("RIFF") || chunk == head.npos || head[6] != 0 || head[7] != 0) return 0;
  const bool promisesMore = makeWord(head[4], head[5]) > chunk;
  return promisesMore ? 0 : static_cast<sf_count_t>(chunk + kEmptyData.size());
}

using SoundHandle = std::unique_ptr<SNDFILE, int (*)(SNDFILE*)>;

SoundHandle openSound(const std::string& location, SF_INFO& info) {
  return {sf_open(location.c_str(), SFM_READ, &info), sf_close};
}

// libsndfile mends a length silently, but for a line in its log. This is the header's figure, for
// the samples or else for the whole file, if it was too large.
std::optional<std::int64_t> overstatedSize(SNDFILE* file) {
  std::array<char, 8192> log{};
  sf_command(file, SFC_GET_LOG_INFO, log.data(), log.size() - 1);
  for (const std::string_view line : split(log.data(), '\n')) {
    const std::size_t colon = line.find(':');
    const std::size_t remark = line.find("(should be");
    if (remark == line.npos || colon > remark) continue;
    const std::string name = lowerCase(trim(line.substr(0, colon)));
    const auto stated = parseInteger(trim(line.substr(colon + 1, remark - colon - 1)));
    const auto real = parseInteger(trim(split(line.substr(remark + 10), ')').front()));
    const bool isSamples = name == "data" || name == "ssnd" || name == "data size";
    const bool isWhole = name == "riff size" || line.starts_with("riff");  // of RF64 and W64
    if ((isSamples || isWhole) && (stated > real || stated < 0)) return stated;
  }
  return std::nullopt;
}

// A writer that cannot go back to its header puts one of the largest numbers there.
bool meansUnknown(std::int64_t size) {
  constexpr std::int64_t kSlack = 0x100'0000;
  const auto isJustBelow = [size](std::int64_t top) {
    return size >= top - kSlack && size <= top + 64;
  };
  return size < 0 || isJustBelow(INT32_MAX) || isJustBelow(UINT32_MAX);
}

bool isCompressed(const SF_INFO& info) {
  const int kind = info.format & SF_FORMAT_TYPEMASK;
  return kind == SF_FORMAT_FLAC || kind == SF_FORMAT_OGG;
}

}  // namespace

InputFile openSoundInput(const std::string& path, std::optional<double> seconds) {
  constexpr double kSpareSeconds = 1;
  const auto preview = [seconds](const std::string& location) -> std::optional<std::uint64_t> {
    SF_INFO info{};
    const SoundHandle file = openSound(location, info);
    if (!file) {
      const bool isUnknown = sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT;
      const bool hasLongTag = asText(peekAtFile(location)).starts_with("ID3");
      return isUnknown && !hasLongTag ? std::optional(0) : std::nullopt;
    }
    if (!seconds || !meansUnknown(overstatedSize(file.get()).value_or(0))) return std::nullopt;
    const int bytesInSecond = sf_current_byterate(file.get());
    if (bytesInSecond <= 0) return std::nullopt;
    return std::llround((*seconds + kSpareSeconds) * bytesInSecond);
  };
  return InputFile(path, kLongestStream, preview);
}

struct SoundReader::Stream {
  explicit Stream(const std::string& name) : path(name), input(openSoundInput(name)) {}

  // The next frames of the file, with the wanted channels.
  std::span<const float> decode() {
    const sf_count_t wanted = std::min<sf_count_t>(kChunkFrames, info.frames - decoded);
    std::size_t count = wanted > 0 ? sf_readf_float(file.get(), raw.data(), wanted) : 0;
    decoded += static_cast<sf_count_t>(count);
    if (count == 0 && wanted > 0 && sf_error(file.get()) != SF_ERR_NO_ERROR) {
      throw Error({path}, fmt::format("the sound file is damaged: {}", sf_strerror(file.get())));
    }
    std::span frames(raw.data(), count * info.channels);
    for (float& sample : frames) sample = std::isfinite(sample) ? sample : 0;
    if (shape.channels == info.channels) return frames;

    mixed.clear();
    for (; !frames.empty(); frames = frames.subspan(info.channels)) {
      if (shape.channels == 1) {
        mixed.push_back(std::accumulate(frames.begin(), frames.begin() + info.channels, 0.0F) /
                        info.channels);
        continue;
      }
      for (int at = 0; at < shape.channels; ++at) mixed.push_back(frames[at % info.channels]);
    }
    return mixed;
  }

  // Returns how many samples it gave, which is 0 only at the end.
  std::size_t readSome(std::span<float> samples) {
    std::size_t used = 0, given = 0, channels = shape.channels;
    do {
      if (waiting.empty()) waiting = decode();
      bool ended = waiting.empty();
      if (resampler) {
        soxr_process(resampler.get(), ended ? nullptr : waiting.data(), waiting.size() / channels,
                     &used, samples.data(), samples.size() / channels, &given);
      } else {
        used = given = std::min(waiting.size(), samples.size()) / channels;
        std::copy_n(waiting.begin(), given * channels, samples.begin());
      }
      waiting = waiting.subspan(used * channels);
      if (ended) break;
    } while (given == 0);
    return given * channels;
  }

  void recoverUnfinishedWav() {
    sf_count_t start = info.frames == 0 && info.seekable ? startOfUnfinishedWav(input) : 0;
    if (start == 0) return;
    SF_INFO bare = info;
    bare.format = SF_FORMAT_RAW | SF_ENDIAN_LITTLE | (info.format & SF_FORMAT_SUBMASK);
    SNDFILE* samples = sf_open(input.location().c_str(), SFM_READ, &bare);
    if (!samples) return;
    file.reset(samples);
    sf_command(samples, SFC_SET_RAW_START_OFFSET, &start, sizeof start);
    sf_seek(samples, 0, SEEK_SET);
    const auto length = static_cast<sf_count_t>(input.size());
    info.frames = bare.frames > 0 ? (length - start) / (length / bare.frames) : 0;
  }

  // A compressed file's header may give no length, or one that the file does not reach.
  void measure() {
    const std::optional<std::int64_t> stated = overstatedSize(file.get());
    isCutShort = stated && !meansUnknown(*stated);
    if (!isCompressed(info)) return;
    const bool hasLength = info.frames != SF_COUNT_MAX;
    SF_INFO again{};
    SoundHandle trial = openSound(input.location(), again);
    if (hasLength && (info.frames == 0 || (sf_seek(trial.get(), -1, SEEK_END) >= 0 &&
                                           sf_readf_float(trial.get(), raw.data(), 1) == 1))) {
      return;
    }
    trial = openSound(input.location(), again = {});
    sf_count_t frames = 0;
    bool isBroken = false;
    for (sf_count_t more = 1; more > 0 && !isBroken; frames += more) {
      more = sf_readf_float(trial.get(), raw.data(), kChunkFrames);
      isBroken = sf_error(trial.get()) != SF_ERR_NO_ERROR;
    }
    const bool isOgg = (info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG;
    isCutShort = hasLength ? frames < info.frames : isOgg || (isBroken && endsInWholeBlock(frames));
    info.frames = frames;
  }

  // Only a FLAC file's last block may be short, so what follows a short one is not sound.
  bool endsInWholeBlock(sf_count_t frames) const {
    const Bytes size = input.read(8, 2);
    return size.size() < 2 || frames % std::max<Word>(makeWord(size[1], size[0]), 1) == 0;
  }

  void warnOfLoss(FileLedger& ledger) const {
    constexpr std::uint64_t kLargestHeader = 1 << 14;
    const auto warn = [&](std::string cause) {
      ledger.warn({Severity::warning, {path}, std::move(cause)});
    };
    if (isCutShort) {
      warn(fmt::format("the file is shorter than its header says: it is cut short after {:.2f} s",
                       static_cast<double>(info.frames) / info.samplerate));
    } else if (info.frames == 0 && input.size() > kLargestHeader) {
      warn(fmt::format("the header says that there is no sound, so {} bytes are passed over",
                       input.size()));
    }
  }

  void startResampler() {
    if (shape.rate == info.samplerate) return;
    soxr_error_t error = nullptr;
    resampler.reset(soxr_create(info.samplerate, shape.rate, shape.channels, &error, nullptr,
                                nullptr, nullptr));
    if (error) throw Error({path}, fmt::format("cannot resample it: {}", error));
  }

  std::string path;
  InputFile input;
  SoundShape shape;
  SF_INFO info{};
  SoundHandle file{nullptr, sf_close};
  std::unique_ptr<soxr, void (*)(soxr_t)> resampler{nullptr, soxr_delete};
  std::vector<float> raw, mixed;
  std::span<const float> waiting;
  std::int64_t position = 0;
  sf_count_t decoded = 0;  // in the file's own frames
  bool isCutShort = false;
};

SoundReader::SoundReader(const std::string& path, SoundShape shape)
    : stream_(std::make_unique<Stream>(path)) {
  Stream& stream = *stream_;
  stream.file = openSound(stream.input.location(), stream.info);
  if (!stream.file) explainWhyUnreadable(path);
  stream.recoverUnfinishedWav();
  int rate = stream.info.samplerate;
  if (rate < kLowestFileRate || rate > kHighestFileRate) {
    throw Error({path}, fmt::format("its sample rate of {} Hz is outside the limits of {} to {}",
                                    rate, kLowestFileRate, kHighestFileRate));
  }
  stream.shape = {shape.rate ? shape.rate : rate,
                  shape.channels ? shape.channels : stream.info.channels};
  stream.raw.resize(kChunkFrames * stream.info.channels);
  stream.measure();
  stream.startResampler();
  if (FileLedger* ledger = FileLedger::current()) stream.warnOfLoss(*ledger);
}

SoundReader::SoundReader(SoundReader&&) noexcept = default;
SoundReader& SoundReader::operator=(SoundReader&&) noexcept = default;
SoundReader::~SoundReader() = default;

int SoundReader::rate() const { return stream_->shape.rate; }
int SoundReader::channels() const { return stream_->shape.channels; }

std::int64_t SoundReader::frames() const {
  // A header may claim any count.
  constexpr double kMostFrames = 0x1p52;
  double ratio = static_cast<double>(rate()) / stream_->info.samplerate;
  return std::llround(std::min(static_cast<double>(stream_->info.frames) * ratio, kMostFrames));
}

std::string SoundReader::format() const {
  int code = stream_->info.format;
  return nameOfFormat(code & SF_FORMAT_TYPEMASK) + ", " + nameOfFormat(code & SF_FORMAT_SUBMASK);
}

bool SoundReader::isCutShort() const { return stream_->isCutShort; }

std::size_t SoundReader::read(std::span<float> samples) {
  std::size_t filled = 0;
  while (samples.size() - filled >= static_cast<std::size_t>(channels())) {
    std::size_t count = stream_->readSome(samples.subspan(filled));
    if (count == 0) break;
    filled += count;
  }
  stream_->position += filled / channels();
  return filled / channels();
}

void SoundReader::seek(std::int64_t frame) {
  Stream& stream = *stream_;
  frame = std::clamp<std::int64_t>(frame, 0, frames());
  // A resampler gives the same samples only if it is fed from the start.
  bool jumps = !stream.resampler && stream.info.seekable;
  if (jumps || frame < stream.position) {
    stream.position = jumps ? frame : 0;
    stream.decoded = stream.position;
    const bool isAtEnd = stream.decoded >= stream.info.frames;
    if (!isAtEnd && sf_seek(stream.file.get(), stream.position, SEEK_SET) < 0) {
      throw Error({stream.path},
                  fmt::format("cannot seek in it: {}", sf_strerror(stream.file.get())));
    }
    stream.waiting = {};
    stream.startResampler();
  }
  std::vector<float> skipped;
  while (stream.position < frame) {
    skipped.resize(std::min<std::int64_t>(frame - stream.position, kChunkFrames) * channels());
    if (read(skipped) == 0) break;
  }
}

std::vector<float> Sound::channel(int index) const {
  std::vector<float> one(frames());
  for (std::size_t at = 0; at < one.size(); ++at) one[at] = samples[at * channels + index];
  return one;
}

std::span<const float> Sound::between(double fromSeconds, double toSeconds) const {
  auto place = [&](double time) {
    return std::llround(std::clamp(time, 0.0, seconds()) * rate) * channels;
  };
  return {samples.data() + place(fromSeconds),
          samples.data() + place(std::max(fromSeconds, toSeconds))};
}

Sound readSound(const std::string& path, SoundShape shape) {
  SoundReader reader(path, shape);
  Sound sound{reader.rate(), reader.channels()};
  std::vector<float> chunk(kChunkFrames * sound.channels);
  while (std::size_t count = reader.read(chunk) * sound.channels) {
    if (sound.samples.size() + count > kMostSamplesInMemory) {
      throw Error({path},
                  fmt::format("the sound is over the limit of {} samples", kMostSamplesInMemory));
    }
    sound.samples.insert(sound.samples.end(), chunk.begin(), chunk.begin() + count);
  }
  return sound;
}

// The file is raised to a rate at which a bilinear filter barely warps the audio band, and at
// which a polynomial through six samples is a fine interpolator.
struct SoundSignal::Window {
  static constexpr int kRate = 384'000;
  static constexpr int kPoints = 6;
  static constexpr std::int64_t kChunk = 8192;
  static constexpr std::int64_t kKept = 2048;  // allows a small step back

  struct Biquad {
    // From the coefficients of 1, s and s squared, where s is 1 at the corner.
    Biquad(std::array<double, 3> above, std::array<double, 3> below, double hertz) {
      double k = 1 / std::tan(std::numbers::pi * std::min(hertz / kRate, 0.49));
      auto mapped = [&](std::array<double, 3> c) -> std::array<double, 3> {
        if (below[2] == 0) return {c[0] + c[1] * k, c[0] - c[1] * k, 0};
        return {c[0] + (c[1] + c[2] * k) * k, 2 * (c[0] - c[2] * k * k),
                c[0] - (c[1] - c[2] * k) * k};
      };
      b = mapped(above);
      a = mapped(below);
      for (double& value : b) value /= a[0];
      a = {1, a[1] / a[0], a[2] / a[0]};
    }

    double next(double input) {
      constexpr double kNeverDenormal = 1e-30;
      double output = b[0] * input + state[0];
      state = {b[1] * input + state[1] - a[1] * output,
               b[2] * input - a[2] * output + kNeverDenormal};
      return output;
    }

    std::array<double, 3> b, a;
    std::array<double, 2> state{};
  };

  void rewind() {
    reader.seek(0);
    for (Biquad& section : sections) section.state = {};
    samples.fill(0);
    start = -kKept - kChunk;
  }

  void advance() {
    std::copy(samples.end() - kKept, samples.end(), samples.begin());
    std::span fresh = std::span(samples).subspan(kKept);
    std::fill(fresh.begin() + reader.read(fresh), fresh.end(), 0);
    start += kChunk;
    if (sections.empty()) return;
    for (float& sample : fresh) {
      double value = sample;
      for (Biquad& section : sections) value = section.next(value);
      sample = static_cast<float>(value);
    }
  }

  SoundReader reader;
  double seconds = reader.seconds();
  std::vector<Biquad> sections;
  std::array<float, kKept + kChunk> samples{};
  std::int64_t start = -kKept - kChunk;  // the number of samples[0]
};

SoundSignal::SoundSignal(const std::string& path, const AnalogFilter& filter)
    : window_(new Window{SoundReader(path, {Window::kRate, 1})}) {
  std::vector<Window::Biquad>& sections = window_->sections;
  if (filter.couplingHertz > 0) sections.push_back({{0, 1, 0}, {1, 1, 0}, filter.couplingHertz});
  for (const AnalogFilter::LowPass& section : filter.lowPass) {
    bool single = section.q <= 0;
    sections.push_back(
        {{1, 0, 0}, {1, single ? 1 : 1 / section.q, single ? 0.0 : 1}, section.hertz});
  }
}

SoundSignal::SoundSignal(SoundSignal&&) noexcept = default;
SoundSignal& SoundSignal::operator=(SoundSignal&&) noexcept = default;
SoundSignal::~SoundSignal() = default;

double SoundSignal::seconds() const { return window_->seconds; }

float SoundSignal::at(double seconds) {
  constexpr double kRingingSeconds = 0.5;
  Window& window = *window_;
  if (seconds < 0 || seconds >= window.seconds + kRingingSeconds) return 0;

  double place = seconds * Window::kRate;
  auto whole = static_cast<std::int64_t>(place);
  std::int64_t first = whole - 2;
  if (first < window.start) window.rewind();
  while (first + Window::kPoints > window.start + ssize(window.samples)) window.advance();

  // Lagrange's polynomial in Everett's form, through the samples from -2 to 3.
  const float* y = &window.samples[whole - window.start];
  auto side = [](const float* p, double t) {
    double around = double{p[-1]} + p[1];
    double second = around - 2.0 * p[0];
    double fourth = double{p[-2]} + p[2] - 4 * around + 6.0 * p[0];
    return t * (p[0] + (t * t - 1) * (second / 6 + (t * t - 4) * fourth / 120));
  };
  double fraction = place - static_cast<double>(whole);
  return static_cast<float>(side(y, 1 - fraction) + side(y + 1, fraction));
}

}  // namespace tone65
