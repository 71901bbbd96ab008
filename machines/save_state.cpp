#include "machines/save_state.hpp"

#include <cereal/types/optional.hpp>
#include <fmt/core.h>

#include <sstream>

#include "emu/core/archive.hpp"
#include "machines/catalog.hpp"
#include "machines/rejoining.hpp"
#include "support/error.hpp"

namespace tone65 {
namespace {

constexpr std::string_view kMagic = "tone65 state\x1A";
enum Version : std::uint32_t {
  kMachineAlone = 1,
  kWithHostPart,
  kWithLinks,
  kVersion = kWithLinks
};

enum Field : std::size_t { kVersionField, kLengthField, kChecksumField, kFields };
constexpr std::size_t kHeaderSize = kMagic.size() + 4 * kFields;

std::uint32_t field(ByteView bytes, Field which) {
  ByteView number = bytes.subspan(kMagic.size() + 4 * which, 4);
  return makeWord(number[0], number[1]) | std::uint32_t{makeWord(number[2], number[3])} << 16;
}

void serializeSetup(Archive& archive, MachineSetup& setup) {
  auto romCount = static_cast<std::uint16_t>(setup.roms.size());
  archive(setup.machine, setup.boards, setup.seed, setup.teletype, setup.baud, romCount);
  setup.roms.resize(romCount);
  for (Block& rom : setup.roms) archive(rom.address, rom.bytes);
}

void requireSense(const Archive& archive, const MediaLinks& links) {
  const auto requirePath = [&](const std::string& path) {
    archive.require(path.find('\0') == std::string::npos);
  };
  requirePath(links.stateFolder);
  for (const ImageLink& image : links.images) requirePath(image.file.path);
  for (const FileLink& volume : links.volumes) requirePath(volume.path);
  if (!links.input) return;
  requirePath(links.input->file.path);
  archive.requirePast(links.input->start);
}

ByteView checkedBody(ByteView bytes, const std::string& name) {
  auto refuse = [&](const std::string& cause) { throw Error({name}, cause); };
  if (!asText(bytes).starts_with(kMagic)) refuse("this is not a tone65 save state");
  if (bytes.size() < kHeaderSize) refuse("the save state is cut short, inside its header");
  if (std::uint32_t version = field(bytes, kVersionField); version > kVersion) {
    refuse(
        fmt::format("the save state has format version {}, from a newer tone65; this one reads "
                    "up to version {}",
                    version, std::uint32_t{kVersion}));
  }
  ByteView body = bytes.subspan(kHeaderSize);
  if (std::size_t length = field(bytes, kLengthField); body.size() < length) {
    refuse(fmt::format("the save state is cut short: {} of its {} bytes are there", bytes.size(),
                       kHeaderSize + length));
  }
  if (field(bytes, kVersionField) == 0 || body.size() != field(bytes, kLengthField) ||
      crc32(body) != field(bytes, kChecksumField)) {
    refuse("the save state is damaged: its checksum is wrong");
  }
  return body;
}

}  // namespace

Bytes encodeState(Machine& machine) { return encodeWholeState(machine, {}); }

std::unique_ptr<Machine> decodeState(ByteView bytes, const std::string& name) {
  return decodeWholeState(bytes, name).machine;
}

Bytes encodeWholeState(Machine& machine, ByteView hostPart, const std::string& path) {
  std::ostringstream stream;
  cereal::PortableBinaryOutputArchive output(stream);
  Archive archive(output);
  MachineSetup setup = machine.setup();
  serializeSetup(archive, setup);
  machine.serialize(archive);
  MediaLinks links = mediaLinksOf(machine, path);
  if (!links.isEmpty()) archive(links);

  std::string body = std::move(stream).str();
  body += asText(hostPart);
  const std::uint32_t version = !links.isEmpty()   ? kWithLinks
                                : hostPart.empty() ? kMachineAlone
                                                   : kWithHostPart;
  Bytes bytes(kMagic.begin(), kMagic.end());
  for (std::uint32_t number :
       {version, static_cast<std::uint32_t>(body.size()), crc32(asBytes(body))}) {
    for (int shift = 0; shift < 32; shift += 8) bytes.push_back(lowByte(number >> shift));
  }
  bytes.insert(bytes.end(), body.begin(), body.end());
  return bytes;
}

SavedState decodeWholeState(ByteView bytes, const std::string& name) {
  const ByteView body = checkedBody(bytes, name);
  std::istringstream stream{std::string(asText(body))};
  try {
    cereal::PortableBinaryInputArchive input(stream);
    Archive archive(input);
    MachineSetup setup;
    serializeSetup(archive, setup);
    std::unique_ptr<Machine> machine = buildMachine(setup);
    machine->serialize(archive);
    const std::uint32_t version = field(bytes, kVersionField);
    MediaLinks links;
    if (version == kWithLinks) archive(links);
    requireSense(archive, links);
    const ByteView rest = body.subspan(static_cast<std::size_t>(stream.tellg()));
    if (version == kWithLinks || rest.empty() == (version == kMachineAlone)) {
      return {std::move(machine), {rest.begin(), rest.end()}, std::move(links)};
    }
  } catch (const Error& error) {
    const std::string& file = error.diagnostics().front().place.file;
    throw Error({name}, "cannot rebuild the saved machine: " + (file.empty() ? "" : file + ": ") +
                            error.cause());
  } catch (const std::exception&) {
    // Falls through: whatever cereal tripped over, the cause is the same.
  }
  throw Error({name}, "the save state does not fit the machine that it names");
}

}  // namespace tone65
