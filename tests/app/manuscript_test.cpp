#include "app/console_host.hpp"
#include "roms/roms.hpp"
#include "studio/notation/pages.hpp"
#include "support/error.hpp"
#include "tests/app/xvfb.hpp"
#include "tests/harness/expect.hpp"
#include "tests/harness/sandbox.hpp"

namespace tone65::test {
namespace {

TEST(ManuscriptPages, ASongIsDrawnPageByPage) {
  ConsoleHost host;
  const std::vector<Picture> pages =
      manuscript::drawPages(asBytes(roms::file("programs/manuscript/disk/greensleeves")), host);
  ASSERT_EQ(pages.size(), 2U);
  for (const Picture& page : pages) {
    // The first staff's middle line is row 26, and every dot is doubled.
    for (int x = 100; x < 500; ++x) EXPECT_EQ(page.at(x, 52), 0U) << x;
    EXPECT_NE(page.at(0, 52), 0U);
  }
  EXPECT_NE(pages[0].pixels, pages[1].pixels);
  EXPECT_THROW(manuscript::drawPages(Bytes(30000), host), Error);
}

TEST(ManuscriptProgram, ItsDiskBootsAndLoadsAScore) {
  Sandbox box;
  box.write("load.lua", R"(
      m:labels("manuscript")
      local function wait() m:run_until("awaitInput::still", {limit = 6e7}) end
      wait() m:type("L") wait()
      m:point(0.3, 26 / 192, 1) m:run{seconds = 0.05} wait()
      print(m:read_string("MS_SCORE+20", 12)))");
  Outcome outcome = box.run(R"(set -e
      tone65 disk new boot.dsk --format dos33 --boot manuscript
      tone65 run -m apple2 --disk boot.dsk --script load.lua)");
  EXPECT_TRUE(contains(outcome.out, "Greensleeves")) << outcome.err;
}

TEST(ManuscriptProgram, WhatIsWrittenWithAMouseOutlivesTheWindow) {
  TONE65_NEEDS(hasTool("Xvfb") && hasTool("xdotool"), "Xvfb or xdotool");
  Sandbox box;
  // Tells the shell which buttons the editor has seen, whenever it has nothing left to do.
  box.write("watch.lua", R"(
      local told
      while true do
        m:run{seconds = 0.02}
        m:run_until("awaitInput::still", {limit = 1e8})
        local held = m:read("held")
        if held ~= told then io.open("held" .. held, "w"):close() end
        told = held
      end)");
  Outcome outcome = box.run(kOnOwnDisplay + R"(
      export SDL_AUDIODRIVER=dummy XDG_DATA_HOME=$PWD
      tone65 run manuscript --window --script watch.lua &
      editor=$!
      window=$(timeout 60 xdotool search --sync --onlyvisible --name tone65)
      xdotool windowfocus --sync "$window"
      await -e held0
      # At x and row of the picture, which the window's first size enlarges by 25/8.
      click() {
        rm -f held*
        xdotool mousemove --window "$window" $((112 + $1 * 25 / 8)) $((61 + $2 * 25 / 8)) mousedown 1
        await -e held128
        xdotool mouseup 1
        await -e held0
      }
      click 200 26; click 200 22      # B4 and D5
      click 186 168                   # the second voice
      click 15 183; click 200 34      # a half note, E4
      click 98 168; click 60 183      # File, Save
      click 3 177; click 235 187      # A, Done
      xdotool key alt+q
      wait $editor
      tone65 disk get tone65/manuscript.dsk A -o a.ms)");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const Bytes saved = box.bytes("a.ms");
  EXPECT_EQ(Bytes(saved.begin() + 64, saved.end()),
            (Bytes{5, 4, 2, 2, 0, 0, 0x82, 32, 0, 0x82, 34, 0, 2, 1, 0, 0x81, 28, 0, 0, 0, 0}));
}

}  // namespace
}  // namespace tone65::test
