#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/graphics/png.hpp"
#include "app/run/screenshot.hpp"
#include "app/run/set_up.hpp"
#include "app/lua/mos6502/rig.hpp"
#include "app/lua/sound.hpp"
#include "emu/audio/mixer.hpp"
#include "machines/save_state.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

// What a person at the machine would do, see and hear.
namespace tone65::script {
namespace {

constexpr double kPressSeconds = 0.1;
constexpr Cycles kTypingPollCycles = 1000;
constexpr int kLastDrive = 3;

template <class Control>
Control& controlOf(Rig& rig, std::string_view what) {
  if (auto* control = rig.machine.find<Control>()) return *control;
  throw Error(fmt::format("this {} has no {}", rig.machine.setup().machine, what));
}

Value typeText(Rig& rig, const Arguments& arguments) {
  const Value& options = arguments[1].options({"wait", "limit"});
  const auto& typist = controlOf<Typist>(rig, "keyboard");
  std::string keys;
  char previous = 0;
  for (char c : arguments[0].text("the text")) {
    if (std::exchange(previous, c) != '\r' || c != '\n') keys += c == '\n' ? '\r' : c;
  }
  typeInto(rig.machine, keys);
  if (!options["wait"].isNil() && !options["wait"].flag("wait")) return {};

  // Each key has the usual limit to itself.
  Cycles limit = rig.limitOf(options);
  if (options["limit"].isNil()) {
    limit = static_cast<Cycles>(
        std::min<double>(kMostCycles, static_cast<double>(limit) * (keys.size() + 1.0)));
  }
  for (Cycles end = rig.machine.now() + limit; typist.isTyping();) {
    if (rig.machine.now() >= end) rig.failAtLimit("the typing was not read", limit);
    rig.advance(rig.machine.now() + kTypingPollCycles);
  }
  return {};
}

void setKey(Rig& rig, const Value& key, bool down) {
  std::string legend = upperCase(key.text("the key"));
  for (Keys* keys : rig.machine.findAll<Keys>()) {
    if (keys->press(legend, down, rig.machine.now())) return;
  }
  throw Error(fmt::format("this {} has no key '{}'", rig.machine.setup().machine, legend));
}

template <bool kDown>
Value moveKey(Rig& rig, const Arguments& arguments) {
  setKey(rig, arguments[0], kDown);
  return {};
}

Value pressKey(Rig& rig, const Arguments& arguments) {
  Cycles time = arguments[1].isNil() ? rig.machine.clock().fromSeconds(kPressSeconds)
                                     : rig.durationOf(arguments[1].options({"seconds", "cycles"}));
  for (bool down : {true, false}) {
    setKey(rig, arguments[0], down);
    rig.advance(rig.machine.now() + time);
  }
  return {};
}

Value pointAt(Rig& rig, const Arguments& arguments) {
  controlOf<Pointer>(rig, "light pen or paddles")
      .point(arguments[0].number("x", 0, 1), arguments[1].number("y", 0, 1),
             arguments[2].isNil() ? 0 : arguments[2].integer("the buttons", 0, 7),
             rig.machine.now());
  return {};
}

int driveOf(const Value& drive) { return drive.integer("the drive", 0, kLastDrive); }

Value insertImage(Rig& rig, const Arguments& arguments) {
  const Value& readOnly = arguments[2].options({"read_only"})["read_only"];
  insertDisk(rig.machine, driveOf(arguments[0]),
             {rig.script.input(arguments[1]), !readOnly.isNil() && readOnly.flag("read_only")});
  return {};
}

Value ejectImage(Rig& rig, const Arguments& arguments) {
  controlOf<DiskBay>(rig, "disk drive").eject(driveOf(arguments[0]), rig.machine.now());
  return {};
}

// Its time starts at 0.
AnalogInput::Signal signalOf(Rig& rig, const Value& source) {
  if (const auto* function = source.as<Function>()) {
    return [&rig, levelAt = *function](double seconds) {
      try {
        return std::clamp(levelAt({seconds}).number("the input's level", -1e9, 1e9), -1.0, 1.0);
      } catch (const Error& error) {
        rig.fail(error);
        return 0.0;
      }
    };
  }
  if (source.as<std::string>()) {
    auto file = std::make_shared<SoundSignal>(rig.script.input(source));
    return [file](double seconds) { return file->at(seconds); };
  }
  if (std::shared_ptr<Clip> clip = source.object<Clip>()) {
    return [samples = clip->mono(), rate = clip->sound.rate](double seconds) {
      double place = std::max(0.0, seconds * rate);
      auto at = static_cast<std::size_t>(place);
      if (at + 1 >= samples.size()) return 0.0;
      return samples[at] + (samples[at + 1] - samples[at]) * (place - std::floor(place));
    };
  }
  return [level = source.number("a steady input", -1, 1)](double) { return level; };
}

Value feedInput(Rig& rig, const Arguments& arguments) {
  auto& input = controlOf<AnalogInput>(rig, "ADC");
  input.connect([signal = signalOf(rig, arguments[0]),
                 start = rig.machine.clock().toSeconds(rig.machine.now())](double seconds) {
    return signal(seconds - start);
  });
  return {};
}

// Gathers the machine's sound and DAC writes into a Clip for as long as it lives.
class Capture {
 public:
  Capture(Rig& rig, const Mixer::Settings& settings)
      : machine_(rig.machine),
        mixer_(machine_.clock(), machine_.sounds(), settings),
        clip_(std::make_shared<Clip>(rig.script)),
        listening_(rig.runner,
                   rig.runner.afterSlice([this] { add(mixer_.render(machine_.now())); })) {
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
    constexpr std::size_t kMostKept = kMostSamplesInMemory / 4;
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

Value recordSound(Rig& rig, const Arguments& arguments) {
  const auto* work = arguments[0].as<Function>();
  const Value& options = work ? arguments[1].options({"rate", "filter"})
                              : arguments[0].options({"seconds", "cycles", "rate", "filter"});
  if (rig.machine.sounds().empty()) {
    throw Error(fmt::format("this {} makes no sound", rig.machine.setup().machine));
  }
  Mixer::Settings settings{.start = rig.machine.now()};
  if (!options["rate"].isNil()) {
    settings.rate = options["rate"].integer("rate", Mixer::kLowestRate, Mixer::kHighestRate);
  }
  if (!options["filter"].isNil()) settings.filter = options["filter"].flag("filter");
  Capture capture(rig, settings);
  if (work) {
    (*work)({});
  } else {
    rig.advance(rig.machine.now() + rig.durationOf(options));
  }
  std::shared_ptr<Clip> clip = capture.finish();
  rig.script.lua().noteMemory(clip->sound.samples.size() * sizeof(float));
  return std::shared_ptr<Object>(clip);
}

Value takeScreenshot(Rig& rig, const Arguments& arguments) {
  writeFile(rig.script.output(arguments[0], ".png"), encodePng(screenshotOf(rig.machine)));
  return {};
}

Value screenPixels(Rig& rig, const Arguments& /*none*/) {
  Picture picture = screenshotOf(rig.machine);
  auto pixel = [picture](const Values& values) -> Value {
    Arguments place{values};
    std::int64_t x = place[0].integer("x", 0, picture.width - 1);
    return picture.pixels[place[1].integer("y", 0, picture.height - 1) * picture.width + x];
  };
  rig.script.lua().noteMemory(picture.pixels.size() * sizeof(Colour));
  return Value::Table{
      .fields = {{"width", picture.width}, {"height", picture.height}, {"pixel", Function(pixel)}}};
}

Value displayText(Rig& rig, const Arguments& /*none*/) {
  return controlOf<Digits>(rig, "digits").text(rig.machine.now());
}

Value terminalText(Rig& rig, const Arguments& /*none*/) {
  controlOf<Printer>(rig, "teletype; on a KIM-1, the option tty gives it one");
  return rig.printed;
}

Value partCounts(Rig& rig, const Arguments& /*none*/) {
  Value::Table counts;
  for (const Count& count : rig.machine.counts()) counts.fields.push_back({count.key, count.value});
  return counts;
}

Value saveState(Rig& rig, const Arguments& arguments) {
  writeFile(rig.script.output(arguments[0]), encodeState(rig.machine));
  return {};
}

}  // namespace

void addControlMethods(Object::Class& type) {
  type.add("type", typeText);
  type.add("press", pressKey);
  type.add<Rig>("hold", moveKey<true>);
  type.add<Rig>("release", moveKey<false>);
  type.add("point", pointAt);
  type.add("insert", insertImage);
  type.add("eject", ejectImage);
  type.add("input", feedInput);
  type.add("record", recordSound);
  type.add("screenshot", takeScreenshot);
  type.add("screen", screenPixels);
  type.add("display", displayText);
  type.add("terminal", terminalText);
  type.add("counts", partCounts);
  type.add("save_state", saveState);
}

}  // namespace tone65::script
