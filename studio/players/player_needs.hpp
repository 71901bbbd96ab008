#pragma once

#include <string>

#include "studio/needs.hpp"

// What the players' programs need, whether they are given a score or are run on their own.
namespace tone65 {

// The program NAME-player on an Apple II, with the card of that name. Throws UsageError if the user
// has put the card where the program cannot find it.
Needs applePlayerNeeds(const std::string& name, const MachineSetup& chosen);

// Likewise, with the program NAME-sequencer.
Needs appleSequencerNeeds(const std::string& name, const MachineSetup& chosen);

Needs dspPlayerNeeds();

}  // namespace tone65
