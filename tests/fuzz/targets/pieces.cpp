#include "asm/assembler.hpp"
#include "roms/roms.hpp"
#include "score/synth/compiler.hpp"
#include "tests/fuzz/target.hpp"

namespace tone65::fuzz {
namespace {

Text bundledText(const std::string& path) { return decodeText(asBytes(roms::file(path)), path); }

Program assembleOrchestra(ByteView source) {
  return assemble({.sources = {{"roms/orchestra.s", std::string(asText(source)), true}},
                   .syntax = Syntax::ca65,
                   .bundled = roms::find})
      .program;
}

void readOrchestraAndScore(ByteView input) {
  static const Text kGenerators = bundledText("synth/generators.syn");
  const Text text = decodeText(input, "input.syn");
  const synth::Piece piece =
      synth::readPiece(kGenerators, text, [&](const std::string& name, const std::string&) {
        return name == "self" ? text : bundledText("synth/" + name + ".syn");
      });
  auto instrument = [](const std::string& name, const std::string&) {
    return readInstrument(bundledText("instruments/" + name + ".toml"));
  };
  auto orchestra = [](const synth::OrchestraSource& source) {
    return remembered<assembleOrchestra>(asBytes(source.text));
  };
  synth::compilePiece(piece, {.rate = static_cast<double>(piece.usualRate()),
                              .loadInstrument = instrument,
                              .assemble = orchestra});
}

const Catalog<Target> kSynthTarget({"synth", readOrchestraAndScore});

}  // namespace
}  // namespace tone65::fuzz
