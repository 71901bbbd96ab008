#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "app/command_line.hpp"
#include "app/console.hpp"
#include "app/json.hpp"
#include "asm/assembler.hpp"
#include "asm/formats/formats.hpp"
#include "disks/codos/loadable.hpp"
#include "roms/roms.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"
#include "support/upd7720.hpp"

namespace tone65 {
namespace {

struct Settings {
  std::vector<std::string> sources;
  std::string output;
  std::string format;
  std::string config;
  std::string listing;
  std::string labels;
  std::string syntax = "auto";
  std::string encoding;
  bool json = false;
  AssemblyOptions options;
};

struct Output {
  std::string path;
  Bytes bytes;
};

AssemblyOptions optionsOf(const Settings& settings) {
  AssemblyOptions options = settings.options;
  for (const std::string& path : settings.sources) options.sources.push_back({path});
  if (!settings.config.empty()) options.linkerConfig = Source{settings.config};
  options.syntax = settings.syntax == "auto"  ? Syntax::automatic
                   : settings.syntax == "mos" ? Syntax::mos
                                              : Syntax::ca65;
  if (!settings.encoding.empty()) options.encoding = encodingNamed(settings.encoding);
  options.bundled = roms::find;
  options.wantListing = !settings.listing.empty();
  return options;
}

// Empty for a CODOS file.
std::optional<ProgramFormat> formatOf(const Settings& settings) {
  using enum ProgramFormat;
  const std::string& name = settings.format;
  if (name == "codos" || (name.empty() && extensionOf(settings.output) == ".codos"))
    return std::nullopt;
  if (name.empty()) return formatOfName(settings.output);
  return name == "raw" ? raw : name == "ptp" ? paperTape : name == "hex" ? intelHex : sRecords;
}

// "low_%O" with the output "build/x.bin" is "build/low_x.bin".
std::string pathOf(std::string pattern, const std::string& output) {
  const std::size_t mark = pattern.find("%O");
  if (mark == std::string::npos) return pattern;
  const std::size_t folder = pattern.find('/') < mark ? 0 : output.rfind('/') + 1;
  return output.substr(0, folder) + pattern.replace(mark, 2, output.substr(folder));
}

std::string rangesOf(const Program& program) {
  if (upd7720::isProgram(program)) return "a 7720 image";
  constexpr std::size_t kMostShown = 6;
  std::vector<std::string> ranges;
  for (const Block& block : program.blocks) {
    if (ranges.size() == kMostShown) return join(ranges, ", ") + ", ...";
    ranges.push_back(
        fmt::format("${:04X}-${:04X}", block.address, block.address + block.bytes.size() - 1));
  }
  return join(ranges, ", ");
}

std::vector<Output> programFiles(const Settings& settings, const Assembly& assembly,
                                 Diagnostics& notes) {
  if (settings.output.empty()) return {};
  const Program& program = assembly.program;
  const std::optional<ProgramFormat> format = formatOf(settings);
  if (!format && upd7720::isProgram(program)) throw UsageError("CODOS cannot load a 7720 program");
  if (!format) return {{settings.output, codos::encodeLoadable(program)}};
  if (format == ProgramFormat::raw && !settings.config.empty()) {
    std::vector<Output> outputs;
    outputs.reserve(assembly.files.size());
    for (const LinkedFile& file : assembly.files)
      outputs.push_back({pathOf(file.name, settings.output), file.bytes});
    return outputs;
  }
  if (format == ProgramFormat::raw && program.blocks.size() > 1) {
    notes.push_back(
        {Severity::note,
         {settings.output},
         fmt::format("the program is in {} pieces ({}); this file begins at ${:04X} and has zeros "
                     "in the gaps, "
                     "which a .ptp or .hex file would leave out",
                     program.blocks.size(), rangesOf(program), program.blocks[0].address)});
  }
  return {{settings.output, encodeProgram(program, *format)}};
}

void printSummary(const Assembly& assembly, const std::vector<Output>& outputs) {
  Json::Array files;
  Json::Array blocks;
  Json::Array segments;
  Json::Array symbols;
  for (const Output& output : outputs)
    files.emplace_back(Json::Object{{"path", output.path}, {"size", output.bytes.size()}});
  for (const Block& block : assembly.program.blocks)
    blocks.emplace_back(Json::Object{{"address", block.address}, {"size", block.bytes.size()}});
  for (const LinkedSegment& segment : assembly.segments) {
    segments.emplace_back(
        Json::Object{{"name", segment.name}, {"address", segment.address}, {"size", segment.size}});
  }
  for (const Symbol& symbol : assembly.program.symbols)
    symbols.emplace_back(Json::Object{{"name", symbol.name}, {"value", symbol.value}});
  const auto isWarning = [](const Diagnostic& diagnostic) {
    return diagnostic.severity == Severity::warning;
  };
  printJson(
      {{"files", files},
       {"entry", assembly.program.entry ? Json(*assembly.program.entry) : Json()},
       {"blocks", blocks},
       {"segments", segments},
       {"symbols", symbols},
       {"warnings", std::count_if(assembly.warnings.begin(), assembly.warnings.end(), isWarning)}});
}

int performAsm(const Settings& settings) {
  Assembly assembly = assemble(optionsOf(settings));

  std::vector<Output> outputs = programFiles(settings, assembly, assembly.warnings);
  const auto addText = [&](const std::string& path, const std::string& text) {
    outputs.push_back({path, Bytes(text.begin(), text.end())});
  };
  if (!settings.listing.empty()) addText(settings.listing, assembly.listing);
  if (!settings.labels.empty()) addText(settings.labels, encodeLabels(assembly.program.symbols));
  report(assembly.warnings);
  for (const Output& output : outputs) writeFile(output.path, output.bytes);
  if (!settings.json) {
    printOut(assembly.printed);
  } else if (!assembly.printed.empty()) {
    tell(assembly.printed.substr(0, assembly.printed.size() - 1));
  }

  if (settings.json) {
    printSummary(assembly, outputs);
  } else if (outputs.empty() && !assembly.program.blocks.empty()) {
    tell(fmt::format("assembled to {}; -o FILE writes it", rangesOf(assembly.program)));
  }
  return 0;
}

void defineAsm(Command& command) {
  auto settings = std::make_shared<Settings>();
  AssemblyOptions& options = settings->options;
  command
      .option("sources", "SRC", settings->sources,
              "Source files; each is a module, linked in this order")
      .required();
  command.option("-o,--output", "OUT", settings->output,
                 "The program: .bin, .ptp, .pap, .hex, .s19, .codos or .7720. Without it the "
                 "source is only checked");
  command
      .option("--format", "NAME", settings->format,
              "raw, ptp, hex, srec or codos, whatever the extension")
      .oneOf({"raw", "ptp", "hex", "srec", "codos"});
  command.option("-l,--listing", "FILE", settings->listing,
                 "Write a listing with bytes, cycles and running totals");
  command.option("--labels", "FILE", settings->labels, "Write the symbols in VICE's label format");
  command.option("-C,--config", "LD.cfg", settings->config,
                 "A linker configuration in ld65's language");
  command.option("-I,--include", "DIR", options.includeFolders,
                 "Also look here for .include and .incbin files");
  command.option("-D,--define", "NAME[=N]", options.defines,
                 "Define a symbol; its value is 0 unless given");
  command.option("--cpu", "NAME", options.cpu,
                 join(cpuNames(), ", ") + "; 6502x adds the undocumented opcodes");
  command.option("--syntax", "NAME", settings->syntax, "ca65's, or MOS Technology's of 1976")
      .oneOf({"auto", "ca65", "mos"});
  command.option("--feature", "NAME", options.features, "As .feature NAME");
  command.flag("-i,--ignore-case", options.ignoreCase, "Names match in either case");
  command.option("--encoding", "NAME", settings->encoding,
                 "The sources' encoding, if it is guessed wrongly");
  command.option("-W,--warning", "SETTING", options.warningControls,
                 "error, none, all, NAME, no-NAME or error=NAME, with NAME one of " +
                     join(warningNames(), ", "));
  command.offerForce();
  command.flag("--json", settings->json, "Print the files, blocks, segments and symbols as JSON");
  command.action([settings] { return performAsm(*settings); });
}

const Catalog<Subcommand> kAsmEntry({.name = "asm",
                                     .summary = "Assemble and link a program",
                                     .example = "tone65 asm player.s -o player.ptp -l player.lst",
                                     .define = defineAsm});

}  // namespace
}  // namespace tone65
