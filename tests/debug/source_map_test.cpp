#include "debug/source_map.hpp"

#include "asm/assembler.hpp"
#include "roms/roms.hpp"
#include "tests/harness/expect.hpp"

namespace tone65::test {
namespace {

constexpr const char* kTwiceSource = R"(.macro twice
        inx
        inx
.endmacro
.org $300
beginning:
start:  twice

        twice
table:  .byte 1, 2
)";

debug::SourceMap twiceMap(debug::SourceFiles files = {}) {
  return debug::SourceMap(assemble({.sources = {{"src/twice.s", kTwiceSource}}}).program,
                          std::move(files));
}

std::vector<Word> sitesOf(const debug::SourceMap::Found& found) {
  std::vector<Word> addresses;
  addresses.reserve(found.sites.size());
  for (const debug::SourceMap::Site& site : found.sites) addresses.push_back(site.address);
  return addresses;
}

TEST(SourceMap, LeadsFromAnAddressThroughItsMacroCalls) {
  const debug::SourceMap map = twiceMap();
  EXPECT_EQ(map.pathAt(0x303), (debug::LinePath{{0, 9}, {0, 3}}));
  EXPECT_EQ(map.placeAt(0x303).line, 3);
  EXPECT_EQ(map.depthOnArrival(0x302), 1U);
  EXPECT_EQ(map.depthOnArrival(0x303), 2U);
  EXPECT_TRUE(map.pathAt(0x306).empty());
  EXPECT_EQ(map.statementBefore(0x304), 0x303);
  EXPECT_EQ(map.statementBefore(0x306), std::nullopt);
}

TEST(SourceMap, FindsEachUseOfALineOrElseTheNextWithCode) {
  const debug::SourceMap map = twiceMap();
  EXPECT_EQ(sitesOf(map.find("twice.s", 3)), (std::vector<Word>{0x301, 0x303}));
  EXPECT_EQ(map.find("src/twice.s", 8).line, 9);
  EXPECT_EQ(sitesOf(map.find("src/twice.s", 8)), std::vector<Word>{0x302});
  EXPECT_TRUE(contains(errorOf([&] { map.find("twice.s", 10); }), "no code from line 10"));
}

TEST(SourceMap, NamesAddressesAfterItHasBeenMoved) {
  debug::SourceMap map;
  map = twiceMap();
  EXPECT_EQ(map.label(0x300), "start");
  EXPECT_EQ(map.firstLabel(0x300), "beginning");
  EXPECT_EQ(map.nearLabel(0x303), "start+3");
  ASSERT_EQ(map.dataLabels().size(), 1U);
  EXPECT_EQ(map.dataLabels().front().name, "table");
}

TEST(SourceMap, AsksTheHostForAFileOnceAndKnowsItByAnyOfItsNames) {
  int reads = 0;
  const debug::SourceMap map = twiceMap(
      {.locate = [](const std::string& name) { return name.ends_with("e.s") ? "/twice.s" : ""; },
       .read =
           [&](const std::string& /*name*/) {
             ++reads;
             return kTwiceSource;
           }});
  EXPECT_EQ(map.textOf({0, 7}), "start:  twice");
  EXPECT_EQ(map.textOf({0, 99}), "");
  EXPECT_EQ(reads, 1);
  EXPECT_EQ(map.find("../alike.s", 7).line, 7);
  EXPECT_TRUE(contains(errorOf([&] { map.find("other.s", 7); }), "not a source"));
}

TEST(SourceMap, WithoutAHostOnlyBundledSourcesHaveText) {
  EXPECT_EQ(twiceMap().textOf({0, 7}), "");
  const debug::SourceMap bundled(roms::program("dsp-voices"));
  EXPECT_TRUE(contains(bundled.textOf({0, 1}), roms::description("dsp-voices")));
}

}  // namespace
}  // namespace tone65::test
