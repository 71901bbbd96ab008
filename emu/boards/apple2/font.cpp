#include "emu/boards/apple2/font.hpp"

#include <array>
#include <string_view>

namespace tone65::apple2 {
namespace {

constexpr std::size_t kGlyphs = 64;
constexpr int kGlyphWidth = 5;
constexpr int kGlyphHeight = 7;
constexpr int kGlyphsAcross = 16;

constexpr auto kSheet = std::to_array<std::string_view>({
#include "apple2_font_sheet.inc"  // made by font.cmake
});
static_assert(kSheet.size() == kGlyphs / kGlyphsAcross * kGlyphHeight);

}  // namespace

Byte glyphRow(Byte code, int row) {
  if (row == 0) return 0;
  std::size_t glyph = code % kGlyphs;
  std::string_view dots = kSheet[glyph / kGlyphsAcross * kGlyphHeight + row - 1].substr(
      glyph % kGlyphsAcross * (kGlyphWidth + 1));
  Byte bits = 0;
  for (int dot = 0; dot < kGlyphWidth; ++dot) bits |= (dots[dot] == '#' ? 2 : 0) << dot;
  return bits;
}

}  // namespace tone65::apple2
