#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "emu/boards/image_bay.hpp"
#include "emu/chips/upd765.hpp"
#include "emu/core/bus.hpp"
#include "emu/core/controls.hpp"

// MTU's K-1013 disk controller: a uPD765, two 8K blocks of RAM that its DMA can reach, and a boot
// PROM in the top page of the second, "system", block. With that block at E000:
//
//   address  read                              write
//   FFE8     bit 7 low: the 765 interrupts     bit 0: DMA from disk to RAM; bit 1: protect the
//            bit 6: the option jumper          system block; bit 2: let the 765 pull IRQ
//   FFEA     -                                 DMA address: the block in bit 7, then A12 to A6
//   FFEE     765 main status                   -
//   FFEF     765 data                          765 data
//
// Assumed, for want of a manual: DMA takes no cycles from the CPU, ignores the write protection,
// and wraps at 16K.
namespace tone65 {

class K1013 : public Part, public Device, public ImageBay, private Upd765::Host {
 public:
  static constexpr std::size_t kBlockSize = 0x2000;
  static constexpr Word kPromOffset = 0x1F00;

  struct Setup {
    Word userBlock = 0xC000;  // each on a 4K boundary
    Word systemBlock = 0xE000;
    bool optionJumper = false;
    int drives = 2;
    FloppyDrive::Mechanism mechanism;
    Random chance;
  };

  // The board changes the address map as it runs. A null device uncovers the memory beneath.
  struct Wiring {
    std::function<void(Word first, std::span<Byte> memory, MemoryMap::Access access)> mapMemory;
    std::function<void(Word first, Word last, Device* device)> mapDevice;
  };

  // `ram` is both blocks, and `prom` one page.
  K1013(Bus& bus, Wiring wiring, std::span<Byte> ram, std::span<Byte> prom, const Setup& setup);
  ~K1013() override;

  int driveCount() const { return static_cast<int>(drives_.size()); }
  const FloppyDrive& drive(int number) const { return drives_.at(number); }

  // Disks that have no file. Taking one out also writes back the image that it came from, if any.
  void insertDisk(int drive, Disk disk, bool writeProtected, Cycles now);
  std::optional<Disk> takeDisk(int drive, Cycles now);

  // An image that equals the disk in the drive is joined to it without opening the door.
  void insertImage(int drive, const std::string& path, bool writeProtected, Cycles now) override;
  void eject(int drive, Cycles now) override { takeDisk(drive, now); }
  bool holdsWritableDisk(int drive) const override;
  ImageFile openImage(const std::string& path, double patienceSeconds) const override;

  Byte peek(Word address, Cycles now) const override;
  Byte read(Word address, Cycles now) override;
  void write(Word address, Byte value, Cycles now) override;

  void reset(Cycles now) override;
  void catchUp(Cycles now) override;
  void finish(Cycles now) override;
  void serialize(Archive& archive) override;

 private:
  // Lies over the pages of a DMA burst while it lasts, so that the CPU finds each byte there from
  // its true cycle on, and no sooner.
  class Watch : public Device {
   public:
    explicit Watch(K1013& board) : board_(board) {}

    Byte peek(Word address, Cycles now) const override;
    Byte read(Word address, Cycles now) override;
    void write(Word address, Byte value, Cycles now) override;

   private:
    K1013& board_;
  };

  struct State {
    Byte control = 0;
    Word dmaOffset = 0;  // into the RAM

    template <class Archive>
    void serialize(Archive& archive, std::uint32_t /*version*/) {
      archive(control, dmaOffset);
    }
  };

  void setInterrupt(bool raised, Cycles now) override;
  void expectDma(int bytes) override;
  Byte dmaCycle(Byte offered) override;

  DriveImage::Content contentOf(int drive) const override { return *drives_[drive].disk(); }
  void collectWrites(Cycles now);

  void setControl(Byte value, Cycles now);
  void mapBlock(Word base);
  bool isInSystemBlock(Word address) const;
  bool isProtected(Word address) const;
  std::size_t offsetOf(Word address) const;
  Word addressOf(std::size_t offset) const;
  void checkDriveNumber(int drive) const;

  Setup setup_;
  Wiring wiring_;
  InterruptLine::Pin irq_;
  std::span<Byte> ram_;
  std::vector<FloppyDrive> drives_;
  Upd765 controller_;
  Watch watch_{*this};
  std::vector<Word> watchedPages_;
  State state_;
};

}  // namespace tone65
