#include "app/run/session.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "app/console.hpp"
#include "app/load_program.hpp"
#include "app/run/dsp_run.hpp"
#include "app/run/outputs.hpp"
#include "app/run/result.hpp"
#include "app/run/set_up.hpp"
#include "app/run/terminal.hpp"
#include "app/window/window.hpp"
#include "emu/audio/sound_file.hpp"
#include "emu/core/controls.hpp"

namespace tone65 {
namespace {

constexpr double kLiveStepSeconds = 0.002;
constexpr int kTerminalTickMilliseconds = 10;
constexpr double kIdleSeconds = 60;

Program withLabels(Program program, const RunOptions& options) {
  for (const std::string& path : options.labels) {
    for (Symbol& symbol : loadLabels(path)) program.symbols.push_back(std::move(symbol));
  }
  return program;
}

// A pipe is read when it is first opened, and a run of known length needs only so much of it.
RunOptions withInputAhead(RunOptions options) {
  if (options.input && !options.loadState && !options.saveState) {
    openSoundInput(*options.input, options.seconds);
  }
  return options;
}

std::int64_t dacWrites(const Machine& machine) {
  std::int64_t writes = 0;
  for (const SoundLine* line : machine.sounds())
    writes += line->setup().isDac ? line->stepCount() : 0;
  return writes;
}

}  // namespace

Session::Session(RunOptions options, const std::vector<Program>& programs)
    : options_(withDspDefaults(withInputAhead(std::move(options)), programs)) {
  begin(setUpEngine(options_, withLabels(combinePrograms(programs), options_), host_));
}

Session::Session(RunOptions options, Performance& performance) : options_(std::move(options)) {
  options_.endsItself = true;
  if (!performance.title().empty()) options_.title = performance.title();
  begin(std::make_unique<Engine>(chosenSetupWithRoms(options_), performance, host_));
}

Session::~Session() {
  try {
    finishImages(machine());
    report(takeImageNotes(machine()));
  } catch (const Error& error) {
    report(error.diagnostics());
  }
}

void Session::rest() {
  saveImages(machine());
  report(takeImageNotes(machine()));
}

void Session::begin(std::unique_ptr<Engine> engine) {
  engine_ = std::move(engine);
  for (const std::string& path : options_.volumes)
    machine().links().volumes.push_back(linkTo(path));
  outputs_ = std::make_unique<Outputs>(*engine_, options_);

  const Cycles now = machine().now();
  auto stopFor = [this](Stop reason) { return [this, reason] { runner().stop(reason); }; };
  if (options_.until) engine_->guest().on(*options_.until, stopFor(Stop::until));
  if (options_.cycles) runner().atTime(now + *options_.cycles, stopFor(Stop::cycles));
  if (options_.seconds)
    engine_->guest().stopAt(now + machine().clock().fromSeconds(*options_.seconds));
  if (options_.input && !options_.hasLimit()) stopAtEndOfDspInput(runner(), *options_.input);
  runner().afterSlice([this] {
    if (takeInterrupt()) runner().stop(Stop::interrupted);
  });
}

bool Session::usesWindow() const {
  return options_.window ||
         !(options_.hasLimit() || options_.endsItself || engine_->machine().setup().teletype);
}

std::optional<Stop> Session::advance(Cycles until) {
  for (;;) {
    const std::optional<Stop> stop =
        engine_->advance(std::min(until, (machine().now() / step_ + 1) * step_));
    outputs_->pull();
    if (afterStep_) afterStep_();
    if (stop || machine().now() >= until) return stop;
  }
}

Stop Session::run(const Driver& driver) {
  bool onTerminal = machine().setup().teletype && !usesWindow() && !options_.endsItself;
  if (onTerminal && !options_.json) engine_->onPrinted(printRaw);
  auto drive = [&] {
    if (std::optional<Stop> stop = driver ? driver() : std::nullopt) return *stop;
    return onTerminal ? runOnTerminal() : runToStop();
  };
  return usesWindow() || options_.aloud ? runLive(drive) : drive();
}

Stop Session::runLive(const std::function<Stop()>& drive) {
  const RecordingFormat format = recordingFormatOf(options_);
  if (usesWindow()) window::requireDesktop();
  Pacer pacer(*engine_, format.sound.filter, format.finish);
  step_ = machine().clock().fromSeconds(kLiveStepSeconds);
  Stop stop = Stop::closed;
  if (usesWindow()) {
    window::Operator machineOperator(*engine_, pacer, format);
    afterStep_ = [&machineOperator] { machineOperator.afterStep(); };
    stop = window::runInWindow(machineOperator, drive);
  } else {
    if (!pacer.hasSpeaker()) {
      throw Error("there is no sound device; -o FILE.wav records without one");
    }
    afterStep_ = [&pacer] { pacer.keepPace(); };
    stop = drive();
  }
  afterStep_ = nullptr;
  pacer.drain();
  liveFigures_ = pacer.figures();
  return stop;
}

Stop Session::runToStop() {
  Progress line;
  for (;;) {
    const Cycles nextSecond = machine().now() + machine().clock().fromSeconds(1);
    if (const std::optional<Stop> stop = advance(nextSecond)) return *stop;
    if (line.isDue()) line.show(progress());
  }
}

std::string Session::progress() const {
  std::optional<double> total = options_.seconds;
  if (const Performance* performance = engine_->performance()) {
    if (std::string own = performance->progress(engine_->guest()); !own.empty()) return own;
    if (!total) total = performance->seconds();
  }
  return fmt::format("{:.0f}{} emulated seconds", engine_->elapsed().seconds,
                     total ? fmt::format(" of {:.0f}", *total) : "");
}

// With no limit, the machine keeps to real time while it waits for input, and the run ends once the
// input has ended and the machine has gone quiet.
Stop Session::runOnTerminal() {
  const Clock& clock = machine().clock();
  bool isOpenEnded = !options_.hasLimit();
  Typist* typist = machine().find<Typist>();
  TerminalInput input(machine());
  const auto activity = [this] {
    return std::pair(dacWrites(machine()), engine_->printed().size());
  };
  auto activitySeen = activity();
  Cycles lastActive = machine().now();
  for (;;) {
    Cycles tick = clock.fromSeconds(kTerminalTickMilliseconds / 1000.0);
    if (std::optional<Stop> stop = advance(machine().now() + tick)) return *stop;

    bool isTyping = typist && typist->isTyping();
    if (!isTyping) input.poll(isOpenEnded ? kTerminalTickMilliseconds : 0);
    if (activity() != activitySeen || !input.hasEnded()) lastActive = machine().now();
    activitySeen = activity();
    if (isOpenEnded && clock.toSeconds(machine().now() - lastActive) > kIdleSeconds)
      return Stop::idle;
  }
}

int Session::finish(Stop stop, Json::Object extra) {
  machine().finish();
  report(takeImageNotes(machine()));
  if (const std::optional<Mixdown> mixdown = outputs_->commit()) {
    extra.insert(extra.end(), mixdown->figures.begin(), mixdown->figures.end());
    if (options_.afterRecording && stop != Stop::interrupted) {
      const Json::Object more = options_.afterRecording(*mixdown);
      extra.insert(extra.end(), more.begin(), more.end());
    }
  }
  extra.insert(extra.end(), liveFigures_.begin(), liveFigures_.end());
  return reportResult(*engine_, options_, stop, std::move(extra));
}

int perform(Performance& performance, const RunOptions& options) {
  Session session(options, performance);
  const Stop stop = session.run();
  const Report result = session.engine().report();
  const int status = session.finish(stop, result.figures);
  report(result.messages);
  if (options.wav && !options.json)
    announce(fmt::format("Wrote {}: {}.", *options.wav, result.summary));
  return status;
}

}  // namespace tone65
