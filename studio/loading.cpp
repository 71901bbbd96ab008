#include "studio/loading.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/upd7720.hpp"

namespace tone65 {
namespace {

constexpr Word kResetVector = 0xFFFC;

bool holdsResetVector(const std::vector<Block>& blocks) {
  return std::any_of(blocks.begin(), blocks.end(), [](const Block& block) {
    return block.address <= kResetVector && block.address + block.bytes.size() > kResetVector + 1;
  });
}

}  // namespace

Program combinePrograms(const std::vector<Program>& programs) {
  Program all;
  const bool has6502 = std::any_of(programs.begin(), programs.end(), [](const Program& program) {
    return !upd7720::isProgram(program) && !(program.blocks.empty() && program.symbols.empty());
  });
  for (const Program& program : programs) {
    if (!all.entry) all.entry = program.entry;
    all.blocks.insert(all.blocks.end(), program.blocks.begin(), program.blocks.end());
    if (has6502 && upd7720::isProgram(program)) continue;  // its addresses are another chip's
    all.symbols.insert(all.symbols.end(), program.symbols.begin(), program.symbols.end());
    for (Statement statement : program.statements) {
      for (SourceLine& line : statement.lines) line.file += static_cast<int>(all.files.size());
      all.statements.push_back(std::move(statement));
    }
    all.files.insert(all.files.end(), program.files.begin(), program.files.end());
  }
  return all;
}

bool areAllFor7720(const std::vector<Program>& programs) {
  return !programs.empty() && std::ranges::all_of(programs, upd7720::isProgram);
}

std::optional<int> sampleRateOf(const std::vector<Program>& programs) {
  for (const Program& program : programs) {
    const auto symbol = std::ranges::find(program.symbols, "SAMPLE_RATE", &Symbol::name);
    if (symbol != program.symbols.end()) return symbol->value;
  }
  return std::nullopt;
}

std::optional<Word> entryOf(const Program& program, const std::vector<Block>& blocks,
                            const Machine& machine, Host& host) {
  if (machine.hasFirmware()) {
    if (!program.entry && !program.blocks.empty()) {
      host.note({Severity::note,
                 {},
                 fmt::format("the program has no entry point, so the machine boots as usual; "
                             "{} ADDR runs it",
                             host.nameOfSetting("start"))});
    }
    return program.entry;
  }
  const bool namesStart = std::ranges::count(program.symbols, "start", &Symbol::name) > 0;
  if (!namesStart && (holdsResetVector(blocks) || holdsResetVector(machine.setup().roms))) {
    return std::nullopt;
  }
  if (blocks.empty()) {
    throw UsageError(machine.setup().machine + " has no firmware; give it a program to run");
  }
  return program.entry.value_or(blocks.front().address);
}

void loadAndStart(Machine& machine, const std::vector<Block>& blocks, std::optional<Word> entry) {
  if (entry) machine.skipBoot();
  for (const Block& block : blocks) machine.loadBlock(block);
  if (entry) machine.start(*entry);
}

}  // namespace tone65
