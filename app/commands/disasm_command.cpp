#include <fmt/core.h>

#include <algorithm>

#include "app/command_line.hpp"
#include "app/console.hpp"
#include "app/load_program.hpp"
#include "asm/assembler.hpp"
#include "asm/disasm/disassembler.hpp"
#include "asm/upd7720/dsp_disassembler.hpp"
#include "roms/roms.hpp"
#include "support/files.hpp"

namespace tone65 {
namespace {

struct DisasmArguments {
  std::string program;
  std::string output = "-";
  std::string cpu = "6502";
  std::vector<std::string> entries;
  std::vector<std::string> data;
  std::vector<std::string> labelFiles;
  bool kimNames = false;
  bool linear = false;
  int bank = 0;
};

std::vector<Symbol> kimNames() {
  constexpr std::int32_t kFirstMonitorCell = 0xEF;  // smaller values are key codes
  std::vector<Symbol> symbols = assembleText(roms::file("lib/kim1.inc"), "kim1.inc").symbols;
  std::erase_if(symbols, [](const Symbol& symbol) { return symbol.value < kFirstMonitorCell; });
  for (Symbol& symbol : symbols) symbol.isLabel = true;
  return symbols;
}

AddressRange parseRange(const std::string& text, const std::vector<Symbol>& symbols) {
  std::size_t dash = text.find('-');
  if (dash == text.npos) throw UsageError(fmt::format("--data takes FROM-TO, not '{}'", text));
  AddressRange range{resolveAddress(text.substr(0, dash), symbols),
                     resolveAddress(text.substr(dash + 1), symbols)};
  if (range.first > range.last) throw UsageError(fmt::format("'{}' runs backwards", text));
  return range;
}

DisassemblyOptions optionsFor(const DisasmArguments& arguments, const Program& program) {
  DisassemblyOptions options{.linear = arguments.linear,
                             .undocumented = arguments.cpu != "6502",
                             .bank = lowByte(arguments.bank)};
  auto learn = [&](const std::vector<Symbol>& symbols) {
    options.symbols.insert(options.symbols.end(), symbols.begin(), symbols.end());
  };
  for (const std::string& path : arguments.labelFiles) learn(loadLabels(path));
  learn(program.symbols);
  if (arguments.kimNames) learn(kimNames());

  for (const std::string& text : arguments.data) {
    options.data.push_back(parseRange(text, options.symbols));
  }
  for (const std::string& text : arguments.entries) {
    Word entry = resolveAddress(text, options.symbols);
    if (std::none_of(program.blocks.begin(), program.blocks.end(), [&](const Block& block) {
          return std::size_t(entry - block.address) < block.bytes.size();
        })) {
      throw Error({arguments.program}, fmt::format("there is no byte at the entry ${:04X}", entry));
    }
    options.entries.push_back(entry);
  }
  return options;
}

std::string dspSource(const DisasmArguments& arguments, const Program& program) {
  if (arguments.kimNames || !arguments.data.empty() || !arguments.entries.empty()) {
    throw UsageError(
        "--kim, --data and --entry are for the 6502; a 7720's code and data lie apart");
  }
  std::vector<Symbol> symbols = program.symbols;
  for (const std::string& path : arguments.labelFiles) {
    for (const Symbol& symbol : loadLabels(path)) symbols.push_back(symbol);
  }
  return upd7720::disassemble(upd7720::imageOf(program), symbols);
}

std::string sourceOf(const DisasmArguments& arguments) {
  Program program = loadProgram(arguments.program, "", arguments.cpu == "7720" ? "7720" : "6502");
  if (upd7720::isProgram(program)) return dspSource(arguments, program);
  if (std::any_of(program.blocks.begin(), program.blocks.end(),
                  [&](const Block& block) { return block.bank != arguments.bank; })) {
    report({Severity::warning,
            {arguments.program},
            fmt::format("only bank {} is shown; --bank chooses another", arguments.bank)});
  }
  return disassemble(program, optionsFor(arguments, program));
}

int disasm(const DisasmArguments& arguments) {
  writeFile(arguments.output, sourceOf(arguments));
  return 0;
}

void defineDisasm(Command& command) {
  auto arguments = std::make_shared<DisasmArguments>();
  command
      .option("PROGRAM", "", arguments->program,
              "A tape or hex file, FILE@ADDR for raw bytes, or any other program that run takes")
      .required();
  command.option("-o,--output", "FILE", arguments->output, "Write here, not to standard output");
  command
      .option("--cpu", "CPU", arguments->cpu, "6502, 6502X to decode undocumented opcodes, or 7720")
      .oneOf({"6502", "6502X", "6502x", "7720"});
  command.option("-e,--entry", "ADDR", arguments->entries, "Code starts here; may be repeated");
  command.option("--data", "FROM-TO", arguments->data, "These bytes are not code; may be repeated");
  command.flag("--linear", arguments->linear, "Also decode the bytes that no path reaches");
  command.option("--labels", "FILE", arguments->labelFiles, "Take names from a VICE label file");
  command.flag("--kim", arguments->kimNames, "Use the KIM-1's names for its ports and monitor");
  command.option("--bank", "N", arguments->bank, "The memory bank of a CODOS file to show")
      .between(0, 3);
  command.offerForce();
  command.action([arguments] { return disasm(*arguments); });
}

const Catalog<Subcommand> kDisasmEntry({"disasm", "Turn a program back into source",
                                        "tone65 disasm player.bin@200 --kim > player.s",
                                        defineDisasm});

}  // namespace
}  // namespace tone65
