#include "support/json.hpp"

#include <gtest/gtest.h>

namespace tone65::test {
namespace {

TEST(Json, FindsAMemberAndGivesNullForAnyOther) {
  const Json voice = Json::Object{{"name", "bass"}, {"range", Json::Object{{"lowest", 28}}}};
  EXPECT_EQ(*voice["name"].as<std::string>(), "bass");
  EXPECT_EQ(*voice["range"]["lowest"].as<std::int64_t>(), 28);
  EXPECT_EQ(voice["name"].as<double>(), nullptr);
  EXPECT_TRUE(voice["volume"].isNull());
  EXPECT_TRUE(voice["name"]["length"].isNull());
  EXPECT_FALSE(Json(false).isNull());
}

TEST(Json, HoldsAScriptsObjectBesideAValueThatPrintsAsNull) {
  struct Sound : Json::Opaque {};
  struct Disk : Json::Opaque {};
  const auto sound = std::make_shared<Sound>();
  const Json held = sound;
  EXPECT_EQ(held.holding<Sound>(), sound);
  EXPECT_EQ(held.holding<Disk>(), nullptr);
  EXPECT_FALSE(held.isNull());
  EXPECT_NE(held.as<std::monostate>(), nullptr);
}

}  // namespace
}  // namespace tone65::test
