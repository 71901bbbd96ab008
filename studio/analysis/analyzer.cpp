#include "studio/analysis/analyzer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "emu/audio/analysis.hpp"
#include "emu/core/controls.hpp"
#include "roms/roms.hpp"
#include "support/symbols.hpp"

namespace tone65::analyze {
namespace {

constexpr int kLargestScale = 9;

std::vector<Bytes> amplitudesIn(const Guest& analyzer) {
  std::vector<Bytes> slices(layout().slices);
  Word address = analyzer.valueOf("amplitudes");
  for (Bytes& slice : slices) {
    slice = analyzer.read(address, layout().harmonics);
    address += layout().harmonics;
  }
  return slices;
}

std::vector<Instrument::Harmonic> segmentsIn(const Guest& analyzer) {
  const Machine& machine = analyzer.machine();
  const Word lastPoint = analyzer.valueOf("LAST_POINT");
  std::vector<Instrument::Harmonic> harmonics;
  Word address = analyzer.valueOf("segments");
  while (const int number = machine.peek(address++)) {
    Instrument::Envelope points;
    for (; machine.peek(address) != lastPoint; address += 2) {
      points.push_back({machine.peek(address), static_cast<double>(machine.peek(address + 1))});
    }
    ++address;
    harmonics.push_back({number, points});
  }
  return harmonics;
}

// From a trial at scale 0. There must be room for the power of a whole group.
int largestScale(const std::vector<Bytes>& trial, int periods) {
  const int width = (periods - 1) | 1;
  double loudest = 0;
  for (const Bytes& slice : trial) {
    for (auto first = slice.begin(); first + width <= slice.end(); ++first) {
      loudest = std::max<double>(loudest, std::inner_product(first, first + width, first, 0));
    }
  }
  const double room = 255.5 / (std::sqrt(loudest) + 0.5);
  return std::clamp(static_cast<int>(std::log2(room)), 0, kLargestScale);
}

// The board's cue starts the signal with the first conversion.
void playIntoAdc(Machine& machine, const Tuning& tuning) {
  const double start = machine.clock().toSeconds(machine.now());
  machine.find<AnalogInput>()->connect(
      [tape = tuning.tape, rate = tuning.sampleRate(), start](double seconds) {
        const auto index = static_cast<std::size_t>(std::llround((seconds - start) * rate));
        return index < tape.size() ? tape[index] : 0.0F;
      });
}

}  // namespace

Needs analyzerNeeds(const MachineSetup& chosen, const Host& host) {
  if (!chosen.machine.empty() && chosen.machine != "kim1") {
    throw UsageError("the analyzer runs on kim1");
  }
  Program program = roms::program("analyzer");
  const auto addressOf = [&](const char* name) { return resolveAddress(name, program.symbols); };
  const Word screen = addressOf("SCREEN");
  const Word adc = addressOf("ADC8");

  const auto require = [&](const char* name, std::optional<Word> address, Word usual) {
    std::optional<BoardSettings> its = chosenBoard(chosen, name);
    if (!its || (its->flag("fitted", true) && (!address || its->address(usual) == address))) return;
    throw UsageError(fmt::format("the analyzer needs {} {}{}", host.nameOfSetting("board"), name,
                                 address ? fmt::format("@{:X}", *address) : ""));
  };
  require("k1008", screen, 0);
  require("adc8", adc, adc);
  require("tty", std::nullopt, 0);

  constexpr Byte kSilence = 128;
  program.blocks.push_back({addressOf("samples"), Bytes(layout().samples, kSilence)});
  program.blocks.push_back({addressOf("amplitudes"), Bytes(layout().slices * layout().harmonics)});
  // The tone's loop must be seen to wait for a key even at the slowest rate.
  const Board teletype{"tty", {{"poll", 2000}}};
  return {"kim1", {{"k1008", {}, screen}, {"adc8", {{"cue", true}}, adc}, teletype}, program};
}

void Analyzer::cue(Guest& analyzer) {
  constexpr double kSecondsToTypeAndDraw = 5;
  playIntoAdc(analyzer.machine(), tuning_);
  analyzer.on("commandLoop", [this, &analyzer] {
    if (!analyzer.machine().find<Typist>()->isTyping()) goOn(analyzer);
  });
  const auto longest = static_cast<double>(std::ssize(tuning_.tape) + layout().samples);
  type(analyzer,
       fmt::format("{}N{}T{}G{}D", tuning_.rateIndex, tuning_.threshold, tuning_.periods,
                   controls_.hamming ? 'H' : 'R'),
       longest / tuning_.sampleRate() + kSecondsToTypeAndDraw);
}

void Analyzer::type(Guest& analyzer, const std::string& keys, double patienceSeconds) {
  Machine& machine = analyzer.machine();
  machine.find<Typist>()->type(keys, machine.now());
  analyzer.cancel(deadline_);
  const Cycles due = machine.now() + machine.clock().fromSeconds(patienceSeconds);
  deadline_ = analyzer.runner().atTime(due, [this] {
    if (step_ == Step::digitizing) throw tooQuiet(tuning_, host_);
    throw Error("the analyzer has stopped answering");
  });
}

// The last command is done.
void Analyzer::goOn(Guest& analyzer) {
  if (step_ == Step::digitizing) {
    step_ = controls_.scale ? Step::analysing : Step::tryingScale;
    analysis_.scale = controls_.scale.value_or(0);
    return type(analyzer, fmt::format("{}A", analysis_.scale));
  }
  if (step_ == Step::tryingScale) {
    step_ = Step::analysing;
    analysis_.scale = largestScale(amplitudesIn(analyzer), tuning_.periods);
    if (analysis_.scale > 0) return type(analyzer, fmt::format("S{}A", analysis_.scale));
  }
  if (step_ == Step::analysing) {
    step_ = Step::fitting;
    return type(analyzer, fmt::format("{}L", controls_.bytes));
  }
  analyzer.cancel(deadline_);
  analysis_.amplitudes = amplitudesIn(analyzer);
  analysis_.harmonics = segmentsIn(analyzer);
  analysis_.tolerance = static_cast<int>(analyzer.get("tolerance", 2));
  analysis_.segmentBytes = static_cast<int>(analyzer.get("size", 2));
  analyzer.runner().stop(Stop::finished);
}

std::string Analyzer::progress(const Guest& analyzer) const {
  if (step_ == Step::digitizing) return "taking the sound in";
  if (step_ == Step::fitting) return "fitting the segments";
  const std::int64_t slices = layout().slices;
  return fmt::format("slice {} of {}", std::min(analyzer.get("slice") + 1, slices), slices);
}

Report Analyzer::report(const Guest& /*analyzer*/, const Elapsed& /*elapsed*/) const {
  Json::Array slices;
  for (const Bytes& slice : analysis_.amplitudes) {
    slices.emplace_back(Json::Array(slice.begin(), slice.end()));
  }
  Report report{.figures = {{"pitch", tuning_.pitch ? Json(*tuning_.pitch) : Json()},
                            {"rate_index", tuning_.rateIndex},
                            {"sample_rate", tuning_.sampleRate()},
                            {"speed", tuning_.speed()},
                            {"periods", tuning_.periods},
                            {"slice_seconds", tuning_.sliceSeconds()},
                            {"gain", decibels(tuning_.gain)},
                            {"fft_window", controls_.hamming ? "hamming" : "rect"},
                            {"scale", analysis_.scale},
                            {"tolerance", analysis_.tolerance},
                            {"segment_bytes", analysis_.segmentBytes},
                            {"harmonics", analysis_.harmonics.size()},
                            {"amplitudes", std::move(slices)}}};
  const auto warn = [&](const char* cause, const char* setting) {
    report.messages.push_back(
        {Severity::warning, {tuning_.name}, cause + host_.nameOfSetting(setting)});
  };
  if (!tuning_.pitch && !tuning_.isRateGiven) {
    warn("no pitch was found, so the instrument plays it as recorded at middle C; see ", "pitch");
  }
  if (levelOf(tuning_.tape).peak > 1.05) warn("the ADC clipped; lower ", "gain");
  const auto clips = [](const Bytes& slice) { return std::ranges::max(slice) == 255; };
  if (controls_.scale && std::ranges::any_of(analysis_.amplitudes, clips)) {
    warn("some amplitudes reached 255; lower ", "scale");
  }
  return report;
}

Instrument instrumentOf(const Analysis& analysis, const Tuning& tuning) {
  constexpr int kFadingWaves = 4;
  constexpr double kMilliseconds = 1000;
  Instrument instrument{.transpose = tuning.transpose, .harmonics = analysis.harmonics};
  int last = 0;
  for (const auto& harmonic : instrument.harmonics) {
    last = std::max(last, harmonic.points.back().wave);
  }
  // A sound that outlasts the buffer is held at its last slice, and fades only in the release.
  const bool isCutOff = last == layout().slices - 1;
  const int held = isCutOff ? last : last + 1;
  instrument.waves = held + 1 + (isCutOff ? kFadingWaves : 0);
  for (auto& harmonic : instrument.harmonics) {
    if (harmonic.points.back().wave == held) harmonic.points.push_back({held + kFadingWaves, 0});
  }
  playThrough(instrument,
              std::round((held + 1) * tuning.sliceSeconds() * kMilliseconds) / kMilliseconds);
  instrument.attack.front().to = held;
  return instrument;
}

}  // namespace tone65::analyze
