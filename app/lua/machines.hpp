#pragma once

#include <memory>

#include "app/lua/machine_handle.hpp"

namespace tone65::lua {

// machine(name, options)
std::shared_ptr<MachineHandle> makeMachine(Script& script, const Json& name, const Json& given);

// With the methods of the machine's own processor. `program` is already in its memory.
std::shared_ptr<MachineHandle> makeHandle(Script& script, MachineHandle::Origin origin,
                                          const Program& program);

}  // namespace tone65::lua
