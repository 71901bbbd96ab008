#pragma once

#include <array>

#include "app/graphics/canvas.hpp"
#include "emu/core/controls.hpp"
#include "machines/machine.hpp"

namespace tone65 {

// The machine's screen, pixel for pixel, or else its digits. Throws UsageError if it has neither.
Picture screenshotOf(Machine& machine);
void requireDisplay(Machine& machine);

// Four digits, a gap, and two more. They look right in an area four times as wide as it is high.
void drawDigits(Canvas& canvas, Rect area, const std::array<Digits::Glow, 6>& digits);

}  // namespace tone65
