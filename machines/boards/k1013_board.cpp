#include <fmt/core.h>

#include <cstdlib>

#include "emu/boards/k1013.hpp"
#include "machines/catalog.hpp"
#include "roms/roms.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

constexpr Word kPromOrigin = 0xFF00;
constexpr Word kVectors = 0xFFFA;

// MTU's boards leave a vector fetch to the KIM's own ROM, whatever they have at that address.
class KimVectors : public Part, public Device {
 public:
  explicit KimVectors(const MemoryMap& map) : map_(map) {}

  Byte peek(Word address, Cycles now) const override { return map_.peek(address & 0x1FFF, now); }
  void write(Word /*address*/, Byte /*value*/, Cycles /*now*/) override {}
  void serialize(Archive& /*archive*/) override {}

 private:
  const MemoryMap& map_;
};

Word blockAddress(BoardSettings& settings, const std::string& key, Word usual) {
  std::optional<std::string> text = settings.text(key);
  if (!text) return usual;
  std::optional<Word> address = parseAddress(*text);
  if (!address || *address % 0x1000 != 0 || *address < 0x2000 || *address > 0xE000) {
    settings.refuse(fmt::format("{} is '{}', not a 4K boundary from 2000 to E000", key, *text));
  }
  return *address;
}

FloppyDrive::Mechanism mechanismOf(BoardSettings& settings, const Clock& clock) {
  FloppyDrive::Mechanism mechanism;
  if (settings.choice("drive", {"standard", "fast"}) == "fast") {
    mechanism.settle = FloppyDrive::kFastSettling;
  }
  auto milliseconds = [&](const std::string& key, Cycles usual) {
    return clock.fromSeconds(settings.number(key, clock.toSeconds(usual) * 1e3, 0, 150) / 1e3);
  };
  mechanism.step = milliseconds("step", mechanism.step);
  mechanism.settle = milliseconds("settle", mechanism.settle);
  mechanism.rpm = settings.number("rpm", mechanism.rpm, 340, 380);
  mechanism.errorRate = settings.number("errors", 0, 0, 1);
  return mechanism;
}

void fitK1013(Machine& machine, BoardSettings& settings) {
  if (machine.find<K1013>()) settings.refuse("a machine takes only one");
  bool isKim = machine.setup().machine == "kim1";
  K1013::Setup setup;
  if (isKim) {
    setup.userBlock = blockAddress(settings, "user", setup.userBlock);
    setup.systemBlock = blockAddress(settings, "system", setup.systemBlock);
  }
  if (std::abs(setup.userBlock - setup.systemBlock) < static_cast<int>(K1013::kBlockSize)) {
    settings.refuse(fmt::format("its 8K blocks at {:04X} and {:04X} overlap", setup.userBlock,
                                setup.systemBlock));
  }
  setup.drives = settings.integer("drives", setup.drives, 1, Upd765::kUnits);
  setup.mechanism = mechanismOf(settings, machine.clock());
  setup.optionJumper = settings.flag("jumper", false);
  setup.chance = machine.randomFor("k1013");

  K1013::Wiring wiring{
      .mapMemory = [&machine](
                       Word first, std::span<Byte> memory,
                       MemoryMap::Access access) { machine.mapMemory(first, memory, access); },
      .mapDevice =
          [&machine](Word first, Word last, Device* device) {
            if (device) return machine.mapDevice(first, last, *device);
            machine.unmapDevice(first, last);
          },
  };
  std::span<Byte> ram = machine.addRam(2 * K1013::kBlockSize);
  std::span<Byte> prom =
      machine.addRom(roms::program("boot-prom"), kPromOrigin, MemoryMap::kPageSize);
  machine.add<K1013>(machine.bus(), std::move(wiring), ram, prom, setup);

  if (isKim && !settings.flag("boot", false)) {
    machine.mapDevice(kVectors, 0xFFFF, machine.add<KimVectors>(machine.bus().map));
  }
}

const Catalog<BoardType> kK1013Entry({
    .name = "k1013",
    .summary = "MTU's floppy disk controller, with 16K of RAM and eight-inch drives",
    .settings = "[,drives=1-4][,drive=standard|fast][,step=MS][,settle=MS][,rpm=N][,errors=CHANCE]"
                "[,jumper]; on kim1 also [,user=ADDR][,system=ADDR][,boot]",
    .machines = {"kim1", "mtu130"},
    .fit = fitK1013,
});

}  // namespace
}  // namespace tone65
