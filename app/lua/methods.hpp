#pragma once

#include "app/lua/machine_handle.hpp"

// The methods of a MachineHandle that do not depend on its processor.
namespace tone65::lua {

void addRunningMethods(Userdata::Class& type);
void addSoundMethods(Userdata::Class& type);
void addControlMethods(Userdata::Class& type);

// m:read, for any of the processor's spaces: one cell, or with a count a list.
Json readCells(MachineHandle& handle, int space, const Arguments& arguments);

}  // namespace tone65::lua
