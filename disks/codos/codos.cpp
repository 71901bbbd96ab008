#include "disks/codos/codos.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "disks/codos/loadable.hpp"
#include "disks/codos/volume.hpp"
#include "support/error.hpp"
#include "support/strings.hpp"

namespace tone65 {

namespace codos {
namespace {

bool isLetter(char c) { return c >= 'A' && c <= 'Z'; }
bool isLetterOrDigit(char c) { return isLetter(c) || (c >= '0' && c <= '9'); }

// A name of one letter would be a device's.
bool isValidName(std::string_view name) {
  if (name.size() < 4 || name.size() > kNameBytes || name[name.size() - 2] != '.') return false;
  return isLetter(name[0]) && isLetterOrDigit(name.back()) &&
         std::all_of(name.begin(), name.end() - 2,
                     [](char c) { return isLetterOrDigit(c) || c == '_'; });
}

std::string dateText(Date date) {
  constexpr std::string_view kMonths = "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC";
  return fmt::format("{:02}-{}-{:02}", date.day, kMonths.substr((date.month - 1) * 3, 3),
                     date.year % 100);
}

Bytes headerFor(const std::string& name, int slot, int firstBlock, std::size_t length, Date date) {
  Bytes header(kHeaderBytes);
  header[0] = 1;
  std::copy(name.begin(), name.end(), header.begin() + kNameAt);
  header[kFirstBlockAt] = firstBlock;
  header[kFlagsAt] = kNormalFile;
  for (int i = 0; i < 3; ++i) header[kLengthAt + i] = lowByte(length >> 8 * i);
  header[kEntryPlaceAt] = slot % kEntriesPerSector * kEntryBytes + kNameAt;
  header[kEntryPlaceAt + 1] = placeOfEntry(slot).number;
  std::copy_n(dateText(date).begin(), kDateBytes, header.begin() + kDateAt);
  return header;
}

Sector& editSector(Disk& disk, const SectorPlace& place) {
  return *disk.editTrack(place.cylinder, place.head).find(place.number);
}

void writeTable(Disk& disk, const Table& table) {
  for (const SectorPlace& place : {kTablePlace, kTableCopyPlace}) {
    editSector(disk, place).data.assign(table.begin(), table.end());
  }
}

class CodosFileSystem : public FileSystem {
 public:
  CodosFileSystem(Disk& disk, Volume volume) : disk_(disk), volume_(std::move(volume)) {}

  std::string_view name() const override { return "CODOS"; }

  VolumeSummary summary() const override {
    std::vector<int> overlays;
    for (int block = 1; block <= kLastBlock; ++block) {
      if (volume_.table[block] == kOverlay) overlays.push_back(block);
    }
    VolumeSummary summary{
        makeWord(volume_.table[kVolumeNumberAt], volume_.table[kVolumeNumberAt + 1]),
        volume_.blockBytes(), freeBlocks().size() * volume_.blockBytes(),
        volume_.sectorsOf(overlays)};
    for (int number = 0; number <= kTableCopyPlace.number; ++number) {
      summary.systemSectors.push_back({kDirectoryTrack, 0, number});
    }
    return summary;
  }

  std::vector<FileEntry> files() const override {
    std::vector<FileEntry> entries;
    entries.reserve(volume_.files.size());
    for (const File& file : volume_.files) {
      entries.push_back({file.name, file.length.value_or(kHeaderBytes) - kHeaderBytes, file.date,
                         file.locked, !faultsOf(file).empty(), volume_.sectorsOf(file.blocks)});
    }
    return entries;
  }

  std::vector<std::string> check() const override {
    std::vector<std::string> faults = volume_.unreadable;
    for (const File& file : volume_.files) {
      for (const std::string& fault : faultsOf(file)) faults.push_back(fault);
    }
    faults.insert(faults.end(), volume_.faults.begin(), volume_.faults.end());
    return faults;
  }

  FileContent read(std::string_view name) const override {
    const File& file = fileNamed(name);
    Bytes bytes;
    for (const SectorPlace& place : sectorsInUse(file)) {
      std::size_t end = bytes.size() + kSectorBytes;
      if (const Sector* sector = sectorAt(disk_, place)) {
        bytes.insert(bytes.end(), sector->data.begin(), sector->data.end());
      }
      bytes.resize(end);
    }
    if (file.length && *file.length < bytes.size()) bytes.resize(*file.length);
    bytes.erase(bytes.begin(), bytes.begin() + std::min(kHeaderBytes, bytes.size()));
    return {bytes, faultsOf(file)};
  }

  void add(std::string_view anyCase, ByteView bytes, Date date, const FileKind& /*kind*/) override {
    std::string name = upperCase(anyCase);
    requireWritable();
    if (!isValidName(name)) {
      throw Error(
          fmt::format("'{}' is not a CODOS file name: that is a letter, 1 to 11 letters, "
                      "digits or underlines, a dot, and one letter or digit",
                      anyCase));
    }
    if (find(name)) throw Error(fmt::format("a file named {} already exists", name));
    if (volume_.files.size() >= kMostFiles) {
      throw Error(fmt::format("the directory is full, with {} files", kMostFiles));
    }
    std::vector<int> blocks = blocksFor(name, bytes.size());
    int slot = 0;
    for (const File& file : volume_.files) slot += file.slot == slot ? 1 : 0;

    Bytes content = headerFor(name, slot, blocks[0], kHeaderBytes + bytes.size(), date);
    clearStaleEntries();
    std::copy_n(content.begin(), kEntryBytes, entryAt(slot));
    content.insert(content.end(), bytes.begin(), bytes.end());
    content.resize(blocks.size() * volume_.blockBytes());
    auto next = content.begin();
    for (const SectorPlace& place : volume_.sectorsOf(blocks)) {
      Sector& sector = editSector(disk_, place);
      sector = {sector.id, Bytes(next, next + kSectorBytes)};
      next += kSectorBytes;
    }
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      volume_.table[blocks[i]] = i + 1 < blocks.size() ? blocks[i + 1] : kEndOfFile;
    }
    volume_.table[kLastAllocatedAt] = blocks.back();
    finishChange(volume_.files.size() + 1);
  }

  void remove(std::string_view name) override {
    requireWritable();
    const File& file = fileNamed(name);
    if (file.locked) throw Error(file.name + " is locked");
    for (int block : file.blocks) {
      Byte& mark = volume_.table[block];
      if (volume_.users[block] == 1 && mark != kOverlay && mark != kUnusable) mark = kFree;
    }
    clearStaleEntries();
    entryAt(file.slot)[kNameAt] = 0;
    finishChange(volume_.files.size() - 1);
  }

  void setLocked(std::string_view name, bool locked) override {
    const File& file = fileNamed(name);
    if (file.locked == locked) return;
    if (!file.length && locked) throw Error(faultsOf(file).at(0));
    editSector(disk_, placeOf(file.blocks[0], 0, volume_.sides)).data[kFlagsAt] ^= kLocked;
    volume_ = *Volume::read(disk_);
  }

  std::string completeName(std::string_view name, ByteView bytes) const override {
    if (name.find('.') != name.npos) return upperCase(name);
    bool isText = std::all_of(bytes.begin(), bytes.end(), [](Byte byte) {
      return (byte >= ' ' && byte <= '~') || (byte >= '\t' && byte <= '\r');
    });
    return upperCase(name) + (isText ? ".T" : isLoadable(bytes) ? ".C" : ".D");
  }

  Bytes encodeText(std::string_view text) const override {
    Bytes bytes(text.begin(), text.end());
    std::replace(bytes.begin(), bytes.end(), '\n', '\r');
    return bytes;
  }

  std::string decodeText(ByteView bytes) const override {
    std::string text;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      if (asText(bytes).substr(i, 2) != "\r\n") text += bytes[i] == '\r' ? '\n' : bytes[i];
    }
    return text;
  }

 private:
  const File* find(const std::string& name) const {
    for (const File& file : volume_.files) {
      if (upperCase(file.name) == name) return &file;
    }
    return nullptr;
  }

  const File& fileNamed(std::string_view anyCase) const {
    std::string name = upperCase(anyCase);
    if (const File* file = find(name)) return *file;
    std::vector<std::string> names;
    names.reserve(volume_.files.size());
    for (const File& file : volume_.files) names.push_back(file.name);
    std::optional<std::string> close = closestName(name, names);
    throw Error(fmt::format("there is no file named {}{}", name,
                            close ? "; did you mean " + *close + "?" : ""));
  }

  std::vector<SectorPlace> sectorsInUse(const File& file) const {
    std::vector<SectorPlace> places = volume_.sectorsOf(file.blocks);
    if (file.length) {
      places.resize(std::min(places.size(), (*file.length + kSectorBytes - 1) / kSectorBytes));
    }
    return places;
  }

  std::vector<std::string> faultsOf(const File& file) const {
    std::vector<std::string> faults = file.faults;
    for (const SectorPlace& place : sectorsInUse(file)) {
      if (std::string fault = faultAt(disk_, place); !fault.empty()) faults.push_back(fault);
    }
    for (std::string& fault : faults) fault.insert(0, file.name + ": ");
    return faults;
  }

  // In the order that CODOS takes them. A block that a broken chain runs into is not free.
  std::vector<int> freeBlocks() const {
    std::vector<int> blocks;
    int last = std::min<int>(volume_.table[kLastAllocatedAt], kLastBlock);
    for (int step = 0; step < kLastBlock; ++step) {
      int block = (last + step) % kLastBlock + 1;
      if (volume_.table[block] != kFree || volume_.users[block] > 0) continue;
      std::vector<SectorPlace> places = volume_.sectorsOf({block});
      if (std::all_of(places.begin(), places.end(),
                      [this](const SectorPlace& place) { return faultAt(disk_, place).empty(); })) {
        blocks.push_back(block);
      }
    }
    return blocks;
  }

  // CODOS expects a block to hold the position just past the last byte, too.
  std::vector<int> blocksFor(const std::string& name, std::size_t size) const {
    std::size_t needed = (kHeaderBytes + size) / volume_.blockBytes() + 1;
    std::vector<int> blocks = freeBlocks();
    if (blocks.size() < needed) {
      throw Error(
          fmt::format("the disk is too full for {}: it needs {} blocks of {} bytes, and "
                      "the disk has {} free",
                      name, needed, volume_.blockBytes(), blocks.size()));
    }
    blocks.resize(needed);
    return blocks;
  }

  void requireWritable() const {
    if (volume_.unreadable.empty()) return;
    throw Error(volume_.unreadable[0] + ", so files can be read but not changed");
  }

  Byte* entryAt(int slot) {
    return &editSector(disk_, placeOfEntry(slot)).data[slot % kEntriesPerSector * kEntryBytes];
  }

  // They would come to life if the count rose past them.
  void clearStaleEntries() {
    for (int slot : volume_.staleSlots) entryAt(slot)[kNameAt] = 0;
  }

  void finishChange(std::size_t fileCount) {
    volume_.table[kFileCountAt] = fileCount;
    writeTable(disk_, volume_.table);
    volume_ = *Volume::read(disk_);
  }

  Disk& disk_;
  Volume volume_;
};

}  // namespace

Disk newDisk(const Geometry& geometry, Word volumeNumber) {
  Disk disk = formatDisk(geometry);
  Table table{};
  table[kVolumeNumberAt] = lowByte(volumeNumber);
  table[kVolumeNumberAt + 1] = highByte(volumeNumber);
  writeTable(disk, table);
  return disk;
}

std::unique_ptr<FileSystem> open(Disk& disk) {
  std::optional<Volume> volume = Volume::read(disk);
  if (!volume) return nullptr;
  return std::make_unique<CodosFileSystem>(disk, std::move(*volume));
}

}  // namespace codos
}  // namespace tone65
