#include "studio/input_queue.hpp"

#include <cereal/types/map.hpp>
#include <cereal/types/variant.hpp>

#include "emu/core/archive.hpp"

namespace tone65 {

void serialize(auto& archive, Typing& typing) { archive(typing.text); }
void serialize(auto& archive, KeyPress& key) { archive(key.legend, key.down); }
void serialize(auto& archive, PointerMove& move) { archive(move.x, move.y, move.buttons); }
void serialize(auto& /*archive*/, ResetPress& /*press*/) {}

void InputQueue::post(Cycles when, Input input) {
  if (when <= runner_.machine().now()) return applyInput(runner_.machine(), input);
  const auto place = waiting_.emplace(when, std::move(input));
  if (place == waiting_.begin()) awaitFirst();
}

void InputQueue::awaitFirst() {
  runner_.remove(alarm_);
  if (!isEmpty()) alarm_ = runner_.atTime(waiting_.begin()->first, [this] { applyDue(); });
}

void InputQueue::applyDue() {
  Machine& machine = runner_.machine();
  while (!isEmpty() && waiting_.begin()->first <= machine.now()) {
    try {
      applyInput(machine, waiting_.extract(waiting_.begin()).mapped());
    } catch (const Error& error) {
      host_.note({Severity::warning, {}, "an input was left out: " + error.cause()});
    }
  }
  awaitFirst();
}

void InputQueue::serialize(Archive& archive) {
  archive(waiting_);
  if (!archive.isLoading()) return;
  for (const auto& [when, input] : waiting_) {
    const auto* move = std::get_if<PointerMove>(&input);
    archive.require(!move || move->isOnScreen());
  }
  awaitFirst();
}

}  // namespace tone65
