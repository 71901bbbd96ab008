#include "machines/catalog.hpp"

namespace tone65 {
namespace {

// A 6502 at 1 MHz and 64K of RAM.
class Bare : public Machine {
 public:
  explicit Bare(const MachineSetup& setup) : Machine(setup, {}) {
    bus().map.mapMemory(0x0000, addRam(0x10000));
  }

  bool hasFirmware() const override { return false; }
};

const Catalog<MachineType> kBareEntry({
    .name = "bare",
    .summary = "a 6502 at 1 MHz with 64K of RAM and nothing else",
    .make = [](const MachineSetup& setup) -> std::unique_ptr<Machine> {
      return std::make_unique<Bare>(setup);
    },
});

}  // namespace
}  // namespace tone65
