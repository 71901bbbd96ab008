#include "studio/guest.hpp"

#include "emu/core/archive.hpp"
#include "support/symbols.hpp"

namespace tone65 {

Word Guest::valueOf(Name symbol) const { return resolveAddress(symbol, program_.symbols); }

std::int64_t Guest::get(Name symbol, int bytes) const {
  const Word address = valueOf(symbol);
  std::int64_t value = 0;
  while (bytes-- > 0) value = value << 8 | machine().peek(address + bytes);
  return value;
}

void Guest::set(Name symbol, std::int64_t value, int bytes) const {
  Bytes number;
  appendBytes(number, value, bytes);
  load(symbol, std::move(number));
}

Bytes Guest::read(Word address, std::size_t size) const {
  Bytes bytes(size);
  for (Byte& byte : bytes) byte = machine().peek(address++);
  return bytes;
}

void Guest::load(Name symbol, Bytes bytes) const {
  machine().load({valueOf(symbol), std::move(bytes)});
}

bool Guest::runTo(Name symbol, double mostSeconds) {
  const Subscription goal = on(symbol, [this] { runner_.stop(Stop::until); });
  const Cycles limit = machine().now() + machine().clock().fromSeconds(mostSeconds);
  const std::optional<Stop> stop = runner_.advance(limit);
  cancel(goal);
  return stop == Stop::until;
}

Guest::Subscription Guest::on(Name symbol, Runner::Action action) {
  return runner_.atAddress(valueOf(symbol), std::move(action));
}

void Guest::stopAt(Cycles time) {
  runner_.atTime(time, [this] { runner_.stop(Stop::seconds); });
}

void Guest::finishAt(Name symbol, Cycles notBefore) {
  finish_ = valueOf(symbol);
  finishFrom_ = notBefore;
  watchForFinish();
}

void Guest::cancelFinish() {
  finishFrom_ = kNever;
  cancel(finishWatch_);
}

void Guest::watchForFinish() {
  cancel(finishWatch_);
  if (finishFrom_ <= machine().now()) {
    finishWatch_ = runner_.atAddress(finish_, [this] { runner_.stop(Stop::finished); });
  } else if (finishFrom_ != kNever) {
    finishWatch_ = runner_.atTime(finishFrom_, [this] { watchForFinish(); });
  }
}

DiskChanger& Guest::changeDisks(DiskChanger::Supply supply, DiskChanger::Collect collect) {
  return changer_.emplace(runner_, program_, std::move(supply), std::move(collect));
}

bool Guest::hasDuties() const { return finishFrom_ != kNever || feeder_ || changer_; }

void Guest::saveDuties(Archive& archive, Host& host) {
  if (changer_ && !changer_->canBeSaved()) {
    throw Error("a run cannot be saved while it writes sound disks");
  }
  archive(finish_, finishFrom_, feeder_.has_value(), changer_.has_value());
  if (feeder_) feeder_->serialize(archive);
  if (changer_) changer_->save(archive, host);
}

void Guest::resumeDuties(Archive& archive) {
  bool feeds = false;
  bool changes = false;
  archive(finish_, finishFrom_, feeds, changes);
  watchForFinish();
  if (feeds) feeder_.emplace(runner_, archive);
  if (changes) changer_.emplace(runner_, archive);
}

}  // namespace tone65
