#include "studio/feeder.hpp"

#include <cereal/types/deque.hpp>
#include <cereal/types/variant.hpp>

#include "emu/core/archive.hpp"
#include "studio/polling.hpp"

namespace tone65 {

void serialize(auto& archive, AtTime& when) { archive(when.time); }
void serialize(auto& archive, AtAddress& when) { archive(when.address); }
void serialize(auto& archive, AtPointer& when) { archive(when.pointerHigh, when.first, when.size); }
void serialize(auto& archive, LaterPart& part) {
  archive(part.block.address, part.block.bytes, part.when);
}

Feeder::Feeder(Runner& runner, std::deque<LaterPart> parts)
    : runner_(runner), parts_(std::move(parts)) {
  awaitNext();
}

Feeder::Feeder(Runner& runner, Archive& saved) : runner_(runner) {
  serialize(saved);
  awaitNext();
}

void Feeder::serialize(Archive& archive) {
  archive(parts_, loadedAt_);
  for (const LaterPart& part : parts_) {
    archive.require(part.block.address + part.block.bytes.size() <= 0x10000);
  }
}

void Feeder::awaitNext() {
  if (!parts_.empty()) std::visit([this](auto when) { await(when); }, parts_.front().when);
}

void Feeder::await(AtTime when) {
  runner_.atTime(when.time, [this] { loadNext(); });
}

void Feeder::await(AtAddress when) {
  watch_ = runner_.atAddress(when.address, [this] {
    // A run that was saved at this very instruction comes to it again.
    if (runner_.machine().now() == loadedAt_) return;
    runner_.remove(watch_);
    loadNext();
  });
}

// The high byte alone, since the player may be halfway through changing the two.
void Feeder::await(AtPointer when) {
  pollEvery(runner_, kPollCycles, [this, when] {
    const Word offset = makeWord(0, runner_.machine().peek(when.pointerHigh)) - when.first;
    if (offset < when.size) loadNext();
    return offset >= when.size;
  });
}

void Feeder::loadNext() {
  runner_.machine().load(parts_.front().block);
  parts_.pop_front();
  loadedAt_ = runner_.machine().now();
  awaitNext();
}

}  // namespace tone65
