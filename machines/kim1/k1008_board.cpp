// MTU's K-1008 Visible Memory: 8K of plain RAM whose first 8000 bytes are a picture of 320 by 200
// dots, row by row from the top, bit 7 leftmost. It has no registers and never holds the CPU up.
//
// Not emulated: the beam. A picture is the memory at one instant.
#include "emu/core/controls.hpp"
#include "machines/catalog.hpp"

namespace tone65 {
namespace {

class VisibleMemory : public Part, public Screen {
 public:
  static constexpr Word kSize = 0x2000;

  explicit VisibleMemory(ByteView memory) : memory_(memory) {}

  Picture picture(Cycles /*now*/) override {
    Picture picture = Picture::filled(320, 200);
    for (std::size_t dot = 0; dot < picture.pixels.size(); ++dot) {
      if (memory_[dot / 8] << dot % 8 & 0x80) picture.pixels[dot] = 0xFFFFFF;
    }
    return picture;
  }

  void serialize(Archive& /*archive*/) override {}

 private:
  ByteView memory_;
};

void fitK1008(Machine& machine, BoardSettings& settings) {
  Word base = settings.address(0x2000);
  if (base % VisibleMemory::kSize != 0 || base < 0x2000 || base > 0xC000) {
    settings.refuse("its address is one of 2000, 4000, 6000, 8000, A000 and C000");
  }
  std::span<Byte> memory = machine.addRam(VisibleMemory::kSize);
  machine.mapMemory(base, memory);
  machine.add<VisibleMemory>(memory);
}

const Catalog<BoardType> kK1008Entry({
    .name = "k1008",
    .summary = "MTU's Visible Memory: 8K of RAM shown as 320 by 200 dots",
    .settings = "[@2000]",
    .machines = {"kim1"},
    .fit = fitK1008,
});

}  // namespace
}  // namespace tone65
