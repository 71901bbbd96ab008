#include <array>

#include "emu/boards/k1013.hpp"
#include "machines/catalog.hpp"
#include "machines/save_state.hpp"
#include "studio/engine.hpp"
#include "studio/polling.hpp"
#include "tests/fuzz/exercise.hpp"
#include "tests/fuzz/target.hpp"

// The host's part of a save state. The input is a line that chooses a machine, and then edits of
// three bytes each: a place in the part, and a new value. A byte left over cuts that many off the
// part's end.
namespace tone65::fuzz {
namespace {

struct DeafHost : Host {
  void note(const Diagnostic& /*diagnostic*/) override {}
};

struct Performed {
  Bytes machine;
  Bytes hostPart;
};

std::optional<Disk> smallVolume(int volume) {
  return volume <= 3 ? std::optional(smallDisk()) : std::nullopt;
}

// A run that has been left with every kind of duty.
Performed performOn(ByteView line) {
  Program program;
  for (const char* name : {"volumeNumber", "complaint", "stepTime", "NO_DISK", "WRONG_VOLUME",
                           "DISK_PROTECTED", "WRITE_FAILED"}) {
    program.symbols.push_back({name, 0x10 + 2 * static_cast<int>(program.symbols.size())});
  }
  DeafHost host;
  Engine engine(buildMachine(setupOf(line)), program, host);
  Cycles when = engine.startSound({});
  for (const Input& input :
       std::array<Input, 4>{Typing{"A\r"}, KeyPress{"7"}, PointerMove{0.5, 0.5}, ResetPress{}}) {
    engine.post(when += 100, input);
  }
  const Block block{0x200, {1, 2}};
  Guest& guest = engine.guest();
  guest.feed({{block, AtTime{when}}, {block, AtPointer{0, 0, 0xFFFF}}, {block, AtAddress{0x200}}});
  guest.finishAt("200", when);
  if (engine.machine().find<K1013>()) guest.changeDisks(smallVolume).lookAlsoEvery(kPollCycles);
  return {encodeState(engine.machine()), decodeWholeState(engine.save(), "state").hostPart};
}

void resumePerformance(ByteView input) {
  const auto [line, edits] = cutAtLineEnd(input);
  static const std::vector<std::string> kMachines = {"apple2", "kim1 k1013", "mtu130"};
  const Performed& performed = remembered<performOn>(oneOf(kMachines, line));
  Bytes part = performed.hostPart;
  for (std::size_t at = 0; at + 3 <= edits.size(); at += 3) {
    part[makeWord(edits[at], edits[at + 1]) % part.size()] = edits[at + 2];
  }
  if (edits.size() % 3 == 1) part.resize(part.size() - edits.back() % part.size());

  DeafHost host;
  Engine engine(decodeState(performed.machine, "input"), {}, host);
  engine.resume(part, "input");
  std::array<float, 64> stereo{};
  engine.render(stereo);
  engine.advance(engine.machine().now() + kPollCycles);
  engine.save();
}

const Catalog<Target> kResumeTarget({"resume", resumePerformance});

}  // namespace
}  // namespace tone65::fuzz
