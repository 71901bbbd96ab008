#include "emu/chips/floppy_drive.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "emu/core/archive.hpp"

namespace tone65 {
namespace {

constexpr Cycles kNominalRevolution = 166'667;
constexpr int kControllerRate = 500;
constexpr int kTurnsUntilReady = 2;
constexpr int kHeads = 2;

// Gap 3 as the uPD765's data sheet suggests it for formatting, by size code.
int usualGap3(const Track& track) {
  constexpr std::array kFm = {0x1B, 0x2A, 0x3A, 0x8A, 0xFF};
  constexpr std::array kMfm = {0x36, 0x36, 0x54, 0x74, 0xFF};
  int sizeCode = std::min<int>(track.sectors.front().id.sizeCode, 4);
  return (track.recording == Recording::fm ? kFm : kMfm)[sizeCode];
}

int dataBytes(const Sector& sector) {
  return static_cast<int>(sector.data.empty() ? sectorBytes(sector.id.sizeCode)
                                              : sector.data.size());
}

}  // namespace

const TrackFormat& TrackFormat::of(Recording recording) {
  static constexpr TrackFormat kFm{32, 40 + 6 + 1 + 26, 6, 1, 11, 0xFF};
  static constexpr TrackFormat kMfm{16, 80 + 12 + 4 + 50, 12, 4, 22, 0x4E};
  return recording == Recording::fm ? kFm : kMfm;
}

int TrackFormat::trackBytes() const { return kNominalRevolution / microsecondsPerByte; }

FloppyDrive::FloppyDrive(const Mechanism& mechanism, Random chance)
    : mechanism_(mechanism), revolution_(std::llround(60e6 / mechanism.rpm)) {
  state_.chance = chance;
}

void FloppyDrive::insert(Disk disk, bool writeProtected, Cycles now) {
  state_.loaded = true;
  state_.writeProtected = writeProtected;
  state_.disk = std::move(disk);
  state_.gaps.assign(std::size_t{kCylinders} * kHeads, 0);
  state_.indexAt = now - 1 - static_cast<Cycles>(state_.chance.below(revolution_));
  state_.readyAt = now == 0 ? 0 : state_.indexAt + kTurnsUntilReady * revolution_;
}

std::optional<Disk> FloppyDrive::eject() {
  if (!std::exchange(state_.loaded, false)) return std::nullopt;
  return std::exchange(state_.disk, Disk());
}

void FloppyDrive::step(int direction, Cycles now) {
  if (now < state_.steppedAt + mechanism_.step) return;
  state_.cylinder = std::clamp(state_.cylinder + direction, 0, kCylinders - 1);
  state_.steppedAt = now;
}

Cycles FloppyDrive::nextIndex(Cycles from) const {
  return state_.indexAt + (from - state_.indexAt + revolution_ - 1) / revolution_ * revolution_;
}

FloppyDrive::Mark FloppyDrive::nextMark(int head, Recording recording, Cycles from) const {
  Mark index{nextIndex(from)};
  const Track& passing = track(head);
  if (passing.sectors.empty() || passing.recording != recording ||
      passing.rate != kControllerRate) {
    return index;
  }
  const TrackFormat& format = TrackFormat::of(recording);
  Cycles earliest = std::max(from, state_.steppedAt + mechanism_.step + mechanism_.settle);
  int gap = gap3(head);
  int position = format.preamble + format.sync;
  for (int sector = 0; sector < std::ssize(passing.sectors); ++sector) {
    if (position + format.idEnd() >= format.trackBytes()) break;
    Cycles time = index.time - revolution_ + duration(position, recording);
    if (time >= earliest) return {time, sector};
    position += format.overhead() + dataBytes(passing.sectors[sector]) + gap;
  }
  return index;
}

Cycles FloppyDrive::duration(int bytes, Recording recording) const {
  return revolution_ * bytes * TrackFormat::of(recording).microsecondsPerByte / kNominalRevolution;
}

// A crowded track from an image gets the widest gaps that let its sectors fit.
int FloppyDrive::gap3(int head) const {
  if (int formatted = state_.gaps[state_.cylinder * kHeads + head]) return formatted;
  const Track& passing = track(head);
  const TrackFormat& format = TrackFormat::of(passing.recording);
  int spare = format.trackBytes() - format.preamble;
  for (const Sector& sector : passing.sectors) spare -= format.overhead() + dataBytes(sector);
  return std::clamp(spare / static_cast<int>(passing.sectors.size()), 0, usualGap3(passing));
}

Track& FloppyDrive::editTrack(int head) {
  isChanged_ = true;
  return state_.disk.editTrack(state_.cylinder, head);
}

void FloppyDrive::format(int head, Track track, int gap3) {
  editTrack(head) = std::move(track);
  state_.gaps[state_.cylinder * kHeads + head] = lowByte(std::max(gap3, 1));
}

FloppyDrive::Fault FloppyDrive::drawFault() {
  if (mechanism_.errorRate == 0 || state_.chance.fraction() >= mechanism_.errorRate) {
    return Fault::none;
  }
  return state_.chance.below(2) == 0 ? Fault::wrongBit : Fault::missedMark;
}

void FloppyDrive::flipRandomBit(Bytes& data) {
  std::uint64_t bit = state_.chance.below(data.size() * 8);
  data[bit / 8] ^= 1 << bit % 8;
}

void FloppyDrive::serialize(Archive& archive) {
  archive(state_);
  archive.requireWithin(state_.disk.sides(), 1, kHeads);
  archive.requireWithin(state_.disk.cylinders(), 0, UINT8_MAX + 1);
  archive.requireWithin(state_.cylinder, 0, kCylinders - 1);
  archive.requireWithin(state_.indexAt, -revolution_, Archive::kLatest);
  archive.require(!state_.loaded || state_.gaps.size() == std::size_t{kCylinders} * kHeads);
}

}  // namespace tone65
