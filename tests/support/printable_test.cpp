#include <gtest/gtest.h>

#include "support/error.hpp"
#include "support/text.hpp"

namespace tone65 {
namespace {

TEST(Printable, KeepsText) { EXPECT_EQ(printable("Dvořák\t♯ 𝄞\n"), "Dvořák\t♯ 𝄞\n"); }

TEST(Printable, ShowsControlsAndMalformedBytes) {
  EXPECT_EQ(printable("\x1B[2J\r\x7F"), R"(\x1B[2J\x0D\x7F)");
  EXPECT_EQ(printable("\xC2\x9B|\x9B|\xE9|\xC0\x80"), R"(\xC2\x9B|\x9B|\xE9|\xC0\x80)");
  EXPECT_EQ(printable("\xED\xA0\x80|\xEF\xBF\xBF"), R"(\xED\xA0\x80|\xEF\xBF\xBF)");
}

TEST(Printable, TheCaretStaysUnderItsCharacter) {
  EXPECT_EQ(describe({Severity::error, {"a\x1B.s", 1, 7, "é\xC2\x9B\xFF x"}, "no \xE9"}),
            "a\\x1B.s:1:7: error: no \\xE9\n"
            "  é\\xC2\\x9B\\xFF x\n"
            "                ^\n");
}

TEST(Printable, ALongLineOfStrayBytesIsCutShort) {
  EXPECT_LT(describe({Severity::error, {"a", 1, 5000, std::string(9000, '\x80')}, ""}).size(),
            1100U);
}

}  // namespace
}  // namespace tone65
