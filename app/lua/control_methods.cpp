#include <algorithm>

#include "app/graphics/png.hpp"
#include "app/lua/methods.hpp"
#include "app/media/screenshot.hpp"
#include "app/run/set_up.hpp"
#include "emu/core/controls.hpp"
#include "studio/input.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

// What a person at the machine would do, see and hear.
namespace tone65::lua {
namespace {

constexpr double kPressSeconds = 0.1;
constexpr Cycles kTypingPollCycles = 1000;
constexpr int kLastDrive = 3;

Json typeText(MachineHandle& handle, const Arguments& arguments) {
  const Json& options = arguments.options(1, {"wait", "limit"});
  const auto& typist = handle.require<Typist>("keyboard");
  const std::string keys = Typing::ofLines(toText(arguments[0], "the text")).text;
  typeInto(handle.machine(), keys);
  if (!options["wait"].isNull() && !toFlag(options["wait"], "wait")) return {};

  // Each key has the usual limit to itself.
  Cycles limit = handle.limitOf(options);
  if (options["limit"].isNull()) {
    limit = static_cast<Cycles>(
        std::min<double>(kMostCycles, static_cast<double>(limit) * (keys.size() + 1.0)));
  }
  for (Cycles end = handle.machine().now() + limit; typist.isTyping();) {
    if (handle.machine().now() >= end) handle.failAtLimit("the typing was not read", limit);
    handle.advance(handle.machine().now() + kTypingPollCycles);
  }
  return {};
}

void setKey(MachineHandle& handle, const Json& key, bool down) {
  applyInput(handle.machine(), KeyPress{upperCase(toText(key, "the key")), down});
}

template <bool kDown>
Json moveKey(MachineHandle& handle, const Arguments& arguments) {
  setKey(handle, arguments[0], kDown);
  return {};
}

Json tapKey(MachineHandle& handle, const Arguments& arguments) {
  Cycles time = arguments[1].isNull()
                    ? handle.machine().clock().fromSeconds(kPressSeconds)
                    : handle.durationOf(arguments.options(1, {"seconds", "cycles"}));
  for (bool down : {true, false}) {
    setKey(handle, arguments[0], down);
    handle.advance(handle.machine().now() + time);
  }
  return {};
}

Json pointAt(MachineHandle& handle, const Arguments& arguments) {
  handle.require<Pointer>("light pen or paddles")
      .point(toNumber(arguments[0], "x", 0, 1), toNumber(arguments[1], "y", 0, 1),
             arguments[2].isNull() ? 0 : toInteger(arguments[2], "the buttons", 0, 7),
             handle.machine().now());
  return {};
}

int driveOf(const Json& drive) { return toInteger(drive, "the drive", 0, kLastDrive); }

Json insertImage(MachineHandle& handle, const Arguments& arguments) {
  const Json& readOnly = arguments.options(2, {"read_only"})["read_only"];
  insertDisk(
      handle.machine(), driveOf(arguments[0]),
      {handle.script().input(arguments[1]), !readOnly.isNull() && toFlag(readOnly, "read_only")});
  return {};
}

Json ejectImage(MachineHandle& handle, const Arguments& arguments) {
  handle.require<DiskBay>("disk drive").eject(driveOf(arguments[0]), handle.machine().now());
  return {};
}

Json takeScreenshot(MachineHandle& handle, const Arguments& arguments) {
  writeFile(handle.script().output(arguments[0], ".png"),
            encodePng(screenshotOf(handle.machine())));
  return {};
}

Json screenPixels(MachineHandle& handle, const Arguments& /*none*/) {
  Picture picture = screenshotOf(handle.machine());
  auto pixel = [picture](const Json::Array& values) -> Json {
    Arguments place{values};
    std::int64_t x = toInteger(place[0], "x", 0, picture.width - 1);
    return picture.pixels[toInteger(place[1], "y", 0, picture.height - 1) * picture.width + x];
  };
  handle.script().lua().noteMemory(picture.pixels.size() * sizeof(Colour));
  return Json::Object{
      {"width", picture.width}, {"height", picture.height}, {"pixel", makeFunction(pixel)}};
}

Json displayText(MachineHandle& handle, const Arguments& /*none*/) {
  return handle.require<Digits>("digits").text(handle.machine().now());
}

Json terminalText(MachineHandle& handle, const Arguments& /*none*/) {
  handle.require<Printer>("teletype; on a KIM-1, the option tty gives it one");
  return handle.printed();
}

}  // namespace

void addControlMethods(Userdata::Class& type) {
  type.add("type", typeText);
  type.add("press", tapKey);
  type.add<MachineHandle>("hold", moveKey<true>);
  type.add<MachineHandle>("release", moveKey<false>);
  type.add("point", pointAt);
  type.add("insert", insertImage);
  type.add("eject", ejectImage);
  type.add("screenshot", takeScreenshot);
  type.add("screen", screenPixels);
  type.add("display", displayText);
  type.add("terminal", terminalText);
}

}  // namespace tone65::lua
