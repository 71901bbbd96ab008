#pragma once

#include <optional>
#include <vector>

#include "score/instruments/instrument.hpp"
#include "studio/analysis/tuning.hpp"
#include "studio/performance.hpp"

// The host's side of roms/programs/analyzer: it wires the machine, types, and reads memory.
namespace tone65::analyze {

// Throws UsageError if the user has moved or left out a board.
Needs analyzerNeeds(const MachineSetup& chosen, const Host& host);

struct Controls {
  bool hamming = true;
  std::optional<int> scale;  // without it, the largest that does not clip
  int bytes = 200;           // for the segments
};

struct Analysis {
  std::vector<Bytes> amplitudes;  // of harmonics 1 to 128, in each slice
  int scale = 0;
  int tolerance = 0;
  int segmentBytes = 0;
  std::vector<Instrument::Harmonic> harmonics;
};

// Takes the analyzer through its commands D, A and L.
class Analyzer : public Performance {
 public:
  Analyzer(const Tuning& tuning, Controls controls, Host& host)
      : tuning_(tuning), controls_(controls), host_(host) {}

  Needs needs(const MachineSetup& chosen) const override { return analyzerNeeds(chosen, host_); }
  void cue(Guest& analyzer) override;
  Report report(const Guest& analyzer, const Elapsed& elapsed) const override;
  std::string progress(const Guest& analyzer) const override;

  // Once it has finished.
  const Analysis& analysis() const { return analysis_; }

 private:
  enum class Step { digitizing, tryingScale, analysing, fitting };

  void type(Guest& analyzer, const std::string& keys, double patienceSeconds = 1000);
  void goOn(Guest& analyzer);

  const Tuning& tuning_;
  Controls controls_;
  Host& host_;
  Step step_ = Step::digitizing;
  Guest::Subscription deadline_ = 0;
  Analysis analysis_;
};

// A note goes through the slices at the pace of the recording.
Instrument instrumentOf(const Analysis& analysis, const Tuning& tuning);

}  // namespace tone65::analyze
