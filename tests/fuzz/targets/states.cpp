#include <algorithm>
#include <cstring>
#include <sstream>

#include "emu/boards/k1013.hpp"
#include "emu/core/archive.hpp"
#include "emu/core/ram.hpp"
#include "machines/catalog.hpp"
#include "machines/save_state.hpp"
#include "tests/fuzz/exercise.hpp"
#include "tests/fuzz/target.hpp"

// A state is mostly RAM, and a checksum guards it. So the input is a line that chooses a machine
// and a board, and then edits of three bytes each: a place in that machine's state, outside its
// RAM, and a new value. The checksum is made right again.
namespace tone65::fuzz {
namespace {

constexpr std::size_t kChecksumPlace = 21;
constexpr std::size_t kBodyPlace = 25;
constexpr Byte kNop = 0xEA;

struct Specimen {
  Bytes state;
  std::vector<std::size_t> places;
};

std::vector<std::string> everyMachineAndBoard() {
  std::vector<std::string> lines = Catalog<MachineType>::names();
  for (const BoardType& board : Catalog<BoardType>::all()) {
    for (const std::string& machine : board.machines) lines.push_back(machine + " " + board.name);
  }
  return lines;
}

// Edits keep out of the set-up, which can name files.
std::size_t bytesAfterSetup(Machine& machine) {
  std::ostringstream stream;
  cereal::PortableBinaryOutputArchive output(stream);
  Archive archive(output);
  machine.serialize(archive);
  return stream.str().size() - 1;
}

Specimen specimenFor(ByteView line) {
  const std::unique_ptr<Machine> machine = buildMachine(setupOf(line));
  for (Ram* ram : machine->findAll<Ram>()) {
    std::memset(ram->bytes().data(), kNop, ram->bytes().size());
  }
  if (auto* drives = machine->find<K1013>()) drives->insertDisk(0, smallDisk(), false, 0);
  Random random;
  touchDevices(*machine, random, 40);

  Specimen specimen{encodeState(*machine)};
  const std::string_view text = asText(specimen.state);
  // Memory is noise or all alike. Numbers and flags have zeros among them.
  constexpr std::size_t kStretch = 16;
  for (std::size_t at = text.size() - bytesAfterSetup(*machine); at < text.size(); at += kStretch) {
    const std::string_view around = text.substr(at - kStretch, 3 * kStretch);
    if (around.find(std::string(2, 0)) == around.npos) continue;
    if (text.substr(at - kStretch, 8 * kStretch) == std::string(8 * kStretch, 0)) continue;
    for (std::size_t place = at; place < std::min(at + kStretch, text.size()); ++place) {
      specimen.places.push_back(place);
    }
  }
  return specimen;
}

void readState(ByteView input) {
  attempt([&] { decodeState(input.first(std::min(input.size(), kBodyPlace)), "input"); });
  const auto [line, edits] = cutAtLineEnd(input);
  static const std::vector<std::string> kLines = everyMachineAndBoard();
  const Specimen& specimen = remembered<specimenFor>(oneOf(kLines, line));
  Bytes state = specimen.state;
  for (std::size_t at = 0; at + 3 <= edits.size(); at += 3) {
    const std::size_t choice = makeWord(edits[at], edits[at + 1]) % specimen.places.size();
    state[specimen.places[choice]] = edits[at + 2];
  }
  const std::uint32_t checksum = crc32(ByteView(state).subspan(kBodyPlace));
  for (std::size_t at = 0; at < 4; ++at) state[kChecksumPlace + at] = lowByte(checksum >> 8 * at);

  const std::unique_ptr<Machine> machine = decodeState(state, "input");
  exerciseBriefly(*machine);
}

const Catalog<Target> kStatesTarget({"states", readState});

}  // namespace
}  // namespace tone65::fuzz
