#include "disks/file_system.hpp"

#include "disks/apple/dos33.hpp"
#include "disks/apple_surface.hpp"
#include "disks/codos/codos.hpp"

namespace tone65 {

std::unique_ptr<FileSystem> openFileSystem(Disk& disk) {
  return apple::isAppleDisk(disk) ? dos33::open(disk) : codos::open(disk);
}

}  // namespace tone65
