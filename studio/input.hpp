#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <variant>

#include "machines/machine.hpp"
#include "support/error.hpp"

// What a person does to a machine.
namespace tone65 {

// The machine takes it at the pace that its program can read. '\r' is Return.
struct Typing {
  std::string text;

  // Each line end, LF or CRLF, becomes Return.
  static Typing ofLines(std::string_view lines);
};

// By the key's legend in upper case: "7", "GO", "SHIFT".
struct KeyPress {
  std::string legend;
  bool down = true;
};

// A light pen or paddles. x and y run from 0 to 1 across the screen from its top left.
struct PointerMove {
  double x = 0;
  double y = 0;
  unsigned buttons = 0;

  bool isOnScreen() const { return x >= 0 && x <= 1 && y >= 0 && y <= 1; }
};

struct ResetPress {};

using Input = std::variant<Typing, KeyPress, PointerMove, ResetPress>;

// Throws Error if the machine has no such keyboard, key or pointer.
void applyInput(Machine& machine, const Input& input);

// False if the machine has no such key.
bool pressKey(Machine& machine, const KeyPress& key);

// What the drive has to say of the disk just put in, such as that it is damaged.
Diagnostics remarksOnDisk(Machine& machine, const std::string& name);

// One of the controls of emu/core/controls.hpp. `what` names it if the machine has none.
template <class Control>
Control& requireControl(Machine& machine, std::string_view what) {
  if (auto* control = machine.find<Control>()) return *control;
  throw UsageError(fmt::format("this {} has no {}; 'tone65 list' shows the machines and boards",
                               machine.setup().machine, what));
}

}  // namespace tone65
