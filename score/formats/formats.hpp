#pragma once

#include <string>
#include <variant>

#include "score/notation/sheet.hpp"
#include "score/score.hpp"
#include "support/bytes.hpp"

namespace tone65 {

// MIDI and NOTRAN give music as it is heard; MANUSCRIPT and MusicXML, as it is written.
using Music = std::variant<Score, notation::Sheet>;

// Reads a file of any format, which its content tells. `name` is for messages. Throws Error.
Music readMusic(ByteView bytes, const std::string& name, const ScoreOptions& options = {});

// The same, with written music performed.
Score readScore(ByteView bytes, const std::string& name, const ScoreOptions& options = {});

// Throws Error if the score is too long to play.
void checkLength(const Score& score, const std::string& name);

}  // namespace tone65
