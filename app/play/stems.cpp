#include "app/play/stems.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/console.hpp"
#include "app/console_host.hpp"
#include "app/interrupt.hpp"
#include "app/run/outputs.hpp"
#include "app/run/set_up.hpp"
#include "studio/music_files.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

// The mix has told the user all that there is to say about the score.
class QuietHost : public ConsoleHost {
 public:
  void note(const Diagnostic& /*diagnostic*/) override {}
};

struct Stem {
  PartSummary part;
  std::string path;
};

// Letters and digits of any script stay. Each run of anything else becomes a hyphen.
std::string asFileName(const std::string& name) {
  constexpr std::size_t kLongestName = 60;
  std::string words;
  for (const char letter : name) {
    const auto code = static_cast<Byte>(letter);
    if (words.size() >= kLongestName && (code & 0xC0) != 0x80) break;
    if (code >= 0x80 || std::isalnum(code) != 0) {
      words += letter;
    } else if (!words.empty() && !words.ends_with('-')) {
      words += '-';
    }
  }
  if (words.ends_with('-')) words.pop_back();
  return words;
}

std::vector<Stem> stemsOf(const Score& score, const std::string& mix) {
  const std::size_t dot = mix.size() - extensionOf(mix).size();
  const std::vector<PartSummary> parts = summarizeParts(score);
  std::vector<Stem> stems;
  for (const PartSummary& part : parts) {
    if (part.notes == 0) continue;
    const std::string name = asFileName(part.name);
    const std::size_t digits = std::to_string(parts.back().number).size();
    stems.push_back({part, fmt::format("{}-{:0{}}{}{}{}", mix.substr(0, dot), part.number, digits,
                                       name.empty() ? "" : "-", name, mix.substr(dot))});
  }
  return stems;
}

// Returns whether anything was heard.
bool recordStem(Engine& engine, Mixdown mixdown, WavWriter& writer) {
  constexpr std::int64_t kBlockFrames = 4096;
  constexpr float kAudible = 1e-3F;
  std::vector<float> block;
  bool isHeard = false;
  for (std::int64_t frame = 0; frame < mixdown.frames; frame += kBlockFrames) {
    if (takeInterrupt()) throw Error("interrupted before the stems were finished");
    block.assign(2 * std::min(kBlockFrames, mixdown.frames - frame), 0);
    if (!engine.stop()) engine.render(block);
    isHeard = isHeard ||
              std::ranges::any_of(block, [](float sample) { return std::abs(sample) > kAudible; });
    writer.write(mixdown.fader.apply(block, 2));
  }
  return isHeard;
}

}  // namespace

RunOptions::AfterRecording prepareStems(const Player& player, const PlayRequest& request,
                                        const RunOptions& options) {
  QuietHost quiet;
  const Score score = loadScore(request.input, request.seconds, quiet, request.arrangement);
  const std::vector<Stem> stems = stemsOf(score, options.wav.value());
  for (const Stem& stem : stems) checkOutput(stem.path);

  return [&player, request, options, stems,
          title = score.title.empty() ? options.title : score.title](const Mixdown& mixdown) {
    QuietHost host;
    Progress progress;
    RecordingFormat format = recordingFormatOf(options);
    Json::Array written;
    for (const auto& [part, path] : stems) {
      progress.show(fmt::format("stem {} of {}: {}", written.size() + 1, stems.size(), part.name));
      PlayRequest alone = request;
      alone.arrangement.stem = part.number;
      const std::unique_ptr<Performance> performance = player.perform(alone, host);
      Engine engine(chosenSetupWithRoms(options), *performance, host);
      engine.startSound(format.sound);
      format.file.title = title.empty() ? part.name : fmt::format("{} ({})", title, part.name);
      WavWriter writer(path, format.sound.rate, mixdown.fader.channels(), format.samples,
                       format.file);
      if (!recordStem(engine, mixdown, writer)) {
        report({Severity::warning,
                {path},
                "this part is not heard in the recording, so its stem is silent"});
      }
      commitRecording(writer, path, options.finish);
      written.emplace_back(
          Json::Object{{"part", part.number}, {"name", part.name}, {"file", path}});
      if (!options.json) announce(fmt::format("Wrote {}.", path));
    }
    return Json::Object{{"stems", written}};
  };
}

}  // namespace tone65
