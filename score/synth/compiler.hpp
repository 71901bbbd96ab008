#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "score/score.hpp"
#include "score/synth/arrangement.hpp"
#include "score/synth/circuit.hpp"
#include "support/program.hpp"

// From a piece to what the synthesizer's machine is loaded with.
namespace tone65::synth {

struct CompilerOptions {
  double rate = 0;
  double gain = 1;
  std::optional<double> seconds;  // it stops there
  std::uint64_t seed = 0;
  bool mayDropNotes = false;  // rather than fail when the memory is full
  InstrumentLoader loadInstrument;
  std::function<Program(const OrchestraSource&)> assemble;
};

struct CompiledPiece {
  Program program;
  std::vector<Bytes> decks;
  std::int64_t frames = 0;
  std::size_t notes = 0;
  std::size_t dropped = 0;
  std::size_t mostVoices = 0;
};

// Throws Error.
CompiledPiece compilePiece(const Piece& piece, const CompilerOptions& options);

}  // namespace tone65::synth
