#include "studio/disk_changer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "disks/sound/volume.hpp"
#include "emu/boards/k1013.hpp"
#include "emu/core/archive.hpp"
#include "machines/media.hpp"
#include "studio/polling.hpp"
#include "support/symbols.hpp"

namespace tone65 {
namespace {

constexpr Cycles kTimeToNotice = 1'000'000;
constexpr Cycles kTimeToChange = 3'000'000;

K1013& drivesOf(Machine& machine) {
  if (auto* drives = machine.find<K1013>()) return *drives;
  throw UsageError("sound disks need the k1013 board");
}

}  // namespace

DiskChanger::DiskChanger(Runner& runner, const Program& program, Supply supply, Collect collect)
    : runner_(runner),
      machine_(runner.machine()),
      drives_(drivesOf(machine_)),
      supply_(std::move(supply)),
      collect_(std::move(collect)) {
  const auto valueOf = [&](const char* symbol) { return resolveAddress(symbol, program.symbols); };
  state_.volumeAt = valueOf("volumeNumber");
  state_.complaintAt = valueOf("complaint");
  state_.codes = {lowByte(valueOf("NO_DISK")), lowByte(valueOf("WRONG_VOLUME")),
                  lowByte(valueOf("DISK_PROTECTED")), lowByte(valueOf("WRITE_FAILED"))};

  constexpr Cycles kSlowestStep = 16;
  Cycles step = (drives_.drive(0).mechanism().step + 999) / 1000;
  if (step > kSlowestStep) throw UsageError("the uPD765 cannot step more slowly than 16 ms");
  machine_.poke(valueOf("stepTime"), std::max<Cycles>(step, 1));
  putIn();
  if (drives_.driveCount() > 1) putIn();
  keepWatch();
}

DiskChanger::DiskChanger(Runner& runner, Archive& saved)
    : runner_(runner), machine_(runner.machine()), drives_(drivesOf(machine_)) {
  state_.serialize(saved);
  std::vector<Disk> toCome;
  saved(toCome);
  supply_ = [this, toCome = std::move(toCome), first = state_.inserted + 1](int volume) {
    const auto index = static_cast<std::size_t>(volume - first);
    return index < toCome.size() ? toCome[index] : linkedVolume(machine_, volume);
  };
  keepWatch();
  if (state_.nextLook != kNever) awaitNextLook();
}

void DiskChanger::save(Archive& archive, Host& host) {
  state_.serialize(archive);
  std::vector<Disk> toCome;
  int sides = 0;
  for (int volume = state_.inserted + 1; machine_.links().volumes.empty(); ++volume) {
    std::optional<Disk> disk = supply_(volume);
    if (!disk) break;
    sides += disk->sides();
    if (sides > kMostSavedSides) {
      host.note({Severity::warning,
                 {},
                 fmt::format("the state has no room for the sound from volume {} on", volume)});
      break;
    }
    toCome.push_back(std::move(*disk));
  }
  archive(toCome);
}

void DiskChanger::State::serialize(Archive& archive) {
  archive(volumeAt, complaintAt, codes, volume, inserted, removed, takeOutAt, putInAt, interval,
          nextLook);
  archive.require(nextLook == kNever || (interval >= kPollCycles && interval < kNever));
  for (int count : {volume, inserted, removed}) {
    archive.requireWithin(count, 0, kMostSoundVolumes + 2);
  }
}

void DiskChanger::keepWatch() {
  pollEvery(runner_, kPollCycles, [this] {
    look();
    return true;
  });
}

void DiskChanger::lookAlsoEvery(Cycles interval) {
  state_.interval = interval;
  state_.nextLook = machine_.now() + interval;
  awaitNextLook();
}

void DiskChanger::awaitNextLook() {
  runner_.atTime(state_.nextLook, [this] {
    look();
    lookAlsoEvery(state_.interval);
  });
}

void DiskChanger::look() {
  changeIfDue();
  hearComplaint();
}

void DiskChanger::changeIfDue() {
  const Cycles now = machine_.now();
  const Word wanted = makeWord(machine_.peek(state_.volumeAt), machine_.peek(state_.volumeAt + 1));
  if (wanted == state_.volume + 1) {
    if (drives_.driveCount() < 2) throw Error("a sound on more than one volume needs two drives");
    ++state_.volume;
    state_.takeOutAt = now + kTimeToNotice;
    state_.putInAt = state_.takeOutAt + kTimeToChange;
  }
  if (now >= state_.takeOutAt) takeOut();
  if (now >= state_.putInAt) putIn();
}

void DiskChanger::hearComplaint() const {
  const auto fail = [&](const char* cause) {
    throw Error(fmt::format("volume {} {}", state_.volume, cause));
  };
  const Byte code = machine_.peek(state_.complaintAt);
  switch (std::ranges::find(state_.codes, code) - state_.codes.begin()) {
    case kNoDisk:
      if (state_.inserted < state_.volume) fail("is missing, or the sound's end could not be read");
      if (collect_) reopenDoor();
      break;
    case kWrongVolume: fail("is needed, and the next disk holds another"); break;
    case kProtected: fail("is write-protected"); break;
    case kWriteFailed: fail("has a sector that cannot be written"); break;
    default: break;
  }
}

// A synthesizer that spends seconds on each block may not have seen the disk being changed.
void DiskChanger::reopenDoor() const {
  const int drive = (state_.volume - 1) % 2;
  const Cycles now = machine_.now();
  if (!drives_.drive(drive).isReady(now)) return;
  if (std::optional<Disk> disk = drives_.takeDisk(drive, now)) {
    drives_.insertDisk(drive, std::move(*disk), false, now);
  }
}

void DiskChanger::takeOut() {
  state_.takeOutAt = kNever;
  std::optional<Disk> disk = drives_.takeDisk(state_.removed++ % 2, machine_.now());
  if (disk && collect_) collect_(std::move(*disk));
}

void DiskChanger::putIn() {
  state_.putInAt = kNever;
  if (std::optional<Disk> disk = supply_(state_.inserted + 1)) {
    drives_.insertDisk(state_.inserted++ % 2, std::move(*disk), !collect_, machine_.now());
  }
}

void DiskChanger::unload() {
  while (state_.removed < state_.volume) takeOut();
}

}  // namespace tone65
