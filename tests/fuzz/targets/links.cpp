#include "disks/image_codecs.hpp"
#include "emu/audio/wav_writer.hpp"
#include "emu/boards/k1013.hpp"
#include "machines/catalog.hpp"
#include "machines/rejoining.hpp"
#include "machines/save_state.hpp"
#include "tests/fuzz/exercise.hpp"
#include "tests/fuzz/target.hpp"

// The input is the links of a save state of version 3. The folder has the files "disk" and "sound".
namespace tone65::fuzz {
namespace {

constexpr std::size_t kVersionAt = 13;

// No fuzzer could guess a checksum, so an even one stands for the right one.
void keepInFolder(FileLink& link, std::uint32_t rightChecksum) {
  link.path = confined(asBytes(link.path));
  if (link.checksum % 2 == 0) link.checksum = rightChecksum;
}

void rejoinLinks(ByteView input) {
  static const std::unique_ptr<Machine> kMachine = [] {
    auto machine = buildMachine({"kim1", {"k1013", "adc8,cue"}});
    machine->find<K1013>()->insertDisk(0, smallDisk(), false, 0);
    return machine;
  }();
  Bytes state = encodeWholeState(*kMachine, input);
  state[kVersionAt] = 3;
  SavedState saved = decodeWholeState(state, "state");

  const FileLink disk = linkTo(scratchFile("disk", encodeImd(smallDisk())));
  writeSound("sound", std::vector<float>(16), 8000);
  MediaLinks& links = saved.links;
  links.stateFolder.clear();
  for (ImageLink& image : links.images) keepInFolder(image.file, disk.checksum);
  for (FileLink& volume : links.volumes) keepInFolder(volume, disk.checksum);
  if (links.input) keepInFolder(links.input->file, linkToSound("sound").checksum);

  Machine& machine = *saved.machine;
  rejoinMedia(machine, links, "state", {});
  machine.poke(0x1600, 0);  // a conversion
  runAndLook(machine, 100);
  attempt([&] { linkedVolume(machine, 1); });
  machine.finish();
  encodeState(machine);
}

const Catalog<Target> kLinksTarget({"links", rejoinLinks});

}  // namespace
}  // namespace tone65::fuzz
