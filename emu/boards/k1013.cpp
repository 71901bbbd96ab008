#include "emu/boards/k1013.hpp"

#include <fmt/core.h>

#include <utility>

#include "disks/image.hpp"
#include "emu/core/archive.hpp"

namespace tone65 {
namespace {

enum Register : Byte { kControl = 0xE8, kDmaAddress = 0xEA, kMainStatus = 0xEE, kData = 0xEF };
enum Control : Byte { kToRam = 0x01, kProtect = 0x02, kIrqEnable = 0x04 };
enum Status : Byte { kOptionJumper = 0x40, kNoInterrupt = 0x80 };

constexpr std::size_t kRamSize = 2 * K1013::kBlockSize;
constexpr std::size_t kHalfBlock = K1013::kBlockSize / 2;
constexpr int kDmaAddressUnit = 64;

std::vector<FloppyDrive> makeDrives(K1013::Setup setup) {
  std::vector<FloppyDrive> drives;
  drives.reserve(setup.drives);
  for (int number = 0; number < setup.drives; ++number) {
    drives.emplace_back(setup.mechanism, Random{setup.chance.next()});
  }
  return drives;
}

std::array<FloppyDrive*, Upd765::kUnits> cable(std::vector<FloppyDrive>& drives) {
  std::array<FloppyDrive*, Upd765::kUnits> units{};
  for (std::size_t number = 0; number < drives.size(); ++number) units.at(number) = &drives[number];
  return units;
}

}  // namespace

K1013::K1013(Bus& bus, Wiring wiring, std::span<Byte> ram, std::span<Byte> prom, const Setup& setup)
    : setup_(setup),
      wiring_(std::move(wiring)),
      irq_(bus.irq.addPin()),
      ram_(ram),
      drives_(makeDrives(setup)),
      controller_(bus.scheduler, *this, cable(drives_)) {
  mapBlock(setup_.userBlock);
  mapBlock(setup_.systemBlock);
  Word top = setup_.systemBlock + kPromOffset;
  wiring_.mapMemory(top, prom, MemoryMap::Access::readOnly);
  wiring_.mapDevice(top + kControl, top + kData, this);
}

K1013::~K1013() = default;

// --- Memory

// The RAM takes A12 from the bus as it is, so on an odd 4K boundary a block's halves are swapped.
void K1013::mapBlock(Word base) {
  using Access = MemoryMap::Access;
  Access access = isProtected(base) ? Access::readOnly : Access::readWrite;
  std::size_t size = isInSystemBlock(base) ? kPromOffset : kBlockSize;
  Word upper = base + kHalfBlock;
  wiring_.mapMemory(base, ram_.subspan(offsetOf(base), kHalfBlock), access);
  wiring_.mapMemory(upper, ram_.subspan(offsetOf(upper), size - kHalfBlock), access);
}

bool K1013::isInSystemBlock(Word address) const {
  return static_cast<Word>(address - setup_.systemBlock) < kBlockSize;
}

bool K1013::isProtected(Word address) const {
  return (state_.control & kProtect) != 0 && isInSystemBlock(address);
}

std::size_t K1013::offsetOf(Word address) const {
  return (isInSystemBlock(address) ? kBlockSize : 0) + address % kBlockSize;
}

Word K1013::addressOf(std::size_t offset) const {
  Word base = offset < kBlockSize ? setup_.userBlock : setup_.systemBlock;
  return base + (offset - base) % kBlockSize;
}

// --- DMA

void K1013::expectDma(int bytes) {
  for (Word page : watchedPages_) wiring_.mapDevice(page, page + 0xFF, nullptr);
  watchedPages_.clear();
  if (bytes == 0) return;
  std::size_t end = state_.dmaOffset + bytes;
  for (std::size_t offset = state_.dmaOffset & 0xFF00; offset < end; offset += 0x100) {
    Word page = addressOf(offset % kRamSize);
    if (page == setup_.systemBlock + kPromOffset) continue;
    wiring_.mapDevice(page, page + 0xFF, &watch_);
    watchedPages_.push_back(page);
  }
}

Byte K1013::dmaCycle(Byte offered) {
  Byte& cell = ram_[state_.dmaOffset];
  state_.dmaOffset = (state_.dmaOffset + 1) % kRamSize;
  if (state_.control & kToRam) cell = offered;
  return cell;
}

Byte K1013::Watch::peek(Word address, Cycles /*now*/) const {
  return board_.ram_[board_.offsetOf(address)];
}

Byte K1013::Watch::read(Word address, Cycles now) {
  board_.controller_.catchUp(now);
  return peek(address, now);
}

void K1013::Watch::write(Word address, Byte value, Cycles now) {
  board_.controller_.catchUp(now);
  if (!board_.isProtected(address)) board_.ram_[board_.offsetOf(address)] = value;
}

// --- Registers

Byte K1013::peek(Word address, Cycles now) const {
  switch (lowByte(address)) {
    case kControl:
      return (controller_.isInterrupting() ? 0 : kNoInterrupt) |
             (setup_.optionJumper ? kOptionJumper : 0);
    case kMainStatus: return controller_.status(now);
    case kData: return controller_.peekData();
    default: return highByte(address);
  }
}

Byte K1013::read(Word address, Cycles now) {
  return lowByte(address) == kData ? controller_.readData(now) : peek(address, now);
}

void K1013::write(Word address, Byte value, Cycles now) {
  controller_.catchUp(now);
  if (lowByte(address) == kControl) {
    setControl(value, now + 1);
  } else if (lowByte(address) == kDmaAddress) {
    state_.dmaOffset = value * kDmaAddressUnit;
    expectDma(controller_.dmaBytesToCome());
  } else if (lowByte(address) == kData) {
    controller_.writeData(value, now);
  }
}

void K1013::setControl(Byte value, Cycles now) {
  if ((std::exchange(state_.control, value) ^ value) & kProtect) mapBlock(setup_.systemBlock);
  setInterrupt(controller_.isInterrupting(), now);
}

void K1013::setInterrupt(bool raised, Cycles now) {
  irq_.set(raised && (state_.control & kIrqEnable) != 0, now);
}

void K1013::reset(Cycles now) {
  controller_.reset(now);
  setControl(0, now);
}

void K1013::serialize(Archive& archive) {
  Byte before = state_.control;
  archive(state_);
  archive.require(state_.dmaOffset < kRamSize);
  for (FloppyDrive& each : drives_) each.serialize(archive);
  controller_.serialize(archive);
  if (!archive.isLoading()) return;
  forgetImages();
  if ((before ^ state_.control) & kProtect) mapBlock(setup_.systemBlock);
  expectDma(controller_.dmaBytesToCome());
}

// --- Disks

void K1013::checkDriveNumber(int drive) const {
  if (drive >= 0 && drive < driveCount()) return;
  throw UsageError(
      fmt::format("there is no drive {}: the K-1013 has {}, numbered from 0 (--board "
                  "k1013,drives=N gives it up to {})",
                  drive, driveCount(), Upd765::kUnits));
}

void K1013::insertDisk(int drive, Disk disk, bool writeProtected, Cycles now) {
  takeDisk(drive, now);
  drives_[drive].insert(std::move(disk), writeProtected, now);
  controller_.doorCloses(now);
}

std::optional<Disk> K1013::takeDisk(int drive, Cycles now) {
  checkDriveNumber(drive);
  if (!drives_[drive].disk()) return std::nullopt;
  controller_.doorOpens(drive, now);
  collectWrites(now);
  releaseImage(drive);
  return drives_[drive].eject();
}

void K1013::insertImage(int drive, const std::string& path, bool writeProtected, Cycles now) {
  checkDriveNumber(drive);
  if (image(drive)) takeDisk(drive, now);
  std::optional<ImageFile> file;
  if (!writeProtected) file.emplace(path);
  Disk disk = file ? file->disk() : readImage(path).disk;
  if (apple::isAppleDisk(disk)) throw Error({path}, "this is an Apple II disk; it needs -m apple2");
  if (const Disk* present = drives_[drive].disk(); present && *present == disk) {
    drives_[drive].protect(writeProtected);
  } else {
    insertDisk(drive, std::move(disk), writeProtected, now);
  }
  if (file) join(drive, std::move(*file), false);
}

bool K1013::holdsWritableDisk(int drive) const {
  return drive < driveCount() && drives_[drive].disk() && !drives_[drive].isWriteProtected();
}

ImageFile K1013::openImage(const std::string& path, double patienceSeconds) const {
  return ImageFile(path, patienceSeconds);
}

void K1013::collectWrites(Cycles now) {
  for (int drive = 0; drive < driveCount(); ++drive) {
    if (drives_[drive].takeChange()) noteWrite(drive, now);
  }
}

void K1013::catchUp(Cycles now) {
  controller_.catchUp(now);
  collectWrites(now);
  saveImagesIfDue(now);
}

void K1013::finish(Cycles now) {
  collectWrites(now);
  finishImages();
}

}  // namespace tone65
