#include "emu/boards/dsp_synthesizer.hpp"
#include "machines/catalog.hpp"
#include "roms/roms.hpp"

namespace tone65 {
namespace {

constexpr Word kSynthesizerAddress = 0xBE80;

void fitSynthesizer(Machine& machine, BoardSettings& settings) {
  if (machine.find<DspSynthesizer>()) settings.refuse("a machine takes only one");
  const Word address = settings.address(kSynthesizerAddress);
  if (address % DspSynthesizer::kRegisters != 0) settings.refuse("its address is a multiple of 8");
  SoundLine& line = machine.addSound(
      DspSynthesizer::soundSetup("7720", DspSynthesizer::kUsualRate, DspSynthesizer::kSpeed));
  auto& board =
      machine.add<DspSynthesizer>(machine.bus().scheduler, line, machine.randomFor("7720"));
  board.chip().setRom(upd7720::imageOf(roms::program("dsp-voices")));
  machine.mapDevice(address, address + DspSynthesizer::kRegisters - 1, board);
}

const Catalog<BoardType> kSynthesizerEntry({
    .name = "dsp",
    .summary = "Levine's five-voice synthesizer: a 7720, wavetable RAM and a 16-bit DAC",
    .settings = "[@ADDR]",
    .machines = {"kim1", "mtu130"},
    .fit = fitSynthesizer,
});

}  // namespace
}  // namespace tone65
