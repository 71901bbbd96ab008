#include "machines/apple2.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "emu/boards/apple2/game_port.hpp"
#include "emu/boards/apple2/keyboard.hpp"
#include "emu/boards/apple2/speaker.hpp"
#include "emu/boards/apple2/timing.hpp"
#include "emu/core/archive.hpp"
#include "roms/roms.hpp"
#include "support/error.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

constexpr Word kAppleIo = 0xC000;
constexpr Word kAppleSlotIo = 0xC080;
constexpr Word kAppleRom = 0xD000;
constexpr Word kAppleMonitor = 0xF800;
constexpr int kAppleLastSlot = 7;

Word slotPage(int slot) { return kAppleIo + slot * MemoryMap::kPageSize; }

}  // namespace

// Our firmware has BRKs in BASIC's place, and says so on the screen. This tells those who run
// without a window.
class Apple2::MissingBasic : public Part {
 public:
  explicit MissingBasic(Apple2& apple) : apple_(apple) {
    apple.bus().onInterrupt = [this](bool entering) {
      if (!entering || apple_.bus().irq.isLow()) return;
      hasBroken_ = true;
      apple_.cpu().requestHalt();
    };
  }

  // The registers are up to date only between runs.
  void catchUp(Cycles /*now*/) override {
    if (!std::exchange(hasBroken_, false) || address_ != 0) return;
    auto stacked = [&](int depth) {
      return apple_.ram()[0x100 + lowByte(apple_.cpu().registers().s + depth)];
    };
    Word address = makeWord(stacked(2), stacked(3)) - 2;
    if (address < kAppleRom || address >= kAppleMonitor) return;
    bool isRom = apple_.bus().map.cellAt(address) == &apple_.rom()[address - kAppleRom];
    if (isRom && apple_.hasOwnBasicRom_ && (stacked(1) & Registers::kBreak)) address_ = address;
  }

  std::vector<Count> counts() const override {
    if (address_ == 0) return {};
    return {{"basic_call", address_,
             fmt::format("the program needs Applesoft BASIC (it went to ${:04X}), which is not "
                         "built in; give an Apple II Plus ROM with --rom FILE@D000",
                         address_)}};
  }

  void serialize(Archive& archive) override { archive(address_); }

 private:
  Apple2& apple_;
  bool hasBroken_ = false;
  Word address_ = 0;
};

Apple2::Apple2(const MachineSetup& setup)
    : Machine(setup, apple2::kClock),
      ram_(addRam(kAppleIo)),
      rom_(addRom(roms::program("apple-monitor"), kAppleRom, 0x10000 - kAppleRom)),
      video_(add<apple2::Video>(ram_)) {
  using namespace apple2;
  MemoryMap& map = bus().map;
  map.mapMemory(0x0000, ram_);
  map.mapDevice(0xC000, 0xCFFF, &floatingBus_);
  map.mapDevice(0xC000, 0xC01F, &add<Keyboard>(video_));
  map.mapDevice(0xC030, 0xC03F, &add<Speaker>(addSound(Speaker::soundSetup()), video_));
  map.mapDevice(0xC050, 0xC057, &video_);
  map.mapDevice(0xC060, 0xC07F, &add<GamePort>(video_));
  map.mapMemory(0xD000, rom_, MemoryMap::Access::readOnly);
  add<MissingBasic>(*this);
}

int Apple2::takeSlot(BoardSettings& settings, int usual, int count) {
  int highest = kAppleLastSlot + 1 - count;
  int first = usual;
  if (std::optional<std::string> where = settings.where()) {
    std::int64_t number = parseInteger(*where, 10).value_or(0);
    if (number < 1 || number > highest) {
      settings.refuse(fmt::format("its slot is '{}', not a number from 1 to {}", *where, highest));
    }
    first = static_cast<int>(number);
  }
  for (int slot = first; slot < first + count; ++slot) {
    if (!cards_[slot].empty()) {
      settings.refuse(fmt::format("slot {} already holds {}; choose another, as in {}@1", slot,
                                  cards_[slot], settings.name()));
    }
    cards_[slot] = settings.name();
  }
  return first;
}

void Apple2::mapSlotIo(int slot, Device& card) {
  Word first = kAppleSlotIo + 16 * slot;
  mapDevice(first, first + 15, card);
}

void Apple2::mapSlotPage(int slot, Device& card) {
  mapDevice(slotPage(slot), slotPage(slot) + 0xFF, card);
}

void Apple2::mapSlotRom(int slot, std::span<Byte> rom) {
  unmapDevice(slotPage(slot), slotPage(slot) + 0xFF);
  mapMemory(slotPage(slot), rom, MemoryMap::Access::readOnly);
}

void Apple2::overlayRom(const Block& image) {
  std::size_t end = image.address + image.bytes.size();
  if (image.address < slotPage(1)) {
    throw UsageError(
        fmt::format("apple2 takes ROMs from C100 up, not at {:04X}; its 12K of system "
                    "ROM start at D000",
                    image.address));
  }
  if (image.address < kAppleRom) {
    unmapDevice(image.address, std::min<std::size_t>(end, kAppleRom) - 1);
  }
  if (image.address <= kAppleRom && end > kAppleRom) hasOwnBasicRom_ = false;
  Machine::overlayRom(image);
}

// The language card would take bytes for the ROM's addresses, but the program would not see them.
void Apple2::load(const Block& block) {
  std::size_t end = block.address + block.bytes.size();
  if (end > kAppleRom && !bus().map.isRam(kAppleRom)) {
    throw Error(
        fmt::format("cannot load ${:04X}-${:04X}: apple2 has ROM from $D000 up; --rom "
                    "replaces it",
                    block.address, end - 1));
  }
  if (block.address < kAppleIo && end > kAppleIo) {
    throw Error(fmt::format("cannot load ${:04X}-${:04X}: apple2's RAM ends at $BFFF",
                            block.address, end - 1));
  }
  Machine::load(block);
}

// The documented state of the monitor's variables, so it serves the original ROMs too.
void Apple2::skipBoot() {
  std::fill_n(&ram_[0x400], 0x400, ' ' | 0x80);
  load({0x0020, {0, 40, 0, 24, 0, 0}});            // the window and cursor
  load({0x0028, {0x00, 0x04}});                    // the cursor's line
  load({0x0030, {0, 0, 0xFF, '*' | 0x80}});        // colour, mode, normal video, prompt
  load({0x0036, {0xF0, 0xFD, 0x1B, 0xFD}});        // COUT1 and KEYIN
  load({0x0048, {0}});                             // the flags for the G command
  load({0x0100, {0x68, 0xFF}});                    // a last RTS enters the monitor
  load({0x03F0, {0x59, 0xFA, 0x69, 0xFF, 0x5A}});  // and so do BRK and reset
  for (Word address : {0xC051, 0xC054, 0xC056}) poke(address, 0);
}

}  // namespace tone65
