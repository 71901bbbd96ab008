#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/error.hpp"
#include "support/program.hpp"

// Programs as files: raw bytes, tapes and hex records. docs/formats/program-formats.md describes
// them.
namespace tone65 {

enum class ProgramFormat { raw, paperTape, intelHex, sRecords };

// .ptp .pap .mos; .hex .ihx .ihex; .s19 .s28 .s37 .srec .mot; anything else is raw.
ProgramFormat formatOfName(std::string_view path);

// The format whose records the file holds; raw if it holds none.
ProgramFormat formatOfContent(ByteView file);

// A raw file runs from the lowest address to the highest, with `fill` in the gaps. Intel HEX and
// S-records keep the entry point.
Bytes encodeProgram(const Program& program, ProgramFormat format, Byte fill = 0);

// In the format of the path's extension.
void writeProgram(const std::string& path, const Program& program);

// Reads a tape or hex file of any of the formats, which its content decides. Throws Error.
Program decodeProgram(ByteView file, const std::string& name, Diagnostics* warnings = nullptr);

// Throws Error if the bytes would run past FFFF.
Program rawProgram(Bytes bytes, Word address, const std::string& name);

// Sorted by address, with neighbours joined. Where blocks overlap, the later one wins.
std::vector<Block> mergedBlocks(const std::vector<Block>& blocks);

// VICE label files, as `ld65 -Ln` writes them: "al 000200 .start".
std::string encodeLabels(const std::vector<Symbol>& symbols);
std::vector<Symbol> decodeLabels(ByteView file, const std::string& name);

}  // namespace tone65
