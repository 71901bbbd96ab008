#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>

#include "machines/runner.hpp"
#include "studio/disk_changer.hpp"
#include "studio/feeder.hpp"

namespace tone65 {

// A program in a machine, addressed by its symbols. An unknown symbol throws UsageError.
class Guest {
 public:
  using Name = const std::string&;
  using Subscription = Runner::Id;

  // The program is already loaded.
  Guest(Runner& runner, Program program) : runner_(runner), program_(std::move(program)) {}
  Guest(const Guest&) = delete;
  Guest& operator=(const Guest&) = delete;

  Runner& runner() const { return runner_; }
  Machine& machine() const { return runner_.machine(); }
  const Program& program() const { return program_; }

  // --- Memory. Numbers have their low byte first.

  // Of a label, or of a constant.
  Word valueOf(Name symbol) const;

  std::int64_t get(Name symbol, int bytes = 1) const;
  void set(Name symbol, std::int64_t value, int bytes = 1) const;
  Bytes read(Word address, std::size_t size) const;
  void load(Name symbol, Bytes bytes) const;

  // --- Running

  // Runs the machine until it is about to execute `symbol`. False if the time ran out, or if
  // something else stopped it first.
  bool runTo(Name symbol, double mostSeconds);

  // Called each time the program is about to execute `symbol`. It may throw, to end the run.
  Subscription on(Name symbol, Runner::Action action);
  void cancel(Subscription subscription) { runner_.remove(subscription); }

  // A limit is this run's own, and is not saved.
  void stopAt(Cycles time);

  // --- What the host goes on doing while the program runs. All of this is saved with a state.

  // The run stops at `symbol`, as finished. Watching an address slows the emulation, so it helps to
  // say how soon that can be.
  void finishAt(Name symbol, Cycles notBefore = 0);
  void cancelFinish();

  // Each may be called once.
  void feed(std::deque<LaterPart> parts) { feeder_.emplace(runner_, std::move(parts)); }
  DiskChanger& changeDisks(DiskChanger::Supply supply, DiskChanger::Collect collect = {});

  bool hasDuties() const;
  void saveDuties(Archive& archive, Host& host);
  void resumeDuties(Archive& archive);

 private:
  void watchForFinish();

  Runner& runner_;
  Program program_;
  Word finish_ = 0;
  Cycles finishFrom_ = kNever;
  Subscription finishWatch_ = 0;
  std::optional<Feeder> feeder_;
  std::optional<DiskChanger> changer_;
};

}  // namespace tone65
