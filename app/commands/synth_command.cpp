#include <memory>

#include "app/synth/synthesize.hpp"
#include "support/error.hpp"
#include "support/files.hpp"

namespace tone65 {
namespace {

int runSynth(SynthesisRequest request, const std::optional<std::string>& output) {
  if (!output && !request.sourceOutput) {
    throw UsageError("-o or --emit-asm is needed; 'tone65 play' plays a piece aloud");
  }
  request.plays = output && extensionOf(*output) != ".imd";
  if (request.plays && outputExtension(*output, ".wav") != ".wav") {
    throw UsageError("the output is a recording, OUT.wav, or a sound disk, OUT.imd");
  }
  if (request.run.dacLog && !request.plays) throw UsageError("--dac-log needs -o OUT.wav");
  (request.plays ? request.run.wav : request.diskOutput) = output;
  return synthesize(std::move(request));
}

void defineSynth(Command& command) {
  auto request = std::make_shared<SynthesisRequest>();
  auto output = std::make_shared<std::optional<std::string>>();
  command
      .option("piece", "PIECE", request->input,
              "An orchestra and its score, a bundled piece, or any score that play takes")
      .required();
  command.option("-o,--output", "OUT.wav|OUT.imd", *output,
                 "The sound as the player gives it, or the sound disks");
  command.option("--emit-asm", "FILE.s", request->sourceOutput, "The orchestra as 6502 source");
  command.option("--orchestra", "FILE.syn", request->settings.orchestra,
                 "For a score such as MIDI, in place of the bundled one");
  command.option("--sample-rate", "HZ", request->settings.sampleRate, "In place of the piece's own")
      .between(kLowestSoundRate, kHighestSoundRate);
  command.flag("--stereo", request->settings.stereo, "Compute two channels");
  command.option("--gain", "DB", request->settings.gainDecibels, "Change every level")
      .between(-96, 96);
  command.option("--seconds", "S", request->run.seconds, "Compute only this much of the sound")
      .between(0, 1e9);
  command.option("--seed", "N", request->run.seed, "Decides every chance (default 0)");
  command.offerForce();
  command.flag("--json", request->run.json, "Print the result as one JSON object");
  command.heading("For OUT.wav");
  addSoundOptions(command, request->run);
  command.action([request, output] { return runSynth(*request, *output); });
}

const Catalog<Subcommand> kSynthEntry({
    .name = "synth",
    .summary = "Compute a piece onto sound disks with Mathews's acoustic compiler",
    .example = "tone65 synth mathews-1961 -o example.wav",
    .define = defineSynth,
});

}  // namespace
}  // namespace tone65
