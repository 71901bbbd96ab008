#include "emu/boards/apple2/disk2.hpp"

#include <cereal/types/optional.hpp>

#include <algorithm>
#include <utility>

#include "disks/image.hpp"
#include "emu/core/archive.hpp"

namespace tone65::apple2 {
namespace {

constexpr Word kFirstSlotPage = 0xC100;
constexpr Cycles kMotorRunsOn = 1'020'484;
constexpr Cycles kShortestPull = 100;  // the head is too heavy to notice less
constexpr int kEighths = 8;

bool isWhole(const apple::Surface& surface) {
  for (Byte track : surface.map) {
    if (track != apple::Surface::kBlank && track >= surface.tracks.size()) return false;
  }
  for (const apple::BitTrack& track : surface.tracks) {
    if (track.size == 0 || track.size > 8 * track.bytes.size()) return false;
  }
  return surface.map.size() == apple::kQuarterTracks && surface.bitTime > 0;
}

void requireDiskDrive(int drive) {
  if (drive >= 0 && drive < Disk2::kDrives) return;
  throw UsageError("the Disk II has two drives, numbered 0 and 1 here");
}

bool bootsProdos(const Disk& disk) {
  const Sector* boot = disk.track(0, 0).find(apple::dosSector(2));
  return boot && asText(boot->data).find("PRODOS") != std::string_view::npos;
}

}  // namespace

Disk2::Disk2(std::span<const Byte> rom, const Video& video, std::string order, Random noise)
    : rom_(rom), video_(video), order_(std::move(order)) {
  for (DiskDrive& drive : state_.drives) drive.noise = {noise.next()};
}

Disk2::~Disk2() = default;

Byte Disk2::peek(Word address, Cycles now) const {
  if (address < kFirstSlotPage && address % 2 == 0) return state_.data;
  if (address >= kFirstSlotPage && state_.drives[0].disk && !rom_.empty())
    return rom_[lowByte(address)];
  return video_.floatingBus(now);
}

Byte Disk2::read(Word address, Cycles now) {
  access(address, now);
  return peek(address, now);
}

void Disk2::write(Word address, Byte value, Cycles now) {
  access(address, now);
  if (address < kFirstSlotPage && state_.isLoading && state_.isWriting) state_.data = value;
}

void Disk2::access(Word address, Cycles now) {
  if (address >= kFirstSlotPage) return;
  advance(now);
  unsigned number = address >> 1 & 7;
  bool isOn = address % 2 != 0;
  if (number < 4) {
    unsigned magnets = (state_.magnets & ~(1U << number)) | (isOn ? 1U << number : 0);
    if (std::exchange(state_.magnets, magnets) != magnets) state_.pullsAt = now + kShortestPull;
  } else if (number == 4) {
    state_.stopsAt = isOn ? kNever : std::min(state_.stopsAt, now + kMotorRunsOn);
  } else if (number == 5) {
    state_.selected = isOn ? 1 : 0;
  } else {
    (number == 6 ? state_.isLoading : state_.isWriting) = isOn;
  }
  if (state_.isLoading && !state_.isWriting && now < state_.stopsAt) {
    state_.data = selected().isProtected ? 0xFF : 0;
    state_.hasNextBegun = false;
  }
}

void Disk2::advance(Cycles now) {
  if (state_.pullsAt <= now) {
    spin(state_.pullsAt);
    if (std::exchange(state_.pullsAt, kNever) < state_.stopsAt) selected().pull(state_.magnets);
  }
  spin(now);
}

void Disk2::spin(Cycles until) {
  DiskDrive& drive = selected();
  int bitTime = state_.isWriting ? apple::Surface::kUsualBitTime : drive.bitTime();
  std::int64_t bits = (std::min(until, state_.stopsAt) * kEighths - state_.lastBitAt) / bitTime;
  state_.lastBitAt = until < state_.stopsAt ? state_.lastBitAt + bits * bitTime : until * kEighths;
  if (bits <= 0) return;

  // One turn does all that more would do.
  std::int64_t turn = drive.bitsInTurn();
  if (bits > 2 * turn) bits = turn + bits % turn;
  if (state_.isWriting && drive.canWrite()) noteWrite(state_.selected, until);
  for (; bits > 0; --bits) {
    if (state_.isWriting) {
      drive.write(state_.data >= 0x80);
      state_.data <<= 1;
    } else if (bool bit = drive.read(); !state_.isLoading) {
      shiftIn(bit);
    }
  }
}

// A whole nibble stays until the second bit of the next, which is 8 cycles or more.
void Disk2::shiftIn(bool bit) {
  if (state_.data < 0x80) {
    state_.data = static_cast<Byte>(state_.data << 1 | (bit ? 1 : 0));
  } else if (std::exchange(state_.hasNextBegun, false)) {
    state_.data = bit ? 3 : 2;
  } else {
    state_.hasNextBegun = bit;
  }
}

void Disk2::reset(Cycles now) {
  advance(now);
  state_.magnets = state_.selected = 0;
  state_.isLoading = state_.isWriting = false;
  state_.stopsAt = std::min(state_.stopsAt, now);
}

void Disk2::serialize(Archive& archive) {
  archive(state_);
  if (!archive.isLoading()) return;
  archive.requireWithin(state_.selected, 0, kDrives - 1);
  archive.require(state_.stopsAt >= 0 && state_.pullsAt >= 0 && state_.lastBitAt >= 0);
  archive.requirePast(state_.lastBitAt / kEighths);
  for (const DiskDrive& drive : state_.drives) {
    archive.requireWithin(drive.quarter, 0, apple::kQuarterTracks - 1);
    archive.require(!drive.disk || isWhole(*drive.disk));
  }
  forgetImages();
}

// --- Disks

void Disk2::insertImage(int drive, const std::string& path, bool writeProtected, Cycles now) {
  requireDiskDrive(drive);
  std::optional<apple::Surface> present = state_.drives[drive].disk;
  eject(drive, now);
  Image image = readImage(path, order_);
  if (!apple::isAppleDisk(image.disk)) {
    throw Error({path}, "this is an eight-inch disk, which a Disk II does not take");
  }
  DiskDrive& into = state_.drives[drive];
  into.isProtected = writeProtected || image.woz.isProtected;
  if (!into.isProtected) {
    ImageFile file = openImage(path, kImagePatienceSeconds);
    image = file.image();
    join(drive, std::move(file), false);
  }
  remark_ = image.damage.empty() ? image.remark : image.damage[0].message;
  if (drive == 0 && !rom_.empty() && bootsProdos(image.disk)) {
    remark_ =
        "ProDOS copies and patches Apple's boot ROM, so it boots only with that: --rom FILE@C600";
  }
  if (!remark_.empty()) note({Severity::note, {path}, remark_});
  // The same disk as in a saved state keeps its bits, so that the run goes on as it would have.
  bool isSame = !image.surface && present && apple::sectorsOf(*present) == image.disk;
  into.disk = isSame ? present : image.surface ? image.surface : apple::record(image.disk);
}

void Disk2::eject(int drive, Cycles now) {
  requireDiskDrive(drive);
  advance(now);
  releaseImage(drive);
  state_.drives[drive].disk.reset();
}

bool Disk2::holdsWritableDisk(int drive) const {
  return drive < kDrives && state_.drives[drive].canWrite();
}

ImageFile Disk2::openImage(const std::string& path, double patienceSeconds) const {
  return ImageFile(path, patienceSeconds, order_);
}

bool Disk2::isInMidSector(int drive) const { return state_.isWriting && state_.selected == drive; }

// An image of sectors cannot hold half of one, so it keeps the one that was there.
DriveImage::Content Disk2::contentOf(int drive) const {
  apple::Surface surface = state_.drives[drive].disk.value_or(apple::Surface());
  const ImageFile* file = image(drive) ? image(drive)->file() : nullptr;
  if (!isInMidSector(drive) || !file || file->image().surface) return surface;
  Disk disk = apple::sectorsOf(surface);
  const int cylinder = (state_.drives[drive].quarter + 1) / 4;
  for (const Sector& former : file->disk().track(cylinder, 0).sectors) {
    Track& track = disk.editTrack(cylinder, 0);
    Sector* sector = track.find(former.id.number);
    if (!sector) track.sectors.push_back(former);
    if (sector && !sector->isGood()) *sector = former;
  }
  return apple::record(disk);
}

}  // namespace tone65::apple2
