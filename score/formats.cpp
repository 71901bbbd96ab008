#include "score/formats/formats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "score/formats/manuscript.hpp"
#include "score/formats/midi.hpp"
#include "score/formats/notran.hpp"
#include "score/formats/zip.hpp"
#include "score/musicxml/musicxml.hpp"
#include "score/notation/perform.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace tone65 {
namespace {

struct Signature {
  std::size_t offset;
  std::string_view magic;
  std::string_view what;
};

// What people are likely to offer in place of a score.
constexpr std::array<Signature, 9> kForeign{{{8, "WAVE", "a WAV recording"},
                                             {8, "AIFF", "an AIFF recording"},
                                             {0, "fLaC", "a FLAC recording"},
                                             {0, "OggS", "an Ogg recording"},
                                             {0, "ID3", "an MP3 recording"},
                                             {0, "\x1F\x8B", "a gzip archive"},
                                             {0, "%PDF", "a PDF document"},
                                             {0, "\x89PNG", "a PNG picture"},
                                             {0, "IMD ", "a disk image"}}};

[[noreturn]] void refuse(const std::string& name, std::string_view what) {
  throw Error({name},
              fmt::format("this is {}, not a MIDI, MusicXML, MANUSCRIPT or NOTRAN score", what));
}

Text textOf(ByteView bytes, const std::string& name) {
  try {
    return decodeText(bytes, name);
  } catch (const Error&) {
    refuse(name, "binary data");
  }
}

}  // namespace

Music readMusic(ByteView bytes, const std::string& name, const ScoreOptions& options) {
  if (bytes.empty()) throw Error({name}, "the file is empty");
  if (isMidi(bytes)) return readMidi(bytes, name);
  if (notation::isManuscript(bytes)) return notation::readManuscript(bytes, name);
  if (isZip(bytes)) return notation::readCompressedMusicXml(bytes, name);
  for (const Signature& foreign : kForeign) {
    const std::string_view rest = asText(bytes).substr(std::min(foreign.offset, bytes.size()));
    if (rest.starts_with(foreign.magic)) refuse(name, foreign.what);
  }
  const Text text = textOf(bytes, name);
  const std::size_t start = text.content.find_first_not_of(" \t\n");
  if (start != std::string::npos && text.content[start] == '<') return notation::readMusicXml(text);
  if (extensionOf(name) != ".not" && !resemblesNotran(text)) refuse(name, "some other text");
  return readNotran(text, options);
}

Score readScore(ByteView bytes, const std::string& name, const ScoreOptions& options) {
  Music music = readMusic(bytes, name, options);
  const auto* sheet = std::get_if<notation::Sheet>(&music);
  Score score =
      sheet != nullptr ? notation::perform(*sheet, name) : std::get<Score>(std::move(music));
  checkLength(score, name);
  return score;
}

void checkLength(const Score& score, const std::string& name) {
  if (score.seconds() <= kLongestScoreSeconds) return;
  throw Error({name}, fmt::format("the score lasts {:.1f} hours; the limit is {}",
                                  score.seconds() / 3600, kLongestScoreSeconds / 3600));
}

}  // namespace tone65
