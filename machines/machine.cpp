#include "machines/machine.hpp"

#include <fmt/core.h>

#include "emu/core/ram.hpp"
#include "support/error.hpp"
#include "support/upd7720.hpp"

namespace tone65 {
namespace {

constexpr Byte kBlankRom = 0xFF;

}  // namespace

Machine::Machine(MachineSetup setup, Clock clock)
    : setup_(std::move(setup)), clock_(clock), ramNoise_(randomFor("ram")) {}

// A part may use those added before it until it is gone.
Machine::~Machine() {
  while (!parts_.empty()) parts_.pop_back();
}

Processor* Machine::findProcessor(std::string_view name) const {
  for (Processor* each : processors_) {
    if (each->name() == name) return each;
  }
  return nullptr;
}

void Machine::keepTimeBy(Processor& own) {
  std::erase(processors_, &mos6502_);
  std::erase(processors_, &own);
  processors_.insert(processors_.begin(), &own);
}

void Machine::adopt(std::unique_ptr<Part> part) {
  if (Processor* own = part->processor()) processors_.push_back(own);
  parts_.push_back(std::move(part));
}

SoundLine& Machine::addSound(SoundLine::Setup setup) {
  return *sounds_.emplace_back(std::make_unique<SoundLine>(std::move(setup)));
}

std::span<Byte> Machine::addRam(std::size_t size) { return add<Ram>(size, &ramNoise_).bytes(); }

std::span<Byte> Machine::addRom(const Program& firmware, Word first, std::size_t size) {
  Bytes& rom = *roms_.emplace_back(std::make_unique<Bytes>(size, kBlankRom));
  for (const Block& block : firmware.blocks) {
    std::size_t address = block.address;
    for (Byte byte : block.bytes) {
      if (address >= first && address < first + size) rom[address - first] = byte;
      ++address;
    }
  }
  return rom;
}

void Machine::mapMemory(Word first, std::span<Byte> memory, MemoryMap::Access access) {
  bus_.map.mapMemory(first, memory, access);
}

void Machine::mapDevice(Word first, Word last, Device& device) {
  bus_.map.mapDevice(first, last, &device);
}

void Machine::unmapDevice(Word first, Word last) { bus_.map.mapDevice(first, last, nullptr); }

void Machine::overlayRom(const Block& image) {
  Word address = image.address;
  for (Byte byte : image.bytes) {
    if (!bus_.direct->cellAt(address) || bus_.direct->isRam(address)) {
      Word page = address & 0xFF00;
      mapMemory(page, addRom({}, page, MemoryMap::kPageSize), MemoryMap::Access::readOnly);
    }
    *bus_.direct->cellAt(address++) = byte;
  }
}

Random Machine::randomFor(std::string_view purpose) const {
  return {Random{setup_.seed}.next() ^ crc32(asBytes(purpose))};
}

std::vector<const SoundLine*> Machine::sounds() const {
  std::vector<const SoundLine*> lines;
  lines.reserve(sounds_.size());
  for (const std::unique_ptr<SoundLine>& line : sounds_) lines.push_back(line.get());
  return lines;
}

std::vector<Count> Machine::counts() const {
  std::vector<Count> all;
  for (const std::unique_ptr<Part>& part : parts_) {
    for (Count& count : part->counts()) all.push_back(std::move(count));
  }
  return all;
}

bool Machine::poke(Word address, Byte value) { return mos6502_.write(0, address, value); }

void Machine::load(const Block& block) {
  if (block.bank != 0) {
    throw Error(fmt::format("the program loads into bank {}, which {} does not have", block.bank,
                            setup_.machine));
  }
  Word address = block.address;
  for (Byte byte : block.bytes) {
    if (!poke(address, byte)) {
      throw Error(fmt::format("cannot load ${:04X}-${:04X}: {} has {} at ${:04X}", block.address,
                              block.address + block.bytes.size() - 1, setup_.machine,
                              bus_.direct->cellAt(address) ? "ROM" : "no memory", address));
    }
    ++address;
  }
}

void Machine::loadBlock(const Block& block) {
  if (block.bank != upd7720::Image::kBank) return load(block);
  if (Processor* dsp = findProcessor("7720")) return dsp->load(block);
  throw UsageError(fmt::format("this {} has no 7720 for that program; use -m 7720 or --board dsp",
                               setup_.machine));
}

void Machine::start(Word address) {
  cpu_.jump(address);
  cpu_.registers().s = 0xFF;
  cpu_.registers().p &= ~Registers::kDecimal;
}

void Machine::reset() {
  for (const std::unique_ptr<Part>& part : parts_) part->reset(now());
  cpu_.reset();
}

Processor::Halt Machine::run(Cycles until) {
  Processor::Halt halt = processor().run(until);
  for (const std::unique_ptr<Part>& part : parts_) part->catchUp(now());
  return halt;
}

void Machine::retireSounds() {
  for (const std::unique_ptr<SoundLine>& line : sounds_) line->retire(now(), clock_);
}

void Machine::finish() {
  for (const std::unique_ptr<Part>& part : parts_) part->finish(now());
}

void Machine::serialize(Archive& archive) {
  cpu_.serialize(archive);
  for (const std::unique_ptr<Part>& part : parts_) part->serialize(archive);
  for (const std::unique_ptr<SoundLine>& line : sounds_) line->serialize(archive);
}

void refuseForLackOf(const Machine& machine, std::string_view what) {
  throw UsageError(fmt::format("this {} has no {}; 'tone65 list' shows the machines and boards",
                               machine.setup().machine, what));
}

}  // namespace tone65
