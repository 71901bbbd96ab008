#include <array>

#include "app/graphics/png.hpp"
#include "app/inspect/inspection.hpp"
#include "emu/audio/sound_file.hpp"
#include "emu/boards/kim/cassette.hpp"
#include "tests/fuzz/target.hpp"

// Sound files and pictures. Libraries decode them, so this tries what we do with their answers.
namespace tone65::fuzz {
namespace {

// The header's checksum is made right, so that the reader meets every size and kind of picture.
void readPicture(ByteView input) {
  constexpr std::size_t kHeaderPlace = 12, kHeaderSize = 17;
  constexpr std::size_t kChecksumPlace = kHeaderPlace + kHeaderSize;
  Bytes png(input.begin(), input.end());
  png.resize(std::max(png.size(), kChecksumPlace + 4));
  const std::uint32_t checksum = crc32(ByteView(png).subspan(kHeaderPlace, kHeaderSize));
  for (std::size_t at = 0; at < 4; ++at) png[kChecksumPlace + 3 - at] = lowByte(checksum >> 8 * at);
  readPng(scratchFile("input.png", png));
}

void readAndSeek(const std::string& path, SoundShape shape) {
  SoundReader reader(path, shape);
  reader.format();
  reader.isCutShort();
  std::array<float, 3000> samples{};
  const auto frames = static_cast<std::int64_t>(reader.read(samples));
  for (std::int64_t frame : {frames / 2, 2 * frames}) {
    reader.seek(frame);
    reader.read(samples);
  }
}

void readSoundFile(ByteView input) {
  // The uses that take in the whole sound get only a short one.
  constexpr double kLongestUsed = 0.25;
  const std::string path = scratchFile("input", input);
  readAndSeek(path, {});
  const bool isShort = SoundReader(path).seconds() <= kLongestUsed;
  switch (input.size() % (isShort ? 6 : 3)) {
    case 0: readAndSeek(path, {.rate = 25'000, .channels = 1}); break;
    case 1: readAndSeek(path, {.channels = 2}); break;
    case 2: SoundSignal(path).at(0.001); break;
    case 3: CassettePlayer(path, {}).isLowTone(0); break;
    case 4: findingsOf(inspect::inspectFile({path})); break;
    default: readSound(path); break;
  }
}

void readMedia(ByteView input) {
  asText(input).starts_with("\x89PNG") ? readPicture(input) : readSoundFile(input);
}

const Catalog<Target> kMediaTarget({"media", readMedia});

}  // namespace
}  // namespace tone65::fuzz
