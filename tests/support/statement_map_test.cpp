#include "support/statement_map.hpp"

#include <gtest/gtest.h>

namespace tone65::test {
namespace {

TEST(StatementMap, FindsTheLineOfEachByteAndNoneBetweenStatements) {
  const Program program{.files = {"main.s", "macros.inc"},
                        .statements = {{0x200, 3, true, {{1, 7}, {0, 2}}},
                                       {0x203, 0, false, {{0, 3}}},
                                       {0xFFFE, 2, false, {{0, 9}}}}};
  const StatementMap map(program);
  EXPECT_EQ(map.placeAt(0x202).file, "macros.inc");
  EXPECT_EQ(map.placeAt(0x202).line, 7);
  EXPECT_EQ(map.placeAt(0xFFFF).line, 9);
  for (const Word address : {0x1FF, 0x203}) {
    EXPECT_EQ(map.at(address), nullptr);
    EXPECT_EQ(map.placeAt(address).file, "");
  }
}

TEST(StatementMap, CodeThatIsLoadedLaterWins) {
  const Program program{
      .files = {"main.s"},
      .statements = {{0, 1, true, {{0, 1}}}, {0, 1, true, {{0, 2}}}, {0, 1, false, {{0, 3}}}}};
  EXPECT_EQ(StatementMap(program).placeAt(0).line, 2);
}

}  // namespace
}  // namespace tone65::test
