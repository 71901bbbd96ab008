#pragma once

#include <string>

#include "score/notation/sheet.hpp"
#include "support/bytes.hpp"
#include "support/text.hpp"

// MusicXML, plain and compressed (docs/music/convert.md). Failures throw Error.
namespace tone65::notation {

// Versions 1.0 to 4.0, part by part or measure by measure. What is left out is in the warnings.
Sheet readMusicXml(const Text& text);
Sheet readCompressedMusicXml(ByteView bytes, const std::string& name);

// Version 3.1, which old and new programs read, unless the music needs 4.0. `name` is for what is
// added to `messages`.
std::string writeMusicXml(Sheet sheet, const std::string& name, Diagnostics& messages);
Bytes compressMusicXml(const std::string& xml);

}  // namespace tone65::notation
