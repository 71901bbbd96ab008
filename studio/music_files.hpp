#pragma once

#include <optional>
#include <string>

#include "score/instruments/instrument.hpp"
#include "score/score.hpp"
#include "studio/arrangement.hpp"
#include "studio/host.hpp"

// Scores and instruments, each from a file or else by its bundled name. Failures throw Error.
namespace tone65 {

// A loop without end is repeated to fill `seconds`. The host is told what the reader mended.
Score loadScore(const std::string& input, std::optional<double> seconds, Host& host,
                const Arrangement& arrangement = {});

// One without a name takes `input` for it.
Instrument loadInstrument(const std::string& input, Host& host);

}  // namespace tone65
