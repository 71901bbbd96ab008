#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "disks/disk.hpp"

// The structures of a CODOS disk, read tolerantly. docs/formats/disks.md describes them.
namespace tone65::codos {

constexpr std::size_t kSectorBytes = 256;
constexpr int kSectorsPerTrack = 26;
constexpr int kLastBlock = 248;
constexpr int kMostFiles = 247;

constexpr int kDirectoryTrack = 12;
constexpr SectorPlace kTablePlace = {kDirectoryTrack, 0, 0};
constexpr SectorPlace kTableCopyPlace = {kDirectoryTrack, 0, 17};
constexpr int kDirectorySectors = 16;

// The allocation table: byte n is the block that follows block n, or one of these marks.
using Table = std::array<Byte, kSectorBytes>;
constexpr Byte kFree = 0x00;
constexpr Byte kEndOfFile = 0xFC;
constexpr Byte kOverlay = 0xFE;
constexpr Byte kUnusable = 0xFF;
constexpr int kVolumeNumberAt = 0xFA;
constexpr int kFileCountAt = 0xFD;
constexpr int kLastAllocatedAt = 0xFF;

// A directory entry, which is also how a file's header starts.
constexpr int kEntryBytes = 16;
constexpr int kEntriesPerSector = kSectorBytes / kEntryBytes;
constexpr int kNameAt = 1;
constexpr int kNameBytes = 14;
constexpr int kFirstBlockAt = 15;

constexpr std::size_t kHeaderBytes = 64;
constexpr int kFlagsAt = 0x10;
constexpr int kLengthAt = 0x11;
constexpr int kEntryPlaceAt = 0x14;
constexpr int kDateAt = 0x16;
constexpr int kDateBytes = 9;
constexpr int kBootFieldsAt = 0x3C;
constexpr Byte kNormalFile = 0x80;
constexpr Byte kLocked = 0x20;

constexpr int sectorsPerBlock(int sides) { return 8 * sides; }
SectorPlace placeOf(int block, int sector, int sides);

constexpr SectorPlace placeOfEntry(int slot) {
  return {kDirectoryTrack, 0, 1 + slot / kEntriesPerSector};
}

struct File {
  int slot = 0;
  std::string name;
  std::vector<int> blocks;            // its chain, as far as it leads
  std::optional<std::size_t> length;  // with the header; unknown if that cannot be read
  std::string date;
  bool locked = false;
  std::vector<std::string> faults;  // in the chain and the header; each starts with a place
};

// A snapshot: read it again after changing the disk.
struct Volume {
  // Nothing unless the disk has an allocation table.
  static std::optional<Volume> read(const Disk& disk);

  std::size_t blockBytes() const { return kSectorBytes * sectorsPerBlock(sides); }
  std::vector<SectorPlace> sectorsOf(const std::vector<int>& blocks) const;

  int sides = 1;
  Table table{};
  std::vector<File> files;
  std::vector<int> staleSlots;  // entries past the file count, which CODOS never looks at
  std::array<int, kLastBlock + 1> users{};  // how many files' chains pass through each block
  std::vector<std::string> unreadable;      // sectors of the tables and the directory
  std::vector<std::string> faults;          // that belong to no one file
};

const Sector* sectorAt(const Disk& disk, const SectorPlace& place);

// "track 3, sector 7 has a CRC error"; empty if the sector is good.
std::string faultAt(const Disk& disk, const SectorPlace& place);

}  // namespace tone65::codos
