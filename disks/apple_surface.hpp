#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "disks/disk.hpp"

// An Apple 5.25-inch disk as its drive sees it: rings of bits. As a Disk it has 16 sectors a track,
// which are numbered as DOS 3.3 numbers them, and not as their address fields do.
namespace tone65::apple {

constexpr int kTracks = 35;
constexpr int kMostTracks = 40;
constexpr int kSectors = 16;
constexpr std::size_t kSectorBytes = 256;
constexpr int kQuarterTracks = 4 * kMostTracks;

// DOS's number for the sector whose address field says `physical`.
constexpr int dosSector(int physical) { return physical == 15 ? 15 : physical * 7 % 15; }

struct BitTrack {
  Bytes bytes;  // the first bit is the highest
  std::uint32_t size = 0;

  bool at(std::size_t place) const { return (bytes[place / 8] & 0x80 >> place % 8) != 0; }
  void set(std::size_t place, bool bit) {
    Byte mask = 0x80 >> place % 8;
    bytes[place / 8] = bit ? bytes[place / 8] | mask : bytes[place / 8] & ~mask;
  }

  // A nibble, and then so many zeros.
  void append(Byte nibble, int zeros = 0);

  bool operator==(const BitTrack&) const = default;

  template <class Archive>
  void serialize(Archive& archive, std::uint32_t /*version*/) {
    archive(bytes, size);
  }
};

struct Surface {
  static constexpr Byte kBlank = 0xFF;
  static constexpr Byte kUsualBitTime = 32;

  Bytes map = Bytes(kQuarterTracks, kBlank);  // which of `tracks` the head reads at each place
  std::vector<BitTrack> tracks;               // none is empty
  Byte bitTime = kUsualBitTime;               // in eighths of a cycle

  // Null where there is nothing to read.
  const BitTrack* at(int quarter) const {
    return map[quarter] == kBlank ? nullptr : &tracks[map[quarter]];
  }

  // The head is wide enough to read it from a quarter of a track away, too.
  void add(int quarter, BitTrack track);

  // Where there is no track, makes one of zeros.
  BitTrack& edit(int quarter);

  bool operator==(const Surface&) const = default;

  template <class Archive>
  void serialize(Archive& archive, std::uint32_t /*version*/) {
    archive(map, tracks, bitTime);
  }
};

bool isAppleDisk(const Disk& disk);
Disk blankDisk(int tracks = kTracks);  // formatted, and all zeros

// What the controller makes of one turn.
struct Nibble {
  Byte value = 0;
  std::uint32_t start = 0;  // the place of its first bit
};
std::vector<Nibble> nibblesOf(const BitTrack& track);

// As DOS 3.3 formats a disk, with volume number 254. Bad sectors stay bad.
Surface record(const Disk& disk);
Disk sectorsOf(const Surface& surface);

// Writes the sectors in which `disk` differs, as a drive would; no other bit changes.
void rewrite(Surface& surface, const Disk& disk);

}  // namespace tone65::apple
