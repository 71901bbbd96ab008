#pragma once

#include "studio/analysis/analyzer.hpp"
#include "support/picture.hpp"

namespace tone65::analyze {

// The measured amplitudes beside the segments that were fitted to them.
Picture plotAnalysis(const Analysis& analysis, const Tuning& tuning);

}  // namespace tone65::analyze
