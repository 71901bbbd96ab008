#include "asm/assembler.hpp"
#include "asm/disasm/disassembler.hpp"
#include "asm/formats/formats.hpp"
#include "asm/upd7720/dsp_disassembler.hpp"
#include "disks/codos/loadable.hpp"
#include "roms/roms.hpp"
#include "support/symbols.hpp"
#include "tests/fuzz/target.hpp"

namespace tone65::fuzz {
namespace {

// A bundled source can include bundled files only, so no input reaches the host's.
Source bundledSource(ByteView text) { return {"roms/input.s", std::string(asText(text)), true}; }

void assemble6502(ByteView input) {
  assemble({.sources = {bundledSource(input)}, .bundled = roms::find, .wantListing = true});
}

void assemble7720(ByteView input) {
  const Assembly assembly = assemble({.sources = {bundledSource(input)},
                                      .cpu = "7720",
                                      .bundled = roms::find,
                                      .wantListing = true});
  upd7720::disassemble(upd7720::imageOf(assembly.program), assembly.program.symbols);
}

void linkWith(ByteView input) {
  constexpr std::string_view kModule =
      ".zeropage\np: .res 2\n.code\nstart: lda (p),y\n sta b\n jmp start\n"
      ".rodata\n.word d\n.data\nd: .byte 1\n.bss\nb: .res 9\n";
  assemble({.sources = {bundledSource(asBytes(kModule))}, .linkerConfig = bundledSource(input)});
}

void disassemble7720(ByteView bytes) {
  upd7720::Image image;
  for (std::size_t at = 0; at + 3 <= bytes.size(); at += 3) {
    const std::uint32_t word = makeWord(bytes[at], bytes[at + 1]) | bytes[at + 2] << 16;
    image.program.at(at / 3) = word & upd7720::kWordMask;
  }
  const std::string source = upd7720::disassemble(image);
  Assembly again;
  attempt([&] { again = assemble({.sources = {bundledSource(asBytes(source))}, .cpu = "7720"}); });
  require(upd7720::imageOf(again.program) == image, "the disassembly assembles to the image");
}

// The first byte chooses the processor and the options, and the next two are the address.
void disassembleRaw(ByteView input) {
  constexpr std::size_t kMostBytes = 200;
  if (input.size() < 4 || input.size() > kMostBytes) throw Error("it is not taken for code");
  if (input[0] == upd7720::Image::kBank) return disassemble7720(input.subspan(1));
  const Program program =
      rawProgram({input.begin() + 3, input.end()}, makeWord(input[1], input[2]), "input");
  const std::string source =
      disassemble(program, {.linear = (input[0] & 1) != 0, .undocumented = (input[0] & 2) != 0});
  Assembly again;
  attempt([&] { again = assemble({.sources = {bundledSource(asBytes(source))}}); });
  require(mergedBlocks(again.program.blocks) == program.blocks,
          "the disassembly assembles to the bytes");
}

void useLabels(ByteView input) {
  const std::vector<Symbol> symbols = decodeLabels(input, "input");
  encodeLabels(symbols);
  disassemble(rawProgram({0xA5, 0x10, 0x4C, 0x00, 0x02}, 0x200, "input"), {.symbols = symbols});
  if (!symbols.empty()) resolveAddress(symbols.back().name + "+1F", symbols);
}

void readTape(ByteView input) {
  if (asText(input).starts_with("al")) return useLabels(input);
  if (!codos::isLoadable(input) && formatOfContent(input) == ProgramFormat::raw) {
    attempt([&] { decodeProgram(input, "input"); });
    return disassembleRaw(input);
  }
  const Program program = codos::isLoadable(input) ? codos::decodeLoadable(input, "input")
                                                   : decodeProgram(input, "input");
  attempt([&] { disassemble(program); });
  for (auto format : {ProgramFormat::paperTape, ProgramFormat::intelHex, ProgramFormat::sRecords}) {
    attempt([&] { encodeProgram(program, format); });
  }
}

const Catalog<Target> kAsmTarget({"asm", assemble6502});
const Catalog<Target> kDspTarget({"asm-7720", assemble7720});
const Catalog<Target> kLinkerTarget({"linker", linkWith});
const Catalog<Target> kTapesTarget({"tapes", readTape});

}  // namespace
}  // namespace tone65::fuzz
