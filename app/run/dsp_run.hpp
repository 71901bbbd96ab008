#pragma once

#include <string>
#include <vector>

#include "app/run/options.hpp"
#include "machines/runner.hpp"

// The options of the 7720 machine, which filters a sound file sample by sample.
namespace tone65 {

// For a run that has only 7720 programs: chooses the 7720 machine and its sample rate. The rate is
// the user's, or else the program's SAMPLE_RATE, the input file's, or 32 kHz. With --input and no
// limit, the run is to end with the input.
RunOptions withDspDefaults(RunOptions options, const std::vector<Program>& programs);

// Stops the run once the last sample's result has come out.
void stopAtEndOfDspInput(Runner& runner, const std::string& path);

}  // namespace tone65
