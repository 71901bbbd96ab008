#include "emu/boards/apple2/disk2.hpp"
#include "machines/apple2.hpp"
#include "machines/catalog.hpp"
#include "roms/roms.hpp"

namespace tone65 {
namespace {

constexpr Word kDiskRomOrigin = 0xC600;

void fitDisk2(Machine& machine, BoardSettings& settings) {
  if (machine.find<apple2::Disk2>()) settings.refuse("a machine takes only one");
  Apple2& apple = Apple2::of(machine);
  int slot = apple.takeSlot(settings, 6);
  std::string order = settings.choice("order", {"auto", "dos", "prodos"});
  std::span<Byte> rom =
      apple.addRom(roms::program("disk2-boot"), kDiskRomOrigin, MemoryMap::kPageSize);
  for (const Block& own : machine.setup().roms) {
    if (own.address == 0xC000 + slot * MemoryMap::kPageSize) rom = {};
  }
  auto& card = apple.add<apple2::Disk2>(rom, apple.video(), order == "auto" ? "" : order,
                                        apple.randomFor("disk2"));
  apple.mapSlotIo(slot, card);
  apple.mapSlotPage(slot, card);
}

const Catalog<BoardType> kDisk2Entry({
    .name = "disk2",
    .summary = "the Disk II controller with two drives, in slot 6",
    .settings = "[@SLOT][,order=auto|dos|prodos]",
    .machines = {"apple2"},
    .fit = fitDisk2,
});

}  // namespace
}  // namespace tone65
