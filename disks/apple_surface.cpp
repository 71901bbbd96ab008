#include "disks/apple_surface.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace tone65::apple {
namespace {

constexpr std::uint32_t kNewTrackBits = 51'200;
constexpr Byte kVolume = 254;
constexpr Byte kAddressMark = 0x96;
constexpr Byte kDataMark = 0xAD;
constexpr std::size_t kLowNibbles = 86;
constexpr std::size_t kDataNibbles = kLowNibbles + kSectorBytes + 1;
constexpr std::size_t kAddressNibbles = 3 + 8;
constexpr std::size_t kFurthestData = 48;  // nibbles from an address field to its data field

// In sync nibbles: at the start, after an address field, and after a data field.
constexpr int kGap1 = 40;
constexpr int kGap2 = 6;
constexpr int kGap3 = 20;

// The 64 nibbles of "6 and 2" have two ones side by side below bit 7, and two zeros side by side
// at most once.
struct Code {
  static constexpr Byte kNoValue = 0xFF;

  constexpr Code() {
    values.fill(kNoValue);
    Byte value = 0;
    for (unsigned bits = 0; bits < 0x80; ++bits) {
      if ((bits & bits >> 1) == 0 || std::popcount(~(bits | bits >> 1) & 0x3F) > 1) continue;
      nibbles[value] = lowByte(bits | 0x80);
      values[bits | 0x80] = value++;
    }
  }

  std::array<Byte, 64> nibbles{};
  std::array<Byte, 256> values{};
};
constexpr Code kCode;

constexpr unsigned swapPair(unsigned bits) { return (bits & 1) << 1 | (bits >> 1 & 1); }

// The low two bits of all the bytes, then the high six of each, as differences; then their sum.
Bytes encodeData(const Sector& sector) {
  Bytes values(kDataNibbles);
  for (std::size_t i = 0; i < kSectorBytes; ++i) {
    values[i % kLowNibbles] |= swapPair(sector.data[i]) << 2 * (i / kLowNibbles);
    values[kLowNibbles + i] = sector.data[i] >> 2;
  }
  values.back() = sector.crcError ? 1 : 0;
  Byte previous = 0;
  for (Byte& value : values) value = kCode.nibbles[value ^ std::exchange(previous, Byte{value})];
  return values;
}

struct Field {
  Sector sector;
  std::size_t data = 0;  // index of the first nibble after the data field's mark
};

class TrackReader {
 public:
  explicit TrackReader(const BitTrack* track)
      : nibbles_(track ? nibblesOf(*track) : std::vector<Nibble>()) {}

  std::uint32_t startOf(std::size_t index) const { return nibble(index).start; }

  // Of two with one number, a good one wins.
  std::vector<Field> fields() const {
    std::vector<Field> found;
    for (std::size_t i = 0; i < nibbles_.size(); ++i) {
      if (!isMark(i, kAddressMark)) continue;
      auto number = [&](std::size_t n) {
        return lowByte((nibble(i + 3 + 2 * n).value << 1 | 1) & nibble(i + 4 + 2 * n).value);
      };
      if ((number(0) ^ number(1) ^ number(2)) != number(3) || number(2) >= kSectors) continue;
      Field field{{{number(1), 0, lowByte(dosSector(number(2))), 1}}};
      readData(i + kAddressNibbles, field);
      auto twin = std::find_if(found.begin(), found.end(), [&](const Field& other) {
        return other.sector.id.number == field.sector.id.number;
      });
      if (twin == found.end()) {
        found.push_back(std::move(field));
      } else if (!twin->sector.isGood()) {
        *twin = std::move(field);
      }
    }
    return found;
  }

 private:
  const Nibble& nibble(std::size_t index) const { return nibbles_[index % nibbles_.size()]; }

  bool isMark(std::size_t at, Byte mark) const {
    return nibble(at).value == 0xD5 && nibble(at + 1).value == 0xAA && nibble(at + 2).value == mark;
  }

  void readData(std::size_t from, Field& field) const {
    std::size_t at = from;
    for (; !isMark(at, kDataMark); ++at) {
      if (at == from + kFurthestData || isMark(at, kAddressMark)) return;
    }
    field.data = at + 3;
    std::array<Byte, kDataNibbles> values{};
    Byte sum = 0;
    for (std::size_t i = 0; i < kDataNibbles; ++i) {
      Byte value = kCode.values[nibble(field.data + i).value];
      field.sector.crcError |= value == Code::kNoValue;
      values[i] = sum ^= value & 0x3F;
    }
    field.sector.crcError |= sum != 0;
    for (std::size_t i = 0; i < kSectorBytes; ++i) {
      unsigned low = swapPair(values[i % kLowNibbles] >> 2 * (i / kLowNibbles));
      field.sector.data.push_back(lowByte(values[kLowNibbles + i] << 2 | low));
    }
  }

  std::vector<Nibble> nibbles_;
};

void appendSync(BitTrack& track, int count) {
  for (int i = 0; i < count; ++i) track.append(0xFF, 2);
}

void appendField(BitTrack& track, Byte mark, const Bytes& nibbles) {
  for (Byte nibble : Bytes{0xD5, 0xAA, mark}) track.append(nibble);
  for (Byte nibble : nibbles) track.append(nibble);
  for (Byte nibble : {0xDE, 0xAA, 0xEB}) track.append(nibble);
}

void appendSector(BitTrack& track, const Sector& sector) {
  Byte physical = 0;
  while (physical < kSectors - 1 && dosSector(physical) != sector.id.number) ++physical;
  Byte cylinder = sector.id.cylinder;
  Bytes address;
  for (Byte number : {kVolume, cylinder, physical, lowByte(kVolume ^ cylinder ^ physical)}) {
    address.push_back(lowByte(number >> 1 | 0xAA));
    address.push_back(lowByte(number | 0xAA));
  }
  appendField(track, kAddressMark, address);
  appendSync(track, kGap2);
  if (sector.data.size() == kSectorBytes) {
    appendField(track, kDataMark, encodeData(sector));
  } else {
    for (std::size_t i = 0; i < kDataNibbles + 6; ++i) track.append(0xFF);
  }
  appendSync(track, kGap3);
}

}  // namespace

void BitTrack::append(Byte nibble, int zeros) {
  std::uint32_t start = size;
  size += 8 + zeros;
  bytes.resize((size + 7) / 8);
  bytes[start / 8] |= nibble >> start % 8;
  if (start % 8 != 0) bytes[start / 8 + 1] |= lowByte(nibble << (8 - start % 8));
}

void Surface::add(int quarter, BitTrack track) {
  for (int near = std::max(quarter - 1, 0); near <= quarter + 1 && near < kQuarterTracks; ++near) {
    if (map[near] == kBlank) map[near] = lowByte(tracks.size());
  }
  tracks.push_back(std::move(track));
}

BitTrack& Surface::edit(int quarter) {
  if (!at(quarter)) add(quarter, {Bytes(kNewTrackBits / 8), kNewTrackBits});
  return tracks[map[quarter]];
}

bool isAppleDisk(const Disk& disk) { return disk.track(0, 0).recording == Recording::gcr; }

Disk blankDisk(int tracks) {
  Disk disk = formatDisk({.cylinders = tracks, .recording = Recording::gcr, .sectors = kSectors});
  for (int cylinder = 0; cylinder < tracks; ++cylinder) {
    Track& track = disk.editTrack(cylinder, 0);
    track.rate = 250;
    for (Sector& sector : track.sectors) sector.id.number = dosSector(sector.id.number);
  }
  return disk;
}

// The first turn only brings the reader into step.
std::vector<Nibble> nibblesOf(const BitTrack& track) {
  std::vector<Nibble> nibbles;
  Nibble next;
  for (int turn = 0; turn < 2; ++turn) {
    nibbles.clear();
    for (std::uint32_t place = 0; place < track.size; ++place) {
      if (next.value == 0) next.start = place;
      next.value = static_cast<Byte>(next.value << 1 | (track.at(place) ? 1 : 0));
      if (next.value >= 0x80) nibbles.push_back(std::exchange(next, {}));
    }
  }
  return nibbles;
}

Surface record(const Disk& disk) {
  Surface surface;
  for (int cylinder = 0; cylinder < std::min(disk.cylinders(), kMostTracks); ++cylinder) {
    const std::vector<Sector>& sectors = disk.track(cylinder, 0).sectors;
    if (sectors.empty()) continue;
    BitTrack track;
    appendSync(track, kGap1);
    for (const Sector& sector : sectors) appendSector(track, sector);
    surface.add(4 * cylinder, std::move(track));
  }
  return surface;
}

Disk sectorsOf(const Surface& surface) {
  Disk disk = blankDisk();
  for (int cylinder = 0; cylinder < kMostTracks; ++cylinder) {
    Track track{Recording::gcr, disk.track(0, 0).rate};
    for (Field& field : TrackReader(surface.at(4 * cylinder)).fields()) {
      track.sectors.push_back(std::move(field.sector));
    }
    if (cylinder < kTracks || !track.sectors.empty()) disk.editTrack(cylinder, 0) = track;
  }
  return disk;
}

// Each nibble takes the place of the old one, so stray zeros between them do no harm.
void rewrite(Surface& surface, const Disk& disk) {
  for (int cylinder = 0; cylinder < kMostTracks; ++cylinder) {
    TrackReader reader(surface.at(4 * cylinder));
    for (const Field& field : reader.fields()) {
      const Sector* sector = disk.track(cylinder, 0).find(field.sector.id.number);
      if (!sector || *sector == field.sector || field.sector.data.empty()) continue;
      BitTrack& track = surface.edit(4 * cylinder);
      std::size_t index = field.data;
      for (Byte nibble : encodeData(*sector)) {
        std::uint32_t start = reader.startOf(index++);
        for (int bit = 0; bit < 8; ++bit) {
          track.set((start + bit) % track.size, (nibble & 0x80 >> bit) != 0);
        }
      }
    }
  }
}

}  // namespace tone65::apple
