#include "studio/notation/pages.hpp"

#include <fmt/core.h>

#include "emu/core/controls.hpp"
#include "roms/roms.hpp"
#include "studio/engine.hpp"

namespace tone65::manuscript {
namespace {

// On a colour screen, lines one dot wide have coloured fringes.
Board monochromeScreen() { return {"video", {{"screen", "mono"}}}; }

}  // namespace

Needs screenNeeds(Program program) {
  return {"apple2", {monochromeScreen(), {"apple-dac"}, {"alf"}, {"mountain"}}, std::move(program)};
}

std::vector<Picture> drawPages(ByteView score, Host& host) {
  constexpr std::size_t kMostPages = 255;
  constexpr double kSecondsForPage = 120;
  Engine engine({.machine = ""},
                Needs{"apple2", {monochromeScreen()}, roms::program("manuscript-pages")}, host);
  Machine& machine = engine.machine();
  Guest& engraver = engine.guest();

  const std::size_t room = engraver.valueOf("MS_SCORE_LIMIT") - engraver.valueOf("MS_SCORE");
  if (score.size() > room) {
    throw Error(
        fmt::format("the score has {} bytes, and only {} can be drawn", score.size(), room));
  }
  engraver.load("MS_SCORE", {score.begin(), score.end()});

  std::vector<Picture> pages;
  while (pages.size() < kMostPages) {
    if (!engraver.runTo("drawn", kSecondsForPage)) {
      throw Error(fmt::format("page {} cannot be drawn: the score is damaged", pages.size() + 1));
    }
    pages.push_back(machine.find<Screen>()->picture(machine.now()));
    if (engraver.get("draw::finished") != 0) return pages;
    machine.start(engraver.valueOf("next"));
  }
  throw Error(fmt::format("the score has more than {} pages", kMostPages));
}

}  // namespace tone65::manuscript
