#include "app/lua/dsp_handle.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "app/lua/methods.hpp"
#include "app/lua/programs.hpp"
#include "debug/instruction_set.hpp"
#include "emu/boards/dsp_codec.hpp"

namespace tone65::lua {
namespace {

class DspHandle : public MachineHandle {
 public:
  DspHandle(Script& script, Origin origin, const Program& program)
      : MachineHandle(script, std::move(origin), program, {.length = 12, .foldsRepeats = true}),
        codec_(require<DspCodec>("codec")) {}

  const Class& classOf() const override;
  DspCodec& codec() const { return codec_; }
  Upd7720& chip() const { return codec_.chip(); }

  std::optional<Json> field(std::string_view name) override {
    return name == "rate" ? Json(codec_.rate()) : MachineHandle::field(name);
  }

  // A program fills both ROMs.
  void load(const Program& program) override {
    forgetPrograms();
    add(program);
    reset();
  }

  std::string lastInstructions() const override {
    const debug::InstructionSet& instructions = debug::instructionSetOf(processor());
    std::string text;
    for (const debug::Tracer::Step& step : tracer().last()) {
      const Word pc = step.before.pc();
      text += fmt::format("{}  {:03X}  {:<44} {}", text.empty() ? "" : "\n", pc,
                          instructions.decode(pc, step.before.code, {}).text,
                          fileAndLine(sources().placeAt(pc)));
    }
    return text;
  }

  void refuseFaults() const override {
    for (const Count& count : machine().counts()) {
      if (!count.failure.empty() && count.key != "missed_samples") throw Error(count.failure);
    }
  }

 private:
  DspCodec& codec_;
};

Word wordOf(const Json& value, std::string_view what) {
  return toInteger(value, what, -0x8000, 0xFFFF);
}

// The 7720's own RET ends it, so the routine has three levels of the stack, as under a real CALL.
Json callDsp(DspHandle& handle, const Arguments& arguments) {
  handle.refuseWhileRunning();
  const Word routine = handle.address(arguments[0], upd7720::kProgramWords);
  if (!isTable(arguments[1]) && !arguments[1].isNull()) {
    refuse(arguments[1], "the registers", "a table");
  }
  for (const Json::Member& field : membersOf(arguments[1])) {
    if (field.key == "limit" || handle.setField(field.key, field.value)) continue;
    throw Error(fmt::format("the 7720 has no register '{}' that can be set", field.key));
  }
  const Cycles start = handle.chip().now(), limit = handle.limitOf(arguments[1]);
  const Word home = handle.chip().pc();
  const int depth = handle.chip().state().depth;
  handle.chip().call(routine);
  do {
    if (!handle.advanceTo(home, start + limit))
      handle.failAtLimit("the routine did not return", limit);
    handle.refuseFaults();
  } while (handle.chip().state().depth > std::min(depth, upd7720::kStackLevels - 1));
  return handle.resultSince(start);
}

Json readDspRom(DspHandle& handle, const Arguments& arguments) {
  return readCells(handle, 1, arguments);
}

Json writeDspRam(DspHandle& handle, const Arguments& arguments) {
  Word address = handle.address(arguments[0], upd7720::kRamWords);
  const std::span<const Json> words =
      isTable(arguments[1]) ? itemsOf(arguments[1]) : std::span(&arguments[1], 1);
  if (address + words.size() > upd7720::kRamWords) throw Error("the words run past the RAM's end");
  for (const Json& word : words) handle.write(address++, wordOf(word, "each word"));
  return {};
}

Json hostRead(DspHandle& handle, const Arguments& /*none*/) {
  const Byte low = handle.chip().readData();
  return handle.chip().status() & Upd7720::kDrc ? low : makeWord(low, handle.chip().readData());
}

Json hostWrite(DspHandle& handle, const Arguments& arguments) {
  const Word word = wordOf(arguments[0], "the word");
  handle.chip().writeData(lowByte(word));
  if (!(handle.chip().status() & Upd7720::kDrc)) handle.chip().writeData(highByte(word));
  return {};
}

Json interruptDsp(DspHandle& handle, const Arguments& /*none*/) {
  return handle.chip().interrupt();
}

// Gives the ADC these words, one a sample, and returns the next as many that the program sends.
Json processSamples(DspHandle& handle, const Arguments& arguments) {
  if (!isTable(arguments[0])) refuse(arguments[0], "the samples", "a list");
  std::vector<float> levels;
  for (const Json& item : itemsOf(arguments[0])) {
    levels.push_back(static_cast<float>(toInteger(item, "each sample", -0x8000, 0x7FFF)) / 32768);
  }
  const Json& wanted = arguments.options(1, {"count", "limit"})["count"];
  const std::size_t count =
      wanted.isNull() ? levels.size() : toInteger(wanted, "count", 0, 1 << 22);
  handle.codec().connect([levels, next = std::size_t{0}](double) mutable {
    return next < levels.size() ? levels[next++] : 0;
  });

  const SoundLine& line = *handle.machine().sounds().front();
  const Cycles period = Upd7720::kClock.cycles / handle.codec().rate();
  const Cycles limit = handle.limitOf(arguments[1]);
  Json::Array results;
  for (Cycles heard = handle.chip().now(); results.size() < count;) {
    const std::int64_t first = line.stepCount();
    handle.advance(handle.chip().now() + period);
    for (const SoundLine::Step& step : line.stepsFrom(first)) {
      results.emplace_back(step.value);
      heard = handle.chip().now();
    }
    if (handle.chip().now() - heard > limit) handle.failAtLimit("no sample came out", limit);
  }
  handle.refuseFaults();
  return results;
}

const Userdata::Class& DspHandle::classOf() const {
  static const Class kClass = [] {
    Class type{"7720"};
    addRunningMethods(type);
    addSoundMethods(type);
    type.add("call", callDsp);
    type.add("read_rom", readDspRom);
    type.add("write", writeDspRam);
    type.add("host_read", hostRead);
    type.add("host_write", hostWrite);
    type.add("interrupt", interruptDsp);
    type.add("process", processSamples);
    return type;
  }();
  return kClass;
}

}  // namespace

std::shared_ptr<MachineHandle> makeDspHandle(Script& script, MachineHandle::Origin origin,
                                             const Program& program) {
  return std::make_shared<DspHandle>(script, std::move(origin), program);
}

}  // namespace tone65::lua
