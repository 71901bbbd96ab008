#include "app/lua/programs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "app/console.hpp"
#include "app/load_program.hpp"
#include "app/run/result.hpp"
#include "app/run/set_up.hpp"
#include "asm/assembler.hpp"
#include "roms/roms.hpp"
#include "support/strings.hpp"

namespace tone65::script {
namespace {

constexpr std::string_view kTextName = "(assemble)";

Program assembleSources(Script& script, std::vector<Source> sources, const Value& given,
                        const std::string& cpu) {
  given.options({"defines", "include", "config"});
  AssemblyOptions options{.sources = std::move(sources), .cpu = cpu, .bundled = roms::find};
  for (const std::string& folder : given["include"].texts("include")) {
    options.includeFolders.push_back(script.pathOf(folder));
  }
  if (!given["config"].isNil()) options.linkerConfig = Source{script.input(given["config"])};
  if (const Value& defines = given["defines"]; !defines.isNil()) {
    const auto* table = defines.as<Value::Table>();
    if (!table || !table->items.empty()) defines.refuse("defines", "like {NAME = 1}");
    for (const Value::Field& define : table->fields) {
      options.defines.push_back(
          fmt::format("{}={}", define.key, define.value.integer(define.key, INT32_MIN, INT32_MAX)));
    }
  }
  Assembly assembly = assemble(options);
  report(assembly.warnings);
  for (const std::string& path : assembly.pathsRead) script.noteInput(path);
  return std::move(assembly.program);
}

}  // namespace

Program programFromFiles(Script& script, const Arguments& arguments, const std::string& cpu) {
  if (arguments[0].as<Value::Table>() || !arguments[1].isNil()) {
    std::vector<Source> sources;
    for (const std::string& name : arguments[0].texts("each source")) {
      sources.push_back({script.pathOf(name)});
    }
    return assembleSources(script, std::move(sources), arguments[1], cpu);
  }
  const std::string& name = arguments[0].text("the program");
  script.noteInput(script.pathOf(name.substr(0, name.rfind('@'))));
  Program program = loadProgram(name, script.folder(), cpu);
  for (const std::string& path : program.files) script.noteInput(path);
  return program;
}

Program programFromText(Script& script, const Arguments& arguments, const std::string& cpu) {
  std::string name = script.pathOf(std::string(kTextName));
  Program program =
      assembleSources(script, {{name, arguments[0].text("the source")}}, arguments[1], cpu);
  std::replace(program.files.begin(), program.files.end(), name, std::string());
  return program;
}

void Loaded::add(const Program& program) {
  std::vector<bool> replaced(0x10000);
  for (const Block& block : program.blocks) {
    std::fill_n(replaced.begin() + block.address, block.bytes.size(), true);
  }
  std::erase_if(all_.statements, [&](const Statement& old) { return replaced[old.address]; });
  std::unordered_set<std::string_view> renamed;
  for (const Symbol& symbol : program.symbols) renamed.insert(symbol.name);
  std::erase_if(all_.symbols, [&](const Symbol& old) { return renamed.contains(old.name); });
  all_ = combinePrograms({program, all_});
  all_.blocks.clear();
  resolved_.clear();
}

Word Loaded::address(const Value& place) {
  const auto* text = place.as<std::string>();
  if (!text) return place.integer("an address that is not a symbol", 0, 0xFFFF);
  if (auto known = resolved_.find(*text); known != resolved_.end()) return known->second;

  // Unlike the command line, take no word for a number: a mistyped "add" is not $0ADD.
  std::string name(trim(text->substr(0, text->find_first_of("+-"))));
  bool isKnown = std::any_of(all_.symbols.begin(), all_.symbols.end(), [&](const Symbol& symbol) {
    return symbol.name == name || symbol.name.ends_with("::" + name);
  });
  if (!isKnown && !name.starts_with('$') && !name.starts_with("0x")) {
    std::vector<std::string> names;
    for (const Symbol& symbol : all_.symbols) names.push_back(symbol.name);
    throw Error(fmt::format("no symbol is named '{}'{}", name,
                            names.empty() ? "; none has been loaded" : suggestion(name, names)));
  }
  Word found = resolveAddress(*text, all_.symbols);
  return resolved_[*text] = found;
}

std::int64_t Loaded::symbol(const std::string& name) {
  for (const Symbol& symbol : all_.symbols) {
    if (symbol.name == name) return symbol.value;
  }
  return address(name);
}

std::string Loaded::labelAt(Word address) const {
  for (const Symbol& symbol : all_.symbols) {
    if (symbol.isLabel && symbol.value == address) return symbol.name;
  }
  return "";
}

std::string Loaded::sourceOf(Word address) const {
  Place place = placeOfAddress(all_, address);
  if (place.line == 0) return "";
  return fmt::format("{}:{}", place.file.empty() ? kTextName : place.file, place.line);
}

std::string Loaded::describe(Word address) const {
  std::string source = sourceOf(address);
  return fmt::format("${:04X}{}", address, source.empty() ? "" : " (" + source + ")");
}

}  // namespace tone65::script
