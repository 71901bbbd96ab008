#include "score/formats/formats.hpp"
#include "score/formats/manuscript.hpp"
#include "score/formats/midi.hpp"
#include "score/formats/zip.hpp"
#include "score/musicxml/musicxml.hpp"
#include "score/notation/transcribe.hpp"
#include "score/players/dsp_song.hpp"
#include "score/players/instrument_song.hpp"
#include "score/players/note_list.hpp"
#include "tests/fuzz/target.hpp"

namespace tone65::fuzz {
namespace {

// What follows a reader takes time in proportion to the music, so hours of it are only read.
constexpr double kLongestFollowed = 300;

void writeSheet(const notation::Sheet& sheet) {
  Diagnostics messages;
  attempt([&] { notation::writeManuscript(sheet, "output", messages); });
  attempt([&] { notation::writeMusicXml(sheet, "output", messages); });
}

// One use for each input, which keeps a run short.
void useScore(const Score& score, std::size_t choice) {
  if (score.seconds() > kLongestFollowed) return;
  switch (choice % 5) {
    case 0: writeMidi(score); break;
    case 1: writeSheet(notation::transcribe(score, "input")); break;
    case 2: compileNoteList(score, reduce(score, kAlfLimits), 100); break;
    case 3: compileDspSong(score, reduce(score, kDspLimits), 1024); break;
    default: compileSongTable(score, reduce(score, kTableScanLimits), {.size = 256}); break;
  }
}

void readMidiFile(ByteView input) { useScore(readScore(input, "input.mid"), input.size()); }

void readNotranFile(ByteView input) { useScore(readScore(input, "input.not"), input.size()); }

// Checksums keep changes to an archive from reaching its members, so the index is packed here.
Bytes archiveWithIndex(std::string_view index) {
  return writeZip({{"META-INF/container.xml", index}, {"score.xml", "<score-partwise/>"}});
}

void readSheet(ByteView input) {
  if (asText(input).starts_with("<container")) readMusic(archiveWithIndex(asText(input)), "input");
  if (input.size() % 2 == 0) return useScore(readScore(input, "input"), 0);
  const Music music = readMusic(input, "input");
  if (const auto* sheet = std::get_if<notation::Sheet>(&music)) writeSheet(*sheet);
}

const Catalog<Target> kMidiTarget({"midi", readMidiFile});
const Catalog<Target> kNotranTarget({"notran", readNotranFile});
const Catalog<Target> kSheetsTarget({"sheets", readSheet});

}  // namespace
}  // namespace tone65::fuzz
