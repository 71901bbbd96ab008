#include "machines/catalog.hpp"
#include "machines/save_state.hpp"
#include "tests/fuzz/exercise.hpp"
#include "tests/fuzz/target.hpp"

// The input is a line that names a machine and its boards, with their settings. Any bytes after it
// are the rest of a set-up, as a save state could give it: the baud rate, a ROM's address, the ROM.
namespace tone65::fuzz {
namespace {

constexpr std::size_t kRomPlace = 6;

// The state's parts do not fit, but that is found only when the machine has been built.
void rebuildFromState(MachineSetup setup, ByteView rest) {
  setup.teletype = rest.size() % 2 == 0;
  setup.baud = makeWord(rest[0], rest[1]) | makeWord(rest[2], rest[3]) << 16;
  setup.roms = {{makeWord(rest[4], rest[5]), {rest.begin() + kRomPlace, rest.end()}}};
  Machine empty(std::move(setup), {});
  decodeState(encodeState(empty), "input");
}

void fitBoards(ByteView input) {
  const auto [line, rest] = cutAtLineEnd(input);
  if (rest.size() >= kRomPlace) return rebuildFromState(setupOf(line), rest);
  const std::unique_ptr<Machine> machine = buildMachine(setupOf(line));
  exerciseBriefly(*machine);
}

const Catalog<Target> kBoardsTarget({"boards", fitBoards});

}  // namespace
}  // namespace tone65::fuzz
