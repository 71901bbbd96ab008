#include "studio/synthesis/load_piece.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "roms/roms.hpp"
#include "studio/bundled.hpp"
#include "studio/delayed/equipment.hpp"
#include "studio/music_files.hpp"
#include "studio/orchestra.hpp"
#include "support/file_names.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

constexpr int kMostSamplesASecond = 30000;
constexpr std::string_view kBundledPrefix = "roms/";
constexpr const char* kKitPath = "synth/kit.syn";

Text bundledPieceText(const std::string& path) {
  return decodeText(asBytes(roms::file(path)), std::string(kBundledPrefix) + path);
}

std::string beside(const std::string& name, const std::string& from) {
  return name.starts_with('/') ? name : from.substr(0, from.rfind('/') + 1) + name;
}

// Reads the piece and the files that it names.
class PieceFiles {
 public:
  explicit PieceFiles(Host& host, bool isForScore = false) : host_(host), isForScore_(isForScore) {}

  synth::Piece read(const Text& text) {
    return synth::readPiece(
        bundledPieceText("synth/generators.syn"), text,
        [this](const std::string& name, const std::string& from) { return include(name, from); });
  }

  Text include(const std::string& name, const std::string& from) {
    if (name == "orchestra") {
      const bool addsKit = isForScore_ && from != std::string(kBundledPrefix) + kKitPath;
      return bundledPieceText(addsKit ? kKitPath : "synth/orchestra.syn");
    }
    const std::string path = beside(name, from);
    return decodeText(host_.read(path), path);
  }

  Instrument instrument(const std::string& name, const std::string& from) {
    const bool isFile = name.find_first_of("./") != name.npos;
    const std::string path = isFile ? beside(name, from) : name;
    try {
      return loadInstrument(path, host_);
    } catch (const Error& error) {
      const int line = error.diagnostics().front().place.line;
      throw Error(fmt::format("cannot use {}{}: {}", path, line > 0 ? fmt::format(":{}", line) : "",
                              error.cause()));
    }
  }

  // The assembler's messages are moved to the lines of the piece that their source came from.
  Program assembleOrchestra(const synth::OrchestraSource& source, const std::string& piece) {
    const std::string name = piece + " (compiled)";
    auto relocated = [&](Diagnostics messages) {
      for (Diagnostic& message : messages) {
        const auto line = static_cast<std::size_t>(message.place.line) - 1;
        if (message.place.file != name || line >= source.origins.size()) continue;
        const synth::Spot& origin = source.origins[line];
        if (!origin.line) continue;
        const int column = origin.column > 0 ? origin.column : message.place.column;
        message.place = origin.place();
        message.place.column = column;
      }
      return messages;
    };
    try {
      Assembly assembly = host_.assemble(
          {.sources = {{name, source.text}}, .syntax = Syntax::ca65, .bundled = roms::find});
      host_.noteAll(relocated(assembly.warnings));
      return std::move(assembly.program);
    } catch (const Error& error) {
      throw Error(relocated(error.diagnostics()));
    }
  }

 private:
  Host& host_;
  bool isForScore_;
};

// Nothing if the input is a score of another kind.
std::optional<Text> pieceTextOf(const std::string& input, Host& host) {
  if (!BundledKind::namesFile(input, host)) {
    if (std::ranges::count(kSongFiles.names(), input) > 0) return {};
    return decodeText(kPieceFiles.readBundled(input), input);
  }
  const Bytes bytes = host.read(input);
  if (namesPiece(input, host) || holdsPiece(bytes)) return decodeText(bytes, input);
  return {};
}

SoundDiskSettings formatFor(const synth::Piece& piece, std::optional<int> rate) {
  SoundDiskSettings format{rate.value_or(piece.usualRate()), piece.channels};
  if (format.sampleRate * format.channels > kMostSamplesASecond) {
    throw Error({piece.name},
                fmt::format("no floppy disk plays {} Hz in {}; the most is {} Hz",
                            format.sampleRate, format.channels == 2 ? "stereo" : "mono",
                            kMostSamplesASecond / format.channels));
  }
  format.sampleRate = static_cast<int>(std::lround(clockedRate(format)));
  if (format.sampleRate * format.channels > SoundDiskSettings{}.sampleRate) {
    format.sides = 2;
    format.skew = 1;
  }
  return format;
}

}  // namespace

bool namesPiece(const std::string& input, const Host& host) {
  if (BundledKind::namesFile(input, host)) return extensionOf(input) == kPieceFiles.extension;
  return std::ranges::count(kPieceFiles.names(), input) > 0;
}

bool holdsPiece(ByteView file) {
  std::string text;
  try {
    text = decodeText(file, "").content;
  } catch (const Error&) {
    return false;
  }
  text = withPlainSpaces(text);
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = takeLine(rest);
    const std::string words = lowerCase(trim(line.substr(0, line.find(';'))));
    if (words == "score" || words == "score columns") return true;
  }
  return false;
}

std::string titleOfBundledPiece(const std::string& name, Host& host) {
  return PieceFiles(host).read(decodeText(kPieceFiles.readBundled(name), name)).title;
}

LoadedPiece loadPiece(const PieceRequest& request, Host& host) {
  const SynthesisSettings& settings = request.settings;
  const std::optional<Text> text = pieceTextOf(request.input, host);
  PieceFiles files(host, !text);
  if (text && (settings.orchestra || !request.instruments.empty())) {
    throw UsageError(host.nameOfSetting(settings.orchestra ? "orchestra" : "instrument") +
                     " is for scores such as MIDI files; a piece has its own");
  }
  synth::Piece piece =
      files.read(text ? *text : files.include(settings.orchestra.value_or("orchestra"), ""));
  piece.name = request.input;
  if (settings.stereo) piece.channels = 2;

  LoadedPiece loaded{.name = request.input, .format = formatFor(piece, settings.sampleRate)};
  const double rate = clockedRate(loaded.format);
  const double gain = std::pow(10, settings.gainDecibels.value_or(0) / 20);
  const auto loadNamed = [&](const std::string& name, const std::string& from) {
    return files.instrument(name, from);
  };
  if (!text) {
    const Score score = loadScore(request.input, request.seconds, host);
    loaded.arrangement = synth::arrange(
        score, piece, rate, {chooseInstruments(score, request.instruments, host), gain, loadNamed});
  }
  host.noteAll(piece.warnings);
  loaded.compiled =
      synth::compilePiece(piece, {.rate = rate,
                                  .gain = gain,
                                  .seconds = request.seconds,
                                  .seed = request.seed,
                                  .mayDropNotes = !text,
                                  .loadInstrument = loadNamed,
                                  .assemble = [&](const synth::OrchestraSource& source) {
                                    loaded.source = source.text;
                                    return files.assembleOrchestra(source, request.input);
                                  }});
  loaded.title = piece.title;
  requireFewEnoughVolumes(loaded.compiled.frames * loaded.format.channels, loaded.format,
                          request.input);
  return loaded;
}

}  // namespace tone65
