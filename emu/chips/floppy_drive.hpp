#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "disks/disk.hpp"
#include "emu/core/time.hpp"
#include "support/random.hpp"

// A double-sided eight-inch drive. The disk's angle is a function of time, so a drive costs nothing
// until the controller asks what comes under the head next. A cycle is taken to be a microsecond.
//
// Not emulated: flux and the data separator (the smallest thing is a byte), wow and flutter, the
// head-load solenoid (the controller's own delay stands for it), and the fault line.
namespace tone65 {

class Archive;

// The lengths, in bytes, of the parts of an IBM 3740 (FM) or System 34 (MFM) track.
struct TrackFormat {
  static constexpr int kIdBytes = 4;
  static constexpr int kCrcBytes = 2;

  int microsecondsPerByte;
  int preamble;  // gap 4a, the index mark and gap 1
  int sync;      // before each mark
  int mark;
  int gap2;
  Byte gapByte;

  static const TrackFormat& of(Recording recording);

  int trackBytes() const;
  // From the start of the ID's mark.
  int idEnd() const { return mark + kIdBytes + kCrcBytes; }
  int dataStart() const { return idEnd() + gap2 + sync + mark; }
  // All of a sector but its data and gap 3.
  int overhead() const { return sync + dataStart() + kCrcBytes; }
};

class FloppyDrive {
 public:
  static constexpr int kCylinders = 77;
  static constexpr Cycles kFastSettling = 15000;

  struct Mechanism {
    double rpm = 360;
    Cycles step = 3000;     // a pulse that follows the last one sooner than this is lost
    Cycles settle = 27000;  // after the step; until then nothing can be read
    double errorRate = 0;   // the chance that one reading of a sector fails
  };

  // Something that passes the head.
  struct Mark {
    static constexpr int kIndexHole = -1;

    Cycles time = 0;  // of its start
    int sector = kIndexHole;
  };

  enum class Fault : Byte { none, wrongBit, missedMark };

  FloppyDrive(const Mechanism& mechanism, Random chance);

  // The index hole lands at a random angle. A disk that is there at time 0 is already up to speed;
  // a later one is ready after two turns.
  void insert(Disk disk, bool writeProtected, Cycles now);
  std::optional<Disk> eject();
  const Disk* disk() const { return state_.loaded ? &state_.disk : nullptr; }
  void protect(bool writeProtected) { state_.writeProtected = writeProtected; }

  const Mechanism& mechanism() const { return mechanism_; }

  // Whether the disk has been written since the last call.
  bool takeChange() { return std::exchange(isChanged_, false); }

  // --- Status lines

  Cycles readyTime() const { return state_.loaded ? state_.readyAt : kNever; }
  bool isReady(Cycles now) const { return now >= readyTime(); }
  bool isTwoSided() const { return state_.loaded && state_.disk.sides() == 2; }
  bool isWriteProtected() const { return state_.loaded && state_.writeProtected; }
  int cylinder() const { return state_.cylinder; }

  // --- For the controller

  // `direction` is 1 towards the hub, or -1.
  void step(int direction, Cycles now);

  Cycles nextIndex(Cycles from) const;
  // The next ID field that can be read in this recording, or the index hole if that comes first.
  Mark nextMark(int head, Recording recording, Cycles from) const;
  // The time that so many bytes take to pass.
  Cycles duration(int bytes, Recording recording) const;

  const Track& track(int head) const { return state_.disk.track(state_.cylinder, head); }
  Track& editTrack(int head);
  void format(int head, Track track, int gap3);

  // What goes wrong with one reading of a sector's data.
  Fault drawFault();
  void flipRandomBit(Bytes& data);

  void serialize(Archive& archive);

 private:
  struct State {
    bool loaded = false;
    bool writeProtected = false;
    Disk disk;
    std::vector<Byte> gaps;  // gap 3 of each track formatted here, which no image keeps; else 0
    Cycles indexAt = 0;
    Cycles readyAt = 0;
    int cylinder = 0;
    Cycles steppedAt = -kNever;
    Random chance;

    template <class Archive>
    void serialize(Archive& archive, std::uint32_t /*version*/) {
      archive(loaded, writeProtected, disk, gaps, indexAt, readyAt, cylinder, steppedAt, chance);
    }
  };

  int gap3(int head) const;

  Mechanism mechanism_;
  Cycles revolution_;
  State state_;
  bool isChanged_ = false;
};

}  // namespace tone65
