#include "emu/boards/dsp_codec.hpp"
#include "machines/catalog.hpp"
#include "support/error.hpp"

namespace tone65 {
namespace {

// A 7720 and no 6502. Its cycles and breakpoints are the 7720's.
class DspMachine : public Machine {
 public:
  explicit DspMachine(const MachineSetup& setup) : Machine(setup, Upd7720::kClock) {}

  void completeWiring() override {
    auto* codec = find<DspCodec>();
    if (!codec) throw UsageError("the 7720 machine cannot do without its codec");
    keepTimeBy(*codec->processor());
  }

  bool hasFirmware() const override { return false; }
  void load(const Block& block) override { processor().load(block); }

  void overlayRom(const Block& /*image*/) override {
    throw UsageError("the 7720 machine takes its ROMs as the program, not with --rom");
  }

  void start(Word address) override {
    if (address >= upd7720::kProgramWords) throw UsageError("the 7720's addresses end at 1FF");
    processor().set(processor().registers().front(), address);
  }
};

const Catalog<MachineType> kDspMachineEntry({
    .name = "7720",
    .summary = "a NEC uPD7720 signal processor alone, between a serial ADC and DAC",
    .usualBoards = {"codec"},
    .make = [](const MachineSetup& setup) -> std::unique_ptr<Machine> {
      return std::make_unique<DspMachine>(setup);
    },
});

const Catalog<BoardType> kCodecEntry({
    .name = "codec",
    .summary = "the 7720's sample clock and its 16-bit serial ADC and DAC",
    .settings = "[,rate=HZ]",
    .machines = {"7720"},
    .fit =
        [](Machine& machine, BoardSettings& settings) {
          if (machine.find<DspCodec>()) settings.refuse("the machine takes only one");
          const int rate = settings.integer("rate", DspCodec::kUsualRate, DspCodec::kLowestRate,
                                            DspCodec::kHighestRate);
          machine.add<DspCodec>(machine.addSound(DspCodec::soundSetup("7720", rate, 1)), rate,
                                machine.randomFor("7720"));
        },
});

}  // namespace
}  // namespace tone65
