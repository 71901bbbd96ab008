#pragma once

#include <string>
#include <vector>

#include "disks/apple_surface.hpp"

// The structures of a DOS 3.3 disk, read as leniently as DOS reads them.
namespace tone65::dos33 {

constexpr SectorPlace kVtoc{17, 0, 0};
constexpr std::size_t kLink = 1;  // the next sector's track and number, in every kind of chain

constexpr std::size_t kVtocRelease = 3;
constexpr std::size_t kVtocVolume = 6;
constexpr std::size_t kVtocPairs = 0x27;
constexpr std::size_t kVtocLastTrack = 0x30;  // and the direction in which DOS goes on
constexpr std::size_t kVtocTracks = 0x34;     // then sectors a track, and bytes a sector
constexpr std::size_t kVtocMap = 0x38;

constexpr std::size_t kFirstEntry = 0x0B;
constexpr std::size_t kEntryBytes = 35;
constexpr std::size_t kEntryType = 2;
constexpr std::size_t kEntryName = 3;
constexpr std::size_t kNameBytes = 30;
constexpr std::size_t kEntrySize = 33;
constexpr Byte kDeleted = 0xFF;
constexpr Byte kLocked = 0x80;

constexpr std::size_t kListOffset = 5;
constexpr std::size_t kFirstPair = 0x0C;
constexpr std::size_t kListPairs = 122;

struct EntryPlace {
  SectorPlace sector;
  std::size_t offset = 0;
};

struct CatalogFile {
  EntryPlace place;
  std::string name;
  Byte type = 0;
  std::vector<SectorPlace> lists;
  std::vector<SectorPlace> data;  // track 0 stands for a hole in a random-access file
  std::vector<std::string> faults;

  std::vector<SectorPlace> sectors() const;
};

struct Volume {
  explicit Volume(const Disk& source);

  bool exists(const SectorPlace& place) const;
  // Why it cannot be read, with its place; empty if it can.
  std::string faultAt(const SectorPlace& place) const;
  // Zeros if it has no data.
  Bytes bytesAt(const SectorPlace& place) const;

  bool isMarkedFree(const SectorPlace& place) const;
  // The files, and the catalog, that use a sector.
  const std::vector<std::string>& owners(const SectorPlace& place) const;

  // Those that are safe to write, in the order in which they are best used.
  std::vector<SectorPlace> freeSectors() const;

  const Disk& disk;
  Bytes vtoc;
  int tracks = 0;
  int bootTracks = 0;  // at the start; they are in use, but not by files
  std::vector<SectorPlace> catalog;
  std::vector<std::string> catalogFaults;
  std::vector<CatalogFile> files;
  std::vector<EntryPlace> vacancies;

 private:
  std::vector<SectorPlace> follow(SectorPlace first, const std::string& what,
                                  std::vector<std::string>& faults);
  void readCatalog();
  CatalogFile readEntry(const EntryPlace& place, ByteView entry);

  std::vector<std::vector<std::string>> owners_;
  std::vector<bool> isInChain_;
};

void markFree(Bytes& vtoc, const SectorPlace& place, bool isFree);

}  // namespace tone65::dos33
