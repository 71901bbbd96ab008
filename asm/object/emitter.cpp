#include "asm/object/emitter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace tone65::assembler {
namespace {

constexpr Value kLargestAlignment = 0x10000;
constexpr std::size_t kMostSegments = 10'000;
// Without a linker configuration no section can be over 64K. A lesser excess is the linker's to
// report, with its size.
constexpr std::size_t kLargestUnconfigured = std::size_t{1} << 20;

std::string whyItDoesNotFit(Field field, Value value) {
  if (field.kind == Field::Kind::branch) {
    const Value excess = value > 0 ? value - 127 : -128 - value;
    return fmt::format("the branch is {} byte{} too long: it reaches from -128 to 127, not {}",
                       excess, excess == 1 ? "" : "s", value);
  }
  const char* room = field.bytes == 1   ? "a byte"
                     : field.bytes == 2 ? "a word"
                     : field.bytes == 3 ? "three bytes"
                                        : "four bytes";
  if (value < 0) {
    return fmt::format(
        "{} is out of range for {}; write {} for its two's complement, or use .feature force_range",
        value, room,
        field.bytes == 1   ? "<(...)"
        : field.bytes == 2 ? ".loword(...)"
                           : "& $FFFFFF");
  }
  if (field.kind == Field::Kind::address && field.bytes == 1) {
    return fmt::format("${:04X} is out of range: this operand must be in the zero page", value);
  }
  return fmt::format("{0} (${0:X}) is out of range for {1}{2}", value, room,
                     field.kind == Field::Kind::immediate
                         ? "; #< and #> take an address's low and high byte"
                         : "");
}

}  // namespace

void store(Reporter& reporter, Section& section, std::size_t offset, Field field, Value value,
           Site site) {
  const Value limit = Value{1} << 8 * field.bytes;
  const bool fits =
      field.kind == Field::Kind::branch
          ? value >= -128 && value <= 127
          : field.truncates || (value < limit && value >= (field.bytes == 4 ? -limit / 2 : 0));
  if (!fits) reporter.error(site, whyItDoesNotFit(field, value));
  for (int index = 0; index < field.bytes; ++index) {
    section.bytes[offset + (field.highFirst ? field.bytes - 1 - index : index)] =
        static_cast<Byte>(value >> 8 * index);
  }
}

Emitter::Emitter(Object& object, const Dialect& dialect) : object_(object), dialect_(dialect) {}

Section& Emitter::newSection(const std::string& segment, AddressSize size, int unit) {
  // The linker makes a segment, a block and symbols of it.
  object_.reporter.spend(4 * (sizeof(Section) + segment.size()));
  Section& section = object_.sections.emplace_back();
  section.segment = segment;
  section.addressSize = size;
  section.unit = unit;
  section.node = {.op = Op::section, .section = &section};
  return section;
}

void Emitter::select(const std::string& name, AddressSize size, Site site, int unit) {
  segment_ = &segments_[name];
  if (segments_.size() > kMostSegments) {
    object_.reporter.fatal(site, fmt::format("there are more than {} segments", kMostSegments));
  }
  if (!segment_->active) {
    if (size == AddressSize::unknown)
      size = name == "ZEROPAGE" ? AddressSize::zeroPage : AddressSize::absolute;
    segment_->active = segment_->relocatable = &newSection(name, size, unit);
  } else if (size != AddressSize::unknown && size != section().addressSize) {
    object_.reporter.error(site,
                           fmt::format("segment '{}' already has another address size", name));
  }
}

// Without a linker configuration .org says where bytes go, which holds for one segment only.
bool Emitter::countsPerSegment() const {
  return dialect_.orgPerSegment || !object_.options.linkerConfig;
}

Expr Emitter::pc() const {
  const std::optional<Value>& counter = countsPerSegment() ? segment_->counter : sharedCounter_;
  return counter ? number(*counter / section().unit) : Expr{&section().node, section().length()};
}

void Emitter::setOrigin(Value address, Site site) {
  const bool places = !object_.options.linkerConfig;
  if (address < 0 || address > (places ? 0x10000 : 0xFFFFFF)) {
    object_.reporter.fail(site, fmt::format("the address {} is outside memory", address));
  }
  (countsPerSegment() ? segment_->counter : sharedCounter_) = address * section().unit;
  if (!places) return;
  if (!section().origin || !section().bytes.empty()) {
    segment_->active = &newSection(section().segment, section().addressSize, section().unit);
  }
  segment_->active->origin = address;
}

void Emitter::relocate() {
  (countsPerSegment() ? segment_->counter : sharedCounter_).reset();
  segment_->active = segment_->relocatable;
}

std::size_t Emitter::grow(std::size_t count, Site site) {
  if (count > kMostBytes - object_.bytesMade) {
    object_.reporter.fatal(site, fmt::format("the program is larger than {} MB", kMostBytes >> 20));
  }
  object_.bytesMade += count;
  segment_->bytesMade += static_cast<Value>(count);
  if (std::optional<Value>& counter = countsPerSegment() ? segment_->counter : sharedCounter_) {
    *counter += static_cast<Value>(count);
  }
  Section& section = *segment_->active;
  const std::size_t offset = section.bytes.size();
  if (!object_.options.linkerConfig && offset > kLargestUnconfigured) {
    object_.reporter.fatal(
        site, fmt::format("segment '{}' has grown larger than 1 MB, and memory holds 64K",
                          section.segment));
  }
  if (offset == 0) section.site = site;
  section.bytes.resize(offset + count);
  return offset;
}

void Emitter::emit(ByteView bytes, Site site) {
  const std::size_t offset = grow(bytes.size(), site);
  std::copy(bytes.begin(), bytes.end(),
            segment_->active->bytes.begin() + static_cast<std::ptrdiff_t>(offset));
  segment_->active->hasData = section().hasData || !bytes.empty();
}

void Emitter::emit(Expr value, Field field, Site site) {
  field.truncates = field.truncates || dialect_.forceRange ||
                    (dialect_.mos && value.isNumber() && value.offset < 0 &&
                     value.offset >= -(Value{1} << 8 * field.bytes) / 2);
  const std::size_t offset = grow(field.bytes, site);
  segment_->active->hasData = true;
  if (value.isNumber()) {
    store(object_.reporter, *segment_->active, offset, field, value.offset, site);
  } else {
    object_.reporter.spend(sizeof(Fixup), site);
    object_.fixups.push_back({segment_->active, offset, field, value, site});
  }
}

void Emitter::reserve(Value count, std::optional<Byte> fill, Site site) {
  if (count < 0) object_.reporter.fail(site, fmt::format("cannot reserve {} bytes", count));
  if (count == 0) return;
  Section& section = *segment_->active;
  const std::size_t size = std::min<std::size_t>(count, kMostBytes + 1) * section.unit;
  const std::size_t offset = grow(size, site);
  if (fill) {
    std::fill_n(section.bytes.begin() + static_cast<std::ptrdiff_t>(offset), size, *fill);
    section.hasData = true;
  } else {
    object_.reporter.spend(2 * sizeof(Extent), site);
    section.reserved.push_back({offset, size});
  }
}

void Emitter::align(Value alignment, std::optional<Byte> fill, Site site) {
  Section& section = *segment_->active;
  if (alignment < 1 || alignment > kLargestAlignment ||
      std::lcm(section.alignment, alignment) > kLargestAlignment) {
    object_.reporter.fail(
        site, fmt::format("a segment's alignment must be from 1 to {}", kLargestAlignment));
  }
  const Expr here = pc();
  if (!here.isNumber()) section.alignment = std::lcm(section.alignment, alignment);
  reserve((alignment - here.offset % alignment) % alignment, fill, site);
}

}  // namespace tone65::assembler
