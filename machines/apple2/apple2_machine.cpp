#include "emu/boards/apple2/language_card.hpp"
#include "machines/apple2.hpp"
#include "machines/catalog.hpp"

namespace tone65 {
namespace {

const Catalog<MachineType> kApple2Entry({
    .name = "apple2",
    .summary = "the Apple II Plus, with 48K and a language card",
    .usualBoards = {"video", "language-card", "disk2"},
    .make = [](const MachineSetup& setup) -> std::unique_ptr<Machine> {
      return std::make_unique<Apple2>(setup);
    },
});

void fitAppleVideo(Machine& machine, BoardSettings& settings) {
  using Tube = apple2::Video::Tube;
  std::string screen = settings.choice("screen", {"colour", "color", "mono", "green", "amber"});
  Apple2::of(machine).video().setTube(screen == "mono"    ? Tube::mono
                                      : screen == "green" ? Tube::green
                                      : screen == "amber" ? Tube::amber
                                                          : Tube::colour);
}

const Catalog<BoardType> kAppleVideoEntry({
    .name = "video",
    .summary = "the Apple II's screen",
    .settings = "[,screen=colour|mono|green|amber]",
    .machines = {"apple2"},
    .fit = fitAppleVideo,
});

void fitLanguageCard(Machine& machine, BoardSettings& settings) {
  using apple2::LanguageCard;
  if (machine.find<LanguageCard>()) settings.refuse("a machine takes only one");
  Apple2& apple = Apple2::of(machine);
  std::span<Byte> ram = apple.addRam(LanguageCard::kSize);
  apple.mapSlotIo(0, apple.add<LanguageCard>(apple.bus().map, ram, apple.rom(), apple.video()));
}

const Catalog<BoardType> kLanguageCardEntry({
    .name = "language-card",
    .summary = "16K of RAM behind the Apple II's ROM, in slot 0",
    .machines = {"apple2"},
    .fit = fitLanguageCard,
});

}  // namespace
}  // namespace tone65
