#include <fmt/core.h>
#include <gtest/gtest.h>

#include <map>

#include "score/formats/formats.hpp"
#include "score/formats/manuscript.hpp"
#include "score/musicxml/musicxml.hpp"
#include "support/strings.hpp"
#include "tests/harness/expect.hpp"
#include "tests/score/sheets.hpp"

// The playing order of MusicXML. Each expected order is what a musician makes of the page.
namespace tone65::test {
namespace {

using namespace notation;

std::string roadSign(std::string_view word) {
  const auto direction = [](const std::string& sign) {
    return "<direction><direction-type>" + sign + "</direction-type></direction>";
  };
  const auto barLine = [](const char* place, const std::string& sign) {
    return fmt::format("<barline location='{}'>{}</barline>", place, sign);
  };
  const std::map<std::string_view, std::string> fixed{
      {"|:", barLine("left", "<repeat direction='forward'/>")},
      {":|", barLine("right", "<repeat direction='backward'/>")},
      {":|3", barLine("right", "<repeat direction='backward' times='3'/>")},
      {"(:|)", barLine("middle", "<repeat direction='backward'/>")},
      {"(|:)", barLine("middle", "<repeat direction='forward'/>")},
      {"(||)", barLine("middle", "<bar-style>light-light</bar-style>")},
      {"||", barLine("right", "<bar-style>light-light</bar-style>")},
      {"|.", barLine("right", "<bar-style>light-heavy</bar-style>")},
      {"]", barLine("right", "<ending number='' type='stop'/>")},
      {"segno", direction("<segno/>")},
      {"segno2", direction("<segno/><segno/>")},
      {"coda", direction("<coda/>")},
      {"rest", "<note><rest/><duration>1</duration></note>"},
      {"key", "<attributes><key><fifths>1</fifths></key></attributes>"},
      {"meter", "<attributes><time><beats>2</beats><beat-type>4</beat-type></time></attributes>"}};
  if (fixed.contains(word)) return fixed.at(word);
  std::string rest(word.substr(1));
  std::replace(rest.begin(), rest.end(), '_', ' ');
  if (word[0] == '[')
    return barLine("left", fmt::format("<ending number='{}' type='start'/>", rest));
  if (word[0] == '\'') return direction("<words>" + rest + "</words>");
  if (word[0] == '@') return "<sound " + rest + "/>";
  return fmt::format(
      "<note><pitch><step>{}</step><octave>4</octave></pitch><duration>1</duration>{}</note>",
      word[0], rest == "~" ? "<tie type='start'/>" : "");
}

// Measures are divided by "/". A letter is a quarter note, 'a_b is words, @ a sound, [1 opens an
// ending and ] stops it, and a first word of #7 numbers the measure and those after it.
Sheet roadOf(std::string_view plan) {
  std::string xml = "<score-partwise><part id='P'>";
  std::int64_t number = 0;
  for (std::string_view measure : split(plan, '/')) {
    measure = trim(measure);
    number = measure[0] == '#' ? *parseInteger(takeWord(measure).substr(1)) : number + 1;
    xml += fmt::format("<measure number='{}'>", number);
    while (!measure.empty()) xml += roadSign(takeWord(measure));
    xml += "</measure>";
  }
  return readMusicXml({"a.xml", xml + "</part></score-partwise>"});
}

std::string lettersIn(const Sheet& sheet) {
  std::string letters;
  for (const auto& [start, length, key] : heardIn(sheet)) letters += pitchName(key)[0];
  return letters;
}

// As read, and after a passage through each format.
void expectRoad(std::string_view plan, std::string_view order) {
  SCOPED_TRACE(plan);
  const Sheet sheet = roadOf(plan);
  EXPECT_EQ(lettersIn(sheet), order);
  EXPECT_EQ(describe(perform(sheet, "a").warnings), "");
  Diagnostics messages;
  EXPECT_EQ(lettersIn(readMusicXml({"b", writeMusicXml(sheet, "b", messages)})), order);
  EXPECT_EQ(lettersIn(readManuscript(writeManuscript(sheet, "c", messages), "c")), order);
}

TEST(RoadMap, BracketsAreReadAsTheyAreMeant) {
  expectRoad("A / [1 B ] / C / D :| / [2 E ] / F", "ABCDAEF");
  expectRoad("A / [1 B ] / C :| / D", "ABCAD");
  expectRoad("A / [1 B ] :| / [1 C ] / D", "ABACD");
  expectRoad("A / [2 B ] :| / [2 C ] / D", "ABACD");
  expectRoad("A / [ B ] :| / [ C ] / D", "ABACD");
  expectRoad("A / B ] :| / C ] / D", "ABACD");
  expectRoad("A / B :| / [3 C ] / D", "ABABACD");
  expectRoad("A / [1 B ] / [2 C ] / D", "ABACD");
  expectRoad("A / [1 B ] :| / [2 C / D / E :|", "ABACDEDE");
  expectRoad("A / [1 B ] :| / [2 C ] / D / E :| / [2 F ]", "ABACDEDF");
  expectRoad("A / [1,3 B ] :| / [2 C ] :| / [4 D ]", "ABACABAD");
  expectRoad("|: A / [1 B ] / [2 C ] / D :|", "ABDACD");
  expectRoad("A / [1 B ] :| / [2 |: C / D ] / [1 E ] :| / [2 F ]", "ABACDECDF");
  expectRoad("A / [1 B 'D.C. ] / [2 C ]", "ABAC");
  expectRoad("A / B '3x :| / C :|3", "ABABABCCC");
}

TEST(RoadMap, JumpsAreKnownByTheirWords) {
  for (const char* words : {"D.C.", "DC", "D._C._al_Fine", "Da_capo", "Men._D.C.", "M.D.C.",
                            "(D.C.)", "Scherzo_da_capo_senza_replica", "d.c_al_fine"}) {
    expectRoad(fmt::format("A :| / B 'Fine. / C '{}", words), "AABCAB");
  }
  for (const char* words :
       {"D.S.", "DS_al_Fine", "Dal_Segno", "D.S._\U0001D10B", "Da_capo_dal_segno"})
    expectRoad(fmt::format("A / '\uE047 B 'FINE / C '{}", words), "ABCB");
  for (const char* words : {"tacet_on_D.C.", "D.S._only", "D_C_G", "senza_D.C.", "dolce"})
    expectRoad(fmt::format("A / B '{}", words), "AB");
  expectRoad("A / B :| / C 'Fine / D 'D.C._con_repetizione", "ABABCDABABC");
  expectRoad("A 'Fine / 'D.C._al_Fine B / C |.", "ABCA");
}

TEST(RoadMap, CodasAreFoundHoweverTheyAreMarked) {
  expectRoad("A 'To_Coda / B 'D.C._al_Coda / C", "ABAC");
  expectRoad("A 'To_\U0001D10C / B 'D.C. |. / 'CODA C", "ABAC");
  expectRoad("A coda / B 'D.C._al_Coda coda / 'Coda C", "ABAC");
  expectRoad("A 'Da_Coda / B 'D.C._al_Coda / coda |: C :| / D", "ABACCD");
  expectRoad("A 'Fine / B 'To_Coda / C 'D.C._al_Coda / coda D 'D.C._al_Fine", "ABCABDA");
  expectRoad(
      "segno A 'To_Coda / B 'To_Coda_II / C 'D.S._al_Coda / 'Coda D 'D.S._al_Coda_II / 'Coda_II E",
      "ABCADABE");
  expectRoad("segno A / segno2 B / C 'D.S.S. / D 'D.S.", "ABCBCDABCD");
}

TEST(RoadMap, EachMovementKeepsToItself) {
  expectRoad("A |. / B / C :|", "ABCBC");
  expectRoad("A rest / key 'Alla_marcia B / C :|", "ABCBC");
  expectRoad("A |. / B 'Fine / C 'D.C._al_Fine |. / D", "ABCBD");
  expectRoad("A / B / #1 C / D 'D.C.", "ABCDCD");
  expectRoad("A 'Fine / B 'D.C._al_Fine / #1 C 'Fine / D 'D.C._al_Fine", "ABACDC");
  expectRoad("A 'Fine |. / B 'Fine |. / C 'D.C._al_Fine", "ABCB");
  expectRoad("meter A A / meter 'Menuetto B / C C :| / 'Trio D D 'Menuetto_D.C. / meter 'Presto E",
             "AABCCBCCDDBCCE");
  expectRoad("A |. / B / segno C / D 'D.S. / E 'D.C. |. / F", "ABCDCDEBCDEF");
}

TEST(RoadMap, AMinuetEndsWhereItsTrioStarts) {
  expectRoad("A :| / B |. / #1 'Trio C / D 'Da_Capo", "AABCDAB");
  expectRoad("A :| / B :| / key C :| / D 'Menuetto_da_capo :|", "AABBCCDDAB");
  expectRoad("A |. / B 'D.C._al_Fine", "ABA");
  expectRoad("A 'Fine || / 'Trio B :| / C 'D.C.", "ABBCA");
  expectRoad("A 'Fine |. / 'Trio_I B 'D.C. |. / 'Trio_II C 'D.C. |.", "ABACA");
  expectRoad("A || / 'Trio B 'Menuetto_D.C. || / 'Coda C", "ABAC");
}

TEST(RoadMap, SignsWithinAMeasureDivideIt) {
  expectRoad("A (|:) B / C (:|) D / E", "ABCBCDE");
  expectRoad("A (:|) (|:) B :| / C", "AABBC");
  expectRoad("A 'Fine (||) B / C 'D.C.", "ABCA");
  expectRoad("meter A / B 'Fine C / D D 'D.C.", "ABCDDAB");
  expectRoad("A 'Fine B / C 'D.C.", "ABCAB");
  expectRoad("A @segno='s' B / C @dalsegno='s'", "ABCBC");
}

TEST(RoadMap, ATieFollowsTheMusicOverALeap) {
  const Sheet sheet = roadOf("A / [1 B / A~ ] :| / [2 C ]");
  const Heard expected{{0, 960, 69}, {960, 960, 71}, {1920, 1920, 69}, {3840, 960, 60}};
  Diagnostics messages;
  EXPECT_EQ(heardIn(sheet), expected);
  EXPECT_EQ(heardIn(readMusicXml({"b", writeMusicXml(sheet, "b", messages)})), expected);
  EXPECT_EQ(heardIn(readManuscript(writeManuscript(sheet, "c", messages), "c")), expected);
}

TEST(RoadMap, WhatIsNeverPlayedIsNamedByItsPrintedNumber) {
  const auto warning = [](std::string_view plan) {
    return describe(perform(roadOf(plan), "a").warnings);
  };
  EXPECT_TRUE(contains(warning("#20 A 'To_Coda / B 'D.C. / C / D / coda E / [4 F ]"),
                       "measures 22-23, 25 are never played"));
  EXPECT_TRUE(contains(warning("#0 A 'Fine / B 'D.C. / C"), "measure 2 is never played"));
}

TEST(RoadMap, ManuscriptWritesOutOnlyWhatItHasNoSignsFor) {
  const auto measuresIn = [](std::string_view plan, Diagnostics& messages) {
    return readManuscript(writeManuscript(roadOf(plan), "a", messages), "a").measures.size();
  };
  Diagnostics messages;
  EXPECT_EQ(measuresIn("A |. / B :| / C 'Fine / D 'D.C. |. / E", messages), 5U);
  EXPECT_EQ(describe(messages), "");
  EXPECT_EQ(measuresIn("A :| / B |. / C :|3", messages), 5U);
  EXPECT_TRUE(contains(describe(messages), "written out"));
}

TEST(RoadMap, AnExcerptPlaysAllItsMeasures) {
  const Sheet sheet =
      roadOf("A / segno B / [1 C ] :| / [2 D ] / E 'To_Coda / F 'D.S._al_Coda / coda G");
  EXPECT_EQ(lettersIn(excerpt(sheet, 3, 7)), "DEFG");
  EXPECT_EQ(lettersIn(excerpt(sheet, 1, 7)), "BCBDEFBDEG");
  EXPECT_TRUE(contains(describe(excerpt(sheet, 4, 7).warnings), "jumps to an earlier measure (1)"));
  for (std::size_t end = 1; end <= 7; ++end) {
    for (std::size_t first = 0; first < end; ++first) {
      EXPECT_FALSE(contains(describe(perform(excerpt(sheet, first, end), "a").warnings), "never"))
          << first << "-" << end;
    }
  }
}

TEST(RoadMap, AnyJumbleOfSignsPlaysAlikeInEveryFormat) {
  const std::vector<std::string> before{"|:",     "[1",   "[2",    "[3",   "segno",
                                        "segno2", "coda", "'Coda", "'Trio"};
  const std::vector<std::string> after{":|",
                                       ":|",
                                       ":|3",
                                       "]",
                                       "|.",
                                       "||",
                                       "'Fine",
                                       "'D.C.",
                                       "'D.S.",
                                       "'D.S.S.",
                                       "'To_Coda",
                                       "(:|) G",
                                       "'D.C._al_Coda",
                                       "'D.C._with_repeats"};
  Random random{5};
  for (int round = 0; round < 600; ++round) {
    std::string plan;
    for (std::uint64_t measure = 0, count = 2 + random.below(8); measure < count; ++measure) {
      plan += measure > 0 ? " / " : "";
      while (random.below(3) == 0) plan += before[random.below(before.size())] + " ";
      plan += "ABCDEF"[measure % 6];
      while (random.below(5) < 2) plan += " " + after[random.below(after.size())];
    }
    const Sheet sheet = roadOf(plan);
    Diagnostics messages;
    ASSERT_EQ(lettersIn(readMusicXml({"b", writeMusicXml(sheet, "b", messages)})), lettersIn(sheet))
        << plan;
    ASSERT_EQ(lettersIn(readManuscript(writeManuscript(sheet, "c", messages), "c")),
              lettersIn(sheet))
        << plan;
  }
}

}  // namespace
}  // namespace tone65::test
