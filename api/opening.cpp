#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "api/boundary.hpp"
#include "api/handle.hpp"
#include "api/settings.hpp"
#include "disks/image.hpp"
#include "machines/rejoining.hpp"
#include "machines/save_state.hpp"
#include "studio/delayed/equipment.hpp"
#include "studio/loading.hpp"
#include "studio/players/player.hpp"
#include "studio/program_files.hpp"
#include "studio/programs/launch.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"
#include "support/symbols.hpp"

namespace tone65::api {
namespace {

// One call that opens an engine.
class Opening {
 public:
  Opening(const char* const* list, int rate)
      : settings_(list),
        format_{rate, settings_.flag("filter", true)},
        seconds_(settings_.number("seconds", 0, 1e9)) {
    // Before a synthesis, not after it.
    if (rate < Mixer::kLowestRate || rate > Mixer::kHighestRate) {
      throw UsageError(fmt::format("the rate must be from {} to {} Hz, not {}", Mixer::kLowestRate,
                                   Mixer::kHighestRate, rate));
    }
  }

  t65_engine* score(const void* bytes, std::size_t size, const std::string& name) {
    const MachineSetup chosen = chosenBoards();
    const PlayRequest request{
        .input = name,
        .player = settings_.text("player"),
        .seconds = seconds_,
        .instruments = settings_.texts("instrument"),
        .arrangement = arrangement(),
        .synthesis = {settings_.text("orchestra"),
                      settings_.integer("sample-rate", kLowestSoundRate, kHighestSoundRate),
                      settings_.flag("stereo", false), settings_.number("gain", -96, 96)},
        .ringSectors = settings_.integer("buffer", 2, kMostRingSectors),
        .seed = chosen.seed};
    double decibels = settings_.number("level", -96, 96).value_or(0);
    settings_.refuseUnknown();
    const Bytes file = !bytes && fileExists(name) ? readFile(name) : Bytes();
    const ByteView content = bytes ? viewOf(bytes, size) : file;
    if (bytes || !file.empty()) host().provide(name, content);
    const bool isPiece = namesPiece(name, host()) || holdsPiece(content);
    const Player& player = choosePlayer(request, isPiece, host());
    if (player.name != "delayed") decibels += request.synthesis.gainDecibels.value_or(0);
    handle_->gain = static_cast<float>(std::pow(10, decibels / 20));
    handle_->performance = player.perform(request, host());
    return finish(std::make_unique<Engine>(chosen, *handle_->performance, host()));
  }

  t65_engine* program(const void* bytes, std::size_t size, const std::string& name) {
    MachineSetup chosen = chosenMachine(settings_.text("machine").value_or(""));
    const std::optional<std::string> start = settings_.text("start");
    handle_->until = settings_.text("until");
    settings_.refuseUnknown();
    if (bytes) host().provide(withoutAddress(name), viewOf(bytes, size));

    Needs needs;
    if (const Launcher* launcher = host().hasFile(name) ? nullptr : findLauncher(name)) {
      needs = launch(*launcher, chosen);
    } else {
      needs = needsOf(loadProgram(host(), name, "", chosen.machine == "7720" ? "7720" : "6502"),
                      chosen);
    }
    if (start) needs.start = resolveAddress(*start, needs.program.symbols);
    auto engine = std::make_unique<Engine>(chosen, needs, host());
    if (handle_->until) {
      engine->guest().on(*handle_->until, [&its = engine->runner()] { its.stop(Stop::until); });
    }
    return finish(std::move(engine));
  }

  t65_engine* machine(const std::string& name) {
    const MachineSetup chosen = chosenMachine(name);
    settings_.refuseUnknown();
    return finish(std::make_unique<Engine>(chosen, Needs(), host()));
  }

  t65_engine* state(const void* bytes, std::size_t size) {
    const std::vector<std::string> boards = settings_.texts("board");
    readDisks();
    settings_.refuseUnknown();
    SavedState saved = decodeWholeState(viewOf(bytes, size), "state");
    confirmBoards(saved.machine->setup().boards, boards);
    NamedMedia named;
    for (const auto& [path, isProtected] : std::exchange(disks_, {})) {
      named.disks.push_back({host().lastingPath(path), isProtected});
    }
    host().noteAll(rejoinMedia(*saved.machine, saved.links, "", named));
    auto engine = std::make_unique<Engine>(std::move(saved.machine), Program(), host());
    engine->resume(saved.hostPart, "state");
    return finish(std::move(engine));
  }

 private:
  Arrangement arrangement() {
    return {.solo = settings_.texts("solo"),
            .mute = settings_.texts("mute"),
            .transpose = settings_.integer("transpose", -Arrangement::kMostSemitones,
                                           Arrangement::kMostSemitones),
            .tempo = settings_.number("tempo", Arrangement::kSlowest, Arrangement::kFastest),
            .from = settings_.number("from", 0, kLongestScoreSeconds),
            .measures = settings_.text("measures"),
            .tuning = settings_.number("tuning", Arrangement::kLowestA4, Arrangement::kHighestA4),
            .temperament = settings_.text("temperament")};
  }

  static ByteView viewOf(const void* bytes, std::size_t size) {
    if (size > kLargestInput) {
      throw Error(fmt::format("the input has {} bytes, and the limit is {}", size, kLargestInput));
    }
    return {static_cast<const Byte*>(required(bytes, "bytes")), size};
  }

  static std::string withoutAddress(const std::string& name) {
    const std::size_t at = name.rfind('@');
    return at != name.npos && parseAddress(name.substr(at + 1)) ? name.substr(0, at) : name;
  }

  // A state may come from anyone, so it alone does not decide which files are written.
  static void confirmBoards(const std::vector<std::string>& saved,
                            const std::vector<std::string>& given) {
    for (const std::string& board : given) {
      if (std::ranges::count(saved, board) == 0)
        throw UsageError("the state has no board " + board);
    }
    for (const std::string& board : saved) {
      const std::optional<std::string> path = BoardSettings(board).text("out");
      if (!path || std::ranges::count(given, board) > 0) continue;
      throw UsageError(
          {"state"},
          fmt::format("this state would write {}; to allow that, give the setting board={}", *path,
                      board));
    }
  }

  Needs launch(const Launcher& launcher, const MachineSetup& chosen) {
    if (launcher.disk == Launcher::DiskUse::writesSound && (disks_.empty() || disks_[0].second)) {
      throw UsageError("this program writes to drive 0, so it needs the setting 'disk'");
    }
    if (launcher.end && !handle_->until) handle_->until = launcher.end;
    LaunchContext context{chosen, seed_};
    if (!disks_.empty()) {
      context.soundFormat = [&path = disks_[0].first] {
        return soundFormatOf(readImage(path).disk, path);
      };
    }
    return launcher.needs(context, host());
  }

  void readDisks() { disks_ = settings_.textsOfEither("disk", "disk-ro"); }

  static Needs needsOf(const Program& program, const MachineSetup& chosen) {
    const bool mayBe7720 = chosen.machine.empty() || chosen.machine == "7720";
    if (!mayBe7720 || !areAllFor7720({program})) return {.program = program};
    Needs needs{.machine = "7720", .program = program};
    if (const auto rate = sampleRateOf({program})) needs.boards = {{"codec", {{"rate", *rate}}}};
    return needs;
  }

  LibraryHost& host() { return handle_->host; }

  MachineSetup chosenBoards() {
    seed_ = settings_.integer("seed", INT64_MIN, INT64_MAX);
    return {.machine = "", .boards = settings_.texts("board"), .seed = seed_.value_or(0)};
  }

  MachineSetup chosenMachine(const std::string& name) {
    MachineSetup chosen = chosenBoards();
    readDisks();
    chosen.machine = lowerCase(name);
    chosen.teletype = settings_.flag("tty", false);
    chosen.baud = settings_.integer("baud", 50, 19'200).value_or(chosen.baud);
    return chosen;
  }

  t65_engine* finish(std::unique_ptr<Engine> engine) {
    host().withdraw();
    Machine& machine = engine->machine();
    int drive = 0;
    for (const auto& [path, isProtected] : disks_) {
      host().insertDisk(machine, drive++, path, isProtected);
    }
    handle_->firstFrameAt = engine->startSound(format_);
    if (seconds_ && !handle_->performance) {
      engine->guest().stopAt(handle_->firstFrameAt + machine.clock().fromSeconds(*seconds_));
    }
    handle_->engine = std::move(engine);
    return handle_.release();
  }

  Settings settings_;
  SoundFormat format_;
  std::optional<double> seconds_;
  std::optional<std::uint64_t> seed_;
  std::vector<std::pair<std::string, bool>> disks_;  // each with whether it is write-protected
  std::unique_ptr<t65_engine> handle_ = std::make_unique<t65_engine>();
};

constexpr t65_engine* kNoEngine = nullptr;

}  // namespace
}  // namespace tone65::api

using tone65::api::guarded;
using tone65::api::kNoEngine;
using tone65::api::Opening;
using tone65::api::required;

t65_engine* t65_open_score(const void* bytes, size_t size, const char* player, int rate) {
  return guarded(kNoEngine, [&] {
    const std::string choice = player ? std::string("player=") + player : "";
    const std::array<const char*, 2> settings{player ? choice.c_str() : nullptr, nullptr};
    return Opening(settings.data(), rate).score(required(bytes, "bytes"), size, "score");
  });
}

t65_engine* t65_open_score_with(const void* bytes, size_t size, const char* name,
                                const char* const* settings, int rate) {
  return guarded(kNoEngine, [&] {
    return Opening(settings, rate).score(bytes, size, required(name, "name"));
  });
}

t65_engine* t65_open_program(const void* bytes, size_t size, const char* name,
                             const char* const* settings, int rate) {
  return guarded(kNoEngine, [&] {
    return Opening(settings, rate).program(bytes, size, required(name, "name"));
  });
}

t65_engine* t65_open_machine(const char* machine, const char* const* settings, int rate) {
  return guarded(kNoEngine,
                 [&] { return Opening(settings, rate).machine(required(machine, "machine")); });
}

t65_engine* t65_open_state(const void* bytes, size_t size, const char* const* settings, int rate) {
  return guarded(kNoEngine, [&] { return Opening(settings, rate).state(bytes, size); });
}

void t65_close(t65_engine* engine) {
  const std::unique_ptr<t65_engine> closing(engine);
  guarded(0, [&] {
    if (closing) closing->engine->machine().finish();
    return 0;
  });
}
