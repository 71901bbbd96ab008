#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "app/lua/methods.hpp"
#include "app/lua/sound.hpp"
#include "emu/audio/mixer.hpp"
#include "emu/boards/dsp_codec.hpp"
#include "emu/core/controls.hpp"
#include "machines/media.hpp"

// Sound into a machine and out of it.
namespace tone65::lua {
namespace {

// Its time starts at 0.
AnalogInput::Signal signalOf(MachineHandle& handle, const Json& source) {
  if (const auto* function = functionIn(source)) {
    return [&handle, levelAt = *function](double seconds) {
      try {
        return std::clamp(toNumber(levelAt({seconds}), "the input's level", -1e9, 1e9), -1.0, 1.0);
      } catch (const Error& error) {
        handle.fail(error);
        return 0.0;
      }
    };
  }
  if (source.as<std::string>()) {
    auto file = std::make_shared<SoundSignal>(handle.script().input(source));
    return [file](double seconds) { return file->at(seconds); };
  }
  if (std::shared_ptr<Clip> clip = source.holding<Clip>()) {
    return [samples = clip->mono(), rate = clip->sound.rate](double seconds) {
      double place = std::max(0.0, seconds * rate);
      auto at = static_cast<std::size_t>(place);
      if (at + 1 >= samples.size()) return 0.0;
      return samples[at] + (samples[at + 1] - samples[at]) * (place - std::floor(place));
    };
  }
  return [level = toNumber(source, "a steady input", -1, 1)](double) { return level; };
}

Json feedInput(MachineHandle& handle, const Arguments& arguments) {
  Machine& machine = handle.machine();
  handle.require<AnalogInput>("ADC");
  const bool isFile = arguments[0].as<std::string>() != nullptr;
  if (isFile && !machine.find<DspCodec>()) {
    connectSound(machine, handle.script().input(arguments[0]));
    return {};
  }
  connectSignal(machine, [signal = signalOf(handle, arguments[0]),
                          start = machine.clock().toSeconds(machine.now())](double seconds) {
    return signal(seconds - start);
  });
  return {};
}

// Gathers the machine's sound and DAC writes into a Clip for as long as it lives.
class Capture {
 public:
  Capture(MachineHandle& handle, const Mixer::Settings& settings)
      : machine_(handle.machine()),
        mixer_(machine_.clock(), machine_.sounds(), settings),
        clip_(std::make_shared<Clip>(handle.script())),
        listening_(handle.runner(),
                   handle.runner().afterSlice([this] { add(mixer_.render(machine_.now())); })) {
    clip_->sound = {mixer_.rate(), mixer_.channels()};
    clip_->clock = machine_.clock();
    clip_->start = machine_.now();
    for (const SoundLine* line : machine_.sounds()) {
      if (line->setup().isDac) dacs_.emplace_back(line, line->stepCount());
    }
    clip_->dacs.resize(dacs_.size());
  }

  std::shared_ptr<Clip> finish() {
    add(mixer_.finish(machine_.now()));
    return clip_;
  }

 private:
  void add(std::span<const float> frames) {
    constexpr std::size_t kMostKept = kMostSamplesInMemory / 2;
    std::vector<float>& samples = clip_->sound.samples;
    samples.insert(samples.end(), frames.begin(), frames.end());
    std::size_t kept = samples.size();
    for (std::size_t dac = 0; dac < dacs_.size(); ++dac) {
      auto& [line, next] = dacs_[dac];
      for (const SoundLine::Step& step : line->stepsFrom(std::exchange(next, line->stepCount()))) {
        clip_->dacs[dac].push_back({step.tick / line->setup().ticksPerCycle, step.value});
      }
      kept += clip_->dacs[dac].size();
    }
    if (kept > kMostKept) {
      throw Error(fmt::format("a recording holds at most {} samples and DAC writes", kMostKept));
    }
  }

  Machine& machine_;
  Mixer mixer_;
  std::shared_ptr<Clip> clip_;
  std::vector<std::pair<const SoundLine*, std::int64_t>> dacs_;
  Listening listening_;
};

Json recordSound(MachineHandle& handle, const Arguments& arguments) {
  const auto* work = functionIn(arguments[0]);
  const Json& options = work ? arguments.options(1, {"rate", "filter"})
                             : arguments.options(0, {"seconds", "cycles", "rate", "filter"});
  if (handle.machine().sounds().empty()) {
    throw Error(fmt::format("this {} makes no sound", handle.machine().setup().machine));
  }
  Mixer::Settings settings{.start = handle.machine().now()};
  if (!options["rate"].isNull()) {
    settings.rate = toInteger(options["rate"], "rate", Mixer::kLowestRate, Mixer::kHighestRate);
  }
  if (!options["filter"].isNull()) settings.filter = toFlag(options["filter"], "filter");
  Capture capture(handle, settings);
  if (work) {
    (*work)({});
  } else {
    handle.advance(handle.machine().now() + handle.durationOf(options));
  }
  std::shared_ptr<Clip> clip = capture.finish();
  handle.script().lua().noteMemory(clip->sound.samples.size() * sizeof(float));
  return clip;
}

}  // namespace

void addSoundMethods(Userdata::Class& type) {
  type.add("input", feedInput);
  type.add("record", recordSound);
}

}  // namespace tone65::lua
