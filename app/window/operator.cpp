#include "app/window/operator.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "app/console.hpp"
#include "app/graphics/png.hpp"
#include "app/interrupt.hpp"
#include "app/load_program.hpp"
#include "app/media/screenshot.hpp"
#include "machines/media.hpp"
#include "studio/loading.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace tone65::window {
namespace {

// A tap on a PC keyboard or touchpad can be too brief for a program that scans and debounces its
// keys.
constexpr double kStrokeSeconds = 0.035;
constexpr double kClickSeconds = 0.06;
constexpr double kMessageSeconds = 8;
constexpr std::size_t kPaperShown = 16'000;
constexpr useconds_t kPausedTick = 10'000;

std::string unusedName(std::string_view extension) {
  for (int number = 1;; ++number) {
    std::string name = fmt::format("tone65-{}{}", number, extension);
    if (!fileExists(name)) return name;
  }
}

}  // namespace

Operator::Operator(Engine& engine, Pacer& pacer, const RecordingFormat& format)
    : engine_(engine), machine_(engine.machine()), pacer_(pacer), format_(format) {
  state_.machine = machine_.setup().machine;
  state_.hasPointer = machine_.find<Pointer>() != nullptr;
  if (machine_.find<AnalogInput>()) state_.listening = false;
  if (!pacer.hasSpeaker() && !machine_.sounds().empty()) {
    say("There is no sound device; Record or --wav still saves the sound");
    tell(state_.message);
  }
  publish();
}

void Operator::post(std::function<void()> request) {
  std::scoped_lock lock(mutex_);
  requests_.push_back(std::move(request));
}

void Operator::act(Action action) {
  post([this, action] { perform(action); });
}

void Operator::type(std::string text) {
  post([this, text = std::move(text)] { applyInput(machine_, Typing{text}); });
}

void Operator::paste(std::string text) {
  post([this, text = std::move(text)] {
    applyInput(machine_, Typing::ofLines(decodeText(asBytes(text), "the clipboard").content));
  });
}

void Operator::press(std::string legend, bool down, std::string otherwise) {
  post([this, stroke = Stroke{{std::move(legend), down}, std::move(otherwise)}] {
    strokes_.push_back(stroke);
    pressNextKey();
  });
}

void Operator::point(double x, double y, unsigned buttons) {
  post([this, move = PointerMove{x, y, buttons}] { movePointer(move); });
}

void Operator::drop(std::string path, int drive) {
  post([this, path = std::move(path), drive] { open(path, drive); });
}

void Operator::close() {
  post([this] {
    state_.paused = false;
    engine_.runner().stop(Stop::closed);
  });
}

Snapshot Operator::snapshot() {
  std::scoped_lock lock(mutex_);
  snapshotWanted_ = true;
  return published_;
}

void Operator::finish() {
  if (recording_) toggleRecording();
}

void Operator::afterStep() {
  if (recording_) recording_->pull();
  if (state_.fast) {
    pacer_.rush();
  } else {
    pacer_.keepPace();
  }
  if (microphone_) microphone_->collect();
  for (serveRequests(); state_.paused; serveRequests()) {
    pacer_.rest();
    saveImages(machine_);
    usleep(kPausedTick);
    if (takeInterrupt()) {
      engine_.runner().stop(Stop::interrupted);
      return;
    }
  }
}

// A request that fails is the user's slip, and must not cost them the machine.
void Operator::serveRequests() {
  std::vector<std::function<void()>> requests;
  bool wanted = false;
  {
    std::scoped_lock lock(mutex_);
    requests.swap(requests_);
    wanted = std::exchange(snapshotWanted_, false);
  }
  requests.emplace_back([this] { pressNextKey(); });
  for (const std::function<void()>& request : requests) {
    try {
      request();
    } catch (const Error& error) {
      report(error.diagnostics());
      say(error.cause());
    }
  }
  if (wanted) publish();
}

void Operator::pressNextKey() {
  while (!strokes_.empty() && machine_.now() >= nextStroke_) {
    Stroke stroke = std::move(strokes_.front());
    strokes_.pop_front();
    const KeyPress& key = stroke.key;
    if (!pressKey(machine_, key)) {
      if (key.down && !stroke.otherwise.empty()) applyInput(machine_, Typing{stroke.otherwise});
    } else if (key.legend == "SST") {
      state_.stepping = key.down;
    } else {
      state_.heldKey = key.down ? key.legend : "";
      nextStroke_ = machine_.now() + machine_.clock().fromSeconds(kStrokeSeconds);
    }
  }
}

void Operator::movePointer(const PointerMove& move) {
  if (!state_.hasPointer) return;
  const Cycles when = std::max(machine_.now(), nextMove_);
  engine_.post(when, move);
  if (move.buttons != buttons_) nextMove_ = when + machine_.clock().fromSeconds(kClickSeconds);
  buttons_ = move.buttons;
}

void Operator::publish() {
  Cycles now = machine_.now();
  if (hostSeconds() > messageExpiry_) state_.message.clear();
  Snapshot snapshot = state_;
  if (auto* screen = machine_.find<Screen>()) snapshot.screen = screen->picture(now);
  if (auto* digits = machine_.find<Digits>()) snapshot.digits = digits->glow(now);
  if (machine_.setup().teletype || (snapshot.digits && machine_.find<Printer>())) {
    const std::string& printed = engine_.printed();
    snapshot.paper = printed.substr(printed.size() - std::min(printed.size(), kPaperShown));
  }
  snapshot.sound = pacer_.recent();
  snapshot.seconds = machine_.clock().toSeconds(now);
  snapshot.recording = recording_.has_value();
  std::scoped_lock lock(mutex_);
  published_ = std::move(snapshot);
}

void Operator::perform(Action action) {
  auto save = [this](std::string_view extension, const Bytes& content) {
    std::string path = unusedName(extension);
    writeFile(path, content);
    say("Saved " + path);
  };
  switch (action) {
    case Action::pause: state_.paused = !state_.paused; break;
    case Action::reset: machine_.reset(); break;
    case Action::fast: state_.fast = !state_.fast; break;
    case Action::screenshot: save(".png", encodePng(screenshotOf(machine_))); break;
    case Action::record: toggleRecording(); break;
    case Action::saveState: save(".state", engine_.save(unusedName(".state"))); break;
    case Action::listen: toggleMicrophone(); break;
    case Action::help: break;
  }
}

void Operator::toggleRecording() {
  if (recording_) {
    recording_->commit();
    recording_.reset();
    say("Saved " + recordingPath_);
  } else {
    recordingPath_ = unusedName(".wav");
    recording_.emplace(engine_, recordingPath_, format_);
    say("Recording to " + recordingPath_);
  }
}

void Operator::toggleMicrophone() {
  if (!machine_.find<AnalogInput>()) return;
  microphone_ = microphone_ ? nullptr : Microphone::open();
  if (!microphone_ && state_.listening == false) throw Error("there is no microphone");
  state_.listening = microphone_ != nullptr;
  connectSignal(machine_, [microphone = microphone_](double seconds) {
    return microphone ? microphone->at(seconds) : 0.0F;
  });
}

void Operator::open(const std::string& path, int drive) {
  std::string name = path.substr(path.rfind('/') + 1);
  if (hasExtension(path, {".imd", ".img", ".dsk", ".do", ".po", ".nib", ".woz"})) {
    insertImage(machine_, drive, {path});
    say(fmt::format("{} is in drive {}", name, drive));
  } else if (hasExtension(path, {".wav", ".flac", ".aiff", ".aif", ".ogg", ".mp3"})) {
    connectSound(machine_, path);
    say(name + " is playing into the ADC");
  } else if (hasExtension(path, {".txt", ".bas", ".not"})) {
    applyInput(machine_, Typing::ofLines(readText(path).content));
    say("Typing " + name);
  } else if (extensionOf(path) == ".state") {
    throw Error("a save state is opened with 'tone65 run --load-state FILE'");
  } else {
    Program program = loadProgram(path);
    loadAndStart(machine_, program.blocks, program.entry);
    Word first = program.blocks.empty() ? 0 : program.blocks.front().address;
    say(program.entry ? "Running " + name : fmt::format("Loaded {} from ${:04X} on", name, first));
  }
}

void Operator::say(std::string message) {
  state_.message = std::move(message);
  messageExpiry_ = hostSeconds() + kMessageSeconds;
}

}  // namespace tone65::window
