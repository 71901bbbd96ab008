#pragma once

#include <array>
#include <functional>
#include <optional>

#include "disks/disk.hpp"
#include "machines/runner.hpp"
#include "studio/host.hpp"

namespace tone65 {

class K1013;

// The person at the drives, for any program that includes roms/lib/sound_disk.inc.
//
// Puts the first two volumes in the drives. When the program leaves a volume, takes it out and
// puts in the next but one, at a person's pace. A complaint that no change of disks will answer is
// thrown as an Error out of the run. Make it before the program starts.
class DiskChanger {
 public:
  static constexpr int kMostSavedSides = 80;  // 50 MB, which leaves a state short enough to be read

  // Volumes count from 1. There is nothing after the last.
  using Supply = std::function<std::optional<Disk>(int volume)>;
  using Collect = std::function<void(Disk)>;

  // Without `collect`, the disks are write-protected.
  DiskChanger(Runner& runner, const Program& program, Supply supply, Collect collect = {});
  DiskChanger(Runner& runner, Archive& saved);
  DiskChanger(const DiskChanger&) = delete;
  DiskChanger& operator=(const DiskChanger&) = delete;

  // It looks at the program about thirty times a second, and on these occasions too. The moment at
  // which a disk goes in decides its angle, and with that the very cycle on which a sound ends.
  void look();
  void lookAlsoEvery(Cycles interval);

  // The volume in use.
  int volume() const { return state_.volume; }

  // After the run: collects the volumes that have been used and are still in the drives.
  void unload();

  // Only one that does not collect can be saved. The volumes to come go with it, unless the
  // machine has links to their files. The host is warned of any that a state has no room for.
  bool canBeSaved() const { return !collect_; }
  void save(Archive& archive, Host& host);

 private:
  enum Complaint { kNoDisk, kWrongVolume, kProtected, kWriteFailed, kComplaints };

  struct State {
    Word volumeAt = 0;
    Word complaintAt = 0;
    std::array<Byte, kComplaints> codes{};
    int volume = 1;
    int inserted = 0;
    int removed = 0;
    Cycles takeOutAt = kNever;
    Cycles putInAt = kNever;
    Cycles interval = 0;
    Cycles nextLook = kNever;

    void serialize(Archive& archive);
  };

  void keepWatch();
  void awaitNextLook();
  void changeIfDue();
  void hearComplaint() const;
  void reopenDoor() const;
  void takeOut();
  void putIn();

  Runner& runner_;
  Machine& machine_;
  K1013& drives_;
  Supply supply_;
  Collect collect_;
  State state_;
};

}  // namespace tone65
