#include "app/run/outputs.hpp"

#include <fmt/core.h>

#include "app/graphics/png.hpp"
#include "app/load_program.hpp"
#include "app/media/screenshot.hpp"
#include "asm/formats/formats.hpp"

namespace tone65 {
namespace {

struct Dump {
  Word first = 0;
  Word last = 0;
  std::string path;
};

Dump parseDump(const std::string& text, const Program& program) {
  std::size_t equals = text.find('=');
  std::size_t dash = text.find('-');
  if (equals == std::string::npos || dash > equals || equals + 1 == text.size()) {
    throw UsageError(
        fmt::format("--dump {}: write it as FROM-TO=FILE, such as 200-2FF=page.bin", text));
  }
  Dump dump{resolveAddress(text.substr(0, dash), program.symbols),
            resolveAddress(text.substr(dash + 1, equals - dash - 1), program.symbols),
            text.substr(equals + 1)};
  if (dump.last < dump.first)
    throw UsageError(fmt::format("--dump {}: it ends before it starts", text));
  return dump;
}

void checkRange(const Processor& processor, const Dump& dump) {
  const int size = processor.dataSpace().size;
  if (dump.last < size) return;
  throw UsageError(fmt::format("--dump: the {}'s RAM ends at {:X}", processor.name(), size - 1));
}

// Tape and hex formats address bytes, so wider cells are written raw.
Bytes takeDump(const Processor& processor, const Dump& dump) {
  Bytes bytes = processor.dump(dump.first, dump.last);
  if (processor.dataSpace().cellBytes > 1) return bytes;
  return encodeProgram({.blocks = {{dump.first, std::move(bytes)}}}, formatOfName(dump.path));
}

// A state may replace the one it was resumed from; nothing else may replace an input.
void refuseClashes(const RunOptions& options, const MachineSetup& setup, const Program& program,
                   const std::vector<Dump>& dumps) {
  std::vector<std::string> inputs = options.sourceFiles;
  inputs.insert(inputs.end(), program.files.begin(), program.files.end());
  inputs.insert(inputs.end(), options.labels.begin(), options.labels.end());
  for (const std::string& rom : options.roms) inputs.push_back(rom.substr(0, rom.rfind('@')));
  for (const DiskImageChoice& disk : options.disks) inputs.push_back(disk.path);
  if (options.input) inputs.push_back(*options.input);
  if (options.loadState && options.loadState != options.saveState)
    inputs.push_back(*options.loadState);

  std::vector<std::string> outputs;
  for (const auto& path : {options.wav, options.dacLog, options.screenshot, options.saveState}) {
    if (path) outputs.push_back(*path);
  }
  for (const Dump& dump : dumps) outputs.push_back(dump.path);
  for (const std::string& text : setup.boards) {
    BoardSettings board(text);
    if (std::optional<std::string> path = board.text("in")) inputs.push_back(*path);
    if (std::optional<std::string> path = board.text("out")) outputs.push_back(*path);
  }
  for (const std::string& output : outputs) {
    for (const std::string& input : inputs) refuseToOverwrite(input, output);
    if (std::count(outputs.begin(), outputs.end(), output) > 1 && output != "/dev/null") {
      throw UsageError(fmt::format("{} is named for two outputs", output));
    }
  }
}

}  // namespace

RecordingFormat recordingFormatOf(const RunOptions& options) {
  return {{options.rate, options.filter == "on"}, sampleFormatNamed(options.bits)};
}

Outputs::Outputs(Engine& engine, const RunOptions& options) : runner_(engine.runner()) {
  Machine& machine = engine.machine();
  const Program& program = engine.guest().program();
  std::vector<Dump> dumps;
  dumps.reserve(options.dumps.size());
  for (const std::string& text : options.dumps) dumps.push_back(parseDump(text, program));
  refuseClashes(options, machine.setup(), program, dumps);

  for (const Dump& dump : dumps) {
    checkRange(machine.processor(), dump);
    snapshots_.emplace_back(dump.path,
                            [&machine, dump] { return takeDump(machine.processor(), dump); });
  }
  if (options.screenshot) {
    requireDisplay(machine);
    if (extensionOf(*options.screenshot) != ".png") {
      throw UsageError("--screenshot writes PNG, so the file's name must end in .png");
    }
    snapshots_.emplace_back(*options.screenshot,
                            [&machine] { return encodePng(screenshotOf(machine)); });
  }
  if (options.saveState) {
    snapshots_.emplace_back(*options.saveState, [&engine] { return engine.save(); });
  }
  if (options.wav) recording_.emplace(engine, *options.wav, recordingFormatOf(options));
  if (options.dacLog) {
    dacLog_.emplace(*options.dacLog, machine.sounds());
    logListener_ = runner_.afterSlice([this, &machine] { dacLog_->write(machine.now()); });
  }
}

Outputs::~Outputs() { runner_.remove(logListener_); }

void Outputs::pull() {
  if (recording_) recording_->pull();
}

void Outputs::commit() {
  if (recording_) recording_->commit();
  if (dacLog_) dacLog_->commit();
  for (Snapshot& snapshot : snapshots_) {
    snapshot.file.write(snapshot.take());
    snapshot.file.commit();
  }
}

}  // namespace tone65
