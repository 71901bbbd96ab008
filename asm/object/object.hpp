#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "asm/object/expression.hpp"
#include "asm/object/symbols.hpp"
#include "asm/source/lexer.hpp"

// What the modules of a program hand to the linker.
namespace tone65::assembler {

struct Extent {
  std::size_t offset = 0;
  std::size_t size = 0;
};

// One module's part of a segment.
struct Section {
  std::string segment;
  AddressSize addressSize = AddressSize::absolute;
  Site site;                    // where its first byte was made
  std::optional<Value> origin;  // without a linker configuration, the .org that began it
  int unit = 1;                 // bytes at each address
  Value alignment = 1;
  Bytes bytes;
  std::vector<Extent> reserved;  // for the linker to fill
  bool hasData = false;
  Node node;  // stands for its address

  std::optional<Value> address;  // where it runs; the linker sets it
  std::optional<Expr> bank;

  Value length() const { return static_cast<Value>(bytes.size()) / unit; }
};

// How a value is stored.
struct Field {
  enum class Kind : std::uint8_t { data, immediate, address, branch };

  std::uint8_t bytes = 1;
  Kind kind = Kind::data;
  bool highFirst = false;
  bool truncates = false;
};

// A value that waits for the linker.
struct Fixup {
  Section* section;
  std::size_t offset;
  Field field;
  Expr value;
  Site site;
};

// A condition that the linker must find true.
struct Check {
  Expr condition;
  Site site;
  std::string message;
  std::string warning;  // its name; empty for an error
};

// The bytes of one statement.
struct Emission {
  const Section* section = nullptr;
  Extent extent;
  Expr address;
  Site site;
  bool isCode = false;
  bool isReserved = false;

  ByteView bytes() const { return ByteView(section->bytes).subspan(extent.offset, extent.size); }
};

// A directive for the timing proof.
struct TimingNote {
  std::string name;
  Expr address;
  std::vector<Expr> arguments;
  Site site;
};

struct ListedLine {
  Position position = 0;                // in the source line
  std::optional<std::string> expanded;  // the statement, if it comes from a macro or .repeat
  std::optional<Emission> emission;
  bool restartsTotal = false;
};

struct Object {
  explicit Object(const AssemblyOptions& given)
      : options(given),
        sources(given),
        reporter(sources, given.warningControls),
        expressions(reporter) {
    names.onGrowth = sources.onGrowth = [this](std::size_t bytes) { reporter.spend(bytes); };
  }

  // A vector needs room for two of each item while it grows.
  void add(Check check) {
    reporter.spend(2 * sizeof check + check.message.size(), check.site);
    checks.push_back(std::move(check));
  }
  void add(TimingNote note) {
    reporter.spend(2 * (sizeof note + note.arguments.size() * sizeof(Expr)), note.site);
    timingNotes.push_back(std::move(note));
  }
  void add(ListedLine line) {
    reporter.spend(2 * sizeof line + (line.expanded ? line.expanded->size() : 0));
    listing.push_back(std::move(line));
  }

  const AssemblyOptions& options;
  Names names;
  SourceFiles sources;
  Reporter reporter;
  Expressions expressions;

  std::deque<SymbolTable> modules;
  std::deque<Section> sections;
  std::deque<Fixup> fixups;
  std::vector<Check> checks;
  std::deque<Emission> emissions;
  std::vector<TimingNote> timingNotes;
  std::vector<ListedLine> listing;
  std::string printed;
  std::size_t bytesMade = 0;
};

// Writes the value, or reports that it does not fit.
void store(Reporter& reporter, Section& section, std::size_t offset, Field field, Value value,
           Site site);

}  // namespace tone65::assembler
