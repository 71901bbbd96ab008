#pragma once

#include <string_view>

namespace tone65::fuzz {

// What the debugger's targets work on.
constexpr std::string_view kDebuggedProgram = R"(.org $200
start: ldx #3
loop: jsr twice
  dex
  bne loop
  jmp start
twice: asl $10
  rts
)";

}  // namespace tone65::fuzz
