// The delayed player: one machine computes the sound onto disks, and another streams it from them.

#include "studio/engine.hpp"
#include "studio/players/performers.hpp"
#include "studio/result.hpp"
#include "studio/synthesis/synthesis.hpp"

namespace tone65 {

std::unique_ptr<Performance> performDelayed(const PlayRequest& request, Host& host) {
  const LoadedPiece piece = loadPiece({request.input, request.synthesis, request.seconds,
                                       request.seed, request.instruments, request.arrangement},
                                      host);
  Synthesis synthesis(piece, host);
  Engine engine({.machine = "", .seed = request.seed}, synthesis, host);
  const std::optional<Stop> stop = engine.advance(kNever);
  if (stop != Stop::finished) throw Error(failuresOf(engine, stop));
  const Report report = engine.report();
  host.noteAll(report.messages);
  return std::make_unique<Playback>(synthesis.take(report.figures),
                                    request.ringSectors.value_or(kMostRingSectors), host);
}

}  // namespace tone65
