// Segments, and their layout in a program without a linker configuration.
#include "asm/link/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "asm/formats/formats.hpp"

namespace tone65::assembler {

void Segment::add(Section& section) {
  length = alignUp(length, section.alignment);
  parts.push_back({&section, length});
  length += section.length();
  alignment = std::min<Value>(std::lcm(alignment, section.alignment), Value{1} << 24);
}

void Segment::placeAt(Value first) const {
  for (const Part& part : parts) part.section->address = first + part.offset;
}

const Section* Segment::firstWithBytes() const {
  for (const Part& part : parts) {
    if (!part.section->bytes.empty()) return part.section;
  }
  return nullptr;
}

const Section* Segment::firstWithData() const {
  for (const Part& part : parts) {
    if (part.section->hasData) return part.section;
  }
  return nullptr;
}

Bytes Segment::bytes(Byte fill) const {
  Bytes all;
  for (const auto& [section, offset] : parts) {
    const std::size_t first = offset * section->unit;
    all.resize(first, fill);
    all.insert(all.end(), section->bytes.begin(), section->bytes.end());
    for (const Extent& gap : section->reserved)
      std::fill_n(&all[first + gap.offset], gap.size, fill);
  }
  return all;
}

LinkedSegment Segment::summary() const {
  return {name, static_cast<std::int32_t>(address()), static_cast<std::int32_t>(length)};
}

std::vector<Segment> gatherSegments(Object& object) {
  std::vector<Segment> segments;
  std::map<std::string, std::size_t> numbers;
  for (Section& section : object.sections) {
    if (section.origin) continue;
    const std::size_t number = numbers.try_emplace(section.segment, segments.size()).first->second;
    if (number == segments.size()) segments.push_back({section.segment});
    segments[number].add(section);
  }
  return segments;
}

namespace {

constexpr Value kZeroPageEnd = 0x100;
constexpr Value kProgramStart = 0x200;

bool inZeroPage(const Segment& segment) {
  return segment.parts.front().section->addressSize == AddressSize::zeroPage;
}

int rank(const Segment& segment) {
  constexpr std::string_view kOrder[] = {"STARTUP", "CODE", "RODATA", "DATA"};
  if (segment.name == "BSS") return std::size(kOrder) + 1;
  return static_cast<int>(std::find(std::begin(kOrder), std::end(kOrder), segment.name) - kOrder);
}

// What .org places stays there. The other segments take the free memory around it.
class DefaultLayout final : public Layout {
 public:
  explicit DefaultLayout(Object& object) : object_(object), segments_(gatherSegments(object)) {
    std::stable_sort(segments_.begin(), segments_.end(),
                     [](const Segment& a, const Segment& b) { return rank(a) < rank(b); });
    for (Section& section : object.sections) {
      if (!section.origin) continue;
      section.address = section.origin;
      if (section.bytes.empty()) continue;
      fixed_.push_back({section.segment});
      fixed_.back().add(section);
    }
  }

  std::vector<std::string> symbolNames() const override {
    std::vector<std::string> names;
    for (const Segment& segment : segments_) {
      for (const char* what : {"LOAD", "RUN", "SIZE"})
        names.push_back(linkerSymbol(segment.name, what));
    }
    return names;
  }

  void place(const Define& define) override {
    claimFixed();
    Value nextInZeroPage = 0;
    Value next = firstFreeAddress();
    for (const Segment& segment : segments_) {
      Value& from = inZeroPage(segment) ? nextInZeroPage : next;
      const Value address = findRoom(segment, from);
      segment.placeAt(address);
      from = address + segment.length;
      if (segment.length > 0) take(address, from);
      define(linkerSymbol(segment.name, "LOAD"), address);
      define(linkerSymbol(segment.name, "RUN"), address);
      define(linkerSymbol(segment.name, "SIZE"), segment.length);
    }
  }

  void write(Assembly& assembly) override {
    std::vector<Block> blocks;
    for (const std::vector<Segment>* list : {&segments_, &fixed_}) {
      for (const Segment& segment : *list) {
        if (segment.length == 0) continue;
        assembly.segments.push_back(segment.summary());
        const bool variables = list == &fixed_ || inZeroPage(segment) || segment.name == "BSS";
        if (!variables || segment.firstWithData())
          blocks.push_back({static_cast<Word>(segment.address()), segment.bytes(0)});
      }
    }
    assembly.program.blocks = mergedBlocks(blocks);
  }

 private:
  void take(Value first, Value end) { taken_[first] = std::max(taken_[first], end); }

  void claimFixed() {
    std::vector<const Segment*> withData;
    for (const Segment& piece : fixed_) {
      const Value end = piece.address() + piece.length;
      take(piece.address(), end);
      if (piece.firstWithData()) withData.push_back(&piece);
      if (end > kMemoryEnd) {
        object_.reporter.error(
            piece.firstWithBytes()->site,
            fmt::format("the {} bytes from ${:04X} run past $FFFF", piece.length, piece.address()));
      }
    }
    std::stable_sort(withData.begin(), withData.end(),
                     [](auto* a, auto* b) { return a->address() < b->address(); });
    for (std::size_t index = 1; index < withData.size(); ++index) {
      const Segment& lower = *withData[index - 1];
      const Segment& upper = *withData[index];
      if (lower.address() + lower.length <= upper.address()) continue;
      object_.reporter.warn(
          "overlap", upper.firstWithBytes()->site,
          fmt::format("the bytes from ${:04X} overlap those at ${:04X}-${:04X}; the later in the "
                      "source win",
                      upper.address(), lower.address(), lower.address() + lower.length - 1));
      object_.reporter.note(lower.firstWithBytes()->site, "those begin here");
    }
  }

  // If .org places all the code, data follows the first piece of it.
  Value firstFreeAddress() const {
    for (const Segment& segment : segments_) {
      if (segment.name == "CODE" && segment.length > 0) return kProgramStart;
    }
    for (const Segment& piece : fixed_) {
      if (piece.name == "CODE" && piece.firstWithData() && piece.address() >= kProgramStart)
        return piece.address() + piece.length;
    }
    return kProgramStart;
  }

  Value firstFit(const Segment& segment, Value from) const {
    Value address = alignUp(from, segment.alignment);
    for (const auto& [first, end] : taken_) {
      if (first >= address + segment.length) break;
      if (address < end) address = alignUp(end, segment.alignment);
    }
    return address;
  }

  Value findRoom(const Segment& segment, Value from) {
    const bool low = inZeroPage(segment);
    const Value end = low ? kZeroPageEnd : kMemoryEnd;
    if (segment.length == 0) return alignUp(from, segment.alignment);
    for (const Value start : {from, low ? 0 : kProgramStart}) {
      if (const Value address = firstFit(segment, start); address + segment.length <= end)
        return address;
    }
    const Section* first = segment.firstWithBytes();
    object_.reporter.error(
        first ? first->site : Site{},
        fmt::format("segment '{}' has {} bytes, which do not fit in what is free of {}",
                    segment.name, segment.length, low ? "the zero page" : "$0200-$FFFF"));
    return low ? 0 : kProgramStart;
  }

  Object& object_;
  std::vector<Segment> segments_;
  std::vector<Segment> fixed_;
  std::map<Value, Value> taken_;  // from the first address to the end
};

}  // namespace

std::unique_ptr<Layout> defaultLayout(Object& object) {
  return std::make_unique<DefaultLayout>(object);
}

}  // namespace tone65::assembler
