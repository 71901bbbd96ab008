#include "support/files.hpp"

#include <gtest/gtest.h>

#include "tests/harness/expect.hpp"
#include "tests/harness/in_folder.hpp"
#include "tests/harness/sandbox.hpp"

namespace tone65::test {
namespace {

TEST(Files, AnUncommittedFileLeavesTheOldOneAndNothingElse) {
  Sandbox box;
  box.write("out", "old");
  {
    AtomicFile file(box.path("out"));
    file.write(asBytes("new"));
    EXPECT_EQ(box.text("out"), "old");
  }
  EXPECT_EQ(box.text("out"), "old");
  EXPECT_EQ(box.files(), std::vector<std::string>{"out"});
}

TEST(Files, AnOutputStaysInItsFolderWhenTheProgramMovesOn) {
  Sandbox box;
  box.write("other/out.txt", "not this one");
  const InFolder first(box.path("."));
  AtomicFile file("out.txt");
  const InFolder second("other");
  file.write(asBytes("this one"));
  file.commit();
  EXPECT_EQ(box.text("out.txt"), "this one");
  EXPECT_EQ(box.text("other/out.txt"), "not this one");
}

TEST(Files, ReplacingKeepsLinksAndPermissions) {
  Sandbox box;
  box.run("echo old >real; chmod 640 real; ln -s real link");
  writeFile(box.path("link"), "new");
  EXPECT_EQ(box.run("readlink link; stat -c %a real; cat real").out, "real\n640\nnew");
}

TEST(Files, FailuresNameTheFileAndTheCause) {
  Sandbox box;
  EXPECT_TRUE(contains(errorOf([&] { readFile(box.path("absent")); }),
                       "absent: error: cannot read it: no such file"));
  EXPECT_TRUE(contains(errorOf([&] { readFile(box.path("")); }), "is a directory"));
  EXPECT_TRUE(contains(errorOf([&] { writeFile(box.path("a/b"), ""); }), "cannot write it"));
  EXPECT_TRUE(contains(errorOf([] { writeFile("/dev/full", "x"); }), "no space left"));
  EXPECT_TRUE(contains(errorOf([] { readFile("/dev/zero", 1 << 20); }), "limit of 1 MiB"));
}

TEST(Files, AnInputIsRecognisedUnderAnotherName) {
  Sandbox box;
  box.run("touch song other; ln -s song link");
  EXPECT_THROW(refuseToOverwrite(box.path("song"), box.path("link")), Error);
  EXPECT_NO_THROW(refuseToOverwrite(box.path("song"), box.path("other")));
}

}  // namespace
}  // namespace tone65::test
