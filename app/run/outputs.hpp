#pragma once

#include <functional>
#include <list>
#include <optional>

#include "app/media/recording.hpp"
#include "app/run/options.hpp"
#include "emu/audio/dac_log.hpp"
#include "support/files.hpp"

namespace tone65 {

RecordingFormat recordingFormatOf(const RunOptions& options);

// Every file that a run's options ask for. All are opened at the start, so that a bad path costs no
// run, and none is left without commit().
class Outputs {
 public:
  Outputs(Engine& engine, const RunOptions& options);
  Outputs(const Outputs&) = delete;
  Outputs& operator=(const Outputs&) = delete;
  ~Outputs();

  // Writes the sound so far.
  void pull();
  // Gives how the recording was finished, if there is one.
  std::optional<Mixdown> commit();

 private:
  // A file whose content is taken at the stop.
  struct Snapshot {
    Snapshot(const std::string& path, AtomicFile::Role role, std::function<Bytes()> taker)
        : file(path, role), take(std::move(taker)) {}

    AtomicFile file;
    std::function<Bytes()> take;
  };

  Runner& runner_;
  std::optional<WavRecording> recording_;
  std::optional<DacLog> dacLog_;
  Runner::Id logListener_ = 0;
  std::list<Snapshot> snapshots_;
};

}  // namespace tone65
