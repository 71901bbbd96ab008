#pragma once

#include <memory>

#include "app/lua/mos6502/rig.hpp"

namespace tone65::script {

// machine("7720", options): a Rig whose registers, memory and calls are the 7720's.
std::shared_ptr<Rig> makeDspRig(Script& script, const Value& given);

}  // namespace tone65::script
