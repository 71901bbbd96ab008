#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "emu/boards/k1002.hpp"
#include "emu/boards/mtu130_keyboard.hpp"
#include "emu/boards/mtu130_memory.hpp"
#include "emu/boards/mtu130_registers.hpp"
#include "emu/boards/mtu130_video.hpp"
#include "emu/boards/serial_terminal.hpp"
#include "emu/chips/mos6522.hpp"
#include "emu/chips/mos6551.hpp"
#include "machines/catalog.hpp"
#include "support/error.hpp"

namespace tone65 {
namespace {

constexpr int kVideoBank = 1;
constexpr Word kVideo = 0xC000;
constexpr std::size_t kBankSize = 0x10000;
constexpr float kCb2LowLevel = -0.25;

// No values were found for the DAC's filter. It is given that of the K-1002, by the same maker.
SoundLine::Setup dacSound() {
  SoundLine::Setup setup = K1002::soundSetup();
  setup.name = "DAC";
  return setup;
}

SoundLine::Setup cb2Sound() {
  return {.name = "CB2", .filter = {.lowPass = {{8000}}, .couplingHertz = 16}, .isDac = false};
}

class Mtu130 : public Machine {
 public:
  explicit Mtu130(const MachineSetup& setup) : Machine(setup, {}) {
    memory_.mapMemory(0x0000, addRam(0xC000), MemoryMap::Access::readWrite);
    memory_.mapDevice(0xBFC0, 0xBFC7, &add<Mtu130Registers>(video_, keyboard_));
    memory_.mapDevice(0xBFC8, 0xBFCB, &serial_);
    memory_.mapDevice(0xBFD0, 0xBFDF, &userVia_);
    memory_.mapDevice(0xBFE0, 0xBFEF, &systemVia1_);
    memory_.mapDevice(0xBFF0, 0xBFFF, &systemVia2_);
    memory_.mapBankRam(kVideoBank, kVideo, videoRam_);

    systemVia1_.portAInput = [this](Cycles now) { return keyboard_.pins(now); };
    systemVia1_.onPortARead = [this](Cycles now) { keyboard_.noteRead(now); };
    systemVia1_.onCa2 = [this](bool level, Cycles) {
      if (!level) keyboard_.stepColumn();
    };
    systemVia1_.onPortB = [this](Byte pins, Cycles) {
      memory_.setControl(pins);
      video_.setControl(pins);
    };
    systemVia1_.setLine(Mos6522::Line::ca1, false, 0);  // BREAK is up

    systemVia2_.onPortA = [&dac = add<K1002>(addSound(dacSound()), K1002::Weights::ideal)](
                              Byte pins, bool wasWritten, Cycles now) {
      if (wasWritten) dac.write(pins, now);
    };
    video_.onVerticalBlank = [this](bool blanking, Cycles when) {
      systemVia2_.setLine(Mos6522::Line::ca2, blanking, when);
    };

    userVia_.onCb2 = [&line = addSound(cb2Sound())](bool level, Cycles when) {
      line.write(when, level, level ? 0 : kCb2LowLevel);
    };

    // The first Typist gets what is typed.
    if (!setup.teletype) add<SerialTerminal>(serial_);
  }

  void mapMemory(Word first, std::span<Byte> memory, MemoryMap::Access access) override {
    memory_.mapMemory(first, memory, access);
  }
  void mapDevice(Word first, Word last, Device& device) override {
    memory_.mapDevice(first, last, &device);
  }
  void unmapDevice(Word first, Word last) override { memory_.mapDevice(first, last, nullptr); }

  void load(const Block& block) override {
    if (block.bank == 0) return Machine::load(block);
    if (block.bank >= Mtu130Memory::kBanks) {
      throw Error(fmt::format("the program loads into bank {}; mtu130 has 0 to 3", block.bank));
    }
    Word address = block.address;
    for (Byte byte : block.bytes) {
      const MemoryMap& map = memory_.bank(block.bank);
      if (!map.isRam(address)) {
        throw Error(fmt::format("cannot load into bank {} at ${:04X}: it needs --board bank-ram",
                                block.bank, address));
      }
      *map.cellAt(address++) = byte;
    }
  }

  // As CODOS leaves it for a program, but for the text on the screen.
  void skipBoot() override {
    std::fill(videoRam_.begin(), videoRam_.end(), 0);
    poke(0xBFE0, 0x7F);  // the control port and its direction
    poke(0xBFE2, 0x7F);
    poke(0xBFEC, 0x0B);  // each read of the keyboard picks the next column
    auto toDac = std::exchange(systemVia2_.onPortA, {});  // it is at rest already
    poke(0xBFF1, 0x80);
    poke(0xBFF3, 0xFF);
    systemVia2_.onPortA = std::move(toDac);
  }

 private:
  Mtu130Keyboard::Wires keyboardWires() {
    return {
        .breakKey = [this](bool down,
                           Cycles now) { systemVia1_.setLine(Mos6522::Line::ca1, down, now); },
        .interruptKey = [pin = bus().nmi.addPin()](bool down, Cycles now) { pin.set(down, now); },
        .resetKey =
            [this](bool down, Cycles) {
              if (down) reset();
            },
        .pictureDigest = [this] { return crc32(videoRam_.first(Mtu130Video::kPictureBytes)); },
    };
  }

  Mos6522& addVia() { return add<Mos6522>(bus().scheduler, bus().irq.addPin()); }

  Mos6551& addSerial() {
    auto& port = add<Mos6551>(bus().scheduler, bus().irq.addPin(), clock());
    if (setup().teletype) add<SerialTerminal>(port);
    return port;
  }

  Mtu130Memory& memory_ = add<Mtu130Memory>(bus(), cpu());
  std::span<Byte> videoRam_ = addRam(kBankSize - kVideo);
  Mtu130Video& video_ = add<Mtu130Video>(bus().scheduler, videoRam_);
  Mos6551& serial_ = addSerial();
  Mtu130Keyboard& keyboard_ = add<Mtu130Keyboard>(keyboardWires());
  Mos6522& userVia_ = addVia();
  Mos6522& systemVia1_ = addVia();
  Mos6522& systemVia2_ = addVia();
};

void fitBankRam(Machine& machine, BoardSettings& /*settings*/) {
  constexpr Word kFirst = Mtu130Memory::kSharedEnd;
  for (int bank = 1; bank < Mtu130Memory::kBanks; ++bank) {
    std::size_t end = bank == kVideoBank ? kVideo : kBankSize;
    machine.find<Mtu130Memory>()->mapBankRam(bank, kFirst, machine.addRam(end - kFirst));
  }
}

void fitIdProm(Machine& machine, BoardSettings& settings) {
  Mtu130Registers::Identity identity;
  auto ask = [&](const std::string& key, int& number) {
    number = static_cast<int>(settings.integer(key, number, 0, 99'999));
  };
  ask("vendor", identity.vendor);
  ask("group", identity.group);
  ask("user", identity.user);
  machine.find<Mtu130Registers>()->setIdentity(identity);
}

void fitTypist(Machine& machine, BoardSettings& settings) {
  double patience = settings.number("patience", Mtu130Keyboard::kUsualPatienceSeconds, 0, 1e6);
  machine.find<Mtu130Keyboard>()->setPatience(machine.clock().fromSeconds(patience));
}

const Catalog<MachineType> kMtu130Entry({
    .name = "mtu130",
    .summary = "Micro Technology Unlimited's MTU-130, with eight-inch disks",
    .usualBoards = {"k1013", "bank-ram"},
    .make = [](const MachineSetup& setup) -> std::unique_ptr<Machine> {
      return std::make_unique<Mtu130>(setup);
    },
});

const Catalog<BoardType> kBankRam({
    .name = "bank-ram",
    .summary = "RAM in the rest of bank 1, and in banks 2 and 3",
    .machines = {"mtu130"},
    .fit = fitBankRam,
});

const Catalog<BoardType> kIdProm({
    .name = "id-prom",
    .summary = "sets the machine's numbers, which some programs check",
    .settings = "[,vendor=N][,group=N][,user=N]",
    .machines = {"mtu130"},
    .fit = fitIdProm,
});

const Catalog<BoardType> kTypist({
    .name = "typist",
    .summary = "sets how long typing waits for a program that only glances at the keyboard",
    .settings = "[,patience=SECONDS]",
    .machines = {"mtu130"},
    .fit = fitTypist,
});

}  // namespace
}  // namespace tone65
