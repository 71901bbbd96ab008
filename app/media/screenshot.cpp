#include "app/media/screenshot.hpp"

#include "support/error.hpp"

namespace tone65 {
namespace {

constexpr Colour kWindow = 0x140506;
constexpr Colour kUnlit = 0x2A0D0E;
constexpr Colour kLit = 0xFF4030;

// The ends of segments a to g in a unit square.
constexpr std::array<std::array<Point, 2>, 7> kSegments = {{
    {{{0, 0}, {1, 0}}},
    {{{1, 0}, {1, 0.5}}},
    {{{1, 0.5}, {1, 1}}},
    {{{0, 1}, {1, 1}}},
    {{{0, 0.5}, {0, 1}}},
    {{{0, 0}, {0, 0.5}}},
    {{{0, 0.5}, {1, 0.5}}},
}};

void drawDigit(Canvas& canvas, Rect cell, const Digits::Glow& glow) {
  constexpr double kSlant = 0.12;
  constexpr double kGap = 0.17;
  double thickness = cell.height * 0.085;
  for (std::size_t segment = 0; segment < kSegments.size(); ++segment) {
    auto along = [&](double share) {
      const std::array<Point, 2>& ends = kSegments[segment];
      double x = ends[0].x + (ends[1].x - ends[0].x) * share;
      double y = ends[0].y + (ends[1].y - ends[0].y) * share;
      return Point{cell.x + x * cell.width + (0.5 - y) * kSlant * cell.height,
                   cell.y + y * cell.height};
    };
    if (glow[segment] > 0) {
      canvas.line(along(kGap), along(1 - kGap), {kLit, 0.16 * glow[segment]}, thickness * 2.2);
    }
    canvas.line(along(kGap), along(1 - kGap), blend(kUnlit, kLit, glow[segment]), thickness);
  }
}

}  // namespace

void drawDigits(Canvas& canvas, Rect area, const std::array<Digits::Glow, 6>& digits) {
  canvas.fillRoundedRect(area, area.height * 0.08, kWindow);
  double pitch = area.width / 7.2;
  double x = area.x + pitch * 0.55;
  for (std::size_t digit = 0; digit < digits.size(); ++digit) {
    drawDigit(canvas, {x, area.y + area.height * 0.2, pitch * 0.58, area.height * 0.6},
              digits[digit]);
    x += digit == 3 ? pitch * 1.5 : pitch;
  }
}

void requireDisplay(Machine& machine) {
  if (machine.find<Screen>() || machine.find<Digits>()) return;
  throw UsageError("this " + machine.setup().machine + " has no display to take a screenshot of");
}

Picture screenshotOf(Machine& machine) {
  requireDisplay(machine);
  if (auto* screen = machine.find<Screen>()) return screen->picture(machine.now());
  Canvas canvas(480, 120, kWindow);
  drawDigits(canvas, {0, 0, 480, 120}, machine.find<Digits>()->glow(machine.now()));
  return canvas.picture();
}

}  // namespace tone65
