#include <fmt/core.h>

#include "emu/boards/audio12.hpp"
#include "machines/catalog.hpp"

namespace tone65 {
namespace {

void fitAudio12(Machine& machine, BoardSettings& settings) {
  if (machine.find<Audio12>() || machine.find<Audio12Ports>()) {
    settings.refuse("a machine takes only one");
  }
  Word first = settings.address(0xBF00);
  if (first % Audio12::kRegisters != 0) {
    settings.refuse(fmt::format("{:04X} is not a multiple of {}", first, Audio12::kRegisters));
  }
  bool isFirst = settings.integer("generation", 2, 1, 2) == 1;
  bool isStereo = settings.flag("stereo", !isFirst);
  if (isFirst && isStereo) settings.refuse("the first generation has no stereo");

  Audio12::Setup setup{isFirst ? Audio12Ports::kFifoSize : Audio12::kLargestFifo,
                       Audio12::filterFor(settings.number("cutoff", 10'000, 100, 40'000))};
  auto jack = [&](const char* name, float left, float right) {
    return &machine.addSound({name, Audio12::kTicksPerCycle, setup.filter, left, right});
  };
  setup.left = isStereo ? jack("audio12 left", 1, 0) : jack("audio12", 1, 1);
  if (isStereo) setup.right = jack("audio12 right", 0, 1);

  Word last = first + Audio12::kRegisters - 1;
  if (isFirst) {
    machine.mapDevice(first, last, machine.add<Audio12Ports>(setup));
  } else {
    machine.mapDevice(first, last, machine.add<Audio12>(setup));
  }
}

const Catalog<BoardType> kAudio12({
    .name = "audio12",
    .summary = "Chamberlin's 12-bit DAC and ADC, with a FIFO and a gain control",
    .settings = "[@ADDR][,cutoff=HZ][,stereo=yes|no][,generation=2|1]",
    .machines = {"kim1", "mtu130"},
    .fit = fitAudio12,
});

}  // namespace
}  // namespace tone65
