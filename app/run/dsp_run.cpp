#include "app/run/dsp_run.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/run/set_up.hpp"
#include "emu/audio/sound_file.hpp"
#include "emu/boards/dsp_codec.hpp"
#include "support/error.hpp"

namespace tone65 {
namespace {

// A result leaves at the tick after its input, and is in the DAC by the next.
constexpr std::int64_t kSamplesInFlight = 3;

std::optional<int> rateWanted(const RunOptions& options, const std::vector<Program>& programs) {
  if (options.sampleRate) return options.sampleRate;
  if (const std::optional<int> own = sampleRateOf(programs)) return own;
  if (!options.input) return std::nullopt;
  return std::clamp(SoundReader(*options.input).rate(), DspCodec::kLowestRate,
                    DspCodec::kHighestRate);
}

// The input stands still while the program sets up or holds P0, so its end must be asked for again.
void stopAfterSamples(Runner& runner, const DspCodec& codec, std::int64_t total) {
  const std::int64_t taken = codec.samplesTaken();
  if (taken >= total) return runner.stop(Stop::finished);
  const Cycles began = runner.machine().now();
  const Cycles length = (total - taken) * Upd7720::kClock.cycles / codec.rate();
  runner.atTime(began + length,
                [&runner, &codec, total] { stopAfterSamples(runner, codec, total); });
}

}  // namespace

RunOptions withDspDefaults(RunOptions options, const std::vector<Program>& programs) {
  if (!options.machine && !options.loadState && areAllFor7720(programs)) options.machine = "7720";
  const bool namesCodec = chosenBoard(chosenSetup(options), "codec").has_value();
  if (options.sampleRate && (options.machine != "7720" || options.loadState || namesCodec)) {
    throw UsageError("--sample-rate sets up a new 7720 machine, in place of --board codec");
  }
  if (options.machine != "7720") return options;
  if (const std::optional<int> rate = rateWanted(options, programs);
      rate && !options.loadState && !namesCodec) {
    options.needs.push_back({.boards = {{"codec", {{"rate", *rate}}}}});
  }
  if (options.input && !options.hasLimit()) options.endsItself = true;
  return options;
}

void stopAtEndOfDspInput(Runner& runner, const std::string& path) {
  const auto* codec = runner.machine().find<DspCodec>();
  if (!codec) return;
  stopAfterSamples(runner, *codec,
                   SoundReader(path, {codec->rate(), 1}).frames() + kSamplesInFlight);
  runner.afterSlice([codec, taken = std::int64_t{0}, since = codec->chip().now()]() mutable {
    const Cycles now = codec->chip().now();
    if (codec->samplesTaken() != taken) since = now;
    taken = codec->samplesTaken();
    if (now - since < Upd7720::kClock.cycles) return;
    throw Error(
        fmt::format("the 7720 has taken no sample for a second, and is at ${:03X}; the "
                    "input waits until it waits in a loop or writes SO, and while P0 is high",
                    codec->chip().pc()));
  });
}

}  // namespace tone65
