#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "studio/input_queue.hpp"
#include "studio/performance.hpp"
#include "studio/sound_tap.hpp"

namespace tone65 {

// A machine, the program in it, and the host's half of the work. It runs only when its caller asks,
// and as fast as it can, so the caller owns the loop and the pace. Engines share nothing.
//
//   Engine engine({.machine = ""}, *performance, host);
//   while (std::size_t frames = engine.render(block)) play(block, frames);
class Engine {
 public:
  // Builds the machine that the performance needs, and cues it. The performance and the host must
  // outlive the engine.
  Engine(const MachineSetup& chosen, Performance& performance, Host& host);
  // The same for a program that the user works by hand.
  Engine(const MachineSetup& chosen, const Needs& needs, Host& host);
  // For a machine that is ready to run. `program` gives the symbols.
  Engine(std::unique_ptr<Machine> machine, Program program, Host& host);
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  Machine& machine() const { return *machine_; }
  Runner& runner() { return runner_; }
  Guest& guest() { return guest_; }
  const Guest& guest() const { return guest_; }

  // --- Running

  // Runs until the time is `until` or later (giving nothing), or until something stops it.
  std::optional<Stop> advance(Cycles until) { return runner_.advance(until); }
  void post(Cycles when, Input input) { inputs_.post(when, std::move(input)); }

  // --- Sound

  // Runs the machine just far enough to fill `stereo` with left and right samples in turn, and
  // returns the number of frames. It gives fewer only after a stop, which ends the sound. Neither
  // the samples nor the machine depend on the sizes of the blocks.
  std::size_t render(std::span<float> stereo);
  // Before the first render(), which otherwise takes the default format. Returns the time of
  // the first frame.
  Cycles startSound(SoundFormat format);
  // What ended the sound, if anything has.
  std::optional<Stop> stop() const { return stop_; }

  // For a caller who advances the machine itself: the sound from now on, in its own channels.
  std::unique_ptr<SoundTap> tap(SoundFormat format);

  // --- Results

  // What the teletype has printed, without padding. Only the last 8 MB are sure to be kept.
  const std::string& printed() const { return printed_; }
  std::string takePrinted();  // since the last call
  void onPrinted(std::function<void(std::string_view)> listener);

  // Null if there is none.
  const Performance* performance() const { return performance_; }
  Elapsed elapsed() const;
  Report report() const;

  // --- States

  // The machine, its links to files, the inputs that are waiting, what the guest has left to do,
  // and the place in the sound. `name` says where the state will be kept, if that is known.
  Bytes save(const std::string& name = "");
  // Takes up all but the machine again, from a SavedState's host part. `name` is for messages.
  void resume(ByteView hostPart, const std::string& name);

 private:
  void collectPrinted();
  void passOnImageNotes();
  void runFor(std::size_t frames);

  Host& host_;
  std::unique_ptr<Machine> machine_;
  Runner runner_{*machine_};
  Guest guest_;
  InputQueue inputs_{runner_, host_};
  Performance* performance_ = nullptr;
  Cycles cuedAt_ = machine_->now();
  std::optional<SoundTap> sound_;
  Cycles soundResumesAt_ = kNever;
  std::optional<Stop> stop_;
  std::string printed_;
  std::size_t printedUntaken_ = 0;
  std::vector<std::function<void(std::string_view)>> printListeners_;
};

}  // namespace tone65
