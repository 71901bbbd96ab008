#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "support/error.hpp"
#include "support/program.hpp"

// The timing proof. docs/toolchain/timing-proofs.md is its manual.
//
//   .timed N[, M]     Every path from here to `.endtimed` or a return takes N (to M) cycles. If the
//   .endtimed         block loops back to its start, every path once round it does. Blocks nest.
//
// The prover follows constants in the registers and flags, so `ldx #8 ... dex, bne` and
// `and #15, tax, lda table,x` need no help. An annotation tells it what it cannot see. Each stands
// before the instruction that it describes, inside a block or not, and makes no bytes:
//
//   .loop N[, M]      this backward branch or jump closes a loop that starts N (to M) passes
//   .exit             this branch, when taken, leaves the timed code; so does any other
//                     instruction when it is reached
//   .chained          just after `.timed`: paths also end at the start of any chained block, and
//   all
//                     are timed, as suits the states of one loop
//   .taken            this branch is always taken
//   .nottaken         this branch is never taken
//   .index N[, M]     this instruction's index register holds N (to M)
//   .samepage         this indexed read never crosses a page, as with a page-aligned pointer
//   .target A[, B...] this indirect or patched jump, call or return goes to one of these
//   .takes N[, M]     the routine that this JSR calls takes N (to M) cycles with its RTS
//   .patched          this operand changes at run time, other than by a plain store
//   .harmless         this store changes neither the stack nor timed code, `.patched` operands
//   apart
namespace tone65 {

// The assembler knows no more of these than their form: a name, then any number of expressions
// between commas, which it evaluates after linking. The prover checks the rest.
struct TimingDirective {
  std::string name;  // in lower case, without the dot
  Word address = 0;  // of the next byte that is assembled
  std::vector<std::int64_t> arguments;
  Place place;
};

// All of the names above, "timed" and "endtimed" included, in lower case and without the dot.
const std::vector<std::string>& timingDirectiveNames();

// The file name, number and text of a line.
using PlaceOfLine = std::function<Place(const SourceLine&)>;

// `directives` are in source order. `program` has its blocks and statements at the addresses where
// they run. The result is empty if every block is proved; else it has errors, each with its notes.
Diagnostics proveTiming(const Program& program, const std::vector<TimingDirective>& directives,
                        const PlaceOfLine& placeOf);

}  // namespace tone65
