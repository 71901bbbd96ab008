#pragma once

#include <memory>

#include "app/lua/machine_handle.hpp"

namespace tone65::lua {

// A machine with a 6502, and with whatever keys, screen and disks it has.
std::shared_ptr<MachineHandle> makeMos6502Handle(Script& script, MachineHandle::Origin origin,
                                                 const Program& program);

}  // namespace tone65::lua
