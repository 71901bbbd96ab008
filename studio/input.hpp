#pragma once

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

}  // namespace tone65
