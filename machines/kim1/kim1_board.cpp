// What plugs into a KIM-1's two edge connectors.
#include <fmt/core.h>

#include "emu/boards/k1002.hpp"
#include "emu/boards/kim/cassette.hpp"
#include "emu/boards/one_bit_output.hpp"
#include "machines/catalog.hpp"
#include "machines/kim1.hpp"
#include "support/file_ledger.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

constexpr Byte kTapeBit = 0x80;
constexpr Byte kTapeInputOff = 0x20;

Kim1& kimOf(Machine& machine) { return dynamic_cast<Kim1&>(machine); }

void fitRam(Machine& machine, BoardSettings& settings) {
  constexpr int kGap = 0x0400;  // up to the 6530s
  constexpr int kGapEnd = 0x1700;
  constexpr int kAbove = 0x2000;  // up to the vectors' page
  constexpr int kAboveEnd = 0xFF00;

  int first = settings.address(kAbove);
  int room = (first < kAbove ? kGapEnd : kAboveEnd) - first;
  if (first < kGap || room <= 0 || lowByte(first) != 0) {
    settings.refuse("RAM starts on a page boundary within 0400-16FF or 2000-FEFF");
  }
  auto size = static_cast<int>(settings.integer("size", 0, 1, (room + 1023) / 1024)) * 1024;
  if (!settings.where() && size == 0) machine.mapMemory(kGap, machine.addRam(kGapEnd - kGap));
  machine.mapMemory(first, machine.addRam(size == 0 ? room : std::min(size, room)));
}

void fitDac(Machine& machine, BoardSettings& settings) {
  bool ideal = settings.choice("weights", {"resistors", "ideal"}) == "ideal";
  K1002& dac = machine.add<K1002>(machine.addSound(K1002::soundSetup()),
                                  ideal ? K1002::Weights::ideal : K1002::Weights::resistors);
  kimOf(machine).userChip().listen(Mos6530::kA, [&dac](Byte pins, bool wasWritten, Cycles now) {
    if (wasWritten) dac.write(pins, now);
  });
}

SoundLine& addOneBitSound(Machine& machine, std::string name, Mos6530& chip, Mos6530::Port port,
                          Byte bit) {
  SoundLine& line = machine.addSound(OneBitOutput::soundSetup(std::move(name)));
  OneBitOutput& output = machine.add<OneBitOutput>(line);
  chip.listen(port, [&output, &chip, port, bit](Byte pins, bool /*wasWritten*/, Cycles now) {
    output.drive(chip.direction(port) & bit, pins & bit, now);
  });
  return line;
}

void fitCassette(Machine& machine, BoardSettings& settings) {
  Mos6530& chip = kimOf(machine).monitorChip();
  SoundLine& line = addOneBitSound(machine, "cassette", chip, Mos6530::kB, kTapeBit);
  std::optional<std::string> in = settings.text("in");
  std::optional<std::string> out = settings.text("out");
  if (in && out && !FileLedger::current()) refuseToOverwrite(*in, *out);
  if (out) machine.add<CassetteRecorder>(*out, line, machine.clock());
  if (!in) return;

  CassettePlayer& player = machine.add<CassettePlayer>(*in, machine.clock());
  auto isOn = [&chip] { return !(chip.pins(Mos6530::kB) & kTapeInputOff); };
  auto pulledLow = [&player, isOn](Cycles now) -> Byte {
    return isOn() && !player.isLowTone(now) ? kTapeBit : 0;
  };
  auto beforeRead = [&player, isOn](Cycles now) {
    if (isOn()) player.poll(now);
  };
  chip.connect(Mos6530::kB, {pulledLow, beforeRead});
}

void fitSpeaker(Machine& machine, BoardSettings& settings) {
  std::string pin = upperCase(settings.where().value_or("PA0"));
  if (pin.size() != 3 || !(pin.starts_with("PA") || pin.starts_with("PB")) || pin[2] < '0' ||
      pin[2] > '7') {
    settings.refuse(fmt::format("'{}' is not a pin: they are PA0-PA7 and PB0-PB7", pin));
  }
  addOneBitSound(machine, "speaker", kimOf(machine).userChip(),
                 pin[1] == 'A' ? Mos6530::kA : Mos6530::kB, 1 << (pin[2] - '0'));
}

void fitTimerWire(Machine& machine, BoardSettings& settings) {
  std::string name = lowerCase(settings.where().value_or("irq"));
  if (name != "irq" && name != "nmi") settings.refuse("the wire goes to irq or nmi");
  InterruptLine& line = name == "irq" ? machine.bus().irq : machine.bus().nmi;
  kimOf(machine).userChip().connectInterrupt(line.addPin());
}

// The machine has seen this board coming and wired the teletype in.
void setUpTeletype(Machine& machine, BoardSettings& settings) {
  Teletype::Settings& its = machine.find<Teletype>()->settings;
  its.capitals = settings.flag("caps", its.capitals);
  its.longestPoll = settings.integer("poll", its.longestPoll, 10, 1'000'000);
}

const Catalog<BoardType> kRam({
    .name = "ram",
    .summary = "RAM expansion; without settings, 0400-16FF and 2000-FEFF",
    .settings = "[@ADDR][,size=K]",
    .machines = {"kim1"},
    .fit = fitRam,
});

const Catalog<BoardType> kDac({
    .name = "k1002",
    .summary = "MTU's 8-bit DAC and filter, on port A",
    .settings = "[,weights=resistors|ideal]",
    .machines = {"kim1"},
    .fit = fitDac,
});

const Catalog<BoardType> kCassette({
    .name = "cassette",
    .summary = "a cassette deck, and the sound of the tape line",
    .settings = "[,in=SOUND][,out=SOUND]",
    .machines = {"kim1"},
    .fit = fitCassette,
});

const Catalog<BoardType> kSpeaker({
    .name = "speaker",
    .summary = "a speaker on one pin of the user's ports",
    .settings = "[@PA0]",
    .machines = {"kim1"},
    .fit = fitSpeaker,
});

const Catalog<BoardType> kTimerWire({
    .name = "timerwire",
    .summary = "a wire that lets the user's timer interrupt, from PB7",
    .settings = "[@irq|nmi]",
    .machines = {"kim1"},
    .fit = fitTimerWire,
});

const Catalog<BoardType> kTeletype({
    .name = "tty",
    .summary = "a teletype; --tty fits one and joins it to the terminal",
    .settings = "[,caps][,poll=CYCLES]",
    .machines = {"kim1"},
    .fit = setUpTeletype,
});

}  // namespace
}  // namespace tone65
