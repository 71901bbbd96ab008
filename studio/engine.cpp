#include "studio/engine.hpp"

#include <algorithm>
#include <sstream>
#include <utility>

#include "emu/boards/image_bay.hpp"
#include "emu/core/archive.hpp"
#include "emu/core/controls.hpp"
#include "machines/catalog.hpp"
#include "machines/save_state.hpp"
#include "studio/loading.hpp"

namespace tone65 {
namespace {

constexpr std::size_t kPrintedKept = 8 << 20;

// The machine pauses only on multiples of this, wherever the caller's blocks end.
constexpr Cycles kRenderGrid = 1024;
constexpr std::size_t kLongestStride = 1 << 14;  // in frames, so that a tap holds few

std::unique_ptr<Machine> machineFor(const Needs& needs, MachineSetup chosen, Host& host) {
  equip(chosen, needs);
  std::unique_ptr<Machine> machine = buildMachine(chosen);
  const Program& program = needs.program;
  loadAndStart(*machine, program.blocks,
               needs.start ? needs.start : entryOf(program, program.blocks, *machine, host));
  return machine;
}

}  // namespace

Engine::Engine(std::unique_ptr<Machine> machine, Program program, Host& host)
    : host_(host), machine_(std::move(machine)), guest_(runner_, std::move(program)) {
  collectPrinted();
  passOnImageNotes();
}

Engine::Engine(const MachineSetup& chosen, const Needs& needs, Host& host)
    : Engine(machineFor(needs, chosen, host), needs.program, host) {}

Engine::Engine(const MachineSetup& chosen, Performance& performance, Host& host)
    : Engine(chosen, performance.needs(chosen), host) {
  performance_ = &performance;
  performance.cue(guest_);
  cuedAt_ = machine_->now();
}

std::size_t Engine::render(std::span<float> stereo) {
  if (!sound_) startSound({});
  const std::size_t wanted = stereo.size() / 2;
  const std::size_t channels = sound_->channels();
  std::size_t done = 0;
  for (;; runFor(wanted - done)) {
    const std::span<const float> samples = sound_->take(wanted - done);
    for (std::size_t i = 0; i < samples.size(); i += channels, ++done) {
      stereo[2 * done] = samples[i];
      stereo[2 * done + 1] = samples[i + channels - 1];
    }
    if (done == wanted || stop_) return done;
  }
}

// Never passes the first point of the grid at which that many more frames are ready.
void Engine::runFor(std::size_t frames) {
  const std::size_t sure =
      std::clamp<std::size_t>(frames, Mixer::kBatchFrames, kLongestStride) - Mixer::kBatchFrames;
  const Cycles now = machine_->now();
  const Cycles far =
      now + machine_->clock().fromSeconds(static_cast<double>(sure) / sound_->rate());
  stop_ = advance(std::max(now / kRenderGrid + 1, far / kRenderGrid) * kRenderGrid);
  if (stop_) sound_->close();
}

Cycles Engine::startSound(SoundFormat format) {
  return sound_.emplace(runner_, format, std::min(soundResumesAt_, machine_->now())).position();
}

std::unique_ptr<SoundTap> Engine::tap(SoundFormat format) {
  return std::make_unique<SoundTap>(runner_, format, machine_->now());
}

void Engine::collectPrinted() {
  auto* printer = machine_->find<Printer>();
  if (!printer) return;
  runner_.afterSlice([this, printer] {
    std::string text = printer->takePrinted();
    std::erase_if(text, [](char c) { return c == '\0' || c == '\x7F'; });
    if (text.empty()) return;
    if (printed_.size() > 2 * kPrintedKept) printed_.erase(0, printed_.size() - kPrintedKept);
    printed_ += text;
    printedUntaken_ += text.size();
    for (const auto& listener : printListeners_) listener(text);
  });
}

void Engine::passOnImageNotes() {
  for (ImageBay* bay : machine_->findAll<ImageBay>()) {
    runner_.afterSlice([this, bay] { host_.noteAll(bay->takeNotes()); });
  }
}

std::string Engine::takePrinted() {
  const std::size_t count = std::min(std::exchange(printedUntaken_, 0), printed_.size());
  return printed_.substr(printed_.size() - count);
}

void Engine::onPrinted(std::function<void(std::string_view)> listener) {
  printListeners_.push_back(std::move(listener));
}

Elapsed Engine::elapsed() const {
  const Cycles cycles = machine_->now() - cuedAt_;
  return {cuedAt_, cycles, machine_->clock().toSeconds(cycles)};
}

Report Engine::report() const {
  return performance_ ? performance_->report(guest_, elapsed()) : Report();
}

Bytes Engine::save(const std::string& name) {
  if (!sound_ && inputs_.isEmpty() && !guest_.hasDuties())
    return encodeWholeState(*machine_, {}, name);
  std::ostringstream stream;
  cereal::PortableBinaryOutputArchive output(stream);
  Archive archive(output);
  archive(sound_ ? sound_->position() : kNever);
  inputs_.serialize(archive);
  guest_.saveDuties(archive, host_);
  return encodeWholeState(*machine_, asBytes(stream.view()), name);
}

void Engine::resume(ByteView hostPart, const std::string& name) {
  if (hostPart.empty()) return;
  std::istringstream stream{std::string(asText(hostPart))};
  try {
    cereal::PortableBinaryInputArchive input(stream);
    Archive archive(input);
    archive.setTime(machine_->now());
    archive(soundResumesAt_);
    archive.requireNotOverdue(soundResumesAt_);
    inputs_.serialize(archive);
    guest_.resumeDuties(archive);
    archive.require(stream.peek() == std::istringstream::traits_type::eof());
  } catch (const std::exception&) {
    throw Error({name}, "the save state's record of the performance is damaged");
  }
}

}  // namespace tone65
