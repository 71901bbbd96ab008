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
    codec_ = find<DspCodec>();
    if (!codec_) throw UsageError("the 7720 machine cannot do without its codec");
  }

  bool has6502() const override { return false; }
  bool hasFirmware() const override { return false; }
  Cycles now() const override { return codec_ ? codec_->chip().now() : 0; }
  Word pc() const override { return codec_->chip().pc(); }
  void addBreakpoint(Word address) override { codec_->chip().addBreakpoint(address); }
  void removeBreakpoint(Word address) override { codec_->chip().removeBreakpoint(address); }

  // Bytes that are not an image's are words for the RAM, high byte first, as --poke spells them.
  void load(const Block& block) override {
    if (block.bank == upd7720::Image::kBank) return codec_->load(block);
    const std::size_t words = block.bytes.size() / 2;
    if (block.bytes.size() % 2 != 0 || block.address + words > upd7720::kRamWords) {
      throw Error("the 7720 machine takes a 7720 program, and whole words for its RAM at 0 to 7F");
    }
    for (std::size_t at = 0; at < words; ++at) {
      codec_->chip().ram()[block.address + at] =
          makeWord(block.bytes[2 * at + 1], block.bytes[2 * at]);
    }
  }

  void overlayRom(const Block& /*image*/) override {
    throw UsageError("the 7720 machine takes its ROMs as the program, not with --rom");
  }

  void start(Word address) override {
    if (address >= upd7720::kProgramWords) throw UsageError("the 7720's addresses end at 1FF");
    codec_->chip().set("pc", address);
  }

  Mos6502::Halt run(Cycles until) override {
    return codec_->runTo(until) ? Mos6502::Halt::timeUp : Mos6502::Halt::breakpoint;
  }

 private:
  DspCodec* codec_ = nullptr;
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
