#include "app/lua/dsp_rig.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "app/run/dsp_run.hpp"
#include "app/run/set_up.hpp"
#include "asm/upd7720/dsp_disassembler.hpp"
#include "emu/boards/dsp_codec.hpp"

namespace tone65::script {
namespace {

constexpr std::size_t kDspTraceLength = 12;

class DspRig : public Rig {
 public:
  DspRig(Script& owner, std::unique_ptr<Machine> own, const Program& program)
      : Rig(owner, std::move(own), program, false),
        codec(*machine.find<DspCodec>()),
        chip(codec.chip()) {
    setTrace(true);
  }
  ~DspRig() override { handInRuns(); }

  const Class& classOf() const override;

  std::optional<Value> field(std::string_view name) override {
    for (const Upd7720::Register& known : Upd7720::registers()) {
      if (known.name == name) return valueOf(known);
    }
    if (name == "rate") return codec.rate();
    const bool isShared =
        name == "cycles" || name == "seconds" || name == "clock" || name == "name";
    return isShared ? Rig::field(name) : std::nullopt;
  }

  bool setField(std::string_view name, const Value& value) override {
    for (const Upd7720::Register& known : Upd7720::registers()) {
      if (known.name != name) continue;
      return chip.set(name, known.bits == 1    ? value.flag(name)
                            : known.bits == 16 ? wordOf(value, name)
                                               : place(value, 1 << known.bits));
    }
    return false;
  }

  std::string lastInstructions() const override {
    std::string text;
    for (const Word address : trace_) {
      text += fmt::format("{}  {:03X}  {:<44} {}", text.empty() ? "" : "\n", address,
                          upd7720::instructionText({chip.rom().program[address]}),
                          loaded.sourceOf(address));
    }
    return text;
  }

  void settle() override {
    handInRuns();
    Rig::settle();
  }

  void handInRuns() {
    if (script.settings().coverage) script.settings().coverage->add(loaded.program(), runs_);
    runs_.fill(0);
  }

  void setTrace(bool on) {
    trace_.clear();
    codec.onInstruction = nullptr;
    if (!on && !script.settings().coverage) return;
    codec.onInstruction = [this](Word address) {
      ++runs_[address];
      if (!trace_.empty() && trace_.back() == address) return;
      if (trace_.size() == kDspTraceLength) trace_.pop_front();
      trace_.push_back(address);
    };
  }

  static Word wordOf(const Value& value, std::string_view what) {
    return value.integer(what, -0x8000, 0xFFFF);
  }

  Word place(const Value& given, int words) {
    const Word address = loaded.address(given);
    if (address >= words) given.refuse("the address", fmt::format("less than {}", words));
    return address;
  }

  Value valueOf(const Upd7720::Register& known) const {
    const Word value = chip.get(known.name).value_or(0);
    return known.bits == 1 ? Value(value != 0) : Value(value);
  }

  Value resultSince(Cycles start) const {
    Value::Table result{.fields = {{"cycles", chip.now() - start}}};
    for (const Upd7720::Register& known : Upd7720::registers()) {
      result.fields.push_back({std::string(known.name), valueOf(known)});
    }
    return result;
  }

  void refuseFaults() const {
    for (const Count& count : machine.counts()) {
      if (!count.failure.empty() && count.key != "missed_samples") throw Error(count.failure);
    }
  }

  DspCodec& codec;
  Upd7720& chip;

 private:
  std::deque<Word> trace_;
  std::array<std::int64_t, upd7720::kProgramWords> runs_{};
};

template <Program (*kRead)(Script&, const Arguments&, const std::string&)>
Value loadDsp(DspRig& rig, const Arguments& arguments) {
  const Program program = kRead(rig.script, arguments, "7720");
  rig.handInRuns();
  rig.loaded = {};
  rig.load(program);
  rig.reset();
  return rig.shared_from_this();
}

Value traceDsp(DspRig& rig, const Arguments& arguments) {
  rig.setTrace(arguments[0].flag("the argument"));
  return rig.shared_from_this();
}

// The 7720's own RET ends it, so the routine has three levels of the stack, as under a real CALL.
Value callDsp(DspRig& rig, const Arguments& arguments) {
  rig.refuseWhileRunning();
  const Word routine = rig.place(arguments[0], upd7720::kProgramWords);
  const auto* given = arguments[1].as<Value::Table>();
  if (!given && !arguments[1].isNil()) arguments[1].refuse("the registers", "a table");
  for (const Value::Field& field : given ? given->fields : std::vector<Value::Field>()) {
    if (field.key == "limit" || rig.setField(field.key, field.value)) continue;
    throw Error(fmt::format("the 7720 has no register '{}' that can be set", field.key));
  }
  const Cycles start = rig.chip.now(), limit = rig.limitOf(arguments[1]);
  const Word home = rig.chip.pc();
  const int depth = rig.chip.state().depth;
  rig.chip.call(routine);
  do {
    if (!rig.advanceTo(home, start + limit)) rig.failAtLimit("the routine did not return", limit);
    rig.refuseFaults();
  } while (rig.chip.state().depth > std::min(depth, upd7720::kStackLevels - 1));
  return rig.resultSince(start);
}

// A method of every machine, with the 7720's registers for its result.
Object::Method withDspResult(Object::Method method) {
  return [run = std::move(method)](Object& self, const Arguments& arguments) {
    auto& rig = static_cast<DspRig&>(self);
    const Cycles start = rig.chip.now();
    run(self, arguments);
    rig.refuseFaults();
    return rig.resultSince(start);
  };
}

Value wordsAt(DspRig& rig, std::span<const Word> memory, const Arguments& arguments) {
  const Word first = rig.place(arguments[0], static_cast<int>(memory.size()));
  if (arguments[1].isNil()) return memory[first];
  const auto words =
      memory.subspan(first, arguments[1].integer("the count", 0, std::ssize(memory) - first));
  return Value::Table{.items = {words.begin(), words.end()}};
}

Value readDspRam(DspRig& rig, const Arguments& given) {
  return wordsAt(rig, rig.chip.ram(), given);
}

Value readDspRom(DspRig& rig, const Arguments& given) {
  return wordsAt(rig, rig.chip.rom().data, given);
}

Value writeDspRam(DspRig& rig, const Arguments& arguments) {
  Word address = rig.place(arguments[0], upd7720::kRamWords);
  const auto* list = arguments[1].as<Value::Table>();
  const Values words = list ? list->items : Values{arguments[1]};
  if (address + words.size() > upd7720::kRamWords) throw Error("the words run past the RAM's end");
  for (const Value& word : words) rig.chip.ram()[address++] = DspRig::wordOf(word, "each word");
  return {};
}

Value hostRead(DspRig& rig, const Arguments& /*none*/) {
  const Byte low = rig.chip.readData();
  return rig.chip.status() & Upd7720::kDrc ? low : makeWord(low, rig.chip.readData());
}

Value hostWrite(DspRig& rig, const Arguments& arguments) {
  const Word word = DspRig::wordOf(arguments[0], "the word");
  rig.chip.writeData(lowByte(word));
  if (!(rig.chip.status() & Upd7720::kDrc)) rig.chip.writeData(highByte(word));
  return {};
}

Value interruptDsp(DspRig& rig, const Arguments& /*none*/) { return rig.chip.interrupt(); }

// Gives the ADC these words, one a sample, and returns the next as many that the program sends.
Value processSamples(DspRig& rig, const Arguments& arguments) {
  const auto* list = arguments[0].as<Value::Table>();
  if (!list) arguments[0].refuse("the samples", "a list");
  std::vector<float> levels;
  for (const Value& item : list->items) {
    levels.push_back(static_cast<float>(item.integer("each sample", -0x8000, 0x7FFF)) / 32768);
  }
  const Value& wanted = arguments[1].options({"count", "limit"})["count"];
  const std::size_t count = wanted.isNil() ? levels.size() : wanted.integer("count", 0, 1 << 22);
  rig.codec.connect([levels, next = std::size_t{0}](double) mutable {
    return next < levels.size() ? levels[next++] : 0;
  });

  const SoundLine& line = *rig.machine.sounds().front();
  const Cycles period = Upd7720::kClock.cycles / rig.codec.rate();
  const Cycles limit = rig.limitOf(arguments[1]);
  Value::Table results;
  for (Cycles heard = rig.chip.now(); results.items.size() < count;) {
    const std::int64_t first = line.stepCount();
    rig.advance(rig.chip.now() + period);
    for (const SoundLine::Step& step : line.stepsFrom(first)) {
      results.items.emplace_back(step.value);
      heard = rig.chip.now();
    }
    if (rig.chip.now() - heard > limit) rig.failAtLimit("no sample came out", limit);
  }
  rig.refuseFaults();
  return results;
}

const Object::Class& DspRig::classOf() const {
  static const Class kClass = [this] {
    Class type{"7720"};
    const Class& common = Rig::classOf();
    for (const char* name :
         {"symbol", "start", "reset", "on", "input", "record", "counts", "save_state"}) {
      type.methods[name] = common.methods.at(name);
    }
    for (const char* name : {"run", "run_until", "step"}) {
      type.methods[name] = withDspResult(common.methods.at(name));
    }
    type.add<DspRig>("load", loadDsp<programFromFiles>);
    type.add<DspRig>("assemble", loadDsp<programFromText>);
    type.add("trace", traceDsp);
    type.add("call", callDsp);
    type.add("read", readDspRam);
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

std::shared_ptr<Rig> makeDspRig(Script& script, const Value& given) {
  given.options({"rate", "seed", "program", "state"});
  RunOptions options{.machine = "7720"};
  if (!given["rate"].isNil()) {
    options.sampleRate =
        given["rate"].integer("rate", DspCodec::kLowestRate, DspCodec::kHighestRate);
  }
  if (!given["state"].isNil()) {
    options.loadState = script.input(given["state"]);
  } else {
    options.seed = given["seed"].isNil() ? script.settings().seed
                                         : given["seed"].integer("seed", 0, std::int64_t{1} << 53);
  }
  const Program program =
      given["program"].isNil() ? Program() : programFromFiles(script, {{given["program"]}}, "7720");
  auto rig =
      std::make_shared<DspRig>(script, powerOn(withDspDefaults(options, {program})), Program());
  rig->load(program);
  return rig;
}

}  // namespace tone65::script
