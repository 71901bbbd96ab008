#pragma once

#include <string>

#include "disks/disk.hpp"
#include "support/program.hpp"

// Apple II disks that boot a program. Failures throw Error.
namespace tone65 {

// DOS 3.3 disks with no files. The first, if it is booted, says that it has no program.
Disk dataDisk();
Disk bootDisk(const Program& program);

// That of the bundled program NAME, with the files in roms/programs/NAME/disk/.
Disk programDisk(const std::string& name);

// The path of the user's own copy, $XDG_DATA_HOME/tone65/NAME.dsk, which is made if need be. If it
// has another release's program, that is replaced and the files are kept.
std::string userDisk(const std::string& name);

}  // namespace tone65
