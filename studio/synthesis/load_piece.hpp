#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "disks/sound/stream.hpp"
#include "score/synth/compiler.hpp"
#include "studio/host.hpp"

// From a piece, or any other score, to what the synthesizer is loaded with.
namespace tone65 {

struct SynthesisSettings {
  std::optional<std::string> orchestra;  // for a score that is no piece
  std::optional<int> sampleRate;
  bool stereo = false;
  std::optional<double> gainDecibels;

  bool operator==(const SynthesisSettings&) const = default;
};

struct PieceRequest {
  std::string input;  // a file of the host's, or the name of a bundled piece or song
  SynthesisSettings settings;
  std::optional<double> seconds;  // only so much is computed
  std::uint64_t seed = 0;
  std::vector<std::string>
      instruments;  // for a score that is no piece, as chooseInstruments takes them
};

struct LoadedPiece {
  std::string name;
  std::string title;
  SoundDiskSettings format;  // its rate is one that the audio board's clock can give
  synth::CompiledPiece compiled;
  std::string source;                             // the orchestra in 6502 code
  std::optional<synth::Arrangement> arrangement;  // of a score that is no piece

  double seconds() const { return static_cast<double>(compiled.frames) / format.sampleRate; }
};

// By its extension, or as a bundled piece.
bool namesPiece(const std::string& input, const Host& host);
// By its line SCORE.
bool holdsPiece(ByteView file);

std::string titleOfBundledPiece(const std::string& name, Host& host);

// Tells the host its warnings. Throws Error.
LoadedPiece loadPiece(const PieceRequest& request, Host& host);

}  // namespace tone65
