#include "tests/fuzz/exercise.hpp"

#include <algorithm>

#include "emu/core/controls.hpp"
#include "machines/runner.hpp"
#include "support/strings.hpp"
#include "tests/fuzz/target.hpp"

namespace tone65::fuzz {
namespace {

// By device, so that a small one is not left out.
std::vector<std::vector<Word>> registersOf(Machine& machine) {
  std::vector<std::vector<Word>> registers;
  std::vector<const Device*> devices;
  const MemoryMap& map = *machine.bus().direct;
  for (int address = 0; address < 0x10000; ++address) {
    if (lowByte(address) == 0 && map.readablePage(address)) {
      address += MemoryMap::kPageSize - 1;
    } else if (const Device* device = map.deviceAt(address)) {
      const std::size_t index = std::find(devices.begin(), devices.end(), device) - devices.begin();
      if (index == devices.size()) {
        devices.push_back(device);
        registers.emplace_back();
      }
      registers[index].push_back(address);
    }
  }
  return registers;
}

void runThroughJams(Runner& runner, Cycles length) {
  Machine& machine = runner.machine();
  const Cycles end = machine.now() + length;
  for (Cycles stops = 0; stops < length && runner.advance(end) == Stop::jam; ++stops) {
    machine.start(machine.pc() + 1);
  }
}

}  // namespace

MachineSetup setupOf(ByteView line) {
  const std::string text = confined(line);
  const std::vector<std::string_view> words = split(text, ' ');
  if (words.empty()) throw Error("no machine is named");
  return {std::string(words[0]), {words.begin() + 1, words.end()}};
}

Disk smallDisk() {
  Disk disk;
  disk.editTrack(0, 0).sectors = {{.data = Bytes(sectorBytes(0))}};
  return disk;
}

void runAndLook(Machine& machine, Cycles length) {
  Runner runner(machine);
  runThroughJams(runner, length);
  machine.counts();
  if (auto* digits = machine.find<Digits>()) digits->text(machine.now());
  if (auto* printer = machine.find<Printer>()) printer->takePrinted();
}

void touchDevices(Machine& machine, Random& random, int accesses) {
  const std::vector<std::vector<Word>> registers = registersOf(machine);
  if (registers.empty()) return;
  Runner runner(machine);
  for (int access = 0; access < accesses; ++access) {
    const std::vector<Word>& choices = registers[random.below(registers.size())];
    const Word address = choices[random.below(choices.size())];
    machine.peek(address);
    machine.bus().scheduler.ringUpTo(machine.now());
    if (random.below(3) == 0) {
      machine.bus().direct->read(address, machine.now());
    } else {
      machine.poke(address, lowByte(random.next()));
    }
    runThroughJams(runner, 1 + static_cast<Cycles>(random.below(random.below(50) ? 20 : 2000)));
  }
}

void exerciseBriefly(Machine& machine) {
  Random random;
  runAndLook(machine, 500);
  touchDevices(machine, random, 40);
}

}  // namespace tone65::fuzz
