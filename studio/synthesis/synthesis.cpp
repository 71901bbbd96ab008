#include "studio/synthesis/synthesis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "emu/audio/analysis.hpp"
#include "studio/polling.hpp"
#include "studio/shortfall_figures.hpp"
#include "support/statement_map.hpp"

namespace tone65 {
namespace {

constexpr Cycles kProgressCycles = 4'000'000;
constexpr Cycles kLongestBlock = 600'000'000;  // a full memory of voices needs about a third of it

std::string spokenTime(double seconds) {
  const std::int64_t whole = std::llround(seconds);
  if (whole < 60) return fmt::format("{:.1f} s", seconds);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

double peakOn(const Disk& disk) {
  double peak = 0;
  for (const SoundBlock& block : SoundContent::of(disk).blocks) {
    const auto [lowest, highest] = std::ranges::minmax(block.samples);
    peak = std::max(peak, std::max<int>(-lowest, highest) * soundGainFactor(block.gain));
  }
  return peak / kSoundFullScale;
}

}  // namespace

Needs Synthesis::needs(const MachineSetup& /*chosen*/) const {
  return {"mtu130", {drivesFor(piece_.format)}, piece_.compiled.program};
}

void Synthesis::cue(Guest& synthesizer) {
  DiskChanger& changer = synthesizer.changeDisks(blankVolumes(piece_.format),
                                                 [this](Disk volume) { keep(std::move(volume)); });
  synthesizer.on("wantDeck", [this, &synthesizer, &changer] {
    const std::vector<Bytes>& decks = piece_.compiled.decks;
    if (decksRead_ == decks.size()) throw Error("the synthesizer lost its place");
    synthesizer.machine().load({synthesizer.valueOf("DECK"), decks[decksRead_++],
                                lowByte(synthesizer.valueOf("STORE_BANK"))});
    changer.look();
  });
  changer.lookAlsoEvery(kProgressCycles);
  pollEvery(synthesizer.runner(), kProgressCycles, [this, &synthesizer] {
    requireProgress(synthesizer);
    return true;
  });
  synthesizer.on("finished", [&changer] { changer.unload(); });
  synthesizer.finishAt("finished");
}

void Synthesis::keep(Disk volume) {
  peak_ = std::max(peak_, peakOn(volume));
  if (collect_) return collect_(std::move(volume));
  volumes_->push_back(std::move(volume));
}

void Synthesis::requireProgress(const Guest& synthesizer) {
  const Machine& machine = synthesizer.machine();
  if (const std::int64_t blocks = synthesizer.get("blocksDone", 4); blocks != blocksSeen_) {
    blocksSeen_ = blocks;
    blockSeenAt_ = machine.now();
  }
  if (machine.now() - blockSeenAt_ <= kLongestBlock) return;
  throw Error(StatementMap(synthesizer.program()).placeAt(machine.pc()),
              "no block of samples has come for ten emulated minutes; does some code of the "
              "orchestra's loop for ever?");
}

std::string Synthesis::progress(const Guest& synthesizer) const {
  const Machine& machine = synthesizer.machine();
  const double done = static_cast<double>(blocksSeen_) * kSoundBlockSamples /
                      piece_.format.channels / piece_.format.sampleRate;
  return fmt::format("{:.1f} of {:.1f} s of sound, after {} on the MTU-130", done, piece_.seconds(),
                     spokenTime(machine.clock().toSeconds(machine.now())));
}

Report Synthesis::report(const Guest& synthesizer, const Elapsed& elapsed) const {
  const synth::CompiledPiece& compiled = piece_.compiled;
  const std::int64_t clipped = synthesizer.get("clipped", 4);
  const std::int64_t overloads = synthesizer.get("overloads", 4);
  const double slowness = elapsed.seconds / piece_.seconds();
  Report report{
      .figures = {{"title", piece_.title},
                  {"notes", compiled.notes},
                  {"dropped", compiled.dropped},
                  {"most_voices", compiled.mostVoices},
                  {"frames", compiled.frames},
                  {"sound_seconds", piece_.seconds()},
                  {"synthesis_cycles", elapsed.cycles},
                  {"synthesis_seconds", elapsed.seconds},
                  {"times_real_time", slowness},
                  {"peak_db", decibels(peak_)},
                  {"clipped_samples", clipped},
                  {"overloads", overloads}},
      .summary = fmt::format("Synthesized {:.3f} s at {} Hz, with a peak of {:.1f} dBFS. An "
                             "MTU-130 would have taken {}, {:.0f} times as long",
                             piece_.seconds(), piece_.format.sampleRate, decibels(peak_),
                             spokenTime(elapsed.seconds), slowness)};
  if (const std::optional<synth::Arrangement>& score = piece_.arrangement) {
    report
        .add({{"score_seconds", score->seconds},
              {"shortened", 0},
              {"moved", score->moved},
              {"drums", score->drums},
              {"silent", score->silent}})
        .add(figuresOf(score->shortfall));
  }
  const auto warn = [&](std::int64_t count, const std::string& what) {
    if (count == 0) return;
    report.messages.push_back(
        {Severity::warning, {piece_.name}, fmt::format("{}: {}", what, count)});
  };
  warn(clipped,
       fmt::format("samples that were clipped ({} lowers the level)", host_.nameOfSetting("gain")));
  warn(overloads, "sums that passed full scale inside an instrument");
  warn(static_cast<std::int64_t>(compiled.dropped),
       "notes left out because the voices filled the memory");
  return report;
}

Take Synthesis::take(Json::Object figures) const {
  const auto volumes = [kept = volumes_](int volume) {
    return volume <= std::ssize(*kept) ? std::optional((*kept)[volume - 1]) : std::nullopt;
  };
  return {piece_.name, piece_.format, piece_.seconds(), volumes, std::move(figures)};
}

}  // namespace tone65
