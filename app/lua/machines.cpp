#include "app/lua/machines.hpp"

#include <utility>

#include "app/lua/dsp_handle.hpp"
#include "app/lua/mos6502_handle.hpp"
#include "app/lua/programs.hpp"
#include "app/run/dsp_run.hpp"
#include "app/run/launcher.hpp"
#include "app/run/set_up.hpp"
#include "emu/boards/dsp_codec.hpp"
#include "support/files.hpp"

namespace tone65::lua {
namespace {

std::int64_t seedOf(const Script& script, const Json& given) {
  return given.isNull() ? script.settings().seed
                        : toInteger(given, "seed", 0, std::int64_t{1} << 53);
}

RunOptions runOptionsOf(Script& script, const Json& name, const Json& given) {
  RunOptions options;
  if (!name.isNull()) options.machine = toText(name, "the machine's name");
  options.boards = toTexts(given["boards"], "boards");
  for (const std::string& rom : toTexts(given["roms"], "roms")) {
    options.roms.push_back(script.pathOf(rom));
  }
  if (!given["tty"].isNull()) options.tty = toFlag(given["tty"], "tty");
  if (!given["baud"].isNull()) options.baud = toInteger(given["baud"], "baud", 50, 19'200);
  if (!given["state"].isNull()) options.loadState = script.input(given["state"]);
  if (!given["seed"].isNull() || !options.loadState) options.seed = seedOf(script, given["seed"]);
  return options;
}

// It has a sample rate to choose, in place of boards, ROMs and a teletype.
std::shared_ptr<MachineHandle> makeDspMachine(Script& script, const Json& given) {
  checkOptions(given, {"rate", "seed", "program", "state"});
  RunOptions options{.machine = "7720"};
  if (!given["rate"].isNull()) {
    options.sampleRate =
        toInteger(given["rate"], "rate", DspCodec::kLowestRate, DspCodec::kHighestRate);
  }
  if (!given["state"].isNull()) options.loadState = script.input(given["state"]);
  if (!options.loadState) options.seed = seedOf(script, given["seed"]);
  const Json& wanted = given["program"];
  const Program program =
      wanted.isNull() ? Program() : programFromFiles(script, {Json::Array(1, wanted)}, "7720");
  std::shared_ptr<MachineHandle> handle =
      makeHandle(script, {.own = powerOn(withDspDefaults(options, {program}), script.host())}, {});
  handle->add(program);
  return handle;
}

}  // namespace

std::shared_ptr<MachineHandle> makeMachine(Script& script, const Json& name, const Json& given) {
  if (isTable(name) && given.isNull()) return makeMachine(script, {}, name);
  if (const auto* text = name.as<std::string>(); text && *text == "7720") {
    return makeDspMachine(script, given);
  }
  checkOptions(given, {"boards", "roms", "seed", "tty", "baud", "program", "state"});
  RunOptions options = runOptionsOf(script, name, given);
  if (given["program"].isNull()) {
    return makeHandle(script,
                      {.own = powerOn(options, script.host()), .isBlank = !options.loadState}, {});
  }
  const std::string& wanted = toText(given["program"], "program");
  const Launcher* launcher = fileExists(script.pathOf(wanted)) ? nullptr : findLauncher(wanted);
  const Program program =
      launcher ? launch(*launcher, options) : programFromFiles(script, {{wanted}}, "6502");
  return makeHandle(script, {.own = setUpEngine(options, program, script.host())}, program);
}

std::shared_ptr<MachineHandle> makeHandle(Script& script, MachineHandle::Origin origin,
                                          const Program& program) {
  const auto make =
      origin.machine().processor().name() == "7720" ? makeDspHandle : makeMos6502Handle;
  return make(script, std::move(origin), program);
}

}  // namespace tone65::lua
