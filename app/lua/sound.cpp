#include "app/lua/sound.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "emu/audio/analysis.hpp"
#include "emu/audio/wav_writer.hpp"

namespace tone65::lua {
namespace {

double hertzOf(const Json& note) {
  if (!note.as<std::string>()) return toNumber(note, "the frequency", 1, 100'000);
  std::optional<double> hertz = hertzOfNote(*note.as<std::string>());
  if (!hertz) refuse(note, "the note", R"(a name such as "A4" or "F#3", or a number of hertz)");
  return *hertz;
}

// Each number is a Json, and then a Lua value as well.
void needRoomForList(const Clip& clip, std::size_t length) {
  constexpr std::size_t kBytesInLua = 16;
  clip.script.lua().needRoom(length * (sizeof(float) + sizeof(Json) + kBytesInLua));
}

std::vector<float> forSpectrum(const Clip& clip) {
  constexpr std::size_t kBytesOfSample = 20, kBytesOfBin = 32;
  const std::size_t frames = clip.sound.frames();
  clip.script.lua().needRoom(frames * kBytesOfSample + std::bit_ceil(frames) * kBytesOfBin);
  return clip.mono();
}

Json counted(const std::shared_ptr<Clip>& clip) {
  std::size_t bytes = clip->sound.samples.size() * sizeof(float);
  for (const std::vector<Clip::Write>& dac : clip->dacs) bytes += dac.size() * sizeof(Clip::Write);
  clip->script.lua().noteMemory(bytes);
  return clip;
}

Json pitch(Clip& clip, const Arguments& /*none*/) {
  std::optional<double> hertz = pitchOf(forSpectrum(clip), clip.sound.rate);
  return hertz ? Json(*hertz) : Json();
}

Json cents(Clip& clip, const Arguments& arguments) {
  double reference = hertzOf(arguments[0]);
  std::optional<double> hertz = pitchOf(forSpectrum(clip), clip.sound.rate);
  return hertz ? Json(centsBetween(*hertz, reference)) : Json();
}

Json partial(Clip& clip, const Arguments& arguments) {
  double reference = hertzOf(arguments[0]);
  std::optional<Partial> found = partialNear(forSpectrum(clip), clip.sound.rate, reference);
  if (!found) return {};
  return Json::Object{{"hertz", found->hertz},
                      {"cents", centsBetween(found->hertz, reference)},
                      {"level", decibels(found->amplitude)}};
}

// A full-scale sine has 0 dB.
Json level(Clip& clip, const Arguments& arguments) {
  if (arguments[0].isNull()) return decibels(std::sqrt(2.0) * levelOf(clip.mono()).rms);
  return decibels(amplitudeAt(forSpectrum(clip), clip.sound.rate, hertzOf(arguments[0])));
}

Json peak(Clip& clip, const Arguments& /*none*/) {
  return decibels(levelOf(clip.sound.samples).peak);
}

template <double Purity::*kFigure>
Json purity(Clip& clip, const Arguments& arguments) {
  std::vector<float> samples = forSpectrum(clip);
  std::optional<double> hertz;
  if (arguments[0].isNull()) {
    hertz = pitchOf(samples, clip.sound.rate);
  } else if (auto found = partialNear(samples, clip.sound.rate, hertzOf(arguments[0]))) {
    hertz = found->hertz;
  }
  return hertz ? Json(purityOf(samples, clip.sound.rate, *hertz).*kFigure) : Json();
}

// Without a number, the first DAC that was written to.
const std::vector<Clip::Write>& dacOf(const Clip& clip, const Json& number) {
  if (clip.dacs.empty()) throw Error("this sound did not come from a DAC");
  if (!number.isNull())
    return clip.dacs[toInteger(number, "the DAC", 0, std::ssize(clip.dacs) - 1)];
  auto used = std::find_if(clip.dacs.begin(), clip.dacs.end(),
                           [](const auto& writes) { return !writes.empty(); });
  return used == clip.dacs.end() ? clip.dacs.front() : *used;
}

Json gaps(Clip& clip, const Arguments& arguments) {
  GapMeter meter;
  for (const Clip::Write& write : dacOf(clip, arguments[0])) meter.add(write.cycle);
  Gaps found = meter.gaps();
  return Json::Object{{"writes", found.writes},   {"shortest", found.shortest},
                      {"longest", found.longest}, {"usual", found.usual},
                      {"mean", found.mean},       {"jitter", found.jitter}};
}

Json writes(Clip& clip, const Arguments& arguments) {
  const std::vector<Clip::Write>& dac = dacOf(clip, arguments[0]);
  needRoomForList(clip, 2 * dac.size());
  Json::Array cycles, values;
  cycles.reserve(dac.size());
  values.reserve(dac.size());
  for (const Clip::Write& write : dac) {
    cycles.emplace_back(write.cycle);
    values.emplace_back(write.value);
  }
  Json::Object lists;  // an initializer list would copy them
  lists.push_back({"cycles", std::move(cycles)});
  lists.push_back({"values", std::move(values)});
  return lists;
}

Json samples(Clip& clip, const Arguments& /*none*/) {
  needRoomForList(clip, clip.sound.frames());
  const std::vector<float> mixed = clip.mono();
  return Json::Array(mixed.begin(), mixed.end());
}

std::shared_ptr<Clip> emptyLike(const Clip& clip) {
  auto copy = std::make_shared<Clip>(clip.script);
  copy->sound = {clip.sound.rate, clip.sound.channels};
  copy->clock = clip.clock;
  copy->start = clip.start;
  return copy;
}

Json between(Clip& clip, const Arguments& arguments) {
  double length = clip.sound.seconds();
  double from = toNumber(arguments[0], "the start", 0, length);
  double to = arguments[1].isNull() ? length : toNumber(arguments[1], "the end", from, HUGE_VAL);
  to = std::min(to, length);
  std::shared_ptr<Clip> part = emptyLike(clip);
  std::span<const float> kept = clip.sound.between(from, to);
  clip.script.lua().needRoom(kept.size_bytes());
  part->sound.samples.assign(kept.begin(), kept.end());
  part->start += clip.clock.fromSeconds(from);
  Cycles end = clip.start + clip.clock.fromSeconds(to);
  for (const std::vector<Clip::Write>& dac : clip.dacs) {
    std::copy_if(
        dac.begin(), dac.end(), std::back_inserter(part->dacs.emplace_back()),
        [&](const Clip::Write& write) { return write.cycle >= part->start && write.cycle < end; });
  }
  return counted(part);
}

Json channel(Clip& clip, const Arguments& arguments) {
  clip.script.lua().needRoom(clip.sound.frames() * sizeof(float));
  std::shared_ptr<Clip> side = emptyLike(clip);
  side->sound.channels = 1;
  side->sound.samples = clip.sound.channel(
      static_cast<int>(toInteger(arguments[0], "the channel", 0, clip.sound.channels - 1)));
  side->dacs = clip.dacs;
  return counted(side);
}

Json saveWav(Clip& clip, const Arguments& arguments) {
  writeSound(clip.script.output(arguments[0]), clip.sound.samples, clip.sound.rate,
             clip.sound.channels);
  return {};
}

}  // namespace

const Userdata::Class& Clip::classOf() const {
  static const Class kClass = [] {
    Class type{"sound"};
    type.add("pitch", pitch);
    type.add("cents", cents);
    type.add("partial", partial);
    type.add("level", level);
    type.add("peak", peak);
    type.add<Clip>("snr", purity<&Purity::signalToNoise>);
    type.add<Clip>("sinad", purity<&Purity::sinad>);
    type.add<Clip>("distortion", purity<&Purity::distortion>);
    type.add("gaps", gaps);
    type.add("writes", writes);
    type.add("samples", samples);
    type.add("between", between);
    type.add("channel", channel);
    type.add("save", saveWav);
    return type;
  }();
  return kClass;
}

std::optional<Json> Clip::field(std::string_view name) {
  if (name == "seconds") return sound.seconds();
  if (name == "rate") return sound.rate;
  if (name == "channels") return sound.channels;
  return std::nullopt;
}

std::vector<float> Clip::mono() const {
  script.lua().needRoom(sound.frames() * sizeof(float));
  std::vector<float> mixed(sound.frames());
  for (std::size_t at = 0; at < sound.samples.size(); ++at) {
    mixed[at / sound.channels] += sound.samples[at] / static_cast<float>(sound.channels);
  }
  return mixed;
}

void defineSoundFunctions(Script& script) {
  script.lua().define("hertz", [](const Arguments& arguments) { return hertzOf(arguments[0]); });
  script.lua().define("sound", [&script](const Arguments& arguments) {
    auto clip = std::make_shared<Clip>(script);
    clip->sound = readSound(script.input(arguments[0]));
    return counted(clip);
  });
}

}  // namespace tone65::lua
