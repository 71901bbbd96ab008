#pragma once

#include "asm/assembler.hpp"
#include "machines/catalog.hpp"
#include "machines/runner.hpp"
#include "support/symbols.hpp"
#include "tests/harness/expect.hpp"

namespace tone65::test {

// The same program for each processor, line for line: `loop` calls `count` for ever, which adds one
// to cell $10.
struct CountingProgram {
  const char* machine;
  const char* cpu;
  const char* source;
  Cycles cyclesOfCount;  // with its return
};

inline const CountingProgram kCounting6502 = {"bare", "6502", R"(start:  ldx #0
        nop
loop:   jsr count
back:   jmp loop
count:  inx
store:  stx $10
leave:  rts
rest:   jmp rest
)",
                                              2 + 3 + 6};

inline const CountingProgram kCounting7720 = {"7720", "7720", R"(start:  ldi @a,0
        ldi @dp,$10
loop:   call count
back:   jmp loop
count:  op inc acca
store:  op mov @mem,a
leave:  op ret
rest:   jmp rest
)",
                                              3};

// Stands before the program's first instruction.
class CountingMachine : public testing::TestWithParam<CountingProgram> {
 protected:
  CountingMachine() {
    for (const Block& block : program.blocks) machine->loadBlock(block);
    machine->start(at("start"));
  }

  Word at(const std::string& label) const { return resolveAddress(label, program.symbols); }

  Program program =
      assemble({.sources = {{"count.s", GetParam().source}}, .cpu = GetParam().cpu}).program;
  std::unique_ptr<Machine> machine = buildMachine({GetParam().machine});
  Processor& processor = machine->processor();
  Runner runner{*machine};
};

}  // namespace tone65::test

#define TONE65_ON_BOTH_PROCESSORS(suite)                                               \
  INSTANTIATE_TEST_SUITE_P(Both, suite, testing::Values(kCounting6502, kCounting7720), \
                           [](const auto& each) { return each.param.cpu; })
