#pragma once

#include <memory>

#include "app/lua/machine_handle.hpp"

namespace tone65::lua {

// A machine whose registers, memory and calls are a 7720's.
std::shared_ptr<MachineHandle> makeDspHandle(Script& script, MachineHandle::Origin origin,
                                             const Program& program);

}  // namespace tone65::lua
