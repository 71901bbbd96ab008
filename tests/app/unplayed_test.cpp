#include <gtest/gtest.h>

#include "tests/harness/expect.hpp"
#include "tests/harness/sandbox.hpp"

namespace tone65::test {
namespace {

TEST(UnplayedMeasures, AreNamedOnceByPlayAndByConvert) {
  const std::string note =
      "<note><pitch><step>C</step><octave>4</octave></pitch><duration>1</duration></note>";
  Sandbox box;
  box.write("a.musicxml", "<score-partwise><part id='a'><measure number='6'>" + note +
                              "</measure><measure number='7'><barline location='left'>"
                              "<ending number='2' type='start'/></barline>" +
                              note + "</measure></part></score-partwise>");
  for (const char* command :
       {"tone65 convert a.musicxml a.mid", "tone65 play a.musicxml -o a.wav --seconds 0.1"}) {
    const std::string said = box.run(command).err;
    EXPECT_TRUE(contains(said, "warning: measure 7 is never played")) << said;
    EXPECT_EQ(said.find("never"), said.rfind("never")) << said;
  }
}

}  // namespace
}  // namespace tone65::test
