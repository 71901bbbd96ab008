#pragma once

#include <array>
#include <memory>
#include <span>
#include <string>

#include "emu/boards/apple2/disk_drive.hpp"
#include "emu/boards/apple2/video.hpp"
#include "emu/boards/image_bay.hpp"

// The Disk II controller, with two drives. Any access to its I/O addresses throws a switch, and
// reading an even one gives the data register.
//
//   0-7   a stepper magnet off, on         A, B   drive 1, drive 2
//   8, 9  motor off a second later, on     C, D   shift; load, or sense write protection
//                                          E, F   read, write
//
// The sequencer is followed a bit at a time, not by its own clock of 2 MHz.
namespace tone65::apple2 {

class Disk2 : public Part, public Device, public ImageBay {
 public:
  static constexpr int kDrives = 2;

  // `rom` is empty if the user's takes its place.
  // `order` is "dos" or "prodos" for images of sectors alone, or empty to probe them.
  Disk2(std::span<const Byte> rom, const Video& video, std::string order, Random noise);
  ~Disk2() override;

  // It answers for its page of ROM, too, but only with a disk in drive 1. Otherwise the machine
  // would wait for one for ever when it is switched on.
  Byte peek(Word address, Cycles now) const override;
  Byte read(Word address, Cycles now) override;
  void write(Word address, Byte value, Cycles now) override;

  void insertImage(int drive, const std::string& path, bool writeProtected, Cycles now) override;
  void eject(int drive, Cycles now) override;
  bool holdsWritableDisk(int drive) const override;
  ImageFile openImage(const std::string& path, double patienceSeconds) const override;

  // Anything surprising about the image that went in last.
  const std::string& remark() const { return remark_; }

  void reset(Cycles now) override;
  void catchUp(Cycles now) override { saveImagesIfDue(now); }
  void finish(Cycles /*now*/) override { finishImages(); }
  void serialize(Archive& archive) override;

 private:
  struct State {
    std::array<DiskDrive, kDrives> drives;
    int selected = 0;
    unsigned magnets = 0;
    bool isLoading = false;
    bool isWriting = false;
    Byte data = 0;
    bool hasNextBegun = false;  // `data` is whole, and the next nibble's first bit has come
    Cycles stopsAt = 0;
    Cycles pullsAt = kNever;
    std::int64_t lastBitAt = 0;  // in eighths of a cycle

    template <class Archive>
    void serialize(Archive& archive, std::uint32_t /*version*/) {
      archive(drives, selected, magnets, isLoading, isWriting, data, hasNextBegun, stopsAt, pullsAt,
              lastBitAt);
    }
  };

  DiskDrive& selected() { return state_.drives[state_.selected]; }

  void access(Word address, Cycles now);
  void advance(Cycles now);
  void spin(Cycles until);
  void shiftIn(bool bit);
  DriveImage::Content contentOf(int drive) const override;
  bool isInMidSector(int drive) const override;

  std::span<const Byte> rom_;
  const Video& video_;
  std::string order_;
  std::string remark_;
  State state_;
};

}  // namespace tone65::apple2
