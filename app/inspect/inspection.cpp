#include "app/inspect/inspection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "app/console.hpp"
#include "app/inspect/log_reader.hpp"
#include "emu/audio/mixer.hpp"
#include "emu/audio/sound_file.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"
#include "support/text.hpp"

namespace tone65::inspect {
namespace {

constexpr double kLongestSeconds = 24 * 3600;
constexpr int kLogRate = 48'000;
constexpr std::size_t kChunkFrames = 8192;
constexpr float kFullScale = 32767 / 32768.0F;

void checkLength(const Inspection& inspection) {
  if (inspection.toSeconds - inspection.fromSeconds <= kLongestSeconds) return;
  throw Error({inspection.path},
              "it lasts over the limit of 24 hours; choose a part with --from and --to");
}

bool beginsAsLog(const std::string& path) {
  constexpr std::size_t kEnough = 4096;
  const Bytes head = InputFile(path).read(0, kEnough);
  try {
    return lowerCase(decodeText(head, path).content).find("cycle") != std::string::npos;
  } catch (const Error&) {
    return false;
  }
}

Inspection inspectSound(const Request& request) {
  SoundReader reader(request.path);
  int channels = reader.channels(), rate = reader.rate();
  if (request.channel >= channels) {
    throw Error({request.path}, fmt::format("it has no channel {}; the last is {}",
                                            *request.channel, channels - 1));
  }
  auto frameAt = [&](double seconds) {
    return std::llround(std::min(seconds, reader.seconds()) * rate);
  };
  std::int64_t from = frameAt(request.fromSeconds.value_or(0)),
               to = frameAt(request.toSeconds.value_or(HUGE_VAL));
  if (reader.frames() == 0) throw Error({request.path}, "it holds no sound");
  if (from >= to) {
    throw Error({request.path}, fmt::format("that range holds no sound; the file lasts {:.3f} s",
                                            reader.seconds()));
  }

  Inspection result{request.path, fmt::format("{}, {} Hz", reader.format(), rate),
                    1.0 * from / rate, 1.0 * to / rate};
  checkLength(result);
  result.channel = channels == 1 ? 0 : request.channel;
  result.soundChannels.resize(channels);
  std::vector<LevelMeter> meters(channels);
  std::vector<float> chosen;
  Sound chunk{rate, channels};
  reader.seek(from);
  std::int64_t left = to - from;
  auto source = [&]() -> Samples {
    chunk.samples.resize(std::min<std::int64_t>(kChunkFrames, left) * channels);
    chosen.assign(reader.read(chunk.samples), 0);
    chunk.samples.resize(chosen.size() * channels);
    left -= ssize(chosen);
    for (int channel = 0; channel < channels; ++channel) {
      std::vector<float> samples = chunk.channel(channel);
      meters[channel].add(samples);
      float share =
          result.channel ? static_cast<float>(channel == *result.channel) : 1.0F / channels;
      for (std::size_t at = 0; at < samples.size(); ++at) {
        chosen[at] += share * samples[at];
        result.soundChannels[channel].clipped += std::abs(samples[at]) >= kFullScale;
      }
    }
    return chosen;
  };
  result.survey = survey(source, rate, to - from, request.withViews);
  if (left > 0) {
    throw Error({request.path},
                fmt::format("the sound file is cut short, at {:.3f} s", 1.0 * (to - left) / rate));
  }
  for (int channel = 0; channel < channels; ++channel) {
    result.soundChannels[channel].level = meters[channel].level();
  }
  return result;
}

// One channel of a log as the first pass sees it.
struct Tally {
  static void widen(std::array<std::int32_t, 2>& range, std::int32_t value, bool first) {
    range = {first ? value : std::min(range[0], value), first ? value : std::max(range[1], value)};
  }

  bool isSigned() const { return ever[0] < 0; }

  int bits() const {
    std::int64_t span = isSigned() ? 2 * std::max<std::int64_t>(ever[1], ~ever[0]) : ever[1];
    for (int width : {8, 12, 16, 24}) {
      if (span >> width == 0) return width;
    }
    return 32;
  }

  float level(std::int32_t value) const {
    return static_cast<float>(std::ldexp(value, 1 - bits()) - !isSigned());
  }

  GapMeter gaps;
  std::int64_t writes = 0;               // inside the range
  std::array<std::int32_t, 2> inside{};  // the lowest and highest values
  std::array<std::int32_t, 2> ever{};
  Cycles first = 0, last = 0;
};

// Plays one channel of the log through an ideal converter with no filter.
Survey surveyLog(const Request& request, int channel, const Tally& tally, const Clock& clock) {
  LogReader log(request.path);
  std::optional<DacWrite> write = log.next();
  while (write && (write->channel != channel || write->cycle < tally.first)) write = log.next();
  if (!write) throw Error({request.path}, "the log changed while it was being read");

  SoundLine line({.restLevel = tally.level(write->value)});
  Mixer mixer(clock, {&line}, {kLogRate, false});
  Cycles now = 0, slice = clock.fromSeconds(0.2), length = tally.last - tally.first;
  // The mixer never sees the middle of a long gap: its time is behind the log's by `skipped`.
  Cycles lastWrite = 0, skipped = 0;
  auto framesIn = [&](Cycles time) { return std::ceil(clock.toSeconds(time) * kLogRate); };
  auto source = [&]() -> Passage {
    if (now == length) return {};
    now = std::min(now + slice, length);
    for (; write && (write->channel != channel || write->cycle - tally.first <= now);
         write = log.next()) {
      if (write->channel != channel) continue;
      lastWrite = write->cycle - tally.first;
      line.write(lastWrite - skipped, write->value, tally.level(write->value));
    }
    Samples samples = now == length ? mixer.finish(now - skipped) : mixer.render(now - skipped);
    line.retire(now - skipped, clock);
    if (now == length || !write || now - lastWrite < 6 * slice) return samples;
    const Cycles gap = std::max<Cycles>(write->cycle - tally.first - now - slice, 0);
    now += gap;
    skipped += gap;
    return {samples, std::llround(framesIn(skipped) - framesIn(skipped - gap))};
  };
  auto frames = static_cast<std::int64_t>(clock.toSeconds(length) * kLogRate);
  // Above half the write rate lie the images of the signal, which are the filter's business.
  double band = clock.hertz() / std::max<std::int64_t>(tally.gaps.gaps().usual, 1) / 2;
  return survey(source, kLogRate, std::max<std::int64_t>(frames, 1), request.withViews, band);
}

Inspection inspectLog(const Request& request) {
  constexpr std::int64_t kClockPrecision = 1000;
  Clock clock{std::llround(request.clockHertz * kClockPrecision), kClockPrecision};
  double from = request.fromSeconds.value_or(0) * clock.hertz();
  double to = request.toSeconds.value_or(HUGE_VAL) * clock.hertz();

  std::map<int, Tally> tallies;
  LogReader log(request.path);
  while (std::optional<DacWrite> write = log.next()) {
    Tally& tally = tallies[write->channel];
    Tally::widen(tally.ever, write->value, false);
    if (write->cycle < from || write->cycle >= to) continue;
    Tally::widen(tally.inside, write->value, tally.writes == 0);
    if (tally.writes++ == 0) tally.first = write->cycle;
    tally.last = write->cycle;
    tally.gaps.add(write->cycle);
  }
  if (tallies.empty()) throw Error({request.path}, "the log holds no writes");
  std::erase_if(tallies, [](const auto& entry) { return entry.second.writes == 0; });
  if (tallies.empty()) throw Error({request.path}, "that range holds no writes");

  auto busiest = std::max_element(tallies.begin(), tallies.end(), [](const auto& a, const auto& b) {
    return a.second.writes < b.second.writes;
  });
  int channel = request.channel.value_or(busiest->first);
  if (!tallies.contains(channel))
    throw Error({request.path}, fmt::format("channel {} has no writes", channel));

  const Tally& chosen = tallies[channel];
  Inspection result{request.path, fmt::format("DAC log, clock {} Hz", clock.hertz()),
                    clock.toSeconds(chosen.first), clock.toSeconds(chosen.last), clock.hertz()};
  checkLength(result);
  for (const auto& [number, tally] : tallies) {
    result.dacChannels.push_back(
        {number, tally.gaps.gaps(), tally.inside[0], tally.inside[1], tally.bits()});
  }
  result.channel = channel;
  result.survey = surveyLog(request, channel, chosen, clock);
  return result;
}

}  // namespace

const DacChannel* Inspection::surveyedDac() const {
  for (const DacChannel& dac : dacChannels) {
    if (dac.number == channel) return &dac;
  }
  return nullptr;
}

Inspection inspectFile(const Request& request) {
  std::string extension = extensionOf(request.path);
  bool isLog =
      extension == ".csv" || extension == ".tsv" || extension == ".txt" || extension == ".log";
  if (extension.empty() && isStreamInput(request.path)) isLog = beginsAsLog(request.path);
  return isLog ? inspectLog(request) : inspectSound(request);
}

}  // namespace tone65::inspect
