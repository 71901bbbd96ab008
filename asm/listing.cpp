#include "asm/listing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "asm/cpu/instruction_set.hpp"

namespace tone65::assembler {
namespace {

constexpr std::size_t kBytesInRow = 4;
constexpr std::size_t kMostRows = 8;  // of one statement

struct Row {
  std::string line;
  std::string address;
  std::string bytes;
  std::string cycles;
  std::string total;
  std::string source;
};

void append(std::string& text, const Row& row) {
  text += fmt::format("{:>6}  {:<4}  {:<11}  {:>6}  {:>9}  {}", row.line, row.address, row.bytes,
                      row.cycles, row.total, row.source);
  text.erase(text.find_last_not_of(" \t") + 1);
  text += '\n';
}

std::string spell(CycleRange range) {
  return range.least == range.most ? fmt::format("{}", range.least)
                                   : fmt::format("{}-{}", range.least, range.most);
}

// A word of several bytes is stored low byte first, and shown as one number.
std::string hex(ByteView bytes, std::size_t unit) {
  std::string text;
  for (std::size_t at = 0; at + unit <= bytes.size(); at += unit) {
    if (at > 0) text += ' ';
    for (std::size_t byte = unit; byte-- > 0;) text += fmt::format("{:02X}", bytes[at + byte]);
  }
  return text;
}

class Lister {
 public:
  Lister(Object& object, const InstructionSet& cpu) : object_(object), cpu_(cpu) {
    append(text_, {"Line", "Addr", "Bytes", "Cycles", "Total", "Source"});
  }

  void list(const ListedLine& listed) {
    const SourceLine line = object_.sources.lineAt(listed.position);
    Row row;
    if (listed.expanded) {
      row = {.line = "+", .source = "        " + *listed.expanded};
    } else {
      if (std::exchange(file_, line.file) != line.file)
        text_ += fmt::format("\n{}\n", object_.sources.placeOf(line).file);
      row = {.line = std::to_string(line.line),
             .source = std::string(object_.sources.textOf(line))};
    }
    if (listed.restartsTotal) total_ = {};
    if (listed.emission) return listBytes(*listed.emission, row);
    append(text_, row);
  }

  std::size_t size() const { return text_.size(); }

  std::string finish(const Assembly& assembly) {
    text_ += "\nSegments\n";
    for (const LinkedSegment& segment : assembly.segments) {
      text_ += fmt::format("  {:04X}-{:04X}  {:>5}  {}\n", segment.address,
                           segment.address + segment.size - 1, segment.size, segment.name);
    }
    std::vector<Symbol> symbols = assembly.program.symbols;
    std::stable_sort(symbols.begin(), symbols.end(),
                     [](const Symbol& a, const Symbol& b) { return a.name < b.name; });
    text_ += "\nSymbols\n";
    for (const Symbol& symbol : symbols)
      text_ += fmt::format("  {:04X}  {}\n", static_cast<std::uint32_t>(symbol.value), symbol.name);
    return std::move(text_);
  }

 private:
  void listBytes(const Emission& emission, Row row) {
    const Value address = object_.expressions.evaluate(emission.address, emission.site).value_or(0);
    const ByteView bytes = emission.isReserved ? ByteView() : emission.bytes();
    if (const auto cycles =
            emission.isCode && !bytes.empty() ? cpu_.cycles(bytes, address) : std::nullopt) {
      total_ = {total_.least + cycles->least, total_.most + cycles->most};
      row.cycles = spell(*cycles);
      row.total = spell(total_);
    }
    const std::size_t unit = emission.section->unit;
    const std::size_t step = std::max(kBytesInRow / unit, std::size_t{1}) * unit;
    for (std::size_t at = 0; at == 0 || at < bytes.size(); at += step, row = {}) {
      if (at == kMostRows * step)
        return append(text_, {.bytes = fmt::format("({} more)", (bytes.size() - at) / unit)});
      row.address = fmt::format("{:04X}", address + static_cast<Value>(at / unit));
      row.bytes = hex(bytes.subspan(at, std::min(step, bytes.size() - at)), unit);
      append(text_, row);
    }
  }

  Object& object_;
  const InstructionSet& cpu_;
  std::string text_;
  int file_ = -1;
  CycleRange total_;
};

}  // namespace

std::string formatListing(Object& object, const InstructionSet& cpu, const Assembly& assembly) {
  Lister lister(object, cpu);
  for (const ListedLine& line : object.listing) {
    const std::size_t before = lister.size();
    lister.list(line);
    object.reporter.spend(2 * (lister.size() - before), {line.position});
  }
  return lister.finish(assembly);
}

}  // namespace tone65::assembler
