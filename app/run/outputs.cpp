#include "app/run/outputs.hpp"

#include <fmt/core.h>

#include "app/graphics/png.hpp"
#include "app/load_program.hpp"
#include "app/media/screenshot.hpp"
#include "asm/formats/formats.hpp"
#include "support/file_ledger.hpp"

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

// A state may replace the one it was resumed from.
void permitNewerState(const RunOptions& options) {
  FileLedger* ledger = FileLedger::current();
  if (!ledger || !options.loadState || !options.saveState) return;
  if (FileIdentity::of(*options.loadState) == FileIdentity::of(*options.saveState)) {
    ledger->permit(*options.saveState);
  }
}

}  // namespace

RecordingFormat recordingFormatOf(const RunOptions& options) {
  return {{options.rate, options.filter == "on"},
          sampleFormatNamed(options.bits),
          options.finish,
          {options.format.value_or(""), options.title}};
}

Outputs::Outputs(Engine& engine, const RunOptions& options) : runner_(engine.runner()) {
  Machine& machine = engine.machine();
  const Program& program = engine.guest().program();
  std::vector<Dump> dumps;
  dumps.reserve(options.dumps.size());
  for (const std::string& text : options.dumps) dumps.push_back(parseDump(text, program));
  permitNewerState(options);

  for (const Dump& dump : dumps) {
    checkRange(machine.processor(), dump);
    snapshots_.emplace_back(dump.path, AtomicFile::Role::whole,
                            [&machine, dump] { return takeDump(machine.processor(), dump); });
  }
  if (options.screenshot) {
    requireDisplay(machine);
    if (outputExtension(*options.screenshot, ".png") != ".png") {
      throw UsageError("--screenshot writes PNG, so the file's name must end in .png");
    }
    snapshots_.emplace_back(*options.screenshot, AtomicFile::Role::streamed,
                            [&machine] { return encodePng(screenshotOf(machine)); });
  }
  if (options.saveState) {
    snapshots_.emplace_back(*options.saveState, AtomicFile::Role::streamed,
                            [&engine, path = *options.saveState] { return engine.save(path); });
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

std::optional<Mixdown> Outputs::commit() {
  std::optional<Mixdown> mixdown;
  if (recording_) mixdown = recording_->commit();
  if (dacLog_) dacLog_->commit();
  for (Snapshot& snapshot : snapshots_) snapshot.file.commit(snapshot.take());
  return mixdown;
}

}  // namespace tone65
