#include <cmath>

#include "emu/boards/apple2/alf.hpp"
#include "emu/boards/apple2/dac.hpp"
#include "emu/boards/apple2/mountain.hpp"
#include "emu/boards/k1002.hpp"
#include "machines/apple2.hpp"
#include "machines/catalog.hpp"

namespace tone65 {
namespace {

void fitAppleDac(Machine& machine, BoardSettings& settings) {
  Apple2& apple = Apple2::of(machine);
  int slot = apple.takeSlot(settings, 2);
  AnalogFilter filter = K1002::soundSetup().filter;
  if (settings.choice("filter", {"k1002", "none"}) == "none") filter.lowPass.clear();
  SoundLine& line = apple.addSound(
      {.name = "DAC", .ticksPerCycle = apple2::kSoundTicksPerCycle, .filter = filter});
  apple.mapSlotIo(slot, apple.add<apple2::Dac>(line, apple.video()));
}

const Catalog<BoardType> kAppleDacEntry({
    .name = "apple-dac",
    .summary = "an 8-bit DAC card, usually in slot 2",
    .settings = "[@SLOT][,filter=k1002|none]",
    .machines = {"apple2"},
    .fit = fitAppleDac,
});

// The amplifier that a card is plugged into.
SoundLine::Setup amplified(SoundLine::Setup setup, BoardSettings& settings) {
  const auto gain = static_cast<float>(std::pow(10, settings.number("gain", 0, 0, 40) / 20));
  setup.left *= gain;
  setup.right *= gain;
  return setup;
}

void fitAlf(Machine& machine, BoardSettings& settings) {
  using apple2::Alf;
  Apple2& apple = Apple2::of(machine);
  int slot = apple.takeSlot(settings, 3);
  int cyclesPerCount = settings.choice("clock", {"2mhz", "1mhz"}) == "2mhz" ? 8 : 16;
  std::array<Sn76489*, Alf::kChips> chips{};
  for (int chip = 0; chip < Alf::kChips; ++chip) {
    SoundLine& line = apple.addSound(amplified(Alf::soundSetup(chip), settings));
    chips[chip] = &apple.add<Sn76489>(line, cyclesPerCount);
  }
  apple.mapSlotIo(slot, apple.add<Alf>(chips, apple.video()));
}

const Catalog<BoardType> kAlfEntry({
    .name = "alf",
    .summary = "ALF's MC1, with nine square waves, usually in slot 3",
    .settings = "[@SLOT][,clock=2mhz|1mhz][,gain=DB]",
    .machines = {"apple2"},
    .fit = fitAlf,
});

void fitMountain(Machine& machine, BoardSettings& settings) {
  using apple2::Mountain;
  if (machine.find<Mountain>()) settings.refuse("a machine takes only one");
  Apple2& apple = Apple2::of(machine);
  double busRate = apple.clock().hertz() / Mountain::kSampleCycles;
  Mountain::Setup setup{.slot = apple.takeSlot(settings, 4, 2),
                        .tuning = settings.number("rate", busRate, 30'000, 33'000) / busRate};
  std::array sides = {&apple.addSound(amplified(Mountain::soundSetup(0), settings)),
                      &apple.addSound(amplified(Mountain::soundSetup(1), settings))};
  auto& cards = apple.add<Mountain>(apple.bus(), sides, apple.video(), setup);
  for (int slot : {setup.slot, setup.slot + 1}) {
    apple.mapSlotIo(slot, cards);
    apple.mapSlotPage(slot, cards);
  }
}

const Catalog<BoardType> kMountainEntry({
    .name = "mountain",
    .summary = "the Mountain Computer MusicSystem's 16 oscillators, usually in slots 4 and 5",
    .settings = "[@SLOT][,rate=HZ][,gain=DB]",
    .machines = {"apple2"},
    .fit = fitMountain,
});

}  // namespace
}  // namespace tone65
