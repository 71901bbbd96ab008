// The installed headers let a program read one part or sign by itself.

#include "score/musicxml/staves.hpp"
#include "tests/harness/expect.hpp"

namespace tone65::test {
namespace {

TEST(MusicXmlPieces, CanBeReadWithAStaffAndNoScorePart) {
  const Text text =
      decodeText(asBytes("<measure><sound tempo='60' dacapo='yes'/><note><pitch><step>D</step>"
                         "<octave>4</octave></pitch><duration>1</duration></note></measure>"),
                 "a.xml");
  notation::xml::Source source(text);
  notation::Sheet sheet;
  notation::xml::readPart(source, {source.root()}, notation::Staff{"Oboe", 68}, sheet);
  EXPECT_EQ(sheet.staves.at(0).program, 68);

  notation::xml::Staves staves(source, {source.root()}, notation::Staff{}, sheet);
  EXPECT_EQ(staves.readHead(source.root().child("note"), staves.first()).pitch.key(), 62);

  notation::Measure measure;
  notation::xml::readSound(source.root().child("sound"), {measure});
  EXPECT_EQ(measure.jump, notation::Jump::daCapo);
  EXPECT_EQ(measure.marks.at(0).value, 1'000'000);
}

}  // namespace
}  // namespace tone65::test
