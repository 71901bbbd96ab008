#include <algorithm>
#include <array>

#include "machines/catalog.hpp"
#include "machines/kim1.hpp"
#include "roms/roms.hpp"

namespace tone65 {
namespace {

constexpr Word kMonitorPorts = 0x1740;
constexpr std::array<Word, 2> kSlowestTimers = {0x1707, 0x1747};
constexpr Word kRom = 0x1800;
constexpr unsigned kOwnSpace = 0x2000;
constexpr Word kTopPage = 0xFF00;

constexpr int kJumperRow = 3;
constexpr int kFirstDigit = 4;
constexpr Byte kJumperBit = 0x01;
constexpr Byte kTeletypeIn = 0x80;
constexpr Byte kTeletypeOut = 0x01;

// What is documented of the monitor, ours or the original.
constexpr Word kSavedFlags = 0x00F1;
constexpr Word kBitTimeHigh = 0x17F3;
constexpr Byte kUnmeasured = 0xFF;
constexpr std::array<Word, 2> kUserVectors = {0x17FA, 0x17FE};
constexpr Word kSaveEntry = 0x1C00;
constexpr Word kWarmStart = 0x1C4F;

struct Range {
  Word first;
  Word last;
};
constexpr std::array<Range, 2> kMonitorCells = {{{0x00EF, 0x00FF}, {0x17E7, 0x17FF}}};
constexpr Cycles kLongestBoot = 500'000;  // a RUBOUT at 50 baud takes less than half of it

bool hasTeletype(const MachineSetup& setup) {
  auto isTeletype = [](const std::string& text) {
    BoardSettings board(text);
    return board.name() == "tty" && board.flag("fitted", true);
  };
  return setup.teletype || std::any_of(setup.boards.begin(), setup.boards.end(), isTeletype);
}

}  // namespace

// The teletype comes before the keypad, so it takes the typing when there is one.
Kim1::Kim1(const MachineSetup& setup)
    : Machine(setup, {}),
      user_(add<Mos6530>(bus().scheduler)),
      monitor_(add<Mos6530>(bus().scheduler)),
      teletype_(hasTeletype(setup)
                    ? &add<Teletype>(bus().scheduler, clock(), setup.baud,
                                     [this] { return peek(kBitTimeHigh) == kUnmeasured; })
                    : nullptr),
      keypad_(add<KimKeypad>(bus(), cpu(), [this](Cycles now) { resetAt(now); })),
      digits_(add<KimDigits>()) {
  MemoryMap& map = bus().map;
  map.mapMemory(0x0000, addRam(0x400));
  map.mapMemory(0x1700, addRam(0x100));
  map.mapDevice(0x1700, 0x173F, &user_);
  map.mapDevice(kMonitorPorts, 0x177F, &monitor_);
  map.mapMemory(kRom, addRom(roms::program("kim1"), kRom, 0x800), MemoryMap::Access::readOnly);
  wireConsole();

  // Games take their luck from the timers, which would have run for as long as the loading took.
  Random luck = randomFor("timers");
  for (Word timer : kSlowestTimers) poke(timer, lowByte(luck.next()));

  // Every owner keyed these in first: without them ST and BRK crash, and GO may set decimal mode.
  poke(kSavedFlags, 0);
  for (Word vector : kUserVectors) {
    poke(vector, lowByte(kSaveEntry));
    poke(vector + 1, highByte(kSaveEntry));
  }
}

void Kim1::wireConsole() {
  auto follow = [this](Byte /*pins*/, bool /*wasWritten*/, Cycles now) {
    digits_.drive(selected() - kFirstDigit, monitor_.pins(Mos6530::kA), now);
    if (teletype_) teletype_->setOutput(monitor_.pins(Mos6530::kB) & kTeletypeOut, now);
  };
  monitor_.listen(Mos6530::kA, follow);
  monitor_.listen(Mos6530::kB, follow);
  monitor_.connect(Mos6530::kA, {.pulledLow = [this](Cycles) { return pulledOnPortA(); },
                                 .beforeRead = [this](Cycles now) { beforeReadOfPortA(now); }});
}

Byte Kim1::pulledOnPortA() const {
  int row = selected();
  Byte pulled = row < KimKeypad::kRows ? keypad_.columns(row) : 0;
  if (teletype_ && row == kJumperRow) pulled |= kJumperBit;
  if (teletype_ && !teletype_->keyboardLevel()) pulled |= kTeletypeIn;
  return pulled;
}

// A program that drives the teletype by itself may leave row 0 selected. One that scans the keypad
// goes on to the other rows, and is not waiting for a character.
void Kim1::beforeReadOfPortA(Cycles now) {
  int row = selected();
  if (row < KimKeypad::kRows) keypad_.scan(row, now);
  if (!teletype_) return;
  if (row > 0 && row < KimKeypad::kRows) {
    teletype_->ignorePolls();
  } else {
    teletype_->poll(now);
  }
}

// Machine::reset, at a time inside a slice.
void Kim1::resetAt(Cycles now) {
  for (Part* part : findAll<Part>()) part->reset(now);
  cpu().reset();
}

void Kim1::completeWiring() {
  MemoryMap& map = bus().map;
  auto answers = [&](unsigned address) { return map.cellAt(address) || map.deviceAt(address); };
  bool isExpanded = false;
  for (unsigned address = kOwnSpace; address <= 0xFFFF && !isExpanded; ++address) {
    isExpanded = answers(address);
  }
  if (!isExpanded) {
    for (unsigned base = kOwnSpace; base <= 0xFFFF; base += kOwnSpace) {
      map.mirror(base, base + kOwnSpace - 1, 0);
    }
  } else if (!answers(0xFFFF)) {
    map.mirror(kTopPage, 0xFFFF, kOwnSpace - MemoryMap::kPageSize);
  }
}

// A twin really runs the ROM's reset, RUBOUT and all, and this machine takes over what that leaves.
void Kim1::skipBoot() {
  Kim1 twin(setup());
  for (const Block& rom : setup().roms) twin.overlayRom(rom);
  twin.completeWiring();
  twin.reset();
  twin.cpu().addBreakpoint(kWarmStart);
  if (twin.run(kLongestBoot) != Mos6502::Halt::breakpoint) return;
  for (Range range : kMonitorCells) {
    for (Word address = range.first; address <= range.last; ++address) {
      poke(address, twin.peek(address));
    }
  }
  for (Word port : {kMonitorPorts + 0, kMonitorPorts + 2}) {
    Byte direction = twin.peek(port + 1);
    poke(port, twin.peek(port) & direction);
    poke(port + 1, direction);
  }
}

namespace {

const Catalog<MachineType> kKim1Entry({
    .name = "kim1",
    .summary = "the MOS Technology KIM-1",
    .usualBoards = {"ram", "k1002", "cassette"},
    .make = [](const MachineSetup& setup) -> std::unique_ptr<Machine> {
      return std::make_unique<Kim1>(setup);
    },
});

}  // namespace
}  // namespace tone65
