#include "app/synth/synthesize.hpp"

#include <fmt/core.h>

#include "app/console.hpp"
#include "app/run/session.hpp"
#include "studio/synthesis/synthesis.hpp"
#include "support/files.hpp"

namespace tone65 {

int synthesize(SynthesisRequest request) {
  RunOptions& run = request.run;
  ConsoleHost host;
  const LoadedPiece piece =
      loadPiece({request.input, request.settings, run.seconds, std::uint64_t(run.seed.value_or(0)),
                 request.instruments, request.arrangement},
                host);
  const SoundDiskSettings& format = piece.format;
  if (request.sourceOutput) writeFile(*request.sourceOutput, piece.source);
  // Before the long work, not after it.
  for (const auto& output : {run.wav, run.dacLog, run.screenshot, run.saveState}) {
    if (output) checkOutput(*output);
  }
  if (!request.diskOutput && !request.plays) {
    if (run.json) printJson({{"title", piece.title}, {"notes", piece.compiled.notes}});
    return 0;
  }

  std::optional<SoundVolumeFiles> files;
  DiskChanger::Collect collect;
  if (request.diskOutput) {
    files.emplace(*request.diskOutput);
    collect = [&](Disk disk) { files->add(std::move(disk), format.sampleRate, format.channels); };
  }
  Synthesis synthesis(piece, host, collect);
  Session session({.seed = run.seed, .json = run.json}, synthesis);
  const Stop stop = session.run();
  if (stop != Stop::finished) return session.finish(stop);
  Report result = session.engine().report();
  report(result.messages);
  if (!run.json) tell(result.summary + ".");

  if (files) {
    const std::vector<std::string> paths = files->commit();
    if (!run.json) {
      announce(fmt::format("Wrote {}{}.", paths[0], paths.size() > 1 ? " to " + paths.back() : ""));
    }
    result.add({{"sample_rate", format.sampleRate},
                {"channels", format.channels},
                {"volumes", Json::Array(paths.begin(), paths.end())}});
    return session.finish(stop, result.figures);
  }
  Playback playback(synthesis.take(result.figures), request.ringSectors, host);
  run.seconds.reset();
  if (!piece.title.empty()) run.title = piece.title;
  return perform(playback, run);
}

}  // namespace tone65
