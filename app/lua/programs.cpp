#include "app/lua/programs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "app/console.hpp"
#include "app/load_program.hpp"
#include "app/run/set_up.hpp"
#include "asm/assembler.hpp"
#include "roms/roms.hpp"
#include "support/strings.hpp"
#include "support/symbols.hpp"

namespace tone65::lua {
namespace {

constexpr std::string_view kTextName = "(assemble)";

Program assembleSources(Script& script, std::vector<Source> sources, const Json& given,
                        const std::string& cpu) {
  checkOptions(given, {"defines", "include", "config"});
  AssemblyOptions options{.sources = std::move(sources), .cpu = cpu, .bundled = roms::find};
  for (const std::string& folder : toTexts(given["include"], "include")) {
    options.includeFolders.push_back(script.pathOf(folder));
  }
  if (!given["config"].isNull()) options.linkerConfig = Source{script.input(given["config"])};
  if (const Json& defines = given["defines"]; !defines.isNull()) {
    if (!isRecord(defines)) refuse(defines, "defines", "like {NAME = 1}");
    for (const Json::Member& define : membersOf(defines)) {
      options.defines.push_back(fmt::format(
          "{}={}", define.key, toInteger(define.value, define.key, INT32_MIN, INT32_MAX)));
    }
  }
  Assembly assembly = assemble(options);
  report(assembly.warnings);
  return std::move(assembly.program);
}

}  // namespace

Program programFromFiles(Script& script, const Arguments& arguments, const std::string& cpu) {
  if (isTable(arguments[0]) || !arguments[1].isNull()) {
    std::vector<Source> sources;
    for (const std::string& name : toTexts(arguments[0], "each source")) {
      sources.push_back({script.pathOf(name)});
    }
    return assembleSources(script, std::move(sources), arguments[1], cpu);
  }
  return loadProgram(toText(arguments[0], "the program"), script.folder(), cpu);
}

Program programFromText(Script& script, const Arguments& arguments, const std::string& cpu) {
  std::string name = script.pathOf(std::string(kTextName));
  Program program =
      assembleSources(script, {{name, toText(arguments[0], "the source")}}, arguments[1], cpu);
  std::replace(program.files.begin(), program.files.end(), name, std::string());
  return program;
}

Program overlay(Program earlier, const Program& later) {
  std::vector<bool> replaced(0x10000);
  for (const Block& block : later.blocks) {
    std::fill_n(replaced.begin() + block.address, block.bytes.size(), true);
  }
  std::erase_if(earlier.statements, [&](const Statement& old) { return replaced[old.address]; });
  std::unordered_set<std::string_view> renamed;
  for (const Symbol& symbol : later.symbols) renamed.insert(symbol.name);
  std::erase_if(earlier.symbols, [&](const Symbol& old) { return renamed.contains(old.name); });
  Program both = combinePrograms({later, std::move(earlier)});
  both.blocks.clear();
  return both;
}

// Unlike the command line, it takes no word for a number: a mistyped "add" is not $0ADD.
Word addressNamed(const std::string& text, const std::vector<Symbol>& symbols) {
  const std::string name(trim(text.substr(0, text.find_first_of("+-"))));
  if (findSymbol(name, symbols) || name.starts_with('$') || name.starts_with("0x")) {
    return resolveAddress(text, symbols);
  }
  std::vector<std::string> names;
  names.reserve(symbols.size());
  for (const Symbol& symbol : symbols) names.push_back(symbol.name);
  throw Error(fmt::format("no symbol is named '{}'{}", name,
                          names.empty() ? "; none has been loaded" : suggestion(name, names)));
}

std::string fileAndLine(const Place& place) {
  if (place.line == 0) return "";
  return fmt::format("{}:{}", place.file.empty() ? kTextName : place.file, place.line);
}

}  // namespace tone65::lua
