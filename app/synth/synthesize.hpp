#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/run/options.hpp"
#include "studio/delayed/equipment.hpp"
#include "studio/synthesis/load_piece.hpp"

// The synthesizer's files and messages, for `synth` and for `play`.
namespace tone65 {

struct SynthesisRequest {
  std::string input;  // a piece or a score, as a file or a bundled name
  SynthesisSettings settings;
  std::vector<std::string> instruments;
  Arrangement arrangement;
  std::optional<std::string> sourceOutput;
  std::optional<std::string> diskOutput;
  bool plays = true;  // afterwards, as `run` says
  int ringSectors = kMostRingSectors;
  RunOptions run;
};

// Without `diskOutput` or `plays`, it only compiles. Returns the exit status.
int synthesize(SynthesisRequest request);

}  // namespace tone65
