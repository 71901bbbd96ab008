#pragma once

#include <array>

#include "emu/boards/apple2/video.hpp"
#include "machines/machine.hpp"

namespace tone65 {

// The Apple II Plus. A card's machines/apple2/NAME_board.cpp fits it like this:
//
//   Apple2& apple = Apple2::of(machine);
//   int slot = apple.takeSlot(settings, 6);
//   apple.mapSlotIo(slot, apple.add<Card>(apple.video()));
class Apple2 : public Machine {
 public:
  explicit Apple2(const MachineSetup& setup);

  static Apple2& of(Machine& machine) { return dynamic_cast<Apple2&>(machine); }

  // The slot that NAME@SLOT asks for, or `usual`. Refuses if one of the `count` from there is
  // taken.
  int takeSlot(BoardSettings& settings, int usual, int count = 1);

  // A slot's 16 bytes from C080 + 16 * slot, and its page at C000 + 256 * slot.
  void mapSlotIo(int slot, Device& card);
  void mapSlotPage(int slot, Device& card);
  void mapSlotRom(int slot, std::span<Byte> rom);

  // A card that leaves the data lines alone in a read returns video().floatingBus(now).
  apple2::Video& video() { return video_; }
  std::span<Byte> ram() { return ram_; }
  std::span<Byte> rom() { return rom_; }

  void overlayRom(const Block& image) override;
  void load(const Block& block) override;
  void skipBoot() override;

 private:
  class MissingBasic;

  std::span<Byte> ram_;
  std::span<Byte> rom_;
  apple2::Video& video_;
  apple2::FloatingBus floatingBus_{video_};
  bool hasOwnBasicRom_ = true;
  std::array<std::string, 8> cards_;
};

}  // namespace tone65
