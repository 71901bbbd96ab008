#include "studio/input.hpp"

#include <fmt/core.h>

#include "emu/core/controls.hpp"

namespace tone65 {
namespace {

struct InputApplier {
  Machine& machine;

  void operator()(const Typing& typing) const {
    requireControl<Typist>(machine, "keyboard to type on").type(typing.text, machine.now());
  }

  void operator()(const KeyPress& key) const {
    if (pressKey(machine, key)) return;
    throw UsageError(fmt::format("this {} has no key '{}'", machine.setup().machine, key.legend));
  }

  void operator()(const PointerMove& move) const {
    requireControl<Pointer>(machine, "light pen or paddles");
    for (Pointer* pointer : machine.findAll<Pointer>()) {
      pointer->point(move.x, move.y, move.buttons, machine.now());
    }
  }

  void operator()(ResetPress /*press*/) const { machine.reset(); }
};

}  // namespace

Typing Typing::ofLines(std::string_view lines) {
  Typing typing;
  char before = 0;
  for (const char c : lines) {
    if (c != '\n' || before != '\r') typing.text += c == '\n' ? '\r' : c;
    before = c;
  }
  return typing;
}

void applyInput(Machine& machine, const Input& input) { std::visit(InputApplier{machine}, input); }

bool pressKey(Machine& machine, const KeyPress& key) {
  bool exists = false;
  for (Keys* keys : machine.findAll<Keys>()) {
    exists |= keys->press(key.legend, key.down, machine.now());
  }
  return exists;
}

}  // namespace tone65
