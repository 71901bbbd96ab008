#pragma once

#include <optional>
#include <vector>

#include "machines/machine.hpp"
#include "studio/host.hpp"

// Puts programs into a machine.
namespace tone65 {

// One program from several, with the first entry point that any has.
Program combinePrograms(const std::vector<Program>& programs);

// Whether there are some, and all are for the 7720.
bool areAllFor7720(const std::vector<Program>& programs);

// The first SAMPLE_RATE that any of them defines.
std::optional<int> sampleRateOf(const std::vector<Program>& programs);

// Where a machine begins after power-on, given `blocks`: those of `program` and any patches.
// Nothing means that it goes through reset. Throws UsageError if it would have nothing to run.
std::optional<Word> entryOf(const Program& program, const std::vector<Block>& blocks,
                            const Machine& machine, Host& host);

// With an entry, the machine starts there, as its firmware would have left it.
void loadAndStart(Machine& machine, const std::vector<Block>& blocks, std::optional<Word> entry);

}  // namespace tone65
